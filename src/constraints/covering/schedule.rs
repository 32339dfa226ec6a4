//! Decides which bounds run at a node, from what each has pruned for what it has cost.
//!
//! Bounds run from the weakest to the strongest, until one fails. So a bound
//! pays in two ways: it spares the stronger ones, and where those are idle, it spares a subtree. One
//! that does not pay sits out some turns, but never all, as a tighter cost can make it pay again.

use super::bounds::Method;

/// The nodes that a failure is taken to spare: of a search with no bound, and of one with the weaker bounds.
const BARE_SUBTREE: f64 = 50.0;
const BOUNDED_SUBTREE: f64 = 4.0;
/// Fixing sets, as a part of the worth of a failure.
const FIXING: f64 = 0.3;
/// The weight of the latest run in a running mean.
const RECENCY: f64 = 1.0 / 16.0;
/// A bound that never prunes costs about this part of the work at a node without it.
const PROBING: f64 = 0.02;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Effect {
    Nothing,
    Fixing,
    Failure,
}

#[derive(Clone, Copy)]
struct Record {
    method: Method,
    /// Running means, for one run.
    failures: f64,
    fixings: f64,
    work: f64,
    /// It runs at one turn in `period`, and next after `wait` turns.
    period: f64,
    wait: u32,
}

pub struct Schedule {
    records: Vec<Record>,
    is_adaptive: bool,
}

impl Schedule {
    /// Unless it `is_adaptive`, every method runs at every turn.
    pub fn new(methods: &[Method], is_adaptive: bool) -> Schedule {
        let fresh = |&method| Record { method, failures: 0.05, fixings: 0.0, work: 0.0, period: 1.0, wait: 0 };
        Schedule { records: methods.iter().map(fresh).collect(), is_adaptive }
    }

    pub fn is_adaptive(&self) -> bool {
        self.is_adaptive
    }

    pub fn len(&self) -> usize {
        self.records.len()
    }

    /// Gives stage `stage` a turn. Its method, if it is due or `forced`.
    pub fn turn(&mut self, stage: usize, forced: bool) -> Option<Method> {
        let record = &mut self.records[stage];
        let is_due = record.wait == 0 || forced;
        record.wait = record.wait.saturating_sub(1);
        is_due.then_some(record.method)
    }

    /// Records a run at a node that costs `base` with no bound.
    pub fn report(&mut self, stage: usize, effect: Effect, work: usize, base: usize) {
        if !self.is_adaptive {
            return;
        }
        let spending = |records: &[Record]| records.iter().map(|record| record.work / record.period).sum::<f64>();
        let (weaker, stronger) = (&self.records[..stage], &self.records[stage + 1..]);
        let (base, before) = (base as f64, spending(weaker));
        let idle: f64 = stronger.iter().map(|record| 1.0 - 1.0 / record.period).product();
        let spared = spending(stronger);
        let record = &mut self.records[stage];
        record.failures += (f64::from(effect == Effect::Failure) - record.failures) * RECENCY;
        record.fixings += (f64::from(effect == Effect::Fixing) - record.fixings) * RECENCY;
        record.work += (work as f64 - record.work) * if record.work == 0.0 { 1.0 } else { RECENCY };
        let subtree = idle * (BARE_SUBTREE * base + BOUNDED_SUBTREE * before);
        let payoff = (record.failures * (spared + subtree) + record.fixings * FIXING * subtree) / record.work;
        let longest = record.work / (PROBING * (base + before + spared));
        record.period = payoff.powi(-2).min(longest).max(1.0);
        record.wait = record.period.round() as u32 - 1;
    }
}
