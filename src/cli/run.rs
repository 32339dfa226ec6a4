//! Solves one file. Loading and search run on a thread of their own, while this one watches the
//! clock, the signals and the memory, so that the answer is out promptly whatever they are doing.

use std::io::Write;
use std::ops::ControlFlow;
use std::path::Path;
use std::process::ExitCode;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::sync::{Arc, Mutex, MutexGuard, OnceLock, PoisonError};
use std::time::{Duration, Instant};

use super::arguments::Solve;
use super::profiler::Profiler;
use super::{explain, input, output, parts, register, reports, solution_file};
use crate::explanation::Conflict;
use crate::flatzinc;
use crate::model::memory::{self, Pressure};
use crate::model::{Model, Objective};
use crate::search::{Ending, Failure, Found, Options, Progress, SharedState};
use crate::splitting::Part;

const POLL: Duration = Duration::from_millis(10);
/// How long an interrupted search may take to hand in its last counters.
const GRACE: Duration = Duration::from_millis(100);
/// With `-v`, a row is shown at least this often.
const ROW_INTERVAL: Duration = Duration::from_secs(5);
const STACK_BYTES: usize = 64 << 20;
/// The exit status for a fault of the solver (`EX_SOFTWARE`).
const INTERNAL_ERROR: u8 = 70;

#[derive(Default)]
struct Printer {
    /// The best solution, when only the last is to be printed.
    held: Option<String>,
    /// The objective of the latest solution.
    objective: Option<i64>,
    /// Set once the model is known to have no solution, while the reason is sought.
    is_refuted: bool,
    /// Comments that go before the verdict.
    explanation: String,
    /// Set once memory is so short that a held solution might be lost.
    holds_nothing: bool,
    solutions: u64,
    /// The part of a split that this run is. It records what is printed.
    part: Option<Part>,
    /// Set once the verdict is out or the output has failed; nothing is printed after that.
    is_closed: bool,
    error: Option<std::io::Error>,
}

impl Printer {
    fn print(&mut self, text: &str) {
        let mut stdout = std::io::stdout().lock();
        if !self.is_closed
            && let Err(error) = stdout.write_all(text.as_bytes()).and_then(|()| stdout.flush())
        {
            self.is_closed = true;
            self.error = Some(error).filter(|error| error.kind() != std::io::ErrorKind::BrokenPipe);
        }
    }
}

struct Run {
    arguments: Solve,
    started: Instant,
    model: OnceLock<Model>,
    printer: Mutex<Printer>,
    profiler: OnceLock<Arc<Profiler>>,
}

pub fn run(arguments: Solve, part: Option<Part>) -> ExitCode {
    let signalled = Arc::new(AtomicBool::new(false));
    for signal in [signal_hook::consts::SIGINT, signal_hook::consts::SIGTERM] {
        if let Err(error) = signal_hook::flag::register(signal, signalled.clone()) {
            log::warn!("cannot catch signal {signal}: {error}");
        }
    }
    // A failed allocation says so and then aborts. This makes it an ordinary failure, without a core dump.
    signal_hook::flag::register_conditional_shutdown(signal_hook::consts::SIGABRT, 1, Arc::new(true.into())).ok();
    register::warn_if_stale(arguments.library_version.as_deref());
    // Both live until the process ends, which does not wait for the search thread.
    let run: &Run = Box::leak(Box::new(Run {
        arguments,
        started: Instant::now(),
        model: OnceLock::new(),
        profiler: OnceLock::new(),
        printer: Mutex::new(Printer { part, ..Printer::default() }),
    }));
    let mut shared = SharedState::new(|found, progress| run.on_solution(found, progress));
    shared.ends_process = true;
    let shared: &SharedState = Box::leak(Box::new(shared));
    let (sender, receiver) = mpsc::channel();
    if run.time_limit().is_zero() {
        return run.conclude(Ok(Ending::Incomplete), shared.progress());
    }
    let result = match std::thread::Builder::new()
        .stack_size(STACK_BYTES)
        .spawn(move || sender.send(run.load_and_solve(shared)))
    {
        Ok(_) => run.watch(shared, &receiver, &signalled),
        Err(error) => Err(Failure::Refused(format!("cannot start a thread: {error}"))),
    };
    run.conclude(result, shared.progress())
}

impl Run {
    fn printer(&self) -> MutexGuard<'_, Printer> {
        self.printer.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn show_objective(&self, value: i64) -> String {
        self.model.get().map_or_else(String::new, |model| model.show_objective(value))
    }

