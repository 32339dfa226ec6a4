//! What the arithmetic builtins ask of their operands.

use crate::engine::{Bounds, Int};
use crate::lowering::Builder;
use crate::model::Args;

pub fn operands<const N: usize>(builder: &mut Builder, args: &Args) -> [Int; N] {
    std::array::from_fn(|k| builder.int(args, k))
}

/// The greatest magnitude that `x` can have.
pub fn magnitude(bounds: &impl Bounds, x: Int) -> i64 {
    bounds.lb(x).abs().max(bounds.ub(x).abs())
}
