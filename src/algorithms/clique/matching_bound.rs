//! A bound on cliques from a matching in the complement.

use crate::algorithms::graph::{BitMatrix, ones, remove_bit};

const NONE: u32 = u32::MAX;

#[derive(Default)]
pub struct MatchingBound {
    /// The left node that each right node is matched to, the converse, and a search tree.
    left_of: Vec<u32>,
    right_of: Vec<u32>,
    reached_from: Vec<u32>,
    queue: Vec<u32>,
    /// Sets of right nodes.
    unvisited: Vec<u64>,
    reached: Vec<u64>,
    /// The words visited so far. The caller may reset it.
    pub work: usize,
}

impl MatchingBound {
    /// Régin's bound: a clique leaves out a vertex cover of the complement, which has at least half as many nodes as
    /// a matching of the complement's bipartite double has pairs. It is never below half of `nodes`, rounded down.
    pub fn of(&mut self, adjacent: &BitMatrix, nodes: &[u64]) -> usize {
        for list in [&mut self.left_of, &mut self.right_of, &mut self.reached_from] {
            list.resize(64 * nodes.len(), NONE);
        }
        self.unvisited.resize(nodes.len(), 0);
        self.reached.resize(nodes.len(), 0);
        ones(nodes.iter().copied()).for_each(|node| (self.left_of[node], self.right_of[node]) = (NONE, NONE));
        let (mut count, mut pairs) = (0, 0usize);
        self.unvisited.copy_from_slice(nodes);
        for node in ones(nodes.iter().copied()) {
            count += 1;
            // What a failed search has visited can be of no use to the next.
            if self.augment(adjacent, node) {
                pairs += 1;
                self.unvisited.copy_from_slice(nodes);
            }
        }
        count - pairs.div_ceil(2)
    }

    /// Searches breadth first from the left node `root`.
    fn augment(&mut self, adjacent: &BitMatrix, root: usize) -> bool {
        self.queue.clear();
        self.queue.push(root as u32);
        let mut expanded = 0;
        while let Some(&left) = self.queue.get(expanded) {
            expanded += 1;
            self.work += self.unvisited.len();
            let apart = self.unvisited.iter().zip(adjacent.row(left as usize)).map(|(free, near)| free & !near);
            self.reached.iter_mut().zip(apart).for_each(|(word, apart)| *word = apart);
            remove_bit(&mut self.reached, left as usize);
            for mut right in ones(self.reached.iter().copied()) {
                self.work += 1;
                remove_bit(&mut self.unvisited, right);
                self.reached_from[right] = left;
                if self.left_of[right] != NONE {
                    self.queue.push(self.left_of[right]);
                    continue;
                }
                while right != NONE as usize {
                    let left = self.reached_from[right];
                    self.left_of[right] = left;
                    right = std::mem::replace(&mut self.right_of[left as usize], right as u32) as usize;
                }
                return true;
            }
        }
        false
    }
}