    fn log_row(&self, progress: &Progress, strategy: &str) {
        log::info!("{}", reports::progress_row(progress, self.started, strategy, |value| self.show_objective(value)));
    }

    fn load_and_solve(&self, shared: &SharedState) -> Result<Ending, Failure> {
        let mut options = self.arguments.options();
        if let Some(sources) = &self.arguments.sources {
            if explain::explain_sources(sources, &options, shared, |conflict| self.on_conflict(&conflict))? {
                let mut printer = self.printer();
                (printer.solutions, printer.explanation) =
                    (1, "% The model has a solution, so nothing conflicts.\n".into());
            }
            return Ok(Ending::Incomplete);
        }
        let of_part = self.printer().part.as_ref().map(|part| part.manifest.clone());
        let file = of_part.map_or_else(
            || input::read_flatzinc(self.arguments.file.as_deref().unwrap_or(Path::new("-"))),
            |split| split.model_file(),
        );
        let (name, bytes) = file.map_err(Failure::Refused)?;
        let mut model = flatzinc::parse(&name, &bytes).map_err(|error| Failure::Refused(error.to_string()))?;
        flatzinc::translate_floats(&mut model, self.arguments.float_tolerance.unwrap_or_default())
            .map_err(|cause| Failure::Refused(format!("{name}: {cause}")))?;
        if let Some(part) = &self.printer().part {
            part.confine(&mut model, &mut options).map_err(Failure::Refused)?;
        }
        let explained = self.arguments.explain.then_some(bytes);
        let model = self.model.get_or_init(|| model);
        let (variables, constraints) = (model.domains.len() - 1, model.constraints.len());
        log::info!(
            "read {variables} variables and {constraints} constraints in {:.2}s",
            self.started.elapsed().as_secs_f64()
        );
        log::info!("{}", reports::progress_heading());
        if let Some(path) = &self.arguments.debug_solution {
            options.debug_solution = Some(solution_file::read(model, path).map_err(Failure::Refused)?);
        }
        let profiler = self.arguments.cp_profiler.and_then(|address| Profiler::connect(address, &name));
        let tree = profiler.map(|profiler| self.profiler.get_or_init(|| profiler.into()).clone() as _);
        let ending = crate::solve::solve(model, &Options { tree, ..options.clone() }, shared)?;
        if let Some(bytes) = explained.filter(|_| ending == Ending::Exhausted && shared.progress().solutions == 0) {
            let mut printer = self.printer();
            (printer.is_refuted, printer.explanation) =
                (true, "% No smaller conflict than the whole model was found.\n".into());
            drop(printer);
            match explain::explain_flatzinc(&name, &bytes, &options, shared, |conflict| self.on_conflict(&conflict)) {
                // The verdict stands without its explanation.
                Err(Failure::Refused(cause)) => log::warn!("{cause}"),
                result => result?,
            }
        }
        Ok(ending)
    }

    fn on_conflict(&self, conflict: &Conflict) {
        let text = conflict.to_string();
        let mut printer = self.printer();
        (printer.is_refuted, printer.explanation) = (true, text);
    }

