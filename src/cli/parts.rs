//! `bosquet split` and `bosquet merge`.

use std::io::{ErrorKind, Write};
use std::ops::ControlFlow;
use std::process::ExitCode;
use std::sync::{Mutex, PoisonError, mpsc};
use std::time::Duration;

use super::arguments::{Merge, Split};
use super::{input, launch, output, reports};
use crate::flatzinc;
use crate::model::Model;
use crate::search::{Failure, Options, SharedState};
use crate::splitting::{self, Aim, Manifest, Solution, Survey};

/// The exit status of a merge that lacks parts (`EX_TEMPFAIL`).
const INCOMPLETE: u8 = 75;

pub fn solution(model: &Model, objective: Option<i64>, text: String) -> Solution {
    Solution { objective: objective.map(|value| (value, model.show_objective(value))), text }
}

/// The best solution that free search finds in `time`, and the work that it did.
fn first_search(model: &Model, options: &Options, time: Duration) -> Result<(Option<Solution>, u64), String> {
    let best = Mutex::new(None);
    let shared = SharedState::new(|found, _| {
        let text = output::solution_text(model, found.assignment);
        *best.lock().unwrap_or_else(PoisonError::into_inner) = Some(solution(model, found.objective, text));
        ControlFlow::Continue(())
    });
    let (alive, ended) = mpsc::channel::<()>();
    let ending = std::thread::scope(|scope| {
        let shared = &shared;
        scope.spawn(move || ended.recv_timeout(time).inspect_err(|_| shared.interrupt()));
        let ending = crate::solve::solve(model, &Options { free: true, ..options.clone() }, shared);
        drop(alive);
        ending
    });
    ending.map_err(|(Failure::Refused(cause) | Failure::Internal(cause))| cause)?;
    let work = shared.progress().total(|worker| worker.work);
    Ok((best.lock().unwrap_or_else(PoisonError::into_inner).take(), work))
}

pub fn split(arguments: &Split) -> Result<String, String> {
    let (name, bytes) = input::read_flatzinc(&arguments.file)?;
    let model = flatzinc::read(&name, &bytes).map_err(|error| error.to_string())?;
    Manifest::claim(&arguments.folder)?;
    let mut manifest = Manifest::new(&arguments.folder, &bytes, &model, Aim::of(&model, arguments.all_solutions));
    manifest.is_free = arguments.free_search;
    let options = Options::default();
    if matches!(manifest.aim, Aim::Minimum | Aim::Maximum) && arguments.time_limit > 0 {
        let limited = Options { work_limit: arguments.work_limit.unwrap_or(u64::MAX), ..options.clone() };
        (manifest.first, manifest.first_work) =
            first_search(&model, &limited, Duration::from_millis(arguments.time_limit))?;
    }
    let objective = manifest.first.as_ref().and_then(|first| first.objective.clone());
    let (cubes, work) =
        splitting::cubes(&model, objective.as_ref().map(|objective| objective.0), arguments.parts as usize, &options)?;
    (manifest.cubes, manifest.first_work) = (cubes, manifest.first_work + work);
    manifest.write(&bytes)?;
    let bound = objective.map_or(String::new(), |(_, shown)| format!(", with {shown} to beat"));
    Ok(format!("Wrote parts 1 to {} in {}{bound}\n", manifest.cubes.len(), arguments.folder.display()))
}

pub fn merge(arguments: &Merge) -> Result<ExitCode, String> {
    let manifest = Manifest::read(&arguments.folder)?;
    manifest.model_file()?;
    let mut survey = Survey::new(manifest);
    survey.faults.iter().for_each(|fault| log::warn!("{fault}"));
    if let Some(launcher) = arguments.with.filter(|_| !survey.missing().is_empty()) {
        launch::run_parts(launcher, arguments, &survey.missing())?;
        survey = Survey::new(survey.manifest);
    }
    let statistics = if arguments.statistics { reports::statistic_lines(&survey.statistics()) } else { String::new() };
    let mut stdout = std::io::stdout().lock();
    match survey
        .write_output(&mut stdout)
        .and_then(|()| stdout.write_all(statistics.as_bytes()))
        .and_then(|()| stdout.flush())
    {
        Err(error) if error.kind() != ErrorKind::BrokenPipe => return Err(format!("cannot merge the output: {error}")),
        _ => {}
    }
    let missing = survey.missing();
    if missing.is_empty() {
        return Ok(ExitCode::SUCCESS);
    }
    log::warn!("nothing is proved, as these parts are missing or unfinished: {}", launch::ranges(&missing));
    Ok(ExitCode::from(INCOMPLETE))
}
