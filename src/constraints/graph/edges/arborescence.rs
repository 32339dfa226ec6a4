//! A tree or path of any kind, as an arborescence with no negative cost.
//!
//! An undirected edge is two opposite arcs. An open root of a directed tree is one of the costly arcs out of a hub.
//! Negative weights move onto the node that they enter.

use super::side_rows::MOST_WEIGHT;
use crate::algorithms::graph::Graph;
use crate::engine::{Atom, Bounds, GraphVar};

/// Each edge's arc, then its reverse if undirected, or else the hub's arcs.
pub struct Arborescence {
    pub graph: Graph,
    pub atoms: Vec<Atom>,
    /// Without the hub.
    pub nodes: Vec<Atom>,
    pub weights: Vec<i64>,
    /// By node: the least weight of an entering arc, if it is negative.
    pub shifts: Vec<i64>,
    /// What an arc of the hub costs: more than any tree, so that only one is used.
    pub toll: i64,
}

impl Arborescence {
    /// `None` if a bound could overflow.
    pub fn new(graph: &GraphVar, directed: bool, roots: &[Atom], weights: &[i64]) -> Option<Arborescence> {
        let (n, mut arcs) = (graph.node_count(), Vec::from_iter(graph.triples()));
        if directed {
            arcs.extend(roots.iter().enumerate().map(|(node, &root)| (n, node, root)));
        } else {
            arcs.extend(graph.triples().map(|(tail, head, atom)| (head, tail, atom)));
        }
        let mut shifts = vec![0; n];
        for (arc, &(_, head, _)) in arcs.iter().enumerate().filter(|(_, arc)| arc.0 != n) {
            shifts[head] = weights[arc % weights.len()].min(shifts[head]);
        }
        let toll = 1 + weights.iter().map(|weight| weight.abs()).sum::<i64>();
        // The ascent may pay the toll once for each node.
        (toll.checked_mul(if directed { n as i64 } else { 1 })? <= 16 * MOST_WEIGHT).then(|| Arborescence {
            graph: Graph::new(n + 1, arcs.iter().map(|arc| (arc.0, arc.1))),
            atoms: arcs.iter().map(|arc| arc.2).collect(),
            nodes: graph.nodes.clone(),
            weights: weights.to_vec(),
            shifts,
            toll,
        })
    }

    /// What the arc costs beyond its head's shift, and beyond its own weight once it is chosen. Never negative.
    pub fn cost(&self, bounds: &impl Bounds, arc: usize) -> i64 {
        let (tail, head) = self.graph.ends(arc);
        let weight = if tail == self.nodes.len() { self.toll } else { self.weights[arc % self.weights.len()] };
        (if bounds.is_true(self.atoms[arc]) { weight.min(0) } else { weight }) - self.shifts[head]
    }
}
