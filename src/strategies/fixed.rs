//! Search as the model's annotations ask, with nothing added.

use std::convert::Infallible;

use crate::engine::{Atom, Bounds};
use crate::model::Restart;
use crate::search::{Brancher, End, Finish, Schedule, SearchRun, Status, Worker};

/// Tries to complete the model's warm start, keeping as much of it as can be kept.
pub fn try_warm_start(worker: &mut Worker) -> Result<(), Finish> {
    let mut soft = Vec::new();
    worker.plan.warm_start.iter().for_each(|&(x, value)| worker.engine.values().push_value(x, value, &mut soft));
    if soft.is_empty() || !worker.engine.learning {
        return Ok(());
    }
    match worker.search(&SearchRun {
        soft: &soft,
        ..SearchRun::new(Brancher::Annotation, worker.parameters().warm_start_conflicts)
    })? {
        End::Solution => worker.accept("warm start"),
        End::Limit | End::Refuted(_) => Ok(()),
    }
}

/// What `relax_and_reconstruct` keeps of the incumbent in the next restart.
fn kept_values(worker: &mut Worker) -> Vec<Atom> {
    let percent = worker.problem.model.goal.relaxation.as_ref().map_or(0, |relaxation| relaxation.percent);
    let mut kept = Vec::new();
    for &x in &worker.plan.relaxed {
        if let Some(value) =
            worker.incumbent.as_ref().map(|best| best.lb(x)).filter(|_| worker.rng.i64(0..100) < percent)
        {
            worker.engine.values().push_value(x, value, &mut kept);
        }
    }
    kept
}

pub fn search(worker: &mut Worker) -> Result<Infallible, Finish> {
    let is_scripted = !worker.plan.on_restart.is_empty();
    let default = if worker.plan.relaxed.is_empty() { Restart::Never } else { Restart::Luby(100) };
    let policy =
        if worker.engine.learning { worker.problem.model.goal.restart.unwrap_or(default) } else { Restart::Never };
    // Assumptions need learning, which alone can tell their refutation from the problem's.
    worker.engine.learning |= is_scripted;
    let mut schedule = Schedule::new(policy);
    let mut status = Status::Start;
    if !is_scripted {
        try_warm_start(worker)?;
    }
    loop {
        worker.restart()?;
        let hard =
            worker.plan.on_restart.assumptions(status, &worker.engine, worker.incumbent.as_ref(), &mut worker.rng);
        let soft = if worker.engine.learning { kept_values(worker) } else { Vec::new() };
        let run = SearchRun {
            hard: &hard,
            soft: &soft,
            polls: true,
            ..SearchRun::new(Brancher::Annotation, schedule.next_limit())
        };
        let mut end = worker.search(&run)?;
        status = loop {
            match end {
                End::Limit => break Status::Unknown,
                End::Refuted(_) => break Status::Unsatisfiable,
                End::Solution => worker.accept("annotation")?,
            }
            if worker.plan.objective.is_some() || is_scripted {
                break Status::Satisfied;
            }
            end = worker.resume(&run)?;
        };
    }
}
