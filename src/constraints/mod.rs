//! The constraints, each lowered to clauses, linear rows or a propagator. One folder for each family.

mod arithmetic;
mod covering;
mod extensional;
mod graph;
#[cfg(test)]
pub mod harness;
mod matching;
mod ordering;
#[cfg(test)]
pub mod random_models;
mod routing;
mod scheduling;

use hashbrown::HashMap;

use crate::lowering::Builder;
use crate::model::Args;
use crate::presolve::Problem;
use crate::relaxation;
use graph::{edges, properties, successors};

/// Lowers the calls of the predicate with this name.
type Poster = (&'static str, fn(&mut Builder, &Args));

/// Adds what follows from several constraints together, once all are posted.
type Recogniser = fn(&mut Builder);

const FAMILIES: [(&[Poster], &[Recogniser]); 10] = [
    (arithmetic::POSTERS, &[]),
    (scheduling::POSTERS, scheduling::RECOGNISERS),
    (extensional::POSTERS, &[]),
    (ordering::POSTERS, &[]),
    (matching::POSTERS, matching::RECOGNISERS),
    (&[], &[routing::detect]),
    (successors::POSTERS, successors::RECOGNISERS),
    (edges::POSTERS, edges::RECOGNISERS),
    (properties::POSTERS, properties::RECOGNISERS),
    (covering::POSTERS, covering::RECOGNISERS),
];

/// What the families add to the linear relaxation: rows, columns and separators.
const CONTRIBUTORS: &[relaxation::Contributor] = &[];

/// Posts every constraint of `problem`. The caller may add to the builder before finishing it.
pub fn lower<'a>(problem: &'a Problem<'a>, seed: u64) -> Builder<'a> {
    let mut builder = lower_without_relaxation(problem, seed);
    if !builder.is_infeasible() {
        relaxation::post(&mut builder, CONTRIBUTORS);
    }
    builder
}

/// The linear relaxation is redundant and adds no variable, so atoms mean the same without it.
pub fn lower_without_relaxation<'a>(problem: &'a Problem<'a>, seed: u64) -> Builder<'a> {
    let mut builder = Builder::new(problem, seed);
    if problem.vars.infeasible {
        return builder;
    }
    let mut atoms = Vec::new();
    for clause in problem.clauses.iter() {
        atoms.clear();
        atoms.extend(clause.iter().map(|&lit| builder.literal(lit)));
        builder.clause(&atoms);
    }
    arithmetic::post_linears(&mut builder);
    let posters: HashMap<&str, _> = FAMILIES.iter().flat_map(|family| family.0).copied().collect();
    for call in problem.calls.iter().filter(|call| !call.predicate.name.starts_with("fzn_on_restart")) {
        if builder.is_infeasible() {
            break;
        } else if call.predicate.name == "set_in" {
            arithmetic::post_membership(&mut builder, call);
        } else {
            posters[call.predicate.name](&mut builder, &problem.model.args(call));
        }
    }
    for recognise in FAMILIES.iter().flat_map(|family| family.1) {
        if !builder.is_infeasible() {
            recognise(&mut builder);
        }
    }
    builder
}
