//! A maximum matching in which a left node has at most one edge, and a right node up to its capacity.
//!
//! The matching is kept between calls and needs no undoing: a call drops the edges that have died, and
//! repairs each loss with one breadth-first search for an augmenting path, in O(m).

use super::Bipartite;
use super::bipartite::NodeSet;

const UNMATCHED: u32 = u32::MAX;

#[derive(Clone)]
pub struct Matching {
    graph: Bipartite,
    capacities: Vec<u32>,
    /// The edge of each left node.
    mates: Vec<u32>,
    loads: Vec<u32>,
    /// The left nodes matched to each right node, in the first `load` of its slots.
    holders: Vec<u32>,
    /// Where each matched left node stands in `holders`.
    slots: Vec<u32>,
    size: usize,
    reached: NodeSet,
    /// The edge by which the search reached each right node.
    entries: Vec<u32>,
    work: usize,
}

impl Matching {
    /// An empty matching, with every capacity 1.
    pub fn new(graph: Bipartite) -> Matching {
        let (lefts, rights) = (graph.lefts(), graph.rights());
        Matching {
            capacities: vec![1; rights],
            mates: vec![UNMATCHED; lefts],
            loads: vec![0; rights],
            holders: vec![0; graph.edge_count()],
            slots: vec![0; lefts],
            size: 0,
            reached: NodeSet::new(rights),
            entries: vec![0; rights],
            work: 0,
            graph,
        }
    }

    pub fn graph(&self) -> &Bipartite {
        &self.graph
    }

    /// The edge that matches `left`.
    #[inline]
    pub fn mate(&self, left: usize) -> Option<usize> {
        (self.mates[left] != UNMATCHED).then_some(self.mates[left] as usize)
    }

    pub fn unmatched(&self) -> impl Iterator<Item = usize> + '_ {
        (0..self.graph.lefts()).filter(|&left| self.mates[left] == UNMATCHED)
    }

    /// The left nodes that are matched to `right`.
    #[inline]
    pub fn holders(&self, right: usize) -> &[u32] {
        &self.holders[self.graph.slots_of_right(right)][..self.loads[right] as usize]
    }

    #[inline]
    pub fn has_room(&self, right: usize) -> bool {
        self.loads[right] < self.capacities[right]
    }

    /// Unmatches whatever no longer fits.
    pub fn set_capacity(&mut self, right: usize, capacity: usize) {
        self.capacities[right] = capacity.min(u32::MAX as usize) as u32;
        while self.loads[right] > self.capacities[right] {
            self.unmatch(self.holders(right)[0] as usize);
        }
    }

    /// The number of nodes and edges visited since the last call.
    pub fn take_work(&mut self) -> usize {
        std::mem::take(&mut self.work)
    }

    /// Makes the matching a maximum one of the edges that are `alive`, and returns its size.
    pub fn maximise(&mut self, alive: impl Fn(usize) -> bool) -> usize {
        self.work += self.graph.lefts();
        for left in 0..self.graph.lefts() {
            if self.mate(left).is_some_and(|edge| !alive(edge)) {
                self.unmatch(left);
            }
        }
        // No augmenting path ever passes through what a failed search reached, so that stays marked.
        self.reached.truncate(0);
        for left in 0..self.graph.lefts() {
            if self.mates[left] == UNMATCHED {
                let dead_ends = self.reached.members().len();
                if let Some(right) = self.search(left, &alive) {
                    self.augment(right);
                    self.reached.truncate(dead_ends);
                }
            }
        }
        self.size
    }

    /// A right node with room at the end of an alternating path from `start`.
    fn search(&mut self, start: usize, alive: &impl Fn(usize) -> bool) -> Option<usize> {
        let mut next = self.reached.members().len();
        if let Some(found) = self.scan(start, alive) {
            return Some(found);
        }
        while let Some(&right) = self.reached.members().get(next) {
            next += 1;
            for k in 0..self.loads[right] as usize {
                if let Some(found) = self.scan(self.holders(right)[k] as usize, alive) {
                    return Some(found);
                }
            }
        }
        None
    }

    fn scan(&mut self, left: usize, alive: &impl Fn(usize) -> bool) -> Option<usize> {
        for edge in self.graph.edges_of_left(left) {
            self.work += 1;
            let right = self.graph.right(edge);
            if !self.reached.contains(right) && alive(edge) {
                self.reached.insert(right);
                self.entries[right] = edge as u32;
                if self.has_room(right) {
                    return Some(right);
                }
            }
        }
        None
    }

    fn augment(&mut self, mut right: usize) {
        loop {
            let edge = self.entries[right] as usize;
            let left = self.graph.left(edge);
            let previous = self.mate(left);
            if previous.is_some() {
                self.unmatch(left);
            }
            let slot = self.graph.slots_of_right(right).start + self.loads[right] as usize;
            (self.mates[left], self.slots[left], self.holders[slot]) = (edge as u32, slot as u32, left as u32);
            self.loads[right] += 1;
            self.size += 1;
            let Some(previous) = previous else { return };
            right = self.graph.right(previous);
        }
    }

    fn unmatch(&mut self, left: usize) {
        let right = self.graph.right(std::mem::replace(&mut self.mates[left], UNMATCHED) as usize);
        self.loads[right] -= 1;
        self.size -= 1;
        let last = self.holders[self.graph.slots_of_right(right).start + self.loads[right] as usize];
        self.holders[self.slots[left] as usize] = last;
        self.slots[last as usize] = self.slots[left];
    }
}
