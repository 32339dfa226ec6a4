//! The neighbourhoods of large-neighbourhood search. A new one is a file and a line in `NEIGHBOURHOODS`.

mod arcs;
mod constraint_graph;
mod neighbourhood;
mod random;
mod relaxation;
mod segments;
mod space;
mod values;

pub use neighbourhood::{Freed, Neighbourhood};
pub use space::SearchSpace;

pub const NEIGHBOURHOODS: &[&dyn Neighbourhood] = &[
    &random::RandomVariables,
    &segments::ArraySegments,
    &segments::ValueWindow,
    &values::SharedValues,
    &constraint_graph::ConstraintNeighbours,
    &constraint_graph::CostlyTerms,
    &arcs::AlongArcs,
    &relaxation::RelaxationInduced,
];
