//! Branch and bound for a clique of a given weight, which can be stopped and resumed.

use fastrand::Rng;

use super::{Branching, Instance};
use crate::algorithms::graph::{has_bit, intersect, ones, remove_bit};
use crate::algorithms::progress::Progress;

/// Marks the start of a node's branches.
const BOTTOM: u32 = u32::MAX;

#[derive(Clone)]
pub struct CliqueSearch {
    pub instance: Instance,
    pub branching: Branching,
    /// The candidates at each depth, one row of bits after another.
    candidates: Vec<u64>,
    /// The nodes still to be branched on at each depth.
    branches: Vec<u32>,
    /// Whether the branches of the deepest candidates have been listed.
    is_expanded: bool,
    clique: Vec<usize>,
    weight: i64,
    /// The knapsacks that hold most nodes, each with all nodes by ascending size for their weight.
    budgets: Vec<(usize, Vec<(usize, i64)>)>,
    /// For each class of the budget bound: the nodes that have a neighbour in it.
    barred: Vec<u64>,
}

impl CliqueSearch {
    /// A search of all nodes. Low nodes are coloured first, and branched on last.
    pub fn new(instance: Instance) -> CliqueSearch {
        let is_budget = |&row: &usize| 2 * instance.knapsacks.rows[row].sizes.len() > instance.nodes();
        let by_ratio = |row: usize| {
            let mut sizes: Vec<(usize, i64)> = (0..instance.nodes()).map(|node| (node, 0)).collect();
            instance.knapsacks.rows[row].sizes.iter().for_each(|&(node, size)| sizes[node].1 = size);
            let times = |size: i64, node: usize| i128::from(size) * i128::from(instance.weights[node]);
            sizes.sort_by(|a, b| times(a.1, b.0).cmp(&times(b.1, a.0)));
            (row, sizes)
        };
        let mut search = CliqueSearch {
            budgets: (0..instance.knapsacks.rows.len()).filter(is_budget).map(by_ratio).collect(),
            branching: Branching::default(),
            candidates: Vec::new(),
            branches: Vec::new(),
            is_expanded: false,
            clique: Vec::new(),
            weight: 0,
            barred: Vec::new(),
            instance,
        };
        search.start(&search.instance.all_nodes(), None);
        search
    }

    /// Starts again, for cliques among `nodes` that hold `first`.
    pub fn start(&mut self, nodes: &[u64], first: Option<usize>) {
        self.candidates.clear();
        self.candidates.extend_from_slice(nodes);
        self.branches.clear();
        self.clique.clear();
        self.instance.knapsacks.empty_out();
        (self.weight, self.is_expanded) = (0, first.is_some());
        self.branches.extend(first.into_iter().flat_map(|node| [BOTTOM, node as u32]));
        if !self.instance.knapsacks.is_empty() {
            let unfit = (0..self.instance.nodes()).filter(|&node| !self.instance.knapsacks.fits(node));
            unfit.for_each(|node| remove_bit(&mut self.candidates, node));
        }
    }

    /// Looks for a clique that weighs at least `target`, which must never fall, and counts `work` down.
    pub fn run(&mut self, target: i64, work: &mut usize) -> Progress<Vec<usize>> {
        self.branching.work = 0;
        let progress = loop {
            if !self.is_expanded {
                if self.weight >= target {
                    break Progress::Found(self.maximal());
                }
                self.expand(target);
            }
            if self.branching.work > *work {
                break Progress::Unfinished;
            }
            match self.branches.pop() {
                None => break Progress::Exhausted,
                Some(BOTTOM) => self.ascend(),
                Some(node) => self.descend(node as usize),
            }
        };
        *work = work.saturating_sub(self.branching.work + 1);
        progress
    }

