//! An upper bound on the weight of a clique, from independent sets.
//!
//! A clique has one node of each independent set at most. Two steps use this:
//! 1. A greedy colouring turns the weights of edges into weights of nodes: each node gains its heaviest edge into each
//!    earlier colour.
//! 2. Independent sets, each with a weight, cover every node by at least its gain. Their weights add up to the bound.

use super::bits::{BitMatrix, ones};

#[derive(Default)]
pub struct WeightedColouring {
    adjacency: BitMatrix,
    /// By node: its weight, and after `bound` its share of the edges too.
    gains: Vec<i64>,
    /// Those with a positive weight, each once.
    edges: Vec<(usize, usize, i64)>,
    /// By node: the weight of the sets that hold a neighbour of it.
    nearby: Vec<i64>,
    /// The nodes that the next set may hold, and those that the present one still may.
    wanted: Vec<u64>,
    free: Vec<u64>,
    set: Vec<usize>,
    /// The neighbours of `set`.
    border: Vec<u64>,
    work: usize,
}

impl WeightedColouring {
    /// Begins a graph with these nodes. The sets take nodes in this order.
    pub fn reset(&mut self, weights: impl Iterator<Item = i64>) {
        self.gains.clear();
        self.gains.extend(weights);
        self.adjacency.reset(self.gains.len(), self.gains.len());
        self.edges.clear();
    }

    /// Each pair is joined once at most.
    pub fn join(&mut self, a: usize, b: usize, weight: i64) {
        self.adjacency.insert(a, b);
        self.adjacency.insert(b, a);
        self.edges.extend((weight > 0).then_some((a, b, weight)));
    }

    fn want(&mut self, is_wanted: impl Fn(i64) -> bool) {
        self.wanted.clear();
        self.wanted.resize(self.gains.len().div_ceil(64), 0);
        for node in (0..self.gains.len()).filter(|&node| is_wanted(self.gains[node])) {
            self.wanted[node / 64] |= 1 << (node % 64);
        }
    }

    /// Makes `set` a maximal independent set of the wanted nodes, and says whether there are any.
    fn next_set(&mut self) -> bool {
        self.set.clear();
        self.free.clone_from(&self.wanted);
        self.border.clear();
        self.border.resize(self.wanted.len(), 0);
        for word in 0..self.free.len() {
            while self.free[word] != 0 {
                let node = 64 * word + self.free[word].trailing_zeros() as usize;
                self.free[word] &= self.free[word] - 1;
                for ((free, border), near) in self.free.iter_mut().zip(&mut self.border).zip(self.adjacency.row(node)) {
                    (*free, *border) = (*free & !near, *border | near);
                }
                self.set.push(node);
            }
        }
        self.work += (1 + self.set.len()) * (2 + self.free.len());
        !self.set.is_empty()
    }

    fn share_out_edges(&mut self) {
        let (mut colours, mut count) = (vec![0; self.gains.len()], 0);
        self.want(|_| true);
        while self.next_set() {
            for &node in &self.set {
                colours[node] = count;
                self.wanted[node / 64] &= !(1 << (node % 64));
            }
            count += 1;
        }
        let mut heaviest = vec![0; self.gains.len() * count];
        for &(a, b, weight) in &self.edges {
            let (early, late) = if colours[a] < colours[b] { (a, b) } else { (b, a) };
            let known = &mut heaviest[late * count + colours[early]];
            self.gains[late] += (weight - *known).max(0);
            *known = weight.max(*known);
        }
        self.work += 2 * self.edges.len() + heaviest.len() / 4;
    }

    /// No clique weighs more.
    pub fn bound(&mut self) -> i64 {
        if !self.edges.is_empty() {
            self.share_out_edges();
        }
        self.nearby.clear();
        self.nearby.resize(self.gains.len(), 0);
        self.want(|gain| gain > 0);
        let (mut uncovered, mut bound) = (self.gains.clone(), 0);
        while self.next_set() {
            let weight = self.set.iter().map(|&node| uncovered[node]).min().unwrap_or(0);
            for &node in &self.set {
                uncovered[node] -= weight;
                self.wanted[node / 64] &= !(u64::from(uncovered[node] == 0) << (node % 64));
            }
            ones(self.border.iter().copied()).for_each(|node| self.nearby[node] += weight);
            self.work += self.gains.len();
            bound += weight;
        }
        bound
    }

    /// After `bound`: no clique through `node` weighs more.
    pub fn bound_through(&self, node: usize) -> i64 {
        self.gains[node] + self.nearby[node]
    }

    pub fn take_work(&mut self) -> usize {
        std::mem::take(&mut self.work)
    }
}
