//! Division that rounds towards zero, as `dividend = divisor * quotient + remainder`.

use super::operands::{magnitude, operands};
use super::{maximum, product};
use crate::engine::{Atom, Bounds, Int};
use crate::lowering::Builder;
use crate::model::{Args, IntSet};

pub fn post_quotient(builder: &mut Builder, args: &Args) {
    let [dividend, divisor, quotient] = operands(builder, args);
    let remainder =
        signed_like(builder, dividend, magnitude(builder, dividend).min(magnitude(builder, divisor) - 1).max(0));
    divide(builder, dividend, divisor, quotient, remainder);
    tabulate(builder, dividend, divisor, quotient, |a, b| a / b);
}

pub fn post_remainder(builder: &mut Builder, args: &Args) {
    let [dividend, divisor, remainder] = operands(builder, args);
    let most = magnitude(builder, dividend) / builder.lb(divisor).max(1);
    let quotient =
        if builder.lb(divisor) >= 0 { signed_like(builder, dividend, most) } else { builder.new_int(-most, most) };
    divide(builder, dividend, divisor, quotient, remainder);
    tabulate(builder, dividend, divisor, remainder, |a, b| a % b);
}

/// A new integer of magnitude at most `most`, with only the signs that `x` can have.
fn signed_like(builder: &mut Builder, x: Int, most: i64) -> Int {
    builder.new_int(builder.lb(x).clamp(-most, 0), builder.ub(x).clamp(0, most))
}

fn divide(builder: &mut Builder, dividend: Int, divisor: Int, quotient: Int, remainder: Int) {
    builder.restrict_to(divisor, &IntSet::range(0, 0).complement());
    builder.implies(dividend.at_least(0), remainder.at_least(0));
    builder.implies(dividend.at_most(0), remainder.at_most(0));
    let size = if builder.lb(divisor) > 0 { divisor } else { builder.new_int(1, magnitude(builder, divisor)) };
    if size != divisor {
        maximum(builder, size, &[divisor, -divisor]);
    }
    builder.at_most(Atom::TRUE, remainder + 1, size);
    builder.at_most(Atom::TRUE, -remainder + 1, size);
    if builder.is_fixed(divisor) {
        return builder.linear_eq(Atom::TRUE, &[(builder.lb(divisor), quotient), (1, remainder), (-1, dividend)], 0);
    }
    let multiple = signed_like(builder, dividend, magnitude(builder, dividend));
    product(builder, divisor, quotient, multiple);
    builder.linear_eq(Atom::TRUE, &[(1, multiple), (1, remainder), (-1, dividend)], 0);
}

fn tabulate(builder: &mut Builder, dividend: Int, divisor: Int, result: Int, operation: fn(i64, i64) -> i64) {
    let by = builder.lb(divisor);
    if builder.is_fixed(divisor) && by != 0 && builder.size(dividend) <= builder.parameters().division_values {
        let cells: Vec<(i64, i64)> =
            builder.domain(dividend).iter().map(|value| (value, operation(value, by))).collect();
        super::element::look_up(builder, dividend, &cells, result);
    }
}
