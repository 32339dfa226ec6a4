//! Searches within the ranges assumed for unbounded integers, and claims only what holds beyond them.
//!
//! Unbounded factors are searched in growing boxes, by turns with the whole range. Each such stage presolves anew,
//! for solutions that beat the best so far, which often bounds everything.

use std::ops::ControlFlow;
use std::sync::Mutex;

use hashbrown::HashSet;

use super::debug_solution;
use super::ray::has_improving_ray;
use super::threads::run_workers;
use crate::model::{LIMIT, Model};
use crate::presolve::{Problem, RangeProof};
use crate::search::{Ending, Failure, Found, Options, SharedState};

pub fn presolve_and_search(model: &Model, options: &Options, shared: &SharedState) -> Result<Ending, Failure> {
    let problem = debug_solution::presolve(model, options, shared)?;
    if problem.assumed.names.is_empty() {
        return run_workers(&problem, options, shared);
    }
    let stages = Stages { model, options, shared, seen: Mutex::default() };
    if problem.assumed.has_factors { stages.grow_boxes() } else { stages.search_whole(&problem, u64::MAX, false) }.map(
        |ending| match ending {
            // A later stage seeks only better solutions, so its core refutes just those.
            Some(Ending::Core(_)) if shared.progress().solutions > 0 => Ending::Exhausted,
            ending => ending.unwrap_or(Ending::Incomplete),
        },
    )
}

struct Stages<'a> {
    model: &'a Model,
    options: &'a Options,
    shared: &'a SharedState<'a>,
    /// The outputs reported so far, where stages may repeat them.
    seen: Mutex<HashSet<Vec<i64>>>,
}

impl Stages<'_> {
    fn grow_boxes(&self) -> Result<Option<Ending>, Failure> {
        let Options { parameters, presolve, .. } = self.options;
        let narrowed = |width: Option<i64>| {
            Problem::narrowed(self.model, parameters, *presolve, self.shared.progress().objective, width)
                .map_err(|cause| Failure::Refused(cause.to_string()))
        };
        let (mut width, mut work) = (parameters.box_growth, parameters.box_work);
        while !self.shared.is_over() {
            let boxed = narrowed(Some(width))?;
            if boxed.assumed.has_factors {
                match self.search(&boxed, work, true)? {
                    Ending::Unbounded => return Ok(Some(Ending::Unbounded)),
                    Ending::Incomplete => work = work.saturating_mul(2),
                    Ending::Exhausted | Ending::Core(_) => width = width.saturating_mul(parameters.box_growth),
                }
            }
            drop(boxed);
            if self.shared.is_over() {
                break;
            }
            let whole = narrowed(None)?;
            let is_last = !whole.assumed.has_factors || width > LIMIT;
            let ending = self.search_whole(&whole, if is_last { u64::MAX } else { work }, true)?;
            if ending.is_some() || is_last {
                return Ok(ending);
            }
            if work >= self.options.work_limit {
                break;
            }
        }
        Ok(None)
    }

    /// Searches the whole range, and judges the proof. `None` if it was stopped.
    fn search_whole(&self, problem: &Problem, work: u64, may_repeat: bool) -> Result<Option<Ending>, Failure> {
        let ending = self.search(problem, work, may_repeat)?;
        let name = match (&ending, problem.assumed.names.first()) {
            (Ending::Incomplete, _) => return Ok(None),
            (Ending::Unbounded, _) | (_, None) => return Ok(Some(ending)),
            (_, Some(name)) => name,
        };
        let beyond =
            match Problem::beyond_ranges(self.model, &self.options.parameters, self.shared.progress().objective) {
                RangeProof::Stands => Ending::Exhausted,
                RangeProof::Fails => Ending::Incomplete,
                RangeProof::Needs(relaxation) => {
                    let options = Options { free: true, solution_limit: Some(1), ..self.options.clone() };
                    run_workers(&relaxation, &options, &self.shared.for_relaxation())?
                }
            };
        Ok(Some(match (ending, beyond) {
            (_, Ending::Incomplete) => {
                let others = match problem.assumed.names.len() - 1 {
                    0 => String::new(),
                    count => format!(" (and {count} more)"),
                };
                log::warn!(
                    "`{name}`{others} has no bounds, so only -10^18..10^18 was searched; values beyond that may change the answer, so nothing is proved"
                );
                Ending::Incomplete
            }
            (Ending::Core(mut within), Ending::Core(mut beyond)) => {
                beyond.retain(|name| !within.contains(name));
                within.append(&mut beyond);
                Ending::Core(within)
            }
            (ending, _) => ending,
        }))
    }

    /// One stage. The first, second, fourth solution and so on are tried for an improving ray, and so is the last.
    fn search(&self, problem: &Problem, work: u64, may_repeat: bool) -> Result<Ending, Failure> {
        let Stages { model, options, shared, seen } = self;
        let outputs = model.output_vars();
        let (untried, ray) = (Mutex::new(None), Mutex::new(Ok(false)));
        let try_ray = |solution: &[i64]| {
            let found = has_improving_ray(model, solution, &options.parameters, shared);
            let goes_on = found == Ok(false);
            *ray.lock().expect("no thread panics with this lock") = found;
            if goes_on { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
        };
        let is_repeat = |found: &Found| {
            let shown = outputs.iter().map(|var| found.assignment[var.index()]);
            !seen.lock().expect("no thread panics with this lock").insert(shown.collect())
        };
        let trusted_bound = if problem.assumed.names.is_empty() { i64::MAX } else { problem.assumed.trusted_bound };
        let stage = shared.begin_stage(trusted_bound, |found, progress| {
            if may_repeat && found.objective.is_none() && is_repeat(found) {
                return ControlFlow::Continue(());
            }
            shared.relay(found, progress, options)?;
            if problem.assumed.limits_objective {
                let is_due = progress.solutions.is_power_of_two();
                *untried.lock().expect("no thread panics with this lock") =
                    (!is_due).then(|| found.assignment.to_vec());
                if is_due {
                    try_ray(found.assignment)?;
                }
            }
            ControlFlow::Continue(())
        });
        if let Some(solution) = shared.debug_solution.get().filter(|_| problem.debug_solution.is_some()) {
            stage.debug_solution.get_or_init(|| solution.clone());
        }
        let work_limit = work.min(options.work_limit.saturating_sub(shared.progress().total(|worker| worker.work)));
        let ending = run_workers(
            problem,
            &Options { solution_limit: Some(u64::MAX), work_limit, ..(*options).clone() },
            &stage,
        )?;
        drop(stage);
        if let Some(last) = untried.into_inner().ok().flatten().filter(|_| ending != Ending::Incomplete) {
            _ = try_ray(&last);
        }
        Ok(if ray.into_inner().unwrap_or(Ok(false))? { Ending::Unbounded } else { ending })
    }
}
