//! Search: the model's annotation, the free portfolio, and several engines at once.

mod annotation;
mod cores;
mod fixed;
mod lns;
mod neighbourhoods;
mod on_restart;
mod plan;
mod portfolio;
mod probing;
#[cfg(test)]
mod random_models;
mod restarts;
mod run;
mod shared;
mod vivify;
mod wander;
mod worker;

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::Arc;

pub use shared::{Found, Progress, SharedState};

use crate::model::{Model, Objective};
use crate::parameters::Parameters;
use crate::presolve::{Problem, RangeProof};
use worker::{Finish, Worker};

#[derive(Clone, Debug)]
pub struct Options {
    /// Report every solution of a satisfaction problem.
    pub all_solutions: bool,
    pub solution_limit: Option<u64>,
    /// Do not keep to the search annotation.
    pub free: bool,
    pub threads: usize,
    pub seed: u64,
    pub learning: bool,
    pub presolve: bool,
    /// Time each kind of constraint.
    pub profile: bool,
    pub parameters: Arc<Parameters>,
}

impl Default for Options {
    fn default() -> Options {
        Options {
            all_solutions: false,
            solution_limit: None,
            free: false,
            threads: 1,
            seed: 0,
            learning: true,
            presolve: true,
            profile: false,
            parameters: Arc::default(),
        }
    }
}

/// How a search ended.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Ending {
    /// No further solution, or no better one, exists.
    Exhausted,
    /// These assumptions cannot hold together.
    Core(Vec<String>),
    /// A limit was reached, or the proof rests on an assumed range.
    Incomplete,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Failure {
    /// The model is beyond a stated limit.
    Refused(String),
    /// A fault of the solver: a panic, or a solution that failed its check.
    Internal(String),
}

/// Solves `model`, reporting solutions and progress through `shared`.
pub fn solve(model: &Model, options: &Options, shared: &SharedState) -> Result<Ending, Failure> {
    let result = catch_unwind(AssertUnwindSafe(|| presolve_and_search(model, options, shared)));
    result.unwrap_or_else(|panic| Err(panicked("the solver", &*panic)))
}

fn panicked(who: &str, panic: &(dyn std::any::Any + Send)) -> Failure {
    let message = panic.downcast_ref::<String>().map(String::as_str).or(panic.downcast_ref::<&str>().copied());
    Failure::Internal(format!("{who} panicked: {}", message.unwrap_or("no message")))
}

fn presolve_and_search(model: &Model, options: &Options, shared: &SharedState) -> Result<Ending, Failure> {
    let problem = Problem::new(model, &options.parameters, options.presolve)
        .map_err(|cause| Failure::Refused(cause.to_string()))?;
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

fn run_workers(problem: &Problem, options: &Options, shared: &SharedState) -> Result<Ending, Failure> {
    let run = |index: usize| {
        let finish = catch_unwind(AssertUnwindSafe(|| Worker::run(problem, options, shared, index)))
            .unwrap_or_else(|panic| Finish::Failed(panicked(&format!("search thread {index}"), &*panic)));
        shared.halt_workers();
        finish
    };
    let threads = if options.learning { options.threads } else { 1 };
    let finishes: Vec<Finish> = std::thread::scope(|scope| {
        let others: Vec<_> = (1..threads).map(|index| scope.spawn(move || run(index))).collect();
        let first = run(0);
        others.into_iter().filter_map(|handle| handle.join().ok()).chain([first]).collect()
    });
    finishes.into_iter().try_fold(Ending::Incomplete, |ending, finish| match finish {
        Finish::Failed(failure) => Err(failure),
        Finish::Stopped => Ok(ending),
        Finish::Exhausted => Ok(Ending::Exhausted),
        Finish::Core(names) => Ok(Ending::Core(names)),
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_panic_in_one_worker_ends_them_all() {
        let model = crate::flatzinc::read("test", b"var 1..1000000000000: x :: output_var; solve satisfy;").unwrap();
        let shared = SharedState::new(|_, progress| {
            assert_ne!(progress.solutions, 5, "the observer gave up");
            std::ops::ControlFlow::Continue(())
        });
        let result = solve(&model, &Options { all_solutions: true, threads: 3, ..Options::default() }, &shared);
        assert!(matches!(result, Err(Failure::Internal(cause)) if cause.contains("the observer gave up")));
    }
}
