//! The precedence cuts of Balas, Fischetti and Pulleyblank, each of which says that some arc of a set is taken.
//!
//! - A route leaves a set for the last time without touching a predecessor of any of its nodes.
//! - It enters the set for the first time without touching a successor.
//! - Between `a` and a later `b` it meets no depot, no predecessor of `a` and no successor of `b`.
//!
//! The sets are least cuts between one node and the depot, or between two nodes, without the nodes to avoid.

use super::min_cut::MinCut;
use super::support::{Edge, LEAST_VIOLATION};
use crate::algorithms::graph::BitMatrix;

/// Some arc from `tails` to `heads` is taken. Both are by node.
#[derive(Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct ArcCut {
    pub tails: Vec<bool>,
    pub heads: Vec<bool>,
}

/// Transitively closed.
pub struct Precedences {
    node_count: usize,
    earlier: BitMatrix,
    later: BitMatrix,
    /// The pairs with no node between them.
    adjacent: Vec<(usize, usize)>,
}

impl Precedences {
    /// In each pair, both nodes are visited on one route, the first one first. Neither is the depot.
    pub fn new(node_count: usize, pairs: &[(usize, usize)]) -> Precedences {
        let [mut earlier, mut later] = [(); 2].map(|()| BitMatrix::new(node_count, node_count));
        for &(a, b) in pairs {
            later.insert(a, b);
            earlier.insert(b, a);
        }
        for matrix in [&mut earlier, &mut later] {
            for (middle, node) in (0..node_count).flat_map(|middle| (0..node_count).map(move |node| (middle, node))) {
                if node != middle && matrix.contains(node, middle) {
                    matrix.merge_rows(node, middle);
                }
            }
        }
        let mut order = Precedences { node_count, earlier, later, adjacent: Vec::new() };
        order.adjacent = pairs.iter().copied().filter(|&(a, b)| !order.has_between(a, b)).collect();
        order
    }

    fn has_between(&self, a: usize, b: usize) -> bool {
        self.later.row(a).iter().zip(self.earlier.row(b)).any(|(after, before)| after & before != 0)
    }

    /// Whether no route can go straight from `tail` to `head`.
    pub fn forbids(&self, tail: usize, head: usize, depot: usize) -> bool {
        (tail == depot && self.earlier.ones(head).next().is_some())
            || (head == depot && self.later.ones(tail).next().is_some())
            || self.later.contains(head, tail)
            || self.has_between(tail, head)
    }

    /// The set and the rest, both without the nodes that are gone.
    fn sides(&self, set: &[usize], gone: impl Iterator<Item = usize>) -> [Vec<bool>; 2] {
        let [mut inside, mut outside] = [false, true].map(|fill| vec![fill; self.node_count]);
        set.iter().for_each(|&node| (inside[node], outside[node]) = (true, false));
        gone.for_each(|node| (inside[node], outside[node]) = (false, false));
        [inside, outside]
    }

    pub fn violated_cuts(&self, arcs: &[Edge], depot: usize, work: &mut usize) -> Vec<ArcCut> {
        let reversed: Vec<Edge> = arcs.iter().map(|&(tail, head, value)| (head, tail, value)).collect();
        let [mut forth, mut back] = [arcs, &reversed].map(|arcs| MinCut::new(self.node_count, arcs, true));
        let (limit, mut cuts) = (1.0 - LEAST_VIOLATION, Vec::new());
        for (flow, avoided, is_reversed) in [(&mut forth, &self.earlier, false), (&mut back, &self.later, true)] {
            for source in (0..self.node_count).filter(|&node| avoided.ones(node).next().is_some()) {
                if let Some(set) =
                    flow.below(limit, source, |node| node == depot, |node| avoided.contains(source, node))
                {
                    let mut sides = self.sides(set, set.iter().flat_map(|&node| avoided.ones(node)));
                    sides.rotate_left(is_reversed.into());
                    let [tails, heads] = sides;
                    cuts.push(ArcCut { tails, heads });
                }
            }
        }
        for &(a, b) in &self.adjacent {
            let is_gone = |node| node == depot || self.earlier.contains(a, node) || self.later.contains(b, node);
            if let Some(set) = forth.below(limit, a, |node| node == b, is_gone) {
                let [tails, heads] = self.sides(set, (0..self.node_count).filter(|&node| is_gone(node)));
                cuts.push(ArcCut { tails, heads });
            }
        }
        *work += forth.work + back.work + 20 * cuts.len() * self.node_count;
        cuts.sort_unstable();
        cuts.dedup();
        cuts
    }
}
