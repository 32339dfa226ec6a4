//! Cliques on bit sets: the colouring bound, the matching bound, and a branch and bound with a limit on its effort.
//!
//! The search is Tomita and Seki's, in the bit-parallel form of San Segundo et al.: the candidates are coloured
//! greedily, and only those that do not fit in fewer colours than the clique still needs are branched on.

use super::index::NONE;
use super::{BitMatrix, Direction, Graph, ones};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Verdict {
    Found,
    Impossible,
    GaveUp,
}

/// Sets of nodes are rows of bits, as wide as those of `adjacent`.
pub struct Cliques {
    adjacent: BitMatrix,
    uncoloured: Vec<u64>,
    fitting: Vec<u64>,
    /// The candidates at each depth of the search, one row after another.
    candidates: Vec<u64>,
    /// The nodes still to be branched on at each depth, each list preceded by `NONE`.
    branches: Vec<u32>,
    clique: Vec<usize>,
    /// For the matching bound: the left node that each right node is matched to, the converse, and a search tree.
    left_of: Vec<u32>,
    right_of: Vec<u32>,
    reached_from: Vec<u32>,
    queue: Vec<u32>,
    /// The words visited so far. The caller may reset it.
    pub work: usize,
}

/// The nodes in reverse order of repeatedly removing one of least degree, which suits greedy colouring.
/// The graph must have no loops or parallel edges. It takes quadratic time.
pub fn degeneracy_order(graph: &Graph) -> Vec<usize> {
    let mut order: Vec<usize> = (0..graph.node_count()).collect();
    let mut degrees: Vec<usize> = order.iter().map(|&node| graph.degree(node, Direction::Undirected)).collect();
    for last in (0..order.len()).rev() {
        let least = (0..=last).rev().min_by_key(|&place| degrees[order[place]]).unwrap_or(last);
        order.swap(least, last);
        graph.around(order[last], Direction::Undirected).for_each(|(_, next)| degrees[next] -= 1);
    }
    order
}

pub fn remove_bit(set: &mut [u64], node: usize) {
    set[node / 64] &= !(1 << (node % 64));
}

pub fn intersect(set: &mut [u64], other: &[u64]) {
    set.iter_mut().zip(other).for_each(|(word, other)| *word &= other);
}

impl Cliques {
    /// The edges must not be loops. Low nodes are coloured first.
    pub fn new(node_count: usize, edges: impl IntoIterator<Item = (usize, usize)>) -> Cliques {
        let mut adjacent = BitMatrix::new(node_count, node_count);
        for (a, b) in edges {
            adjacent.insert(a, b);
            adjacent.insert(b, a);
        }
        Cliques {
            adjacent,
            uncoloured: vec![0; node_count.div_ceil(64)],
            fitting: vec![0; node_count.div_ceil(64)],
            candidates: Vec::new(),
            branches: Vec::new(),
            clique: Vec::with_capacity(node_count),
            left_of: vec![NONE; node_count],
            right_of: vec![NONE; node_count],
            reached_from: vec![NONE; node_count],
            queue: Vec::with_capacity(node_count),
            work: 0,
        }
    }

    pub fn neighbours(&self, node: usize) -> &[u64] {
        self.adjacent.row(node)
    }

    /// Colours `nodes` greedily, one colour after another, and returns how many it took. `visit` is given each node
    /// and its colour, counted from 1.
    pub fn colour(&mut self, nodes: &[u64], visit: impl FnMut(usize, usize)) -> usize {
        self.uncoloured.copy_from_slice(nodes);
        colour(&self.adjacent, &mut self.uncoloured, &mut self.fitting, &mut self.work, visit)
    }

    /// Régin's bound: a clique leaves out a vertex cover of the complement, which has at least half as many nodes as
    /// a matching of the complement's bipartite double has pairs. It is never below half of `nodes`, rounded down.
    pub fn matching_bound(&mut self, nodes: &[u64]) -> usize {
        ones(nodes.iter().copied()).for_each(|node| (self.left_of[node], self.right_of[node]) = (NONE, NONE));
        let (mut count, mut pairs) = (0, 0usize);
        self.fitting.copy_from_slice(nodes);
        for node in ones(nodes.iter().copied()) {
            count += 1;
            // What a failed search has visited can be of no use to the next.
            if self.augment(node) {
                pairs += 1;
                self.fitting.copy_from_slice(nodes);
            }
        }
        count - pairs.div_ceil(2)
    }

