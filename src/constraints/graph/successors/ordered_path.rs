//! A heuristic for an `extended_tree` that is one path through ordered stops.

use std::cmp::Reverse;
use std::sync::Arc;

use super::ancestry::Ancestors;
use crate::algorithms::graph::Graph;
use crate::algorithms::graph::negotiated_routing::{NegotiatedRouting, Penalties};
use crate::engine::{Atom, Bounds, GraphVar};
use crate::lowering::{HeuristicCall, PrimalHeuristic};

pub struct OrderedPathHeuristic {
    pub graph: Arc<GraphVar>,
    pub ancestors: Arc<Ancestors>,
    pub stops: Vec<usize>,
}

impl PrimalHeuristic for OrderedPathHeuristic {
    fn name(&self) -> &'static str {
        "ordered path"
    }

    /// An attempt takes its own time, whatever the budget: it needs many rounds in a row.
    fn run(&mut self, call: &mut HeuristicCall) -> Option<Vec<Atom>> {
        let (OrderedPathHeuristic { graph, ancestors, stops }, domains) = (self, call.domains);
        let precedes = |a, b| ancestors.is_landmark(b) && domains.is_true(ancestors.above(a, b));
        stops.sort_by_cached_key(|&a| Reverse(ancestors.landmarks.iter().filter(|&&b| precedes(a, b)).count()));
        let live: Vec<_> = graph.triples().filter(|arc| !domains.is_false(arc.2)).collect();
        let possible = Graph::new(graph.node_count(), live.iter().map(|arc| (arc.0, arc.1)));
        let parameters = domains.parameters();
        let work = (parameters.ordered_path_rounds * stops.len()).saturating_mul(4 * live.len());
        let penalties =
            Penalties { sharing: parameters.ordered_path_sharing_cost, memory: parameters.ordered_path_memory };
        let mut routing = NegotiatedRouting::new(graph.node_count(), penalties);
        let is_found = routing.find(&possible, stops, precedes, work.min(parameters.ordered_path_work), call.rng);
        domains.charge(graph.size() + routing.work);
        is_found.then(|| routing.arcs().map(|arc| live[arc].2).collect())
    }
}
