//! A witness for an `extended_tree` that is one path through ordered stops: the path that `Itinerary` finds.
//!
//! It is kept until one of its arcs is removed. Each attempt is limited, and those that fail are made ever more rarely.

use std::cmp::Reverse;
use std::sync::Arc;

use super::ancestry::Ancestors;
use super::digraph::Digraph;
use crate::engine::{Atom, Bounds, Context, Domains, Outcome, Priority, Propagator, Subscriptions};
use crate::graph::Graph;
use crate::graph::itinerary::Itinerary;

/// An attempt may take this many rounds' worth of work, but no more than `MOST_WORK`.
const ROUNDS: usize = 3000;
const MOST_WORK: usize = 30_000_000;
/// After an attempt, one call passes for each of this much work that it was allowed.
const WORK_PER_CALL: usize = 2000;

pub struct Route {
    arcs: Vec<(usize, usize, Atom)>,
    node_count: usize,
    ancestors: Arc<Ancestors>,
    stops: Vec<usize>,
    itinerary: Itinerary,
    plan: Vec<Atom>,
    /// How many calls to let pass before the next attempt.
    rest: usize,
    attempts: usize,
}

impl Route {
    pub fn new(digraph: &Digraph, ancestors: Arc<Ancestors>, stops: Vec<usize>) -> Route {
        Route {
            arcs: digraph.arcs.clone(),
            node_count: digraph.node_count(),
            ancestors,
            stops,
            itinerary: Itinerary::new(digraph.node_count()),
            plan: Vec::new(),
            rest: 0,
            attempts: 0,
        }
    }

    fn make_plan(&mut self, domains: &Domains) {
        let Route { ancestors, stops, .. } = self;
        let precedes = |a, b| ancestors.is_landmark(b) && domains.is_true(ancestors.above(a, b));
        stops.sort_by_cached_key(|&a| Reverse(ancestors.landmarks.iter().filter(|&&b| precedes(a, b)).count()));
        let live: Vec<_> = self.arcs.iter().filter(|arc| !domains.is_false(arc.2)).collect();
        let graph = Graph::new(self.node_count, live.iter().map(|arc| (arc.0, arc.1)));
        let work = (ROUNDS * stops.len()).saturating_mul(4 * live.len()).min(MOST_WORK);
        self.plan.clear();
        if self.itinerary.find(&graph, stops, precedes, work) {
            self.plan.extend(self.itinerary.arcs().map(|arc| live[arc].2));
        }
        self.rest = self.attempts * work / WORK_PER_CALL;
        self.attempts += 1;
    }

    fn next_step(&self, domains: &Domains) -> Option<Atom> {
        self.plan.iter().copied().find(|&atom| !domains.is_true(atom))
    }
}

impl Propagator for Route {
    fn name(&self) -> &'static str {
        "route"
    }

    fn priority(&self) -> Priority {
        Priority::Cheap
    }

    fn subscribe(&self, _subscriptions: &mut Subscriptions) {}

    fn propagate(&mut self, _context: &mut Context) -> Outcome {
        Ok(())
    }

    fn has_witness(&self) -> bool {
        true
    }

    fn suggest(&mut self, domains: &Domains) -> Option<Atom> {
        self.rest = self.rest.saturating_sub(1);
        if self.rest == 0 && self.next_step(domains).map_or(self.plan.is_empty(), |atom| domains.is_false(atom)) {
            self.make_plan(domains);
        }
        self.next_step(domains)
    }
}