    /// Knuth's estimate of the number of nodes in the search, from one random path. It leaves the search at its start.
    pub fn estimate(&mut self, target: i64, rng: &mut Rng) -> f64 {
        let (mut breadth, mut nodes) = (1.0, 1.0);
        while self.weight < target {
            let first = self.branches.len() + 1;
            self.expand(target);
            if self.branches.len() == first {
                break;
            }
            breadth *= (self.branches.len() - first) as f64;
            nodes += breadth;
            let (picked, top) = (rng.usize(first..self.branches.len()), self.top());
            self.branches.drain(picked + 1..).for_each(|node| remove_bit(&mut self.candidates[top..], node as usize));
            self.descend(self.branches[picked] as usize);
        }
        self.start(&self.instance.all_nodes(), None);
        nodes
    }

    fn top(&self) -> usize {
        self.candidates.len() - self.instance.nodes().div_ceil(64)
    }

    fn expand(&mut self, target: i64) {
        self.is_expanded = true;
        self.branches.push(BOTTOM);
        let (top, needed) = (self.top(), target - self.weight);
        if (0..self.budgets.len()).all(|budget| self.is_affordable(budget, needed)) {
            self.branching.branches(&self.instance, &self.candidates[top..], needed, &mut self.branches);
        }
    }

    /// Whether the cheapest candidates reach `needed` within a budget. Without weights, a colour counts only once.
    fn is_affordable(&mut self, budget: usize, mut needed: i64) -> bool {
        let ((row, sizes), instance) = (&self.budgets[budget], &self.instance);
        let (candidates, mut room) = (&self.candidates[self.top()..], instance.knapsacks.room[*row]);
        self.barred.clear();
        self.branching.work += sizes.len() / 2;
        for &(node, size) in sizes.iter().filter(|&&(node, _)| has_bit(candidates, node)) {
            if instance.is_unweighted {
                self.branching.work += 2 + self.barred.len() / candidates.len();
                let near = instance.adjacent.row(node);
                if let Some(class) = self.barred.chunks_mut(near.len()).find(|barred| !has_bit(barred, node)) {
                    class.iter_mut().zip(near).for_each(|(word, near)| *word |= near);
                    continue;
                }
                self.barred.extend_from_slice(near);
            }
            let weight = instance.weights[node];
            if weight >= needed || size > room {
                return i128::from(size) * i128::from(needed) <= i128::from(room) * i128::from(weight);
            }
            (needed, room) = (needed - weight, room - size);
        }
        false
    }

    fn descend(&mut self, node: usize) {
        let (top, end) = (self.top(), self.candidates.len());
        remove_bit(&mut self.candidates[top..], node);
        self.candidates.extend_from_within(top..);
        intersect(&mut self.candidates[end..], self.instance.adjacent.row(node));
        let knapsacks = &mut self.instance.knapsacks;
        knapsacks.select(node);
        for &(row, _) in knapsacks.of(node) {
            let unfit = knapsacks.rows[row].sizes.iter().filter(|&&(_, size)| size > knapsacks.room[row]);
            unfit.for_each(|&(other, _)| remove_bit(&mut self.candidates[end..], other));
            self.branching.work += knapsacks.rows[row].sizes.len() / 2;
        }
        self.clique.push(node);
        self.weight += self.instance.weights[node];
        self.is_expanded = false;
    }

    fn ascend(&mut self) {
        if let Some(node) = self.clique.pop() {
            self.candidates.truncate(self.top());
            self.instance.knapsacks.deselect(node);
            self.weight -= self.instance.weights[node];
        }
    }

    /// The clique, with as many candidates as can be added greedily.
    fn maximal(&mut self) -> Vec<usize> {
        let (mut clique, mut candidates) = (self.clique.clone(), self.candidates[self.top()..].to_vec());
        let knapsacks = &mut self.instance.knapsacks;
        while let Some(node) = { ones(candidates.iter().copied()).find(|&node| knapsacks.fits(node)) } {
            clique.push(node);
            knapsacks.select(node);
            intersect(&mut candidates, self.instance.adjacent.row(node));
        }
        clique[self.clique.len()..].iter().for_each(|&node| knapsacks.deselect(node));
        clique
    }
}
