//! What the workers share with one another and with whoever started them.

use std::collections::{BTreeMap, VecDeque};
use std::ops::ControlFlow;
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering};
use std::sync::{Arc, Mutex, MutexGuard, OnceLock, PoisonError};
use std::time::Instant;

use hashbrown::HashSet;

use super::options::Options;
use crate::engine::{Effort, SharedClause, Statistics};
use crate::lowering::Assignment;

/// A checked solution.
pub struct Found<'a> {
    /// By variable of the model.
    pub assignment: &'a [i64],
    pub objective: Option<i64>,
    pub strategy: &'static str,
}

/// One worker's counters.
#[derive(Clone, Default)]
pub struct WorkerStatistics {
    pub engine: Statistics,
    pub restarts: u64,
    pub work: u64,
    pub variables: usize,
    pub propagators: usize,
    pub profile: BTreeMap<&'static str, Effort>,
    /// How often each technique was used.
    pub counts: BTreeMap<&'static str, u64>,
}

/// The state of the search. Objective values are the model's own.
#[derive(Clone, Default)]
pub struct Progress {
    pub solutions: u64,
    pub objective: Option<i64>,
    /// No solution is better than this.
    pub bound: Option<i64>,
    /// When the first engine was ready.
    pub search_start: Option<Instant>,
    pub workers: Vec<WorkerStatistics>,
}

impl Progress {
    fn with_stage(&self, stage: &Progress, trusted_bound: i64) -> Progress {
        Progress {
            bound: stage.bound.filter(|bound| bound.abs() < trusted_bound).or(self.bound),
            search_start: self.search_start.or(stage.search_start),
            workers: [&stage.workers[..], &self.workers].concat(),
            ..*self
        }
    }

    pub fn total(&self, count: impl Fn(&WorkerStatistics) -> u64) -> u64 {
        self.workers.iter().map(count).sum()
    }

    /// How often each technique was used, by all workers together.
    pub fn counts(&self) -> BTreeMap<&'static str, u64> {
        let mut counts = BTreeMap::new();
        for (&name, count) in self.workers.iter().flat_map(|worker| &worker.counts) {
            *counts.entry(name).or_default() += count;
        }
        counts
    }
}

#[derive(Default)]
pub(super) struct State {
    pub progress: Progress,
    pub incumbent: Option<Assignment>,
    /// The outputs reported so far, when several workers enumerate.
    pub seen: HashSet<Vec<i64>>,
    /// Each with the index of the worker that learnt it.
    clauses: VecDeque<(usize, SharedClause)>,
    dropped_clauses: usize,
    pub is_closed: bool,
    /// The state of the stage under way, and the magnitude below which its bound holds here too.
    stage: Option<(Arc<Mutex<State>>, i64)>,
}

type Observer<'a> = dyn Fn(&Found, &Progress) -> ControlFlow<()> + Send + Sync + 'a;

pub struct SharedState<'a> {
    /// Called for one solution at a time. It must not call back into this state.
    pub(super) observer: Box<Observer<'a>>,
    /// Solutions of a relaxation are not solutions of the model, and are not checked.
    pub(super) is_relaxation: bool,
    /// The process ends with the search, so nothing needs freeing.
    pub ends_process: bool,
    /// Set from outside, and passed on to `halt`.
    interrupted: AtomicBool,
    pub(super) halt: Arc<AtomicBool>,
    /// While a worker seeks solutions as good as this one, none of its steps may cut it off.
    pub debug_solution: OnceLock<Assignment>,
    /// Counts the better solutions and bounds, so that a worker can poll for them without the lock.
    news: AtomicU64,
    /// The `halt` of each search on the side.
    followers: Mutex<Vec<Arc<AtomicBool>>>,
    state: Arc<Mutex<State>>,
}

impl<'a> SharedState<'a> {
    pub fn new(observer: impl Fn(&Found, &Progress) -> ControlFlow<()> + Send + Sync + 'a) -> SharedState<'a> {
        SharedState {
            observer: Box::new(observer),
            is_relaxation: false,
            ends_process: false,
            interrupted: AtomicBool::new(false),
            halt: Arc::default(),
            debug_solution: OnceLock::new(),
            news: AtomicU64::new(0),
            followers: Mutex::default(),
            state: Arc::default(),
        }
    }

    /// The state of a second search, which `interrupt` on this one still stops.
    pub fn for_relaxation(&self) -> SharedState<'static> {
        SharedState { is_relaxation: true, ..self.for_side_search(|_, _| ControlFlow::Break(())) }
    }

