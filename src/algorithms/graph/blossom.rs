//! Maximum matchings in general graphs, by Edmonds's blossom algorithm (1965). Directions and loops are ignored.
//!
//! A run starts from what is left of the previous matching, and grows one alternating tree for each exposed
//! node. A tree that finds no augmenting path is never entered again, and together those trees give the
//! Gallai-Edmonds decomposition.

use super::index::{NONE, some};
use super::{Direction, Graph};

/// A node's part in the Gallai-Edmonds decomposition.
///
/// Without the barrier, the `Missable` nodes form components of odd size with no arc to any other node, and a
/// maximum matching misses as many nodes as there are such components beyond the size of the barrier
/// (the Tutte-Berge formula).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Part {
    /// Some maximum matching misses it.
    Missable,
    /// Every maximum matching pairs it with a missable node.
    Barrier,
    /// Every maximum matching pairs it with another of this part.
    Perfect,
}

#[derive(Clone, Debug)]
pub struct Matching {
    matched: Vec<u32>,
    size: usize,
    /// While a tree grows, its even nodes are `Missable` and its odd nodes `Barrier`.
    parts: Vec<Part>,
    /// The unmatched arc by which an alternating path goes on towards the root.
    towards_root: Vec<u32>,
    /// A union-find forest whose representatives are the bases of the blossoms.
    bases: Vec<u32>,
    marks: Vec<u64>,
    mark: u64,
    even: Vec<u32>,
}

impl Matching {
    pub fn new(node_count: usize) -> Matching {
        Matching {
            matched: vec![NONE; node_count],
            size: 0,
            parts: vec![Part::Perfect; node_count],
            towards_root: vec![NONE; node_count],
            bases: vec![0; node_count],
            marks: vec![0; node_count],
            mark: 0,
            even: Vec::with_capacity(node_count),
        }
    }

    /// Finds a maximum matching of the usable arcs, and returns its size. Nodes that stay matched after the
    /// unusable arcs are dropped remain matched. The filter must refuse the hidden arcs of a `ShrinkingGraph`.
    pub fn run(&mut self, graph: &Graph, mut usable: impl FnMut(usize) -> bool) -> usize {
        let node_count = graph.node_count();
        for node in 0..node_count {
            if self.arc_at(node).is_some_and(|arc| !usable(arc)) {
                self.matched[node] = NONE;
            }
            self.unlabel(node);
        }
        self.size = self.matched.iter().filter(|&&arc| arc != NONE).count() / 2;
        for root in 0..node_count {
            if self.matched[root] == NONE {
                self.grow(graph, root, &mut usable);
            }
        }
        for node in 0..node_count {
            self.bases[node] = self.base(node) as u32;
        }
        self.size
    }

    fn unlabel(&mut self, node: usize) {
        self.parts[node] = Part::Perfect;
        self.bases[node] = node as u32;
    }

    fn make_even(&mut self, node: usize) {
        self.parts[node] = Part::Missable;
        self.even.push(node as u32);
    }

    fn grow(&mut self, graph: &Graph, root: usize, usable: &mut impl FnMut(usize) -> bool) {
        self.even.clear();
        self.make_even(root);
        let mut expanded = 0;
        while let Some(node) = self.even.get(expanded).map(|&node| node as usize) {
            expanded += 1;
            for (arc, next) in graph.around(node, Direction::Undirected) {
                if self.parts[next] == Part::Barrier || !usable(arc) {
                    continue;
                }
                if self.parts[next] == Part::Perfect {
                    self.towards_root[next] = arc as u32;
                    let Some(mate) = self.mate(graph, next) else { return self.augment(graph, next) };
                    self.parts[next] = Part::Barrier;
                    self.make_even(mate);
                } else if self.base(node) != self.base(next) {
                    let base = self.common_base(graph, node, next);
                    self.shrink(graph, node, arc, base);
                    self.shrink(graph, next, arc, base);
                }
            }
        }
    }

    /// Dissolves the tree, and flips the path from the exposed node `end` to its root.
    fn augment(&mut self, graph: &Graph, end: usize) {
        while let Some(node) = self.even.pop() {
            self.unlabel(node as usize);
            if let Some(mate) = self.mate(graph, node as usize) {
                self.unlabel(mate);
            }
        }
        let mut current = Some(end);
        while let Some(node) = current {
            let arc = self.towards_root[node];
            let above = graph.opposite(arc as usize, node);
            current = self.mate(graph, above);
            (self.matched[node], self.matched[above]) = (arc, arc);
        }
        self.size += 1;
    }

    fn base(&mut self, mut node: usize) -> usize {
        while self.bases[node] as usize != node {
            self.bases[node] = self.bases[self.bases[node] as usize];
            node = self.bases[node] as usize;
        }
        node
    }

    /// The base of the lowest blossom above both even nodes. They climb in turn, so neither goes far past it.
    fn common_base(&mut self, graph: &Graph, a: usize, b: usize) -> usize {
        self.mark += 1;
        let (mut climber, mut other) = (Some(a), Some(b));
        loop {
            if let Some(node) = climber {
                let base = self.base(node);
                if std::mem::replace(&mut self.marks[base], self.mark) == self.mark {
                    return base;
                }
                climber = self.mate(graph, base).map(|odd| graph.opposite(self.towards_root[odd] as usize, odd));
            }
            std::mem::swap(&mut climber, &mut other);
        }
    }

    /// Merges the path from `node` up to `base` into one blossom, which `arc` closes.
    fn shrink(&mut self, graph: &Graph, mut node: usize, mut arc: usize, base: usize) {
        while self.base(node) != base {
            self.towards_root[node] = arc as u32;
            let mate = graph.opposite(self.matched[node] as usize, node);
            if self.parts[mate] == Part::Barrier {
                // `node` is the base of an inner blossom, which the path leaves here.
                self.make_even(mate);
                (self.bases[node], self.bases[mate]) = (base as u32, base as u32);
            }
            arc = self.towards_root[mate] as usize;
            node = graph.opposite(arc, mate);
        }
    }

    /// The arc of the matching that covers `node`.
    #[inline]
    pub fn arc_at(&self, node: usize) -> Option<usize> {
        some(self.matched[node])
    }

    #[inline]
    pub fn mate(&self, graph: &Graph, node: usize) -> Option<usize> {
        self.arc_at(node).map(|arc| graph.opposite(arc, node))
    }

    #[inline]
    pub fn part(&self, node: usize) -> Part {
        self.parts[node]
    }

    /// Whether an arc between these nodes would break the Tutte-Berge certificate. The matching stays maximum
    /// whatever other arcs are added, so the absent arcs of this kind explain its size.
    pub fn would_break_bound(&self, a: usize, b: usize) -> bool {
        let parts = [self.parts[a], self.parts[b]];
        !parts.contains(&Part::Barrier) && parts.contains(&Part::Missable) && self.bases[a] != self.bases[b]
    }
}
