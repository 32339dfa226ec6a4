//! Offers free search a list of decisions, which is kept until one of them is ruled out.

use crate::engine::{Atom, Bounds, Context, Domains, Outcome, Priority, Propagator, Subscriptions};

#[derive(Default)]
pub struct Attempt {
    /// Whether the steps are all that the planner set out to find.
    pub is_whole: bool,
    /// How many calls to let pass before the next attempt.
    pub rest: usize,
}

pub trait Planner: Send {
    /// Appends the atoms to decide, in order.
    fn plan(&mut self, domains: &Domains, steps: &mut Vec<Atom>) -> Attempt;
}

pub struct Plan<P> {
    planner: P,
    steps: Vec<Atom>,
    latest: Attempt,
}

impl<P> Plan<P> {
    pub fn new(planner: P) -> Plan<P> {
        Plan { planner, steps: Vec::new(), latest: Attempt::default() }
    }

    fn next_step(&self, domains: &Domains) -> Option<Atom> {
        self.steps.iter().copied().find(|&atom| !domains.is_true(atom))
    }
}

impl<P: Planner> Propagator for Plan<P> {
    fn name(&self) -> &'static str {
        "successor_plan"
    }

    fn priority(&self) -> Priority {
        Priority::Cheap
    }

    fn subscribe(&self, _subscriptions: &mut Subscriptions) {}

    fn propagate(&mut self, _context: &mut Context) -> Outcome {
        Ok(())
    }

    fn has_hints(&self) -> bool {
        true
    }

    fn hint(&mut self, domains: &Domains) -> Option<Atom> {
        self.latest.rest = self.latest.rest.saturating_sub(1);
        let is_stale = self.next_step(domains).map_or(!self.latest.is_whole, |atom| domains.is_false(atom));
        if is_stale && self.latest.rest == 0 {
            self.steps.clear();
            self.latest = self.planner.plan(domains, &mut self.steps);
        }
        self.next_step(domains)
    }
}
