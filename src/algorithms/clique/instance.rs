//! A graph whose nodes have weights, and limits that a clique must keep.

use crate::algorithms::graph::{BitMatrix, insert_bit};
use crate::algorithms::knapsacks::{Knapsack, Knapsacks};

#[derive(Clone)]
pub struct Instance {
    /// Symmetric, with no loops.
    pub adjacent: BitMatrix,
    /// Positive.
    pub weights: Vec<i64>,
    pub knapsacks: Knapsacks,
    pub is_unweighted: bool,
}

impl Instance {
    pub fn new(adjacent: BitMatrix, weights: Vec<i64>, knapsacks: impl IntoIterator<Item = Knapsack>) -> Instance {
        let is_unweighted = weights.iter().all(|&weight| weight == 1);
        Instance { adjacent, weights, knapsacks: Knapsacks::new(knapsacks), is_unweighted }
    }

    pub fn unweighted(adjacent: BitMatrix, nodes: usize) -> Instance {
        Instance::new(adjacent, vec![1; nodes], [])
    }

    pub fn nodes(&self) -> usize {
        self.weights.len()
    }

    pub fn all_nodes(&self) -> Vec<u64> {
        let mut set = vec![0; self.nodes().div_ceil(64)];
        (0..self.nodes()).for_each(|node| insert_bit(&mut set, node));
        set
    }

    pub fn degree(&self, node: usize) -> usize {
        self.adjacent.row(node).iter().map(|word| word.count_ones() as usize).sum()
    }

    pub fn weight_of(&self, clique: &[usize]) -> i64 {
        clique.iter().map(|&node| self.weights[node]).sum()
    }

    /// The instance on `kept`, numbered in that order, once the nodes that are `taken` have filled the knapsacks.
    pub fn induced(&self, kept: &[usize], is_taken: impl Fn(usize) -> bool + Copy) -> Instance {
        let mut numbers = vec![None; self.nodes()];
        kept.iter().enumerate().for_each(|(number, &node)| numbers[node] = Some(number));
        let mut adjacent = BitMatrix::new(kept.len(), kept.len());
        for (number, &node) in kept.iter().enumerate() {
            self.adjacent.ones(node).filter_map(|next| numbers[next]).for_each(|next| adjacent.insert(number, next));
        }
        let knapsacks = self.knapsacks.rows.iter().map(|row| row.restricted(is_taken, |node| numbers[node]));
        Instance::new(adjacent, kept.iter().map(|&node| self.weights[node]).collect(), knapsacks)
    }
}
