//! A linear constraint between columns, which holds under a condition.

use crate::algorithms::lp::RealRow;
use crate::engine::Atom;

pub struct Row {
    pub linear: RealRow,
    pub condition: Atom,
    /// The 0/1 column of the condition, and the value that it has when the condition holds.
    pub switch: Option<(u32, f64)>,
    /// Whether the engine enforces it on integers alone, so that it only serves the relaxation.
    pub is_redundant: bool,
}
