//! A minimum-cost flow with supplies and with bounds on arcs, by successive shortest paths. Each solve starts from the flow
//! and the prices of the last, whatever the bounds were then.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use crate::algorithms::graph::{Direction, Graph};

/// The caller keeps the sum of all costs, and of all costs times flows, below this.
pub const DEAREST_FLOW: i64 = 1 << 56;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Shipment {
    /// With this cost.
    Cheapest(i64),
    /// The nodes that `is_reached` have more to send than the bounds let out.
    Blocked,
    Unfinished,
}

pub struct Transshipment {
    pub graph: Graph,
    costs: Vec<i64>,
    /// By node. They add up to zero.
    supplies: Vec<i64>,
    flows: Vec<i64>,
    /// Invariant within a solve: an arc of positive reduced cost is at its lower bound, and one of negative at its upper.
    prices: Vec<i64>,
    excesses: Vec<i64>,
    /// Of the latest search, by node.
    distances: Vec<i64>,
    last_arcs: Vec<usize>,
    is_reached: Vec<bool>,
    pub work: usize,
}

impl Transshipment {
    pub fn new(graph: Graph, costs: Vec<i64>, supplies: Vec<i64>) -> Transshipment {
        let n = graph.node_count();
        Transshipment {
            flows: vec![0; costs.len()],
            prices: vec![0; n],
            excesses: vec![0; n],
            distances: vec![0; n],
            last_arcs: vec![0; n],
            is_reached: vec![false; n],
            graph,
            costs,
            supplies,
            work: 0,
        }
    }

    /// What each unit of difference from the cheapest flow on this arc adds to the cost of any other flow.
    pub fn reduced_cost(&self, arc: usize) -> i64 {
        self.costs[arc] + self.prices[self.graph.tail(arc)] - self.prices[self.graph.head(arc)]
    }

    pub fn is_reached(&self, node: usize) -> bool {
        self.is_reached[node]
    }

    /// `bounds` are by arc. It gives up once `work` passes `budget`.
    pub fn solve(&mut self, bounds: &[(i64, i64)], budget: usize) -> Shipment {
        self.excesses.clone_from(&self.supplies);
        for (arc, &(lower, upper)) in bounds.iter().enumerate() {
            self.flows[arc] = match self.reduced_cost(arc) {
                1.. => lower,
                0 => self.flows[arc].clamp(lower, upper),
                _ => upper,
            };
            self.excesses[self.graph.tail(arc)] -= self.flows[arc];
            self.excesses[self.graph.head(arc)] += self.flows[arc];
        }
        self.work += 4 * bounds.len();
        while let Some(source) = self.excesses.iter().position(|&excess| excess > 0) {
            let Some(sink) = self.nearest_deficit(source, bounds) else { return Shipment::Blocked };
            for node in (0..self.prices.len()).filter(|&node| self.is_reached[node]) {
                self.prices[node] += self.distances[node] - self.distances[sink];
            }
            self.augment(source, sink, bounds);
            // Prices only fall, and any will do to start from.
            if self.prices.iter().any(|&price| price < -4 * DEAREST_FLOW) {
                self.prices.fill(0);
                return Shipment::Unfinished;
            } else if self.work > budget {
                return Shipment::Unfinished;
            }
        }
        Shipment::Cheapest(self.costs.iter().zip(&self.flows).map(|(cost, flow)| cost * flow).sum())
    }

    /// How much more may go from `node` along or against an arc.
    fn room(&self, arc: usize, node: usize, bounds: &[(i64, i64)]) -> i64 {
        if self.graph.tail(arc) == node { bounds[arc].1 - self.flows[arc] } else { self.flows[arc] - bounds[arc].0 }
    }

    fn nearest_deficit(&mut self, source: usize, bounds: &[(i64, i64)]) -> Option<usize> {
        self.distances.fill(i64::MAX);
        self.is_reached.fill(false);
        self.distances[source] = 0;
        self.work += self.prices.len();
        let mut heap = BinaryHeap::from([Reverse((0, source))]);
        while let Some(Reverse((distance, node))) = heap.pop() {
            if std::mem::replace(&mut self.is_reached[node], true) {
                continue;
            } else if self.excesses[node] < 0 {
                return Some(node);
            }
            for (arc, other) in self.graph.around(node, Direction::Undirected) {
                self.work += 4;
                let further = distance + self.reduced_cost(arc).abs();
                if self.room(arc, node, bounds) > 0 && further < self.distances[other] {
                    (self.distances[other], self.last_arcs[other]) = (further, arc);
                    heap.push(Reverse((further, other)));
                }
            }
        }
        None
    }

    fn augment(&mut self, source: usize, sink: usize, bounds: &[(i64, i64)]) {
        let step_to = |node: usize| {
            (node != source).then(|| (self.last_arcs[node], self.graph.opposite(self.last_arcs[node], node)))
        };
        let path: Vec<(usize, usize)> = std::iter::successors(step_to(sink), |&(_, from)| step_to(from)).collect();
        let wanted = self.excesses[source].min(-self.excesses[sink]);
        let amount = path.iter().map(|&(arc, from)| self.room(arc, from, bounds)).fold(wanted, i64::min);
        for (arc, from) in path {
            self.flows[arc] += if self.graph.tail(arc) == from { amount } else { -amount };
        }
        self.excesses[source] -= amount;
        self.excesses[sink] += amount;
    }
}
