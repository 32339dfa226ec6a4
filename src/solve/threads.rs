//! Runs one worker on each thread, from building its engine to the verdict.

use std::any::Any;
use std::panic::{AssertUnwindSafe, catch_unwind};

use super::portfolio;
use super::profiles::Profile;
use crate::constraints::{bound_violations_in_objective, lower, lower_without_relaxation};
use crate::presolve::{CutOff, Problem};
use crate::search::{Ending, Failure, Finish, Options, Plan, SharedState, Tree, Worker};
use crate::strategies::{self, fixed};

/// The fault behind an unwinding thread.
pub fn unwound(who: &str, cause: &(dyn Any + Send)) -> Failure {
    if let Some(CutOff(step)) = cause.downcast_ref() {
        return Failure::Internal(step.clone());
    }
    let message = cause.downcast_ref::<String>().map(String::as_str).or(cause.downcast_ref::<&str>().copied());
    Failure::Internal(format!("{who} panicked: {}", message.unwrap_or("no message")))
}

fn run_worker<'a>(problem: &'a Problem<'a>, options: &'a Options, shared: &'a SharedState<'a>, index: usize) -> Finish {
    if problem.vars.infeasible {
        return Finish::Exhausted;
    }
    let profile = Profile::of(index, options);
    log::debug!("thread {index} has the profile `{}`", profile.name);
    let lower = if profile.has_relaxation { lower } else { lower_without_relaxation };
    let mut builder = lower(problem, options.seed_of(index));
    builder.structure.findings.iter().filter(|_| index == 0).for_each(|finding| log::info!("{finding}"));
    let plan = Plan::new(&mut builder);
    let goal = &problem.model.goal;
    let has_own_search = !goal.branchings.is_empty() || goal.restart.is_some();
    let is_fixed = !plan.on_restart.is_empty() || !options.learning || (index == 0 && !options.free && has_own_search);
    if is_fixed {
        bound_violations_in_objective(&mut builder);
    }
    let mut strategies = if is_fixed { Vec::new() } else { strategies::all(&mut builder, &plan) };
    let tree = options.tree.clone().filter(|_| index == 0).map(|observer| Box::new(Tree::new(observer, &builder)));
    let mut worker = match Worker::new(builder, plan, options, shared, index) {
        Ok(worker) => worker,
        Err(finish) => return finish,
    };
    worker.engine.exports = (options.threads > 1 && options.learning).then(Vec::new);
    worker.tree = tree;
    shared.note_search_start();
    let Err(finish) = worker.prepare().and_then(|()| {
        if is_fixed { fixed::search(&mut worker) } else { portfolio::search(&mut worker, &mut strategies) }
    });
    // `on_restart` may end a search that is not complete.
    if let (Finish::Exhausted, Some(known)) = (&finish, worker.engine.debug_solution())
        && worker.plan.on_restart.is_empty()
    {
        known.refute("the claim that the search is complete");
    }
    worker.tree.iter_mut().for_each(|tree| tree.restart());
    worker.publish(true);
    if shared.ends_process {
        std::mem::forget((worker, strategies));
    }
    finish
}

pub fn run_workers(problem: &Problem, options: &Options, shared: &SharedState) -> Result<Ending, Failure> {
    let run = |index: usize| {
        let finish = catch_unwind(AssertUnwindSafe(|| run_worker(problem, options, shared, index)))
            .unwrap_or_else(|panic| Finish::Failed(unwound(&format!("search thread {index}"), &*panic)));
        shared.halt_workers();
        finish
    };
    let threads = if options.learning { options.threads } else { 1 };
    let finishes: Vec<Finish> = std::thread::scope(|scope| {
        let spawn = |index| std::thread::Builder::new().spawn_scoped(scope, move || run(index));
        match (1..threads).map(spawn).collect::<Result<Vec<_>, _>>() {
            Ok(others) => {
                let first = run(0);
                others.into_iter().filter_map(|handle| handle.join().ok()).chain([first]).collect()
            }
            Err(error) => {
                shared.halt_workers();
                vec![Finish::Failed(Failure::Refused(format!("cannot start {threads} threads: {error}")))]
            }
        }
    });
    finishes.into_iter().try_fold(Ending::Incomplete, |ending, finish| match finish {
        Finish::Failed(failure) => Err(failure),
        Finish::Stopped => Ok(ending),
        Finish::Exhausted => Ok(Ending::Exhausted),
        Finish::Core(names) => Ok(Ending::Core(names)),
    })
}
