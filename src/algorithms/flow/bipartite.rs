//! A fixed bipartite graph, and sets of its nodes.

use std::ops::Range;

/// Each side is numbered from 0. Edges are numbered in the order given, left node by left node.
#[derive(Clone)]
pub struct Bipartite {
    /// The left and the right end of each edge.
    ends: Vec<(u32, u32)>,
    left_starts: Vec<u32>,
    right_starts: Vec<u32>,
    edges_by_right: Vec<u32>,
}

impl Bipartite {
    /// `neighbours` lists, for each left node, its right nodes, all below `rights`.
    pub fn new(neighbours: impl IntoIterator<Item = impl IntoIterator<Item = usize>>, rights: usize) -> Bipartite {
        let (mut ends, mut left_starts) = (Vec::new(), vec![0]);
        for (left, list) in neighbours.into_iter().enumerate() {
            ends.extend(list.into_iter().map(|right| (left as u32, right as u32)));
            left_starts.push(ends.len() as u32);
        }
        let mut right_starts = vec![0; rights + 1];
        ends.iter().for_each(|&(_, right)| right_starts[right as usize] += 1);
        for right in 0..rights {
            right_starts[right + 1] += right_starts[right];
        }
        let mut edges_by_right = vec![0; ends.len()];
        for (edge, &(_, right)) in ends.iter().enumerate().rev() {
            right_starts[right as usize] -= 1;
            edges_by_right[right_starts[right as usize] as usize] = edge as u32;
        }
        Bipartite { ends, left_starts, right_starts, edges_by_right }
    }

    pub fn lefts(&self) -> usize {
        self.left_starts.len() - 1
    }

    pub fn rights(&self) -> usize {
        self.right_starts.len() - 1
    }

    pub fn edge_count(&self) -> usize {
        self.ends.len()
    }

    #[inline]
    pub fn left(&self, edge: usize) -> usize {
        self.ends[edge].0 as usize
    }

    #[inline]
    pub fn right(&self, edge: usize) -> usize {
        self.ends[edge].1 as usize
    }

    #[inline]
    pub fn edges_of_left(&self, left: usize) -> Range<usize> {
        self.left_starts[left] as usize..self.left_starts[left + 1] as usize
    }

    #[inline]
    pub fn edges_of_right(&self, right: usize) -> impl ExactSizeIterator<Item = usize> + '_ {
        self.edges_by_right[self.slots_of_right(right)].iter().map(|&edge| edge as usize)
    }

    /// A stretch of `0..edge_count()` that is this right node's alone, one slot for each of its edges.
    #[inline]
    pub(super) fn slots_of_right(&self, right: usize) -> Range<usize> {
        self.right_starts[right] as usize..self.right_starts[right + 1] as usize
    }
}

/// A set of nodes that remembers their order of arrival, so that it also serves as a queue.
#[derive(Clone)]
pub struct NodeSet {
    members: Vec<usize>,
    is_member: Vec<bool>,
}

impl NodeSet {
    pub(super) fn new(nodes: usize) -> NodeSet {
        NodeSet { members: Vec::with_capacity(nodes), is_member: vec![false; nodes] }
    }

    pub fn members(&self) -> &[usize] {
        &self.members
    }

    #[inline]
    pub fn contains(&self, node: usize) -> bool {
        self.is_member[node]
    }

    /// Whether the node is new.
    #[inline]
    pub(super) fn insert(&mut self, node: usize) -> bool {
        let is_new = !std::mem::replace(&mut self.is_member[node], true);
        if is_new {
            self.members.push(node);
        }
        is_new
    }

    /// Keeps the first `len` arrivals.
    pub(super) fn truncate(&mut self, len: usize) {
        self.members.drain(len..).for_each(|node| self.is_member[node] = false);
    }
}
