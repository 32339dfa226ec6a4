//! A witness for an `extended_tree` that is one path through ordered stops: the path that `OrderedPathHeuristic` finds.
//!
//! Each attempt is limited, and attempts are made ever more rarely.

use std::cmp::Reverse;
use std::sync::Arc;

use super::ancestry::Ancestors;
use super::plan::{Attempt, Planner};
use crate::algorithms::graph::Graph;
use crate::algorithms::graph::ordered_path::OrderedPathHeuristic;
use crate::engine::{Atom, Bounds, Domains, GraphVar};

/// An attempt may take this many rounds' worth of work, but no more than `MOST_WORK`.
const ROUNDS: usize = 3000;
const MOST_WORK: usize = 30_000_000;
/// After an attempt, one call passes for each of this much work that it was allowed.
const WORK_PER_CALL: usize = 2000;

pub struct Route {
    graph: Arc<GraphVar>,
    ancestors: Arc<Ancestors>,
    stops: Vec<usize>,
    paths: OrderedPathHeuristic,
    attempts: usize,
}

impl Route {
    pub fn new(graph: &Arc<GraphVar>, ancestors: Arc<Ancestors>, stops: Vec<usize>) -> Route {
        Route {
            graph: graph.clone(),
            ancestors,
            stops,
            paths: OrderedPathHeuristic::new(graph.node_count()),
            attempts: 0,
        }
    }
}

impl Planner for Route {
    fn plan(&mut self, domains: &Domains, steps: &mut Vec<Atom>) -> Attempt {
        let Route { ancestors, stops, .. } = self;
        let precedes = |a, b| ancestors.is_landmark(b) && domains.is_true(ancestors.above(a, b));
        stops.sort_by_cached_key(|&a| Reverse(ancestors.landmarks.iter().filter(|&&b| precedes(a, b)).count()));
        let live: Vec<_> = self.graph.triples().filter(|arc| !domains.is_false(arc.2)).collect();
        let graph = Graph::new(self.graph.node_count(), live.iter().map(|arc| (arc.0, arc.1)));
        let work = (ROUNDS * stops.len()).saturating_mul(4 * live.len()).min(MOST_WORK);
        let is_whole = self.paths.find(&graph, stops, precedes, work);
        if is_whole {
            steps.extend(self.paths.arcs().map(|arc| live[arc].2));
        }
        let rest = self.attempts * work / WORK_PER_CALL;
        self.attempts += 1;
        Attempt { is_whole, rest }
    }
}
