//! Scheduling and packing.

mod diffn;
mod edge_finding;
pub mod energy_cuts;
mod heuristic;
mod long_unary;
mod no_overlap;
mod precedences;
mod resources;
mod task;
#[cfg(test)]
mod tests;
mod timetable;
mod unary;

use crate::constraints::handler::{ConstraintHandler, Detector};
use crate::lowering::Builder;
use crate::model::Args;
use crate::model::definitions::Scheduling;

impl ConstraintHandler for Scheduling {
    const DETECTORS: &[Detector] =
        &[precedences::read, precedences::find_machines, heuristic::register, diffn::add_projections];

    fn lower(self, builder: &mut Builder, args: &Args) {
        match self {
            Self::Cumulative => resources::post_cumulative(builder, args),
            Self::Disjunctive => resources::post_disjunctive(builder, args),
            Self::Diffn => diffn::post(builder, args),
        }
    }
}
