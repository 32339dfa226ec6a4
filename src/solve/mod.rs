//! A whole solve: presolve, then workers on threads, each with the annotation or the portfolio.

mod debug_solution;
#[cfg(test)]
mod differential;
#[cfg(test)]
mod heuristic_tests;
mod optima;
mod portfolio;
#[cfg(test)]
mod presolve_tests;
mod profiles;
mod ranges;
mod ray;
#[cfg(test)]
mod tests;
mod threads;
#[cfg(test)]
mod unbounded_tests;

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::Arc;

use crate::model::{Model, Objective, Predicate};
use crate::search::{Ending, Failure, Options, SharedState};

/// Solves `model`, reporting solutions and progress through `shared`.
pub fn solve(model: &Model, options: &Options, shared: &SharedState) -> Result<Ending, Failure> {
    if options.optima > 1 {
        return optima::enumerate(model, &Options { optima: 1, ..options.clone() }, shared, options.optima, solve);
    }
    let mut options = options.clone();
    // The one switch for every reduction that drops solutions. All optimal solutions are enumerated this way too.
    if matches!(model.goal.objective, Objective::Satisfy) && options.solutions_wanted(false) > 1 {
        Arc::make_mut(&mut options.parameters).dominance = false;
    }
    // An annotation chooses among equally good solutions, and `on_restart` reads them.
    let reads_solutions = model.constraints.iter().any(|call| matches!(call.predicate, Predicate::OnRestart(_)));
    if reads_solutions || ((!options.free || !options.learning) && !model.goal.branchings.is_empty()) {
        Arc::make_mut(&mut options.parameters).output_dominance = false;
    }
    // A circuit without literals needs local search to find its tours, which an annotation alone does not run.
    if !options.learning || (options.threads == 1 && !options.free && !model.goal.branchings.is_empty()) {
        Arc::make_mut(&mut options.parameters).circuit_literals = u64::MAX;
    }
    let result = catch_unwind(AssertUnwindSafe(|| ranges::presolve_and_search(model, &options, shared)));
    let ending = result.unwrap_or_else(|panic| Err(threads::unwound("the solver", &*panic)))?;
    if ending == Ending::Exhausted
        && model.floats.continuous.as_ref().is_some_and(|floats| floats.caveats().is_unbounded)
    {
        return Ok(Ending::Unbounded);
    }
    let doubt = model.rounding_doubt(shared.progress().objective).filter(|_| ending != Ending::Incomplete);
    let Some(doubt) = doubt else { return Ok(ending) };
    log::warn!("{doubt}, so nothing is proved");
    Ok(Ending::Incomplete)
}