    /// Searches breadth first from the left node `root`. `fitting` holds the right nodes not yet visited.
    fn augment(&mut self, root: usize) -> bool {
        self.queue.clear();
        self.queue.push(root as u32);
        let mut expanded = 0;
        while let Some(&left) = self.queue.get(expanded) {
            expanded += 1;
            self.work += self.fitting.len();
            let apart = self.fitting.iter().zip(self.adjacent.row(left as usize)).map(|(free, near)| free & !near);
            self.uncoloured.iter_mut().zip(apart).for_each(|(word, apart)| *word = apart);
            remove_bit(&mut self.uncoloured, left as usize);
            for mut right in ones(self.uncoloured.iter().copied()) {
                self.work += 1;
                remove_bit(&mut self.fitting, right);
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

    /// Looks among `nodes` for a clique of `size` nodes that holds `first`, until `work` exceeds `most_work`.
    pub fn search(&mut self, nodes: &[u64], first: usize, size: usize, most_work: usize) -> Verdict {
        let Cliques { adjacent, uncoloured, fitting, candidates, branches, clique, work, .. } = self;
        let width = nodes.len();
        candidates.clear();
        candidates.extend_from_slice(nodes);
        branches.clear();
        branches.push(first as u32);
        clique.clear();
        while let Some(branch) = branches.pop() {
            let top = candidates.len() - width;
            if branch == NONE {
                candidates.truncate(top);
                clique.pop();
                continue;
            } else if *work > most_work {
                return Verdict::GaveUp;
            }
            let node = branch as usize;
            clique.push(node);
            remove_bit(&mut candidates[top..], node);
            uncoloured.copy_from_slice(&candidates[top..]);
            intersect(uncoloured, adjacent.row(node));
            if clique.len() >= size {
                // Go on to a maximal clique.
                while let Some(next) = { ones(uncoloured.iter().copied()).next() } {
                    clique.push(next);
                    intersect(uncoloured, adjacent.row(next));
                }
                return Verdict::Found;
            }
            candidates.extend_from_slice(uncoloured);
            branches.push(NONE);
            let missing = size - clique.len();
            colour(adjacent, uncoloured, fitting, work, |node, colour| {
                if colour >= missing {
                    branches.push(node as u32);
                }
            });
        }
        Verdict::Impossible
    }

    /// The clique that the latest search found. It is maximal among the nodes that were not yet ruled out.
    pub fn found(&self) -> &[usize] {
        &self.clique
    }
}

#[inline]
fn colour(
    adjacent: &BitMatrix,
    uncoloured: &mut [u64],
    fitting: &mut [u64],
    work: &mut usize,
    mut visit: impl FnMut(usize, usize),
) -> usize {
    let width = uncoloured.iter().rposition(|&word| word != 0).map_or(0, |last| last + 1);
    let (uncoloured, fitting) = (&mut uncoloured[..width], &mut fitting[..width]);
    let (mut colours, mut coloured) = (0, 1);
    while let Some(first) = uncoloured.iter().position(|&word| word != 0) {
        colours += 1;
        fitting.copy_from_slice(uncoloured);
        for k in first..width {
            let mut word = fitting[k];
            while word != 0 {
                let node = 64 * k + word.trailing_zeros() as usize;
                let near = &adjacent.row(node)[..width];
                uncoloured[k] ^= word & word.wrapping_neg();
                word &= (word - 1) & !near[k];
                fitting[k + 1..].iter_mut().zip(&near[k + 1..]).for_each(|(word, near)| *word &= !near);
                coloured += 1;
                visit(node, colours);
            }
        }
    }
    *work += coloured * (2 + width / 4);
    colours
}
