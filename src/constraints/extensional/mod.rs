//! Tables and automata.

mod automaton;
mod cheapest_path;
mod compact_table;
mod costs;
mod layers;
mod table;
#[cfg(test)]
mod tests;

use crate::constraints::handler::ConstraintHandler;
use crate::lowering::Builder;
use crate::model::Args;
use crate::model::definitions::Extensional;

impl ConstraintHandler for Extensional {
    fn lower(self, builder: &mut Builder, args: &Args) {
        match self {
            Self::Table => table::post(builder, args),
            Self::Regular => automaton::post_regular(builder, args),
            Self::Automaton => automaton::post_arcs(builder, args),
            Self::CostAutomaton => costs::post(builder, args),
        }
    }
}