    fn on_solution(&self, found: &Found, progress: &Progress) -> ControlFlow<()> {
        let Some(model) = self.model.get() else { return ControlFlow::Break(()) };
        self.log_row(progress, found.strategy);
        let text = output::solution_text(model, found.assignment);
        let arguments = &self.arguments;
        let mut printer = self.printer();
        printer.solutions += 1;
        if let Some(Err(error)) =
            printer.part.as_mut().map(|part| part.add(parts::solution(model, found.objective, text.clone())))
        {
            printer.print(&text);
            (printer.part, printer.held, printer.error, printer.is_closed) = (None, None, Some(error), true);
        }
        // Only an optimal solution is followed by one that is as good.
        let is_tie = std::mem::replace(&mut printer.objective, found.objective) == found.objective;
        if found.objective.is_none()
            || is_tie
            || printer.holds_nothing
            || arguments.all_solutions
            || arguments.intermediate
            || arguments.num_solutions.is_some()
        {
            let held = printer.held.take().unwrap_or_default();
            printer.print(&(held + &text));
        } else {
            printer.held = Some(text);
        }
        if printer.is_closed { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
    }

    fn is_over_memory(&self) -> bool {
        let pressure = memory::pressure(self.arguments.memory_limit);
        if let Pressure::Spent(megabytes) = pressure {
            log::warn!("stopping at the memory limit of {megabytes} MB");
        } else if pressure == Pressure::High
            && let Ok(mut printer) = self.printer.try_lock()
        {
            printer.holds_nothing = true;
            let held = printer.held.take().unwrap_or_default();
            printer.print(&held);
        }
        matches!(pressure, Pressure::Spent(_))
    }

    /// MiniZinc passes a negative limit when compiling has used the time up.
    fn time_limit(&self) -> Duration {
        let milliseconds = self.arguments.time_limit.filter(|&limit| limit != 0);
        milliseconds.map_or(Duration::MAX, |limit| Duration::from_millis(limit.clamp(0, u64::MAX.into()) as u64))
    }

    fn watch(
        &self,
        shared: &SharedState,
        receiver: &Receiver<Result<Ending, Failure>>,
        signalled: &AtomicBool,
    ) -> Result<Ending, Failure> {
        let mut next_row = ROW_INTERVAL;
        loop {
            match receiver.recv_timeout(POLL) {
                Ok(result) => return result,
                Err(RecvTimeoutError::Disconnected) => return Err(Failure::Internal("the solver panicked".into())),
                Err(RecvTimeoutError::Timeout) => {}
            }
            if self.started.elapsed() >= self.time_limit() || signalled.load(Ordering::Relaxed) || self.is_over_memory()
            {
                shared.interrupt();
                return receiver.recv_timeout(GRACE).unwrap_or(Ok(Ending::Incomplete));
            }
            if self.arguments.verbose && self.started.elapsed() >= next_row {
                next_row += ROW_INTERVAL;
                self.log_row(&shared.progress(), "");
            }
        }
    }

    fn conclude(&self, result: Result<Ending, Failure>, mut progress: Progress) -> ExitCode {
        let mut printer = self.printer();
        let result = result.map(|ending| if printer.is_refuted { Ending::Exhausted } else { ending });
        if let Some(part) = printer.part.take() {
            let (work, seconds) = (progress.total(|worker| worker.work), self.started.elapsed().as_secs_f64());
            let recorded = result.as_ref().map(|ending| part.finish(ending, self.model.get(), work, seconds));
            printer.error = printer.error.take().or(recorded.ok().and_then(Result::err));
        }
        let is_optimising = self.model.get().is_some_and(|model| !matches!(model.goal.objective, Objective::Satisfy));
        if result == Ok(Ending::Exhausted) && is_optimising {
            progress.bound = progress.objective;
        } else if self.model.get().is_some_and(|model| model.rounding_doubt(progress.objective).is_some()) {
            progress.bound = None;
        }
        let mut text = printer.held.take().unwrap_or_default() + &printer.explanation;
        text += &match (&result, printer.solutions) {
            (Ok(Ending::Exhausted), 1..) => "==========\n".into(),
            (Ok(Ending::Exhausted), 0) => "=====UNSATISFIABLE=====\n".into(),
            (Ok(Ending::Core(names)), _) => format!("%%%mzn-core: [{}]\n=====UNSATISFIABLE=====\n", names.join(", ")),
            (Ok(Ending::Unbounded), _) => "=====UNBOUNDED=====\n".into(),
            (Ok(Ending::Incomplete), 0) => "=====UNKNOWN=====\n".into(),
            (Ok(Ending::Incomplete), 1..) | (Err(_), _) => String::new(),
        };
        if result.is_ok() {
            self.log_row(&progress, "");
            if self.arguments.statistics {
                text += &reports::statistics(&progress, self.started, self.model.get());
            }
        }
        printer.print(&text);
        printer.is_closed = true;
        self.profiler.get().inspect(|profiler| profiler.close());
        if self.arguments.profile {
            std::io::stderr().write_all(reports::profile(&progress).as_bytes()).ok();
        }
        let (cause, status) = match (result, printer.error.take()) {
            (Err(Failure::Internal(cause)), _) => {
                (format!("internal error, please report it with the model: {cause}"), INTERNAL_ERROR)
            }
            (Err(Failure::Refused(cause)), _) => (cause, 1),
            (Ok(_), Some(error)) => (format!("cannot write the output: {error}"), 1),
            (Ok(_), None) => return ExitCode::SUCCESS,
        };
        log::error!("{cause}");
        ExitCode::from(status)
    }
}
