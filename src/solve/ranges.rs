//! Searches within the ranges assumed for unbounded integers, and claims only what holds beyond them.

use super::debug_solution;
use super::threads::run_workers;
use crate::model::{Model, Objective};
use crate::presolve::{Problem, RangeProof};
use crate::search::{Ending, Failure, Options, Progress, SharedState};

pub fn presolve_and_search(model: &Model, options: &Options, shared: &SharedState) -> Result<Ending, Failure> {
    let problem = debug_solution::presolve(model, options, shared)?;
    let ending = run_workers(&problem, options, shared)?;
    let Some(name) = problem.given_a_range.first().filter(|_| ending != Ending::Incomplete) else { return Ok(ending) };
    if holds_beyond_ranges(model, options, shared)? {
        return Ok(ending);
    }
    let others = match problem.given_a_range.len() - 1 {
        0 => String::new(),
        count => format!(" (and {count} more)"),
    };
    log::warn!(
        "`{name}`{others} has no bounds, so only -10^18..10^18 was searched; values beyond that may change the answer, so nothing is proved"
    );
    Ok(Ending::Incomplete)
}

fn holds_beyond_ranges(model: &Model, options: &Options, shared: &SharedState) -> Result<bool, Failure> {
    let Progress { solutions, objective, .. } = shared.progress();
    if solutions > 0 && matches!(model.goal.objective, Objective::Satisfy) {
        return Ok(false);
    }
    Ok(match Problem::without_assumed_ranges(model, &options.parameters, objective) {
        RangeProof::Stands => true,
        RangeProof::Fails => false,
        RangeProof::Needs(relaxation) => {
            let options = Options { free: true, solution_limit: Some(1), ..options.clone() };
            run_workers(&relaxation, &options, &shared.for_relaxation())? != Ending::Incomplete
        }
    })
}
