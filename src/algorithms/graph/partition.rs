//! An ordered partition of a labelled graph's nodes, refined until the nodes of a cell look alike from every cell.
//!
//! Nothing that it does depends on the numbers of nodes, so two partitions that an automorphism relates stay related.

use std::collections::VecDeque;

use super::{Direction, Graph};

/// A graph whose directions are ignored.
pub struct LabelledGraph {
    pub graph: Graph,
    /// By node.
    pub colours: Vec<u32>,
    /// By arc.
    pub labels: Vec<u32>,
}

impl LabelledGraph {
    /// The neighbours of a node, each with the label of its arc.
    pub(super) fn around(&self, node: usize) -> impl Iterator<Item = (usize, u32)> + '_ {
        self.graph.links(node, Direction::Undirected).iter().map(|link| (link.node(), self.labels[link.arc()]))
    }
}

fn mix(word: u64) -> u64 {
    let word = (word ^ word >> 31).wrapping_add(1).wrapping_mul(0x9e37_79b9_7f4a_7c15);
    (word ^ word >> 29).wrapping_mul(0xbf58_476d_1ce4_e5b9)
}

/// A cell is named by the place at which it starts.
#[derive(Clone)]
pub(super) struct Partition {
    nodes: Vec<usize>,
    /// By node.
    places: Vec<usize>,
    pub cells: Vec<usize>,
    /// By cell.
    sizes: Vec<usize>,
    is_queued: Vec<bool>,
    queue: VecDeque<usize>,
    /// The cells that were split off, in order.
    pub splits: Vec<usize>,
    /// By node, during one step: a hash of its arcs from the splitting cell, or zero.
    keys: Vec<u64>,
    pub work: usize,
}

impl Partition {
    /// The graph must have a node.
    pub fn new(graph: &LabelledGraph) -> Partition {
        let n = graph.colours.len();
        let mut partition = Partition {
            nodes: (0..n).collect(),
            places: (0..n).collect(),
            cells: vec![0; n],
            sizes: vec![n; n],
            is_queued: vec![false; n],
            queue: VecDeque::new(),
            splits: Vec::new(),
            keys: graph.colours.iter().map(|&colour| colour.into()).collect(),
            work: 0,
        };
        partition.enqueue(0);
        partition.split_by_keys(&mut (0..n).collect());
        partition.refine(graph);
        partition
    }

    pub fn members(&self, cell: usize) -> &[usize] {
        &self.nodes[cell..cell + self.sizes[cell]]
    }

    /// Gives a node of a larger cell one of its own, and refines. Returns a hash of the splits that followed.
    pub fn individualise(&mut self, graph: &LabelledGraph, node: usize) -> u64 {
        let first = self.splits.len();
        self.split_by_keys(&mut vec![node]);
        self.refine(graph);
        self.splits[first..].iter().fold(0, |hash, &cell| mix(hash ^ cell as u64))
    }

    /// Keeps only the first `splits`.
    pub fn undo_to(&mut self, splits: usize) {
        for cell in self.splits.drain(splits..).rev() {
            let (parent, size) = (self.cells[self.nodes[cell - 1]], self.sizes[cell]);
            self.nodes[cell..cell + size].iter().for_each(|&node| self.cells[node] = parent);
            self.sizes[parent] += size;
        }
    }

    fn enqueue(&mut self, cell: usize) {
        if !std::mem::replace(&mut self.is_queued[cell], true) {
            self.queue.push_back(cell);
        }
    }

    fn refine(&mut self, graph: &LabelledGraph) {
        let mut touched = Vec::new();
        while let Some(cell) = self.queue.pop_front() {
            self.is_queued[cell] = false;
            for (other, label) in self.nodes[cell..cell + self.sizes[cell]].iter().flat_map(|&node| graph.around(node))
            {
                self.work += 2;
                if self.sizes[self.cells[other]] > 1 {
                    touched.extend((self.keys[other] == 0).then_some(other));
                    // Each adds less than 2^40, so that a sum is never zero.
                    self.keys[other] = self.keys[other].saturating_add(1 + (mix(label.into()) >> 25));
                }
            }
            self.split_by_keys(&mut touched);
        }
    }

    /// Takes the `touched` nodes to the ends of their cells, and splits off those of each key.
    fn split_by_keys(&mut self, touched: &mut Vec<usize>) {
        self.work += 10 * touched.len();
        touched.sort_unstable_by_key(|&node| (self.cells[node], self.keys[node]));
        let mut rest = &touched[..];
        while let Some(&first) = rest.first() {
            let (cell, known) = (self.cells[first], self.splits.len());
            let group;
            (group, rest) = rest.split_at(rest.iter().take_while(|&&node| self.cells[node] == cell).count());
            let mut end = cell + self.sizes[cell];
            for (place, &node) in (end - group.len()..).zip(group) {
                let (old, other) = (std::mem::replace(&mut self.places[node], place), self.nodes[place]);
                self.nodes.swap(old, place);
                self.places[other] = old;
            }
            for part in group.chunk_by(|&a, &b| self.keys[a] == self.keys[b]).rev() {
                end -= part.len();
                if end > cell {
                    part.iter().for_each(|&node| self.cells[node] = end);
                    (self.sizes[cell], self.sizes[end]) = (end - cell, part.len());
                    self.splits.push(end);
                }
            }
            // What the largest part would tell follows from the others, unless the whole was still waiting (Hopcroft).
            let parts: Vec<usize> = self.splits[known..].iter().copied().chain([cell]).collect();
            let largest = parts.iter().copied().max_by_key(|&part| self.sizes[part]).filter(|_| !self.is_queued[cell]);
            parts.into_iter().filter(|&part| Some(part) != largest).for_each(|part| self.enqueue(part));
        }
        touched.drain(..).for_each(|node| self.keys[node] = 0);
    }
}
