//! The integer builtins that presolve leaves as calls, and the linear constraints.

mod at_most_one;
mod division;
mod element;
mod equality;
mod float_reading;
mod linear;
mod maximum;
mod membership;
mod power;
mod product;
#[cfg(test)]
mod tests;

pub use equality::{different, equal};
pub use linear::post_linears;
pub use maximum::maximum;
pub use membership::post_membership;
pub use product::product;

use crate::constraints::Poster;
use crate::engine::Int;
use crate::lowering::Builder;
use crate::model::Args;

pub const POSTERS: &[Poster] = &[
    ("int_abs", |b, args| {
        let [x, result] = operands(b, args);
        b.fact(result.at_least(0));
        maximum(b, result, &[x, -x]);
    }),
    ("int_max", |b, args| {
        let [x, y, result] = operands(b, args);
        maximum(b, result, &[x, y]);
    }),
    ("int_min", |b, args| {
        let [x, y, result] = operands(b, args);
        maximum(b, -result, &[-x, -y]);
    }),
    ("array_int_maximum", |b, args| {
        let (result, xs) = (b.int(args, 0), b.ints(args, 1));
        maximum(b, result, &xs);
    }),
    ("array_int_minimum", |b, args| {
        let (result, xs) = (b.int(args, 0), b.ints(args, 1));
        maximum(b, -result, &xs.into_iter().map(|x| -x).collect::<Vec<_>>());
    }),
    ("int_times", |b, args| {
        let [x, y, result] = operands(b, args);
        product(b, x, y, result);
    }),
    ("int_div", division::post_quotient),
    ("int_mod", division::post_remainder),
    ("int_pow", power::post),
    ("int_pow_fixed", power::post),
    ("array_int_element", element::post),
    ("array_bool_element", element::post),
    ("array_var_int_element", element::post),
    ("array_var_bool_element", element::post),
    ("array_var_int_element_nonshifted", element::post),
    ("array_var_bool_element_nonshifted", element::post),
    ("bosquet_element2d", element::post_2d),
    ("float_reading", float_reading::post),
];

fn operands<const N: usize>(builder: &mut Builder, args: &Args) -> [Int; N] {
    std::array::from_fn(|k| builder.int(args, k))
}

/// The greatest magnitude that `x` can have.
fn magnitude(bounds: &impl crate::engine::Bounds, x: Int) -> i64 {
    bounds.lb(x).abs().max(bounds.ub(x).abs())
}
