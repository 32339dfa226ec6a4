//! The load of one bin, as the weighted count of the items that take its value.

use crate::constraints::arithmetic::post_zero_sum;
use crate::engine::Int;
use crate::lowering::Builder;
use crate::model::Args;

pub fn post(builder: &mut Builder, args: &Args) {
    let mut terms: Vec<(i64, Int)> = vec![(-1, builder.int(args, 3))];
    for (bin, weight) in builder.ints(args, 0).into_iter().zip(args.ints(1)).filter(|item| item.1 != 0) {
        let is_inside = builder.equals(bin, args.int(2));
        terms.push((weight, builder.as_int(is_inside)));
    }
    post_zero_sum(builder, terms);
}
