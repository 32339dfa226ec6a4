//! The constraints, each lowered to clauses, linear rows or a propagator. One folder for each family.

mod arithmetic;
mod cliques;
mod colouring;
mod covering;
mod extensional;
mod floats;
mod graph;
mod handler;
#[cfg(test)]
pub mod harness;
mod matching;
mod ordering;
#[cfg(test)]
pub mod random_models;
mod route_cuts;
mod routing;
mod scheduling;
mod specialist;
#[cfg(test)]
mod specialist_tests;
mod violations;

pub use violations::bound_violations_in_objective;

use crate::lowering::Builder;
use crate::model::definitions::{self, SetBuiltin};
use crate::model::{Constraint, Predicate};
use crate::presolve::Problem;
use crate::relaxation;
use handler::{ConstraintHandler, Detector};

/// Makes the dispatch of calls, which must cover every family, and the list of detectors.
macro_rules! registry {
    ($($family:ident $(after [$($detector:path),*])?,)*) => {
        const DETECTORS: &[&[Detector]] = &[$($(&[$($detector),*],)? definitions::$family::DETECTORS),*];

        fn lower_call(builder: &mut Builder, call: &Constraint) {
            let args = builder.problem.model.args(call);
            match call.predicate {
                $(Predicate::$family(predicate) => predicate.lower(builder, &args),)*
                Predicate::SetBuiltin(SetBuiltin::SetIn) => arithmetic::post_membership(builder, call),
                // Search reads these.
                Predicate::OnRestart(_) => {}
                Predicate::LinearBuiltin(_) | Predicate::Logic(_) | Predicate::SetBuiltin(_) => {
                    unreachable!("presolve rewrites `{}`", call.predicate.name)
                }
            }
        }
    };
}

// Detectors run in this order.
registry! {
    Arithmetic,
    Scheduling,
    Extensional,
    Ordering,
    Matching after [violations::detect],
    Successors after [routing::detect, route_cuts::add_networks, graph::hamiltonian::detect],
    Edges,
    Properties,
    Covering after [cliques::detect, colouring::detect],
}

const LAST_DETECTORS: &[Detector] = &[floats::post, route_cuts::solve_ordered_tours];

/// What the families add to the linear relaxation: rows, columns and separators.
const CONTRIBUTORS: &[relaxation::Contributor] =
    &[route_cuts::contribute, graph::edges::cuts::contribute, scheduling::energy_cuts::contribute];

/// Posts every constraint of `problem`. The caller may add to the builder before finishing it.
pub fn lower<'a>(problem: &'a Problem<'a>, seed: u64) -> Builder<'a> {
    let mut builder = lower_without_relaxation(problem, seed);
    if !builder.is_infeasible() {
        route_cuts::post_relaxations(&mut builder);
        relaxation::post(&mut builder, CONTRIBUTORS);
    }
    builder
}

/// The linear relaxation is redundant, and neither adds a variable nor moves a bound here, so atoms mean the same without it.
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
    let lowered = routing::lower_early(&mut builder);
    for (_, call) in problem.calls.iter().enumerate().filter(|(number, _)| lowered.binary_search(number).is_err()) {
        if builder.is_infeasible() {
            break;
        }
        lower_call(&mut builder, call);
    }
    for detect in DETECTORS.iter().copied().flatten().chain(LAST_DETECTORS) {
        if !builder.is_infeasible() {
            detect(&mut builder);
        }
    }
    builder
}
