//! Local search on a tree, with the neighbourhoods of Uchoa and Werneck: key-path exchange, key-node elimination and
//! node insertion. A key node is a terminal or has three edges in the tree, and a key path joins two with none between.

use fastrand::Rng;

use super::construction::{join_terminals, respan, trim};
use super::network::Network;
use super::voronoi::Voronoi;
use crate::algorithms::knapsacks::Knapsacks;
use crate::parameters::Parameters;

const OUTSIDE: usize = usize::MAX;

pub struct LocalSearch<'a> {
    network: &'a Network,
    weights: &'a [i64],
    /// A move must keep them.
    limits: &'a mut Knapsacks,
    /// By ascending weight.
    pub tree: Vec<usize>,
    weight: i64,
    /// The tree's nodes in preorder from a terminal.
    order: Vec<usize>,
    /// By node: its place in `order`, the size of its subtree, the edge to its parent, and its degree.
    places: Vec<usize>,
    sizes: Vec<usize>,
    parents: Vec<usize>,
    degrees: Vec<usize>,
    is_taken: Vec<bool>,
    voronoi: Voronoi,
    work: usize,
}

impl<'a> LocalSearch<'a> {
    /// `tree` must be trimmed, and keep the limits.
    pub fn new(network: &'a Network, weights: &'a [i64], limits: &'a mut Knapsacks, tree: Vec<usize>) -> Self {
        let n = network.nodes();
        let mut search = LocalSearch {
            network,
            weights,
            limits,
            tree: Vec::new(),
            weight: 0,
            order: Vec::new(),
            places: vec![OUTSIDE; n],
            sizes: vec![0; n],
            parents: vec![0; n],
            degrees: vec![0; n],
            is_taken: vec![false; network.edges()],
            voronoi: Voronoi::default(),
            work: network.size(),
        };
        search.install(tree);
        search
    }

    /// Moves until nothing improves, or for about `most_work`. Returns the work done.
    pub fn descend(&mut self, rng: &mut Rng, most_work: usize) -> usize {
        let mut nodes: Vec<usize> = (0..self.network.nodes()).collect();
        rng.shuffle(&mut nodes);
        let mut idle = 0;
        for &node in nodes.iter().cycle() {
            if idle == nodes.len() || self.work + self.voronoi.work > most_work {
                break;
            }
            let weight = self.weight;
            if self.places[node] == OUTSIDE {
                self.insert(node);
            } else if self.is_key(node) && self.places[node] > 0 && !self.reconnect(node, false) {
                _ = self.network.is_terminal[node] || self.reconnect(node, true);
            }
            idle = if self.weight < weight { 0 } else { idle + 1 };
        }
        self.work + self.voronoi.work
    }

    fn install(&mut self, tree: Vec<usize>) {
        self.tree.iter().for_each(|&edge| self.is_taken[edge] = false);
        tree.iter().for_each(|&edge| self.is_taken[edge] = true);
        self.weight = tree.iter().map(|&edge| self.weights[edge]).sum();
        self.tree = tree;
        self.tree.sort_by_key(|&edge| self.weights[edge]);
        self.order.drain(..).for_each(|node| self.places[node] = OUTSIDE);
        let mut waiting: Vec<usize> = self.network.terminals().take(1).collect();
        while let Some(node) = waiting.pop() {
            (self.places[node], self.sizes[node], self.degrees[node]) = (self.order.len(), 1, 0);
            self.order.push(node);
            self.work += 4 + self.network.degree(node);
            for (edge, next) in self.network.around(node).filter(|&(edge, _)| self.is_taken[edge]) {
                self.degrees[node] += 1;
                if self.places[next] == OUTSIDE {
                    self.parents[next] = edge;
                    waiting.push(next);
                }
            }
        }
        for &node in self.order.iter().skip(1).rev() {
            let parent = self.parent(node);
            self.sizes[parent] += self.sizes[node];
        }
    }

    fn parent(&self, node: usize) -> usize {
        self.network.graph.opposite(2 * self.parents[node], node)
    }

    fn is_key(&self, node: usize) -> bool {
        self.network.is_terminal[node] || self.degrees[node] > 2
    }

    /// Moves to the trimmed forest of `edges`, if it is no heavier and keeps the limits.
    fn offer(&mut self, edges: Vec<usize>) -> bool {
        self.work += self.network.nodes() + 12 * edges.len();
        let tree = trim(self.network, self.weights, edges);
        self.limits.empty_out();
        tree.iter().for_each(|&edge| self.limits.select(edge));
        let is_good =
            tree.iter().map(|&edge| self.weights[edge]).sum::<i64>() <= self.weight && !self.limits.is_overfull();
        if is_good {
            self.install(tree);
        }
        is_good
    }

