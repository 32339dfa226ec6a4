//! The 2SC relaxation of Mouthuy, Deville and Dooms: each set is cut into pieces of at most two
//! rows, which share its cost, and the cheapest cover by pieces is a bound.
//!
//! Rows are given sides so that the pieces are the edges of a bipartite graph. A cheapest edge cover
//! gives each row its cheapest piece, less what a maximum-weight matching saves. The matching and
//! its potentials are kept between calls, so the Hungarian method repairs only what has changed.
//! Sets are cut afresh in each call, which is stronger than the paper's fixed pieces.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::{Instance, Lists};

const TOLERANCE: f64 = 1e-9;

/// What a row keeps between calls.
#[derive(Clone, Copy, Default)]
struct Memory {
    is_left: Option<bool>,
    price: f64,
    mate_label: Option<usize>,
}

#[derive(Clone, Copy)]
struct Node {
    is_left: bool,
    cheapest: f64,
    /// The potentials of an edge's ends add up to at least its saving, and to just that if it is matched.
    potential: f64,
    mate: Option<usize>,
    distance: f64,
    parent: usize,
}

#[derive(Default)]
pub struct EdgeCover {
    memory: Vec<Memory>,
    nodes: Vec<Node>,
    /// The left and the right end of each edge, and its cost.
    ends: Lists,
    shares: Vec<f64>,
    edges: Lists,
    balance: Vec<i32>,
    heap: BinaryHeap<Reverse<(u64, usize)>>,
    reached: Vec<usize>,
    work: usize,
}

impl EdgeCover {
    /// Fills `prices` with the optimal duals, and returns the work done.
    pub fn solve(&mut self, instance: &Instance, prices: &mut Vec<f64>) -> usize {
        self.work = 5 * instance.holders.size();
        self.choose_sides(instance);
        self.cut_sets(instance);
        self.resume(instance);
        for row in 0..instance.rows() {
            if self.nodes[row].mate.is_none() && self.nodes[row].potential > TOLERANCE {
                self.repair(row);
            }
        }
        prices.clear();
        for (node, &label) in self.nodes.iter().zip(&instance.row_labels) {
            let price = (node.cheapest - node.potential).max(0.0);
            let mate_label = node.mate.map(|mate| instance.row_labels[mate]);
            self.memory[label] = Memory { is_left: Some(node.is_left), price, mate_label };
            prices.push(price);
        }
        self.work
    }

    /// A new row joins the side on which its sets have fewer rows.
    fn choose_sides(&mut self, instance: &Instance) {
        let labels = instance.row_labels.iter().max().map_or(0, |last| last + 1);
        self.memory.resize(labels.max(self.memory.len()), Memory::default());
        self.balance.clear();
        self.balance.resize(instance.sets(), 0);
        self.nodes.clear();
        for (row, &label) in instance.row_labels.iter().enumerate() {
            let holders = instance.holders.of(row);
            let lean = || holders.clone().map(|set| self.balance[set]).sum::<i32>();
            let is_left = self.memory[label].is_left.unwrap_or_else(|| lean() <= 0);
            holders.for_each(|set| self.balance[set] += if is_left { 1 } else { -1 });
            let cheapest = instance.cheapest(row);
            self.nodes.push(Node { is_left, cheapest, potential: 0.0, mate: None, distance: f64::INFINITY, parent: 0 });
        }
    }

    fn cut_sets(&mut self, instance: &Instance) {
        self.ends.clear();
        self.shares.clear();
        for set in 0..instance.sets() {
            let rows = instance.members.of(set);
            let pieces = (rows.len() + self.balance[set].unsigned_abs() as usize) / 2;
            let share = instance.costs[set] / pieces as f64;
            rows.clone().for_each(|row| self.nodes[row].cheapest = self.nodes[row].cheapest.min(share));
            let is_left = |row: &usize| self.nodes[*row].is_left;
            for (left, right) in rows.clone().filter(is_left).zip(rows.filter(|row| !is_left(row))) {
                self.ends.push([left, right]);
                self.shares.push(share);
            }
        }
        self.edges.invert(&self.ends, instance.rows());
    }

    /// The other end of `edge`, and by how much the two potentials exceed its saving.
    fn slack(&self, edge: usize, row: usize) -> (usize, f64) {
        let other = self.ends.of(edge).sum::<usize>() - row;
        let (a, b) = (&self.nodes[row], &self.nodes[other]);
        (other, a.potential + b.potential - (a.cheapest + b.cheapest - self.shares[edge]))
    }

    /// Keeps the right side's prices, makes the left side feasible, and keeps the pairs that are still tight.
    fn resume(&mut self, instance: &Instance) {
        for (node, &label) in self.nodes.iter_mut().zip(&instance.row_labels) {
            if !node.is_left && self.memory[label].mate_label.is_some() {
                node.potential = (node.cheapest - self.memory[label].price).max(0.0);
            }
        }
        for (row, &label) in instance.row_labels.iter().enumerate() {
            if !self.nodes[row].is_left {
                continue;
            }
            self.nodes[row].potential = self.edges.of(row).map(|edge| -self.slack(edge, row).1).fold(0.0, f64::max);
            let kept = self.edges.of(row).map(|edge| self.slack(edge, row)).find(|&(other, slack)| {
                slack < TOLERANCE
                    && self.nodes[other].mate.is_none()
                    && self.memory[label].mate_label == Some(instance.row_labels[other])
            });
            if let Some((other, _)) = kept {
                (self.nodes[row].mate, self.nodes[other].mate) = (Some(other), Some(row));
            }
        }
    }

    /// Matches `root` or brings its potential to zero, along a shortest alternating path.
    fn repair(&mut self, root: usize) {
        // The path ends at `last`, which is unmatched or whose mate can afford to become so.
        let (mut length, mut last) = (self.nodes[root].potential, None);
        self.scan(root, 0.0);
        while let Some(Reverse((bits, row))) = self.heap.pop() {
            let Node { distance, mate, .. } = self.nodes[row];
            if distance.to_bits() != bits {
                continue;
            } else if distance >= length {
                break;
            }
            let ending = distance + mate.map_or(0.0, |mate| self.nodes[mate].potential.max(0.0));
            if ending < length {
                (length, last) = (ending, Some(row));
            }
            if let Some(mate) = mate {
                self.scan(mate, distance);
            }
        }
        self.heap.clear();
        self.nodes[root].potential -= length;
        for row in self.reached.drain(..) {
            let shift = length - std::mem::replace(&mut self.nodes[row].distance, f64::INFINITY);
            if let Some(mate) = self.nodes[row].mate.filter(|_| shift > 0.0) {
                self.nodes[row].potential += shift;
                self.nodes[mate].potential -= shift;
            }
        }
        if let Some(released) = last.and_then(|row| self.nodes[row].mate) {
            self.nodes[released].mate = None;
        }
        while let Some(row) = last {
            let parent = self.nodes[row].parent;
            self.nodes[row].mate = Some(parent);
            last = self.nodes[parent].mate.replace(row);
        }
    }

    fn scan(&mut self, row: usize, distance: f64) {
        for edge in self.edges.of(row) {
            self.work += 3;
            let (other, slack) = self.slack(edge, row);
            let (node, through) = (&mut self.nodes[other], if slack > 0.0 { distance + slack } else { distance });
            if through < node.distance {
                if node.distance.is_infinite() {
                    self.reached.push(other);
                }
                (node.distance, node.parent) = (through, row);
                self.heap.push(Reverse((through.to_bits(), other)));
            }
        }
    }
}
