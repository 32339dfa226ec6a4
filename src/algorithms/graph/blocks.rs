//! Bridges and articulation points, from a depth-first forest with low points (Hopcroft and Tarjan, 1973).
//! Directions are ignored, and the time is linear.
//!
//! The forest is exposed, since callers need to know what lies on each side: removing the parent arc or the
//! parent of a node can only cut off that node's subtree.

use super::index::{NONE, some};
use super::{Direction, Graph};

#[derive(Clone, Copy, Debug)]
struct Visit {
    /// The place in preorder.
    entry: u32,
    /// The least `entry` in the subtree, or one arc from it by any arc but `parent_arc`.
    low: u32,
    parent: u32,
    parent_arc: u32,
    next_link: u32,
    /// Into how many pieces the node's component falls without it.
    pieces: u32,
}

const UNVISITED: Visit = Visit { entry: NONE, low: NONE, parent: NONE, parent_arc: NONE, next_link: 0, pieces: 0 };

#[derive(Clone, Debug)]
pub struct Blocks {
    visits: Vec<Visit>,
    order: Vec<u32>,
}

impl Blocks {
    pub fn new(node_count: usize) -> Blocks {
        Blocks { visits: vec![UNVISITED; node_count], order: Vec::with_capacity(node_count) }
    }

    /// Grows a tree from each of `roots` that no earlier one reached. Pass `0..n` for the whole graph.
    pub fn run(
        &mut self,
        graph: &Graph,
        roots: impl IntoIterator<Item = usize>,
        mut usable: impl FnMut(usize) -> bool,
    ) {
        self.order.drain(..).for_each(|node| self.visits[node as usize] = UNVISITED);
        for root in roots {
            if self.contains(root) {
                continue;
            }
            self.enter(root, NONE, NONE);
            let mut current = Some(root);
            while let Some(node) = current {
                current = self.descend(graph, node, &mut usable).or_else(|| self.leave(node));
            }
        }
    }

    fn enter(&mut self, node: usize, parent: u32, parent_arc: u32) {
        let entry = self.order.len() as u32;
        self.visits[node] =
            Visit { entry, low: entry, parent, parent_arc, pieces: (parent != NONE).into(), ..UNVISITED };
        self.order.push(node as u32);
    }

    /// Enters the next child of `node`.
    fn descend(&mut self, graph: &Graph, node: usize, usable: &mut impl FnMut(usize) -> bool) -> Option<usize> {
        let Visit { next_link, parent_arc, .. } = self.visits[node];
        for (k, link) in graph.links(node, Direction::Undirected).iter().enumerate().skip(next_link as usize) {
            let entry = self.visits[link.node()].entry;
            if entry == NONE && usable(link.arc()) {
                self.visits[node].next_link = k as u32 + 1;
                self.enter(link.node(), node as u32, link.arc() as u32);
                return Some(link.node());
            } else if entry < self.visits[node].low && link.arc() as u32 != parent_arc && usable(link.arc()) {
                self.visits[node].low = entry;
            }
        }
        None
    }

    fn leave(&mut self, node: usize) -> Option<usize> {
        let low = self.visits[node].low;
        self.parent(node).inspect(|&parent| {
            let above = &mut self.visits[parent];
            above.low = above.low.min(low);
            above.pieces += u32::from(low >= above.entry);
        })
    }

    #[inline]
    pub fn contains(&self, node: usize) -> bool {
        self.visits[node].entry != NONE
    }

    /// The reached nodes in preorder. Go through them backwards to add things up over subtrees.
    pub fn nodes(&self) -> impl DoubleEndedIterator<Item = usize> + ExactSizeIterator + Clone + '_ {
        self.order.iter().map(|&node| node as usize)
    }

    pub fn parent(&self, node: usize) -> Option<usize> {
        some(self.visits[node].parent)
    }

    pub fn parent_arc(&self, node: usize) -> Option<usize> {
        some(self.visits[node].parent_arc)
    }

    /// The parent arc of `node`, if it is a bridge.
    pub fn bridge_above(&self, node: usize) -> Option<usize> {
        self.parent_arc(node).filter(|_| self.visits[node].low == self.visits[node].entry)
    }

    /// The parent of `node`, if no other node outside the subtree of `node` has an arc to it.
    /// That holds for every child of a root.
    pub fn separator_above(&self, node: usize) -> Option<usize> {
        self.parent(node).filter(|&parent| self.visits[node].low >= self.visits[parent].entry)
    }

    /// Into how many pieces the component of `node` falls without it: two or more at an articulation point.
    pub fn pieces_without(&self, node: usize) -> usize {
        self.visits[node].pieces as usize
    }
}
