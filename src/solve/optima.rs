//! Enumerates the optimal solutions: first the optimum, then a satisfaction problem with the objective fixed at it.

use std::ops::ControlFlow;
use std::sync::{Mutex, PoisonError};

use crate::model::{Model, Objective, Value};
use crate::search::{Ending, Failure, Found, Options, SharedState};

type Solve = fn(&Model, &Options, &SharedState) -> Result<Ending, Failure>;

/// Reports improving solutions as usual, and then the other optimal ones, until there are `wanted` in all.
pub fn enumerate(
    model: &Model,
    options: &Options,
    shared: &SharedState,
    wanted: u64,
    solve: Solve,
) -> Result<Ending, Failure> {
    let (Objective::Minimize(objective) | Objective::Maximize(objective)) = model.goal.objective else {
        return solve(model, options, shared);
    };
    let outputs = model.output_vars();
    let shown = |found: &Found| outputs.iter().map(|var| found.assignment[var.index()]).collect::<Vec<_>>();
    let first = Mutex::new(Vec::new());
    let stage = shared.begin_stage(i64::MAX, |found, progress| {
        *first.lock().unwrap_or_else(PoisonError::into_inner) = shown(found);
        shared.relay(found, progress, options)
    });
    let ending = solve(model, options, &stage)?;
    drop(stage);
    let Some(optimum) = shared.progress().objective.filter(|_| ending == Ending::Exhausted) else { return Ok(ending) };

    if model.floats.continuous.as_ref().is_some_and(|floats| floats.grades.is_some()) {
        log::warn!("this optimum is proved within a tolerance, so the other optimal solutions cannot be listed");
        return Ok(Ending::Incomplete);
    }
    let mut fixed = model.clone();
    fixed.goal.objective = Objective::Satisfy;
    fixed.post("int_eq", &[objective, Value::int(optimum)], None).map_err(Failure::Refused)?;
    let (first, count) = (first.into_inner().unwrap_or_else(PoisonError::into_inner), Mutex::new(1));
    let stage = shared.begin_stage(0, |found, progress| {
        if shown(found) == first {
            return ControlFlow::Continue(());
        }
        shared.relay(&Found { objective: Some(optimum), ..*found }, progress, options)?;
        let mut count = count.lock().unwrap_or_else(PoisonError::into_inner);
        *count += 1;
        if *count < wanted { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
    });
    solve(
        &fixed,
        &Options { all_solutions: true, solution_limit: None, debug_solution: None, ..options.clone() },
        &stage,
    )
}
