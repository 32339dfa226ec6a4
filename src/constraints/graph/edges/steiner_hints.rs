//! A light tree through the chosen nodes, found among the arcs that dual ascent favours, for free search to follow.
//!
//! A spanning tree grows by the arc that was saturated first, which gives a lightest arborescence. Any other grows by
//! a shortest path to the nearest chosen node (Takahashi and Matsuyama's heuristic).

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::arborescence::Arborescence;
use super::hints::first_open;
use crate::algorithms::graph::{Direction, DualAscent, Graph, ShortestPaths};
use crate::engine::{Atom, Bounds, Domains};

pub struct SteinerHints {
    is_spanning: bool,
    /// The source of the latest ascent.
    source: Option<usize>,
    is_stale: bool,
    tree: Vec<usize>,
    is_reached: Vec<bool>,
    paths: ShortestPaths,
    frontier: BinaryHeap<Reverse<(i64, usize)>>,
}

impl SteinerHints {
    pub fn new(graph: &Graph, is_spanning: bool) -> SteinerHints {
        SteinerHints {
            is_spanning,
            source: None,
            is_stale: true,
            tree: Vec::with_capacity(graph.node_count()),
            is_reached: vec![false; graph.node_count()],
            paths: ShortestPaths::new(graph),
            frontier: BinaryHeap::with_capacity(graph.arc_count()),
        }
    }

    pub fn renew(&mut self, source: usize) {
        (self.source, self.is_stale) = (Some(source), true);
    }

    /// The tree's nodes, then its arcs, and then no other node or arc.
    pub fn hint(&mut self, arcs: &Arborescence, ascent: &DualAscent, domains: &Domains) -> Option<Atom> {
        let source = self.source?;
        if std::mem::take(&mut self.is_stale) || self.tree.iter().any(|&arc| domains.is_false(arcs.atoms[arc])) {
            domains.charge(2 * arcs.atoms.len());
            self.tree.clear();
            self.is_reached.fill(false);
            self.is_reached[source] = true;
            if self.is_spanning {
                self.span(arcs, ascent, domains, source);
            } else {
                self.join_terminals(arcs, ascent, domains, source);
            }
        }
        let nodes = self.tree.iter().map(|&arc| arcs.nodes[arcs.graph.head(arc)]);
        let others = arcs.nodes.iter().chain(&arcs.atoms).map(|&atom| !atom);
        first_open(nodes.chain(self.tree.iter().map(|&arc| arcs.atoms[arc])).chain(others), domains)
    }

    fn span(&mut self, arcs: &Arborescence, ascent: &DualAscent, domains: &Domains, source: usize) {
        let mut reached = Some(source);
        while let Some(node) = reached {
            let leaving =
                arcs.graph.around(node, Direction::Forward).filter(|link| !domains.is_false(arcs.atoms[link.0]));
            self.frontier.extend(leaving.map(|(arc, _)| Reverse((ascent.saturation(arc), arc))));
            let mut arcs_in_turn = std::iter::from_fn(|| self.frontier.pop().map(|Reverse((_, arc))| arc));
            reached = arcs_in_turn.find(|&arc| !self.is_reached[arcs.graph.head(arc)]).map(|arc| {
                self.tree.push(arc);
                self.is_reached[arcs.graph.head(arc)] = true;
                arcs.graph.head(arc)
            });
        }
    }

    fn join_terminals(&mut self, arcs: &Arborescence, ascent: &DualAscent, domains: &Domains, source: usize) {
        let cost = |arc: usize| {
            let penalty = domains.parameters().steiner_hint_penalty * ascent.reduced(arc).max(0);
            (!domains.is_false(arcs.atoms[arc])).then(|| arcs.cost(domains, arc) + penalty)
        };
        self.paths.start(source, i64::MAX);
        while let Some(mut node) = self.paths.settle_next(&arcs.graph, Direction::Forward, cost) {
            if arcs.nodes.get(node).is_some_and(|&atom| domains.is_true(atom)) {
                while !std::mem::replace(&mut self.is_reached[node], true) {
                    let arc = self.paths.last_arc(node);
                    self.tree.push(arc);
                    self.paths.add_source(node);
                    node = arcs.graph.tail(arc);
                }
            }
        }
    }
}