    /// The state of a search on the side, which stops when this one is interrupted.
    pub fn for_side_search<'b>(
        &self,
        observer: impl Fn(&Found, &Progress) -> ControlFlow<()> + Send + Sync + 'b,
    ) -> SharedState<'b> {
        let side = SharedState::new(observer);
        let mut followers = self.followers.lock().unwrap_or_else(PoisonError::into_inner);
        side.halt.store(self.interrupted.load(Ordering::Relaxed), Ordering::Relaxed);
        followers.push(side.halt.clone());
        side
    }

    /// The state of the next stage of this search, on a problem of its own. Its `observer` should `relay` solutions.
    /// Its bound counts only if the magnitude is less than `trusted_bound`.
    pub fn begin_stage<'b>(
        &self,
        trusted_bound: i64,
        observer: impl Fn(&Found, &Progress) -> ControlFlow<()> + Send + Sync + 'b,
    ) -> SharedState<'b> {
        let (stage, progress) = (self.for_side_search(observer), self.progress());
        let mut state = self.lock();
        (state.progress, state.stage) = (progress, Some((stage.state.clone(), trusted_bound)));
        stage
    }

    /// Reports a stage's solution as this search's own. `of_stage` is the progress that came with it.
    pub fn relay(&self, found: &Found, of_stage: &Progress, options: &Options) -> ControlFlow<()> {
        let mut state = self.lock();
        state.progress.solutions += 1;
        state.progress.objective = found.objective;
        let progress = state.progress.with_stage(of_stage, state.stage.as_ref().map_or(0, |stage| stage.1));
        state.is_closed = (self.observer)(found, &progress).is_break()
            || progress.solutions >= options.solutions_wanted(found.objective.is_some());
        if state.is_closed { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
    }

    /// Whether the search was interrupted, or wants no more solutions.
    pub fn is_over(&self) -> bool {
        self.interrupted.load(Ordering::Relaxed) || self.lock().is_closed
    }

    /// Asks the search to end soon.
    pub fn interrupt(&self) {
        self.interrupted.store(true, Ordering::Relaxed);
        self.halt_workers();
        let followers = self.followers.lock().unwrap_or_else(PoisonError::into_inner);
        followers.iter().for_each(|halt| halt.store(true, Ordering::Relaxed));
    }

    pub fn halt_workers(&self) {
        self.halt.store(true, Ordering::Relaxed);
    }

    pub(super) fn news(&self) -> u64 {
        self.news.load(Ordering::Relaxed)
    }

    pub(super) fn note_news(&self) {
        self.news.fetch_add(1, Ordering::Relaxed);
    }

    pub fn note_search_start(&self) {
        self.lock().progress.search_start.get_or_insert_with(Instant::now);
    }

    pub fn progress(&self) -> Progress {
        let state = self.lock();
        let (own, stage) = (state.progress.clone(), state.stage.clone());
        // A stage takes this lock while it holds its own.
        drop(state);
        let Some((stage, trusted_bound)) = stage else { return own };
        own.with_stage(&stage.lock().unwrap_or_else(PoisonError::into_inner).progress, trusted_bound)
    }

    pub(super) fn lock(&self) -> MutexGuard<'_, State> {
        self.state.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl State {
    /// Adds a worker's clauses, and returns the others' from position `next` on, which it advances.
    pub fn exchange_clauses(
        &mut self,
        worker: usize,
        exports: impl Iterator<Item = SharedClause>,
        next: &mut usize,
        capacity: usize,
    ) -> Vec<SharedClause> {
        let unseen = self.clauses.iter().skip(next.saturating_sub(self.dropped_clauses));
        let imports = unseen.filter(|(author, _)| *author != worker).map(|(_, clause)| clause.clone()).collect();
        self.clauses.extend(exports.map(|clause| (worker, clause)));
        *next = self.dropped_clauses + self.clauses.len();
        let surplus = self.clauses.len().saturating_sub(capacity);
        self.clauses.drain(..surplus);
        self.dropped_clauses += surplus;
        imports
    }
}
