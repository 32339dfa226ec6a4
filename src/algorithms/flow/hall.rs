//! Hall sets: the nodes that alternating paths join to some starting nodes, in O(their edges).
//!
//! They explain what a maximum matching rules out. Only the dead edges on the set's boundary matter:
//! the conclusion stands even if every other edge comes back to life.

use super::bipartite::NodeSet;
use super::{Bipartite, Matching};

#[derive(Clone)]
pub struct HallSet {
    pub lefts: NodeSet,
    pub rights: NodeSet,
}

impl HallSet {
    pub fn new(graph: &Bipartite) -> HallSet {
        HallSet { lefts: NodeSet::new(graph.lefts()), rights: NodeSet::new(graph.rights()) }
    }

    fn start(&mut self, lefts: impl IntoIterator<Item = usize>, rights: impl IntoIterator<Item = usize>) {
        self.lefts.truncate(0);
        self.rights.truncate(0);
        lefts.into_iter().for_each(|left| _ = self.lefts.insert(left));
        rights.into_iter().for_each(|right| _ = self.rights.insert(right));
    }

    /// Becomes the least set with these nodes, every live neighbour of its left nodes, and every
    /// holder of its right nodes. With a maximum matching, it shows from
    /// - one unmatched left node: that its left nodes outnumber the capacity open to them;
    /// - all of them: that no matching is larger (its right nodes and the other left nodes cover all edges);
    /// - all of them and the right end of a useless edge: that the edge is useless.
    pub fn close_forward(
        &mut self,
        matching: &Matching,
        lefts: impl IntoIterator<Item = usize>,
        rights: impl IntoIterator<Item = usize>,
        alive: impl Fn(usize) -> bool,
    ) {
        self.start(lefts, rights);
        let graph = matching.graph();
        let (mut next_left, mut next_right) = (0, 0);
        loop {
            while let Some(&right) = self.rights.members().get(next_right) {
                next_right += 1;
                matching.holders(right).iter().for_each(|&left| _ = self.lefts.insert(left as usize));
            }
            let Some(&left) = self.lefts.members().get(next_left) else { return };
            next_left += 1;
            for edge in graph.edges_of_left(left) {
                if !self.rights.contains(graph.right(edge)) && alive(edge) {
                    self.rights.insert(graph.right(edge));
                }
            }
        }
    }

    /// The mirror image: every live neighbour of its right nodes, and the mate of each left node.
    /// From a right node with room, it shows that too few left nodes are there to fill its right nodes.
    pub fn close_backward(
        &mut self,
        matching: &Matching,
        rights: impl IntoIterator<Item = usize>,
        alive: impl Fn(usize) -> bool,
    ) {
        self.start([], rights);
        let graph = matching.graph();
        let mut next = 0;
        while let Some(&right) = self.rights.members().get(next) {
            next += 1;
            for edge in graph.edges_of_right(right) {
                let left = graph.left(edge);
                if !self.lefts.contains(left) && alive(edge) {
                    self.lefts.insert(left);
                    if let Some(mate) = matching.mate(left) {
                        self.rights.insert(graph.right(mate));
                    }
                }
            }
        }
    }

    /// The edges from its left nodes to right nodes outside. After `close_forward` all are dead.
    pub fn leaving<'a>(&'a self, graph: &'a Bipartite) -> impl Iterator<Item = usize> + 'a {
        let edges = self.lefts.members().iter().flat_map(|&left| graph.edges_of_left(left));
        edges.filter(|&edge| !self.rights.contains(graph.right(edge)))
    }

    /// The edges to its right nodes from left nodes outside. After `close_backward` all are dead.
    pub fn entering<'a>(&'a self, graph: &'a Bipartite) -> impl Iterator<Item = usize> + 'a {
        let edges = self.rights.members().iter().flat_map(|&right| graph.edges_of_right(right));
        edges.filter(|&edge| !self.lefts.contains(graph.left(edge)))
    }
}
