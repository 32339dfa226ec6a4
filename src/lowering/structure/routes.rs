//! Routes: a circuit with what the model says about its arcs. All of it holds in every solution, and none of it
//! need be all that the model says.

use std::ops::Range;
use std::sync::Arc;

use super::circuit::Circuit;
use super::row::Sum;
use crate::algorithms::graph::Direction;
use crate::engine::{Atom, Int};

/// No weight of an arc or a loop is greater in magnitude, so a sum over all nodes fits an `i64` with room to spare.
pub const HEAVIEST_ARC: i64 = 1 << 36;

pub struct Routes {
    /// Its nodes are the visits and the depots. A node that takes its loop is skipped. Where the model has only
    /// arc Booleans, `successors` may be empty.
    pub circuit: Arc<Circuit>,
    /// A depot that is entered and left any number of times. With one, the arcs are not a single cycle, but cycles
    /// that share this node and no other, and it cannot be skipped. It is then the only one of `ends`.
    pub hub: Option<usize>,
    /// The depots at which routes end, ascending. A route runs from the successor of one end to the next end.
    /// There are none if nothing accumulates.
    pub ends: Vec<usize>,
    pub cost: Option<Cost>,
    pub budgets: Vec<Budget>,
    pub quantities: Vec<Quantity>,
    /// By node: an integer that equals that of the end of the node's route. Those of the ends are distinct
    /// constants. It says nothing about `starts` and skipped nodes.
    pub vehicles: Option<Vec<Int>>,
    /// `(a, b)`: both are on one route, and `a` comes first. Neither can be skipped.
    pub precedences: Vec<(usize, usize)>,
    /// The same, except that `b` may come first if nothing accumulates between them. For heuristics only.
    pub weak_precedences: Vec<(usize, usize)>,
}

/// A weight for each arc of the graph and for each loop. That of a loop is the prize lost by skipping its node.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Weights {
    pub arcs: Vec<i64>,
    pub loops: Vec<i64>,
}

/// `objective >= weight of the chosen arcs and loops + rest`, for the builder's minimised objective.
pub struct Cost {
    pub weights: Weights,
    pub rest: Sum,
    /// Whether the two sides are equal.
    pub is_exact: bool,
}

/// `weight of the chosen arcs and loops <= limit`.
pub struct Budget {
    pub weights: Weights,
    pub limit: i64,
}

/// Something that accumulates along a route: a load, a time or a position. An equation gives two, of which one
/// is negated.
///
/// Each node has a level within its window, such that for each chosen arc
/// `level[head] >= level[tail] + step` if the tail carries, and `level[head] >= step` if it does not.
/// The same inequalities hold for `variables`, which may lie below their windows.
#[derive(Clone, Debug)]
pub struct Quantity {
    pub variables: Vec<Int>,
    /// The least and the greatest level of each node.
    pub windows: Vec<(i64, i64)>,
    pub carries: Vec<bool>,
    /// By arc, within ±2^61.
    pub steps: Vec<i64>,
}

impl Circuit {
    pub fn node_count(&self) -> usize {
        self.graph.node_count()
    }

    /// The tail and the head of each arc, in order.
    pub fn arcs(&self) -> impl Iterator<Item = (usize, usize)> {
        (0..self.graph.arc_count()).map(|arc| self.graph.ends(arc))
    }

    /// The numbers of the arcs out of `tail`.
    pub fn leaving(&self, tail: usize) -> Range<usize> {
        let links = self.graph.links(tail, Direction::Forward);
        links.first().map_or(0..0, |link| link.arc()..link.arc() + links.len())
    }

    pub fn can_skip(&self, node: usize) -> bool {
        self.graph.nodes[node] != Atom::TRUE
    }

    /// The successor of `node`, if it has no choice.
    pub fn forced_successor(&self, node: usize) -> Option<usize> {
        let arcs = self.leaving(node);
        (arcs.len() == 1 && !self.can_skip(node)).then(|| self.graph.head(arcs.start))
    }
}

impl Routes {
    /// The depot at which the next route begins after `end`, as in a giant tour with two nodes for each vehicle.
    /// If there is none, `end` is itself where the next route begins.
    pub fn start_after(&self, end: usize) -> Option<usize> {
        self.circuit.forced_successor(end).filter(|start| self.hub.is_none() && !self.ends.contains(start))
    }

    pub fn starts(&self) -> impl Iterator<Item = usize> {
        self.ends.iter().filter_map(|&end| self.start_after(end))
    }
}
