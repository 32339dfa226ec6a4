//! The propagators of an engine, their queues and their counters.

use std::collections::VecDeque;
use std::time::{Duration, Instant};

use super::atom::{Atom, Bounds};
use super::domains::{Domains, Outcome, Past};
use super::graph_view::{Cursor, GraphViews};
use super::propagator::{Context, PRIORITIES, Propagator};
use super::throttle::Throttle;
use super::values::Values;

/// What one kind of constraint has cost and achieved.
#[derive(Clone, Copy, Debug, Default)]
pub struct Effort {
    pub calls: u64,
    pub prunings: u64,
    pub conflicts: u64,
    pub time: Duration,
    /// The work that a propagator charged while it propagated, explained, and gave hints.
    pub work: [u64; 3],
}

impl Effort {
    /// Runs `step` and books it. The clock is read only when `timed`.
    #[inline]
    pub(super) fn measure(
        &mut self,
        timed: bool,
        domains: &mut Domains,
        step: impl FnOnce(&mut Domains) -> Outcome,
    ) -> Outcome {
        let started = timed.then(Instant::now);
        let before = domains.trail.len();
        let outcome = step(domains);
        self.calls += 1;
        self.prunings += (domains.trail.len() - before) as u64;
        self.conflicts += u64::from(outcome.is_err());
        if let Some(started) = started {
            self.time += started.elapsed();
        }
        outcome
    }

    pub fn add(&mut self, other: &Effort) {
        self.calls += other.calls;
        self.prunings += other.prunings;
        self.conflicts += other.conflicts;
        self.time += other.time;
        self.work = std::array::from_fn(|k| self.work[k] + other.work[k]);
    }
}

pub(super) struct Entry {
    pub propagator: Box<dyn Propagator>,
    pub events: Vec<u32>,
    pub cursor: Option<Cursor>,
    pub effort: Effort,
    pub throttle: Option<Box<Throttle>>,
}

#[derive(Clone, Copy)]
struct Status {
    priority: u8,
    queued: bool,
}

/// Invariant: a propagator with undelivered tags is queued.
#[derive(Default)]
pub(super) struct PropagationQueue {
    pub entries: Vec<Entry>,
    statuses: Vec<Status>,
    queues: [VecDeque<u32>; PRIORITIES],
    /// The propagators that give hints.
    pub hinting: Vec<u32>,
    pub work: u64,
    pub graphs: GraphViews,
}

/// The work booked for any run, beside what the propagator charges.
const RUN_WORK: u64 = 12;

impl PropagationQueue {
    pub fn add(&mut self, propagator: Box<dyn Propagator>) -> u32 {
        let id = self.entries.len() as u32;
        self.statuses.push(Status { priority: propagator.priority() as u8, queued: false });
        if propagator.has_hints() {
            self.hinting.push(id);
        }
        self.entries.push(Entry {
            propagator,
            events: Vec::new(),
            cursor: None,
            effort: Effort::default(),
            throttle: None,
        });
        self.wake(id);
        id
    }

    #[inline]
    pub fn wake(&mut self, id: u32) {
        let status = &mut self.statuses[id as usize];
        if !status.queued {
            status.queued = true;
            self.queues[status.priority as usize].push_back(id);
        }
    }

    #[inline]
    pub fn notify(&mut self, id: u32, tag: u32) {
        self.entries[id as usize].events.push(tag);
        self.wake(id);
    }

    #[inline]
    pub fn notify_graph(&mut self, view: u32, tag: u32, domains: &mut Domains) {
        for &id in self.graphs.record(view, tag, domains) {
            let status = &mut self.statuses[id as usize];
            if !std::mem::replace(&mut status.queued, true) {
                self.queues[status.priority as usize].push_back(id);
            }
        }
    }

    pub fn pop(&mut self) -> Option<u32> {
        let id = self.queues.iter_mut().find_map(VecDeque::pop_front)?;
        self.statuses[id as usize].queued = false;
        Some(id)
    }

    pub fn clear(&mut self) {
        while let Some(id) = self.pop() {
            self.entries[id as usize].events.clear();
        }
    }

    pub fn run(&mut self, id: u32, domains: &mut Domains, values: &Values, conflicts: u64, timed: bool) -> Outcome {
        let Entry { propagator, events, cursor, effort, throttle } = &mut self.entries[id as usize];
        let started = self.work + domains.charged.get();
        self.work += RUN_WORK;
        let graph_view = cursor.map(|cursor| self.graphs.read(cursor, domains));
        let outcome = effort.measure(timed, domains, |domains| {
            let context =
                &mut Context { domains, values, graph_view, propagator: id, events, work: &mut self.work, conflicts };
            match throttle {
                None => propagator.propagate(context),
                Some(throttle) => throttle.run(context, |context| propagator.propagate(context)),
            }
        });
        events.clear();
        effort.work[0] += self.work + domains.charged.get() - started;
        outcome
    }

    pub fn explain(&mut self, id: u32, payload: u32, needed: Atom, past: &Past, out: &mut Vec<Atom>) {
        let (Entry { propagator, effort, .. }, charged) = (&mut self.entries[id as usize], &past.domains().charged);
        let started = charged.get();
        propagator.explain(payload, needed, past, out);
        effort.work[1] += charged.get() - started;
    }

    /// Later propagators are asked first, as they are the ones that see the objective.
    pub fn hint(&mut self, domains: &Domains) -> Option<Atom> {
        self.hinting.iter().rev().find_map(|&id| {
            let (Entry { propagator, effort, .. }, started) = (&mut self.entries[id as usize], domains.charged.get());
            let hint = propagator.hint(domains).filter(|&atom| domains.is_open(atom));
            effort.work[2] += domains.charged.get() - started;
            hint
        })
    }
}
