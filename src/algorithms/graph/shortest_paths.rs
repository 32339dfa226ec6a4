//! Dijkstra's shortest paths (1959), in O(m log m). Costs must not be negative.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::index::NONE;
use super::{Direction, Graph};

#[derive(Clone, Debug)]
pub struct ShortestPaths {
    distances: Vec<i64>,
    last_arcs: Vec<u32>,
    queue: BinaryHeap<Reverse<(i64, u32)>>,
}

impl ShortestPaths {
    pub fn new(graph: &Graph) -> ShortestPaths {
        ShortestPaths {
            distances: vec![0; graph.node_count()],
            last_arcs: vec![NONE; graph.node_count()],
            queue: BinaryHeap::with_capacity(graph.node_count() + graph.arc_count()),
        }
    }

    /// Finds all distances from `source`, cut off at `horizon`. An arc without a cost is not used.
    pub fn run(
        &mut self,
        graph: &Graph,
        direction: Direction,
        source: usize,
        horizon: i64,
        cost: impl Fn(usize) -> Option<i64>,
    ) {
        self.start(source, horizon);
        while self.settle_next(graph, direction, &cost).is_some() {}
    }

    /// Begins a search that `settle_next` carries on.
    pub fn start(&mut self, source: usize, horizon: i64) {
        self.distances.fill(horizon);
        self.queue.clear();
        self.add_source(source);
    }

    /// Puts `node` at distance 0. Nodes that this brings nearer are settled again.
    pub fn add_source(&mut self, node: usize) {
        self.distances[node] = 0;
        self.queue.push(Reverse((0, node as u32)));
    }

    /// Follows the arcs of the nearest waiting node, and returns it.
    pub fn settle_next(
        &mut self,
        graph: &Graph,
        direction: Direction,
        cost: impl Fn(usize) -> Option<i64>,
    ) -> Option<usize> {
        let mut waiting = std::iter::from_fn(|| self.queue.pop().map(|Reverse((far, node))| (far, node as usize)));
        let (distance, node) = waiting.find(|&(distance, node)| distance == self.distances[node])?;
        for (arc, next) in graph.around(node, direction) {
            if let Some(further) = cost(arc).map(|cost| distance.saturating_add(cost))
                && further < self.distances[next]
            {
                (self.distances[next], self.last_arcs[next]) = (further, arc as u32);
                self.queue.push(Reverse((further, next as u32)));
            }
        }
        Some(node)
    }

    /// The distance of `node`, or the horizon if that is less.
    #[inline]
    pub fn to(&self, node: usize) -> i64 {
        self.distances[node]
    }

    /// The arc by which a settled node, other than a source, was reached.
    pub fn last_arc(&self, node: usize) -> usize {
        self.last_arcs[node] as usize
    }
}
