//! Light trees by multistart, local search and recombination, after Ribeiro, Uchoa and Werneck.
//!
//! Each start perturbs the weights. Limits on the edges have prices, which rise while trees break them and fall
//! otherwise. Without limits, the union of some good trees is searched exactly, which reductions make quick.

use fastrand::Rng;

use super::construction::{join_terminals, respan};
use super::local_search::LocalSearch;
use super::network::Network;
use super::search::SteinerSearch;
use crate::algorithms::knapsacks::Knapsacks;
use crate::algorithms::progress::settle;
use crate::parameters::Parameters;

/// Perturbed and priced weights are this much finer than the network's.
const SCALE: f64 = 64.0;

pub struct SteinerHeuristic {
    pub network: Network,
    pub limits: Knapsacks,
    prices: Vec<f64>,
    /// Distinct trees that keep the limits, each after its weight. The lightest is first.
    elite: Vec<(i64, Vec<usize>)>,
    starts: usize,
    rng: Rng,
    /// Not yet paid for.
    work: usize,
}

impl SteinerHeuristic {
    pub fn new(network: Network, limits: Knapsacks, rng: Rng) -> SteinerHeuristic {
        SteinerHeuristic { network, limits, prices: Vec::new(), elite: Vec::new(), starts: 0, rng, work: 0 }
    }

    /// Looks for a tree that weighs at most `limit`, and counts `work` down.
    pub fn find(&mut self, limit: i64, work: &mut usize, parameters: &Parameters) -> Option<Vec<usize>> {
        let found = loop {
            if self.work >= *work {
                break None;
            }
            self.starts += 1;
            self.work += 4 * self.network.size() + 1;
            let recombines = self.limits.is_empty() && self.starts.is_multiple_of(4) && self.elite.len() > 1;
            let tree = if recombines { self.recombine(parameters) } else { self.start(parameters) };
            if let Some(mut tree) = tree {
                tree.sort_unstable();
                let entry = (self.network.weight_of(&tree), tree);
                if !self.elite.contains(&entry) {
                    self.elite.insert(self.elite.partition_point(|other| other.0 < entry.0), entry.clone());
                    self.elite.truncate(parameters.steiner_elite);
                }
                if entry.0 <= limit {
                    break Some(entry.1);
                }
            }
        };
        settle(&mut self.work, work);
        found
    }

    fn start(&mut self, parameters: &Parameters) -> Option<Vec<usize>> {
        let (weights, network) = (self.perturbed_weights(), &self.network);
        let terminals: Vec<usize> = network.terminals().collect();
        let Some(&root) = self.rng.choice(&terminals) else { return Some(Vec::new()) };
        let mut tree = join_terminals(network, root, |arc| weights[arc / 2], &mut self.limits, &mut self.work)?;
        if self.limits.is_empty() {
            tree = respan(network, &weights, &tree);
        } else if self.limits.is_overfull() {
            tree = self.descend(&weights, false, tree, parameters);
        }
        self.limits.empty_out();
        tree.iter().for_each(|&edge| self.limits.select(edge));
        self.reprice(&tree);
        if self.limits.is_overfull() {
            return None;
        }
        let tree = self.descend(&weights, true, tree, parameters);
        Some(self.descend(&self.network.weights.clone(), true, tree, parameters))
    }

    fn descend(&mut self, weights: &[i64], is_limited: bool, tree: Vec<usize>, parameters: &Parameters) -> Vec<usize> {
        let limits = if is_limited { &mut self.limits } else { &mut Knapsacks::default() };
        let mut search = LocalSearch::new(&self.network, weights, limits, tree);
        self.work += search.descend(&mut self.rng, parameters.steiner_descent_work);
        search.tree
    }

    /// Half of the starts favour the edges of a good tree.
    fn perturbed_weights(&mut self) -> Vec<i64> {
        let noise = if self.starts == 1 { 0.0 } else { 0.4 * self.rng.f64() };
        let by_node: Vec<f64> = (0..self.network.nodes()).map(|_| noise * self.rng.f64()).collect();
        let mut factors = vec![1.0; self.network.edges()];
        let place = self.rng.usize(..2 * self.elite.len().max(1));
        if let Some((_, tree)) = self.elite.get(place) {
            tree.iter().for_each(|&edge| factors[edge] -= 0.6 * self.rng.f64());
        }
        self.prices.resize(self.limits.rows.len(), 0.0);
        let weight = |edge: usize| {
            let (a, b) = self.network.ends(edge);
            let toll: f64 = self.limits.of(edge).iter().map(|&(row, size)| self.prices[row] * size as f64).sum();
            let weight = (self.network.weights[edge] as f64 + toll) * (factors[edge] + by_node[a] + by_node[b]);
            (SCALE * weight).min((1i64 << 59) as f64 / factors.len() as f64) as i64 + 1
        };
        (0..self.network.edges()).map(weight).collect()
    }

    /// `limits` must hold `tree`.
    fn reprice(&mut self, tree: &[usize]) {
        let mean_weight = (self.network.weight_of(tree) + 1) as f64 / (tree.len() + 1) as f64;
        for ((price, row), &room) in self.prices.iter_mut().zip(&self.limits.rows).zip(&self.limits.room) {
            if room < 0 {
                let mean_size = row.sizes.iter().map(|size| size.1).sum::<i64>() as f64 / row.sizes.len() as f64;
                *price = 1.2 * *price + 0.15 * mean_weight / mean_size;
            } else if room > 0 {
                *price *= 0.9;
            }
        }
    }

    fn recombine(&mut self, parameters: &Parameters) -> Option<Vec<usize>> {
        let mut parents: Vec<usize> = (1..self.elite.len()).collect();
        self.rng.shuffle(&mut parents);
        parents.truncate(self.rng.usize(1..=4));
        let mut is_member = vec![false; self.network.nodes()];
        for &edge in parents.iter().chain(&[0]).flat_map(|&parent| &self.elite[parent].1) {
            <[usize; 2]>::from(self.network.ends(edge)).into_iter().for_each(|end| is_member[end] = true);
        }
        let network = &self.network;
        let is_inside = |edge: usize| is_member[network.ends(edge).0] && is_member[network.ends(edge).1];
        SteinerSearch::lightest_among(network, is_inside, self.elite[0].0, &mut self.rng, parameters, &mut self.work)
    }
}
