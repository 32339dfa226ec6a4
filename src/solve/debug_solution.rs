//! Carries a debug solution from the output variables through presolve and lowering, to every variable of an engine.

use std::ops::ControlFlow;
use std::sync::{Arc, OnceLock};

use super::threads::run_workers;
use crate::constraints::lower_without_relaxation;
use crate::engine::{Bounds, Trial};
use crate::lowering::Assignment;
use crate::model::{IntSet, Model, Objective, VarId};
use crate::parameters::Parameters;
use crate::presolve::{CutOff, Problem};
use crate::search::{Brancher, End, Failure, Finish, Options, Plan, SearchRun, SharedState, Worker};

/// Presolves the model. With a debug solution it checks each step, and hands the solution on to the workers.
pub fn presolve<'a>(model: &'a Model, options: &Options, shared: &SharedState) -> Result<Problem<'a>, Failure> {
    let presolved = |parameters: &Arc<Parameters>, solution: Option<Vec<i64>>| {
        Problem::checked(model, parameters, options.presolve, solution)
            .map_err(|cause| Failure::Refused(cause.to_string()))
    };
    let Some(given) = &options.debug_solution else { return presolved(&options.parameters, None) };
    let solution = completed(model, given, shared)?;
    let problem = presolved(&options.parameters, solution.clone())?;
    if solution.is_none() {
        return Ok(problem);
    }
    let mut lowered = lowered_solution(&problem, shared, false);
    if matches!(lowered, Err(Finish::Core(_))) && options.parameters.dominance {
        // Dominance may cut the solution off, if all else keeps it and one that is as good remains.
        let strict = Parameters { dominance: false, ..Parameters::clone(&options.parameters) };
        lowered = lowered_solution(&presolved(&strict.into(), solution)?, shared, false)
            .and_then(|_| lowered_solution(&problem, shared, true));
    }
    match lowered {
        Ok(assignment) => _ = shared.debug_solution.set(assignment),
        Err(Finish::Core(culprit)) => CutOff::raise(&culprit.concat()),
        Err(Finish::Exhausted) => CutOff::raise("lowering, or propagation at the root,"),
        Err(Finish::Failed(failure)) => return Err(failure),
        Err(Finish::Stopped) => {}
    }
    Ok(problem)
}

/// A solution of the model with the given values, as its definitions confirm. `None` if the search was stopped.
fn completed(model: &Model, given: &[(VarId, i64)], shared: &SharedState) -> Result<Option<Vec<i64>>, Failure> {
    let mut fixed = model.clone();
    for &(var, value) in given {
        fixed.domains[var.index()] = fixed.domains[var.index()].intersection(&IntSet::range(value, value));
    }
    let parameters = Arc::new(Parameters { dominance: false, ..Parameters::default() });
    let problem = Problem::new(&fixed, &parameters, false).map_err(|cause| Failure::Refused(cause.to_string()))?;
    let solution = OnceLock::new();
    let completion = shared.for_side_search(|found, _| {
        solution.get_or_init(|| found.assignment.to_vec());
        ControlFlow::Break(())
    });
    let ending = run_workers(&problem, &Options { free: true, parameters, ..Options::default() }, &completion)?;
    if solution.get().is_none() && ending != crate::search::Ending::Incomplete {
        return Err(Failure::Refused("the debug solution is no solution of this model".into()));
    }
    Ok(solution.get().cloned())
}

/// The problem's debug solution in an engine or, with `may_move`, a solution near it that is no worse. A
/// `Finish::Core` names what stood in the way.
fn lowered_solution(problem: &Problem, shared: &SharedState, may_move: bool) -> Result<Assignment, Finish> {
    let values = problem.debug_solution.as_deref().unwrap_or_default();
    let (options, side) = (Options::default(), shared.for_side_search(|_, _| ControlFlow::Break(())));
    let mut builder = lower_without_relaxation(problem, 0);
    let plan = Plan::new(&mut builder);
    let mut worker = Worker::new(builder, plan, &options, &side, 0)?;
    worker.prepare()?;
    let mut atoms = worker.mapping.atoms_of(problem, values);
    // Continuous floats are found anew, as rounding would refute their exact values.
    atoms.retain(|atom| !worker.engine.order.is_continuous(atom.var));
    let culprit = |name: String| Err(Finish::Core(vec![name]));
    let run = SearchRun::new(Brancher::SavedPhases, u64::MAX);
    let end = if may_move {
        let cost = match problem.model.goal.objective {
            Objective::Minimize(x) => values[x.term().0.index()] + x.term().1,
            Objective::Maximize(x) => -values[x.term().0.index()] - x.term().1,
            Objective::Satisfy => 0,
        };
        let no_worse = worker.plan.objective.map(|objective| objective.at_most(cost));
        worker.search(&SearchRun { hard: no_worse.as_slice(), soft: &atoms, ..run })?
    } else if atoms.iter().any(|&atom| worker.engine.is_false(atom)) {
        return culprit("a fixing by lowering, or by propagation at the root,".into());
    } else {
        match worker.try_all(&atoms)? {
            Trial::Holds(_) => worker.resume(&SearchRun { hard: &atoms, ..run })?,
            Trial::Fails(_) => return culprit(format!("propagation by {}", worker.engine.conflict_source())),
        }
    };
    if !matches!(end, End::Solution) {
        return culprit(if may_move { "dominance" } else { "a constraint on auxiliary variables" }.into());
    }
    worker.keep_assignment();
    let mut solution = worker.incumbent.take().ok_or(Finish::Stopped)?;
    // A solution has the grade nearest to its cost, but propagation asks for one that is no less.
    if let Some(grade) = worker.plan.objective.filter(|x| worker.engine.order.is_continuous(x.var)) {
        Arc::make_mut(&mut solution.values)[grade.var.number()] += if grade.var.is_negated() { -1 } else { 1 };
        solution.cost += 1;
    }
    Ok(solution)
}
