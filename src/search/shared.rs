//! What the workers share with one another and with whoever started them.

use std::collections::{BTreeMap, VecDeque};
use std::ops::ControlFlow;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::Instant;

use hashbrown::HashSet;

use crate::engine::{Atom, Effort, Statistics};
use crate::lowering::Assignment;

/// A worker that falls this far behind misses the oldest shared clauses.
const MOST_SHARED_CLAUSES: usize = 50_000;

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
    pub fn total(&self, count: impl Fn(&WorkerStatistics) -> u64) -> u64 {
        self.workers.iter().map(count).sum()
    }
}

#[derive(Default)]
pub(super) struct State {
    pub progress: Progress,
    pub incumbent: Option<Assignment>,
    /// The outputs reported so far, when several workers enumerate.
    pub seen: HashSet<Vec<i64>>,
    /// Each with the index of the worker that learnt it.
    clauses: VecDeque<(usize, Vec<Atom>)>,
    dropped_clauses: usize,
    pub is_closed: bool,
}

type Observer<'a> = dyn Fn(&Found, &Progress) -> ControlFlow<()> + Send + Sync + 'a;

pub struct SharedState<'a> {
    /// Called for one solution at a time. It must not call back into the shared.
    pub(super) observer: Box<Observer<'a>>,
    /// Solutions of a relaxation are not solutions of the model, and are not checked.
    pub(super) is_relaxation: bool,
    /// The process ends with the search, so nothing needs freeing.
    pub ends_process: bool,
    /// Set from outside, and passed on to `halt`.
    interrupted: Arc<AtomicBool>,
    pub(super) halt: Arc<AtomicBool>,
    state: Mutex<State>,
}

impl<'a> SharedState<'a> {
    pub fn new(observer: impl Fn(&Found, &Progress) -> ControlFlow<()> + Send + Sync + 'a) -> SharedState<'a> {
        SharedState {
            observer: Box::new(observer),
            is_relaxation: false,
            ends_process: false,
            interrupted: Arc::default(),
            halt: Arc::default(),
            state: Mutex::default(),
        }
    }

    /// A shared for a second search, which `interrupt` on this one still stops.
    pub(super) fn for_relaxation(&self) -> SharedState<'static> {
        SharedState {
            is_relaxation: true,
            halt: self.interrupted.clone(),
            ..SharedState::new(|_, _| ControlFlow::Break(()))
        }
    }

    /// Asks the search to end soon.
    pub fn interrupt(&self) {
        self.interrupted.store(true, Ordering::Relaxed);
        self.halt_workers();
    }

    pub(super) fn halt_workers(&self) {
        self.halt.store(true, Ordering::Relaxed);
    }

    pub fn progress(&self) -> Progress {
        self.lock().progress.clone()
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
        exports: impl Iterator<Item = Vec<Atom>>,
        next: &mut usize,
    ) -> Vec<Vec<Atom>> {
        let unseen = self.clauses.iter().skip(next.saturating_sub(self.dropped_clauses));
        let imports = unseen.filter(|(author, _)| *author != worker).map(|(_, clause)| clause.clone()).collect();
        self.clauses.extend(exports.map(|clause| (worker, clause)));
        *next = self.dropped_clauses + self.clauses.len();
        let surplus = self.clauses.len().saturating_sub(MOST_SHARED_CLAUSES);
        self.clauses.drain(..surplus);
        self.dropped_clauses += surplus;
        imports
    }
}
