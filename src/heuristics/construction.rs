//! A first solution for one long constraint, built in one go. Search would take a step for each pair of its variables.

use fastrand::Rng;

use crate::engine::{Atom, Domains, Int};
use crate::lowering::{HeuristicCall, PrimalHeuristic};

/// Proposes the values that `build` gives, ever more rarely, until there is a solution.
pub struct Construction<F> {
    name: &'static str,
    build: F,
    attempts: u32,
    /// Each turn has one attempt.
    is_spent: bool,
}

impl<F: FnMut(&Domains, &mut Rng) -> Vec<(Int, i64)>> Construction<F> {
    pub fn new(name: &'static str, build: F) -> Construction<F> {
        Construction { name, build, attempts: 0, is_spent: false }
    }
}

impl<F: FnMut(&Domains, &mut Rng) -> Vec<(Int, i64)>> PrimalHeuristic for Construction<F> {
    fn name(&self) -> &'static str {
        self.name
    }

    fn weight(&self) -> f64 {
        2.0 / f64::from(1 + self.attempts)
    }

    fn run(&mut self, call: &mut HeuristicCall) -> Option<Vec<Atom>> {
        if call.incumbent.is_some() || std::mem::take(&mut self.is_spent) {
            return None;
        }
        (self.attempts, self.is_spent) = (self.attempts + 1, true);
        let values = (self.build)(call.domains, call.rng);
        Some(values.into_iter().flat_map(|(x, value)| [x.at_least(value), x.at_most(value)]).collect())
    }
}
