//! Lets optional filtering run about as often as it earns.
//!
//! Each wake-up grants a little work, each run spends its cost, and a run that prunes or fails is
//! paid for several more. Filtering that never prunes so adds a small constant to each wake-up.

use crate::engine::{Atom, Context, Outcome, Past, Priority, Propagator, Subscriptions};
use crate::lowering::Builder;

/// The work granted for each wake-up.
const ALLOWANCE: i64 = 8;
/// These three are counted in runs.
const PRUNING_REWARD: i64 = 2;
const FAILURE_REWARD: i64 = 8;
const MOST_RUNS_SAVED: i64 = 100;
const MOST_WORK_SAVED: i64 = 20_000_000;
/// What a run costs beside its own work.
const RUN_OVERHEAD: i64 = 80;

pub struct Pace {
    credit: i64,
    most_saved: i64,
}

impl Pace {
    /// `work` is that of a typical run.
    pub fn new(work: usize) -> Pace {
        let most_saved = (MOST_RUNS_SAVED * (work as i64 + RUN_OVERHEAD)).min(MOST_WORK_SAVED);
        Pace { credit: most_saved, most_saved }
    }

    /// Whether to run at this wake-up. What holds at the root is always worth finding.
    pub fn allows(&mut self, context: &Context) -> bool {
        self.credit += ALLOWANCE;
        self.credit >= 0 || context.domains().level() == 0
    }

    pub fn book(&mut self, work: usize, has_pruned: bool, outcome: Outcome) {
        let cost = work as i64 + RUN_OVERHEAD;
        let reward = if outcome.is_err() { FAILURE_REWARD } else { PRUNING_REWARD * i64::from(has_pruned) };
        self.credit = (self.credit + (reward - 1) * cost).clamp(-cost, self.most_saved);
    }
}

/// When a filter runs. A paced one must be redundant: something else has to enforce its constraint.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Schedule {
    Always,
    Paced,
}

impl Schedule {
    pub fn add(self, builder: &mut Builder, filter: impl Propagator + 'static, work: usize) {
        match self {
            Schedule::Always => builder.add(filter),
            Schedule::Paced => builder.add(Paced { filter, work, pace: Pace::new(work) }),
        }
    }
}

struct Paced<P> {
    filter: P,
    work: usize,
    pace: Pace,
}

impl<P: Propagator> Propagator for Paced<P> {
    fn name(&self) -> &'static str {
        self.filter.name()
    }

    fn priority(&self) -> Priority {
        self.filter.priority()
    }

    fn subscribe(&self, subscriptions: &mut Subscriptions) {
        self.filter.subscribe(subscriptions);
    }

    fn propagate(&mut self, context: &mut Context) -> Outcome {
        if !self.pace.allows(context) {
            return Ok(());
        }
        let before = context.domains().trail().len();
        let outcome = self.filter.propagate(context);
        self.pace.book(self.work, context.domains().trail().len() > before, outcome);
        outcome
    }

    fn explain(&mut self, payload: u32, needed: Atom, past: &Past, out: &mut Vec<Atom>) {
        self.filter.explain(payload, needed, past, out);
    }
}
