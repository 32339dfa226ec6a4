//! The ways to search: the model's annotation alone, or the strategies of free search. A new strategy is a file
//! and a line in `all`.

mod annealing;
mod branch_and_cut;
mod cores;
mod descent;
mod edge_branching;
pub mod fixed;
mod iterated_local_search;
mod jump_search;
mod neighbourhood_search;
mod objective_probe;
mod placement;
mod primal;
mod probing;
mod symmetry;
mod vivification;

use crate::lowering::Builder;
use crate::search::{Plan, Strategies};

/// The strategies that apply to the model, in the order of their first turns. None may add a variable here.
pub fn all<'a>(builder: &mut Builder<'a>, plan: &Plan) -> Strategies<'a> {
    let (mut strategies, has_heuristics) = (Vec::new(), !builder.heuristics.is_empty());
    primal::register(builder, plan, &mut strategies);
    branch_and_cut::register(builder, plan, &mut strategies);
    descent::register(builder, plan, &mut strategies);
    edge_branching::register(builder, plan, &mut strategies);
    placement::register(builder, plan, &mut strategies);
    cores::register(builder, plan, &mut strategies);
    objective_probe::register(builder, plan, &mut strategies);
    neighbourhood_search::register(builder, plan, &mut strategies);
    iterated_local_search::register(builder, plan, &mut strategies);
    annealing::register(builder, has_heuristics, &mut strategies);
    jump_search::register(builder, plan, &mut strategies);
    vivification::register(builder, plan, &mut strategies);
    probing::register(builder, plan, &mut strategies);
    symmetry::register(builder, plan, &mut strategies);
    strategies
}
