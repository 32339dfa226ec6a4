//! The integer builtins that presolve leaves as calls, and the linear constraints.

mod at_most_one;
mod division;
mod element;
mod equality;
mod float_reading;
mod linear;
mod maximum;
mod membership;
mod operands;
mod power;
mod product;
#[cfg(test)]
mod tests;

pub use at_most_one::chosen_weight;
pub use element::{element, look_up};
pub use equality::{different, equal};
pub use linear::{post_linears, post_zero_sum};
pub use maximum::maximum;
pub use membership::post_membership;
pub use product::product;

use crate::constraints::handler::{ConstraintHandler, Detector};
use crate::lowering::Builder;
use crate::model::Args;
use crate::model::definitions::Arithmetic;
use operands::operands;

impl ConstraintHandler for Arithmetic {
    const DETECTORS: &[Detector] = &[float_reading::defer_estimates];

    fn lower(self, builder: &mut Builder, args: &Args) {
        match self {
            Self::IntAbs => {
                let [x, result] = operands(builder, args);
                builder.fact(result.at_least(0));
                maximum(builder, result, &[x, -x]);
            }
            Self::IntMax => {
                let [x, y, result] = operands(builder, args);
                maximum(builder, result, &[x, y]);
            }
            Self::IntMin => {
                let [x, y, result] = operands(builder, args);
                maximum(builder, -result, &[-x, -y]);
            }
            Self::ArrayIntMaximum => {
                let (result, xs) = (builder.int(args, 0), builder.ints(args, 1));
                maximum(builder, result, &xs);
            }
            Self::ArrayIntMinimum => {
                let (result, xs) = (builder.int(args, 0), builder.ints(args, 1));
                maximum(builder, -result, &xs.into_iter().map(|x| -x).collect::<Vec<_>>());
            }
            Self::IntTimes => {
                let [x, y, result] = operands(builder, args);
                product(builder, x, y, result);
            }
            Self::IntDiv => division::post_quotient(builder, args),
            Self::IntMod => division::post_remainder(builder, args),
            Self::IntPow | Self::IntPowFixed => power::post(builder, args),
            Self::ArrayIntElement
            | Self::ArrayBoolElement
            | Self::ArrayVarIntElement
            | Self::ArrayVarBoolElement
            | Self::ArrayVarIntElementNonshifted
            | Self::ArrayVarBoolElementNonshifted => element::post(builder, args),
            Self::Element2d => element::post_2d(builder, args),
            Self::FloatReading => float_reading::post(builder, args),
            // It is posted after all other calls.
            Self::FloatSystem => {}
        }
    }
}