    /// Adds `node`, if its edges to the tree can replace others that weigh at least as much.
    fn insert(&mut self, node: usize) {
        let links = self.network.around(node).filter(|&(_, next)| self.places[next] != OUTSIDE);
        let mut weights: Vec<i64> = links.clone().map(|(edge, _)| self.weights[edge]).collect();
        weights.sort_unstable();
        self.work += self.network.degree(node);
        let Some(&anchor) = weights.first().filter(|_| weights.len() > 1) else { return };
        // Each further edge replaces one on a path between two of the neighbours.
        let mut ends: Vec<usize> = links.clone().map(|(_, next)| next).collect();
        let mut replaceable = Vec::new();
        ends.sort_unstable_by_key(|&end| self.places[end]);
        ends.dedup();
        while let [.., _, deepest] = ends[..] {
            replaceable.push(self.weights[self.parents[deepest]]);
            ends.pop();
            if let Err(place) = ends.binary_search_by_key(&self.places[self.parent(deepest)], |&end| self.places[end]) {
                ends.insert(place, self.parent(deepest));
            }
        }
        self.work += 8 * replaceable.len();
        replaceable.sort_unstable_by_key(|&weight| -weight);
        let gain: i64 = weights[1..].iter().zip(replaceable).map(|(added, removed)| (removed - added).max(0)).sum();
        if gain >= anchor {
            self.offer(links.map(|(edge, _)| edge).chain(self.tree.iter().copied()).collect());
        }
    }

    /// Takes out the key path above `node`, and those below it if it `goes` too, and looks for a lighter way to join the
    /// parts.
    fn reconnect(&mut self, node: usize, goes: bool) -> bool {
        let (mut removed, mut top) = (vec![self.parents[node]], node);
        while !self.is_key(self.parent(top)) {
            top = self.parent(top);
            removed.push(self.parents[top]);
        }
        let span = |node: usize| self.places[node]..self.places[node] + self.sizes[node];
        let mut parts = vec![(0..span(top).start, 0), (span(top).end..self.order.len(), 0)];
        let mut place = span(node).start + usize::from(goes);
        while place < span(node).end {
            let child = self.order[place];
            removed.extend(goes.then(|| self.parents[child]));
            if self.is_key(child) {
                parts.push((span(child), parts.len() - 1));
            }
            place += if self.is_key(child) { self.sizes[child] } else { 1 };
        }
        let (regions, gain) = (parts.len() - 1, removed.iter().map(|&edge| self.weights[edge]).sum());
        let size = |region: usize| parts.iter().filter(|part| part.1 == region).map(|part| part.0.len()).sum::<usize>();
        let largest = (0..regions).max_by_key(|&region| size(region));
        let sources = parts.iter().flat_map(|(span, region)| self.order[span.clone()].iter().map(|&v| (v, *region)));
        self.voronoi.grow(self.network, self.weights, sources, largest, gain);
        self.voronoi.span(self.network, regions);
        let mut edges = Vec::new();
        self.voronoi.links.iter().for_each(|&(_, link)| self.voronoi.trace(self.network, link, &mut edges));
        edges.sort_unstable();
        edges.dedup();
        if self.voronoi.links.len() + 1 < regions || edges.iter().map(|&edge| self.weights[edge]).sum::<i64>() >= gain {
            return false;
        }
        edges.extend(self.tree.iter().filter(|edge| !removed.contains(edge)));
        self.offer(edges)
    }
}

/// A tree of arcs that `cost` little, which local search improves if it is given a generator. Adds to `work`.
pub fn guided_tree(
    network: &Network,
    root: usize,
    cost: impl Fn(usize) -> i64,
    rng: Option<&mut Rng>,
    parameters: &Parameters,
    work: &mut usize,
) -> Option<Vec<usize>> {
    let (weights, mut limits) = (&network.weights, Knapsacks::default());
    let tree = respan(network, weights, &join_terminals(network, root, cost, &mut limits, work)?);
    let Some(rng) = rng else { return Some(tree) };
    let mut search = LocalSearch::new(network, weights, &mut limits, tree);
    *work += search.descend(rng, parameters.steiner_descent_work);
    Some(search.tree)
}
