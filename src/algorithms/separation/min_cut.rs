//! Small cuts in a fractional support, by shortest augmenting paths. A run costs only what it visits.

use super::support::{Edge, NOISE};
use crate::algorithms::graph::{Direction, Graph};

pub(super) struct MinCut {
    graph: Graph,
    capacities: Vec<f64>,
    is_directed: bool,
    /// By edge, from its tail to its head, and the edges on which it may be nonzero.
    flows: Vec<f64>,
    used: Vec<usize>,
    /// The nodes that the last search reached, each with the edge that led to it.
    reached: Vec<usize>,
    entries: Vec<Option<usize>>,
    pub work: usize,
}

impl MinCut {
    pub fn new(node_count: usize, edges: &[Edge], is_directed: bool) -> MinCut {
        MinCut {
            graph: Graph::new(node_count, edges.iter().map(|edge| (edge.0, edge.1))),
            capacities: edges.iter().map(|edge| edge.2).collect(),
            is_directed,
            flows: vec![0.0; edges.len()],
            used: Vec::new(),
            reached: Vec::new(),
            entries: vec![None; node_count],
            work: 10 * (node_count + edges.len()),
        }
    }

    fn residual(&self, edge: usize, from: usize) -> f64 {
        match self.graph.tail(edge) == from {
            true => self.capacities[edge] - self.flows[edge],
            false if self.is_directed => self.flows[edge],
            false => self.capacities[edge] + self.flows[edge],
        }
    }

    /// What the latest flow leaves of each edge, in each direction.
    pub fn residual_arcs(&self) -> Vec<Edge> {
        let both = |edge: usize| {
            let (tail, head) = self.graph.ends(edge);
            [(tail, head, self.residual(edge, tail)), (head, tail, self.residual(edge, head))]
        };
        (0..self.capacities.len()).flat_map(both).filter(|arc| arc.2 > NOISE).collect()
    }

    fn search(
        &mut self,
        source: usize,
        is_sink: impl Fn(usize) -> bool,
        is_gone: impl Fn(usize) -> bool,
    ) -> Option<usize> {
        self.reached.drain(..).for_each(|node| self.entries[node] = None);
        self.reached.push(source);
        let mut next = 0;
        while let Some(&node) = self.reached.get(next) {
            next += 1;
            for (edge, other) in self.graph.around(node, Direction::Undirected) {
                self.work += 6;
                if other != source
                    && self.entries[other].is_none()
                    && self.residual(edge, node) > NOISE
                    && !is_gone(other)
                {
                    self.entries[other] = Some(edge);
                    self.reached.push(other);
                    if is_sink(other) {
                        return Some(other);
                    }
                }
            }
        }
        None
    }

    /// The smallest source side of a least cut between `source` and the sinks, if that cut is below `limit`.
    pub fn below(
        &mut self,
        mut limit: f64,
        source: usize,
        is_sink: impl Fn(usize) -> bool,
        is_gone: impl Fn(usize) -> bool,
    ) -> Option<&[usize]> {
        self.used.drain(..).for_each(|edge| self.flows[edge] = 0.0);
        while limit > 0.0 {
            let Some(sink) = self.search(source, &is_sink, &is_gone) else { return Some(&self.reached) };
            let step = |node: usize| self.entries[node].map(|edge| (edge, self.graph.opposite(edge, node)));
            let path = || std::iter::successors(step(sink), |&(_, from)| step(from));
            let amount = path().map(|(edge, from)| self.residual(edge, from)).fold(f64::MAX, f64::min);
            for (edge, from) in path() {
                self.flows[edge] += if self.graph.tail(edge) == from { amount } else { -amount };
                self.used.push(edge);
            }
            limit -= amount;
        }
        None
    }
}
