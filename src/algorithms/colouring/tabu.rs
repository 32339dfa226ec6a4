//! Hertz and de Werra's tabu search for a colouring, with the tenure of Galinier and Hao.
//!
//! Every node has one of its allowed colours. A step recolours a node that is in conflict.

use fastrand::Rng;

use crate::algorithms::graph::{BitMatrix, Direction, Graph};

const FORBIDDEN: u64 = u64::MAX;

pub struct TabuColouring {
    graph: Graph,
    colour_count: usize,
    colours: Vec<usize>,
    /// By node and colour: the neighbours that have it, and the step until which the node may not take it.
    rivals: Vec<i32>,
    tabu: Vec<u64>,
    /// At least the nodes that are in conflict.
    suspects: Vec<usize>,
    is_suspect: Vec<bool>,
    conflicts: i32,
    fewest_conflicts: i32,
    step: u64,
    rng: Rng,
}

impl TabuColouring {
    /// Starts from `colours`, as far as they are allowed. `None` if a node is allowed no colour below `colour_count`.
    pub fn new(graph: Graph, allowed: &BitMatrix, colour_count: usize, colours: &[usize], rng: Rng) -> Option<Self> {
        let n = colours.len();
        let entries = (0..n).flat_map(|node| (0..colour_count).map(move |colour| (node, colour)));
        let mut search = TabuColouring {
            graph,
            colour_count,
            colours: vec![usize::MAX; n],
            rivals: vec![0; n * colour_count],
            tabu: entries.map(|(node, colour)| if allowed.contains(node, colour) { 0 } else { FORBIDDEN }).collect(),
            suspects: Vec::new(),
            is_suspect: vec![false; n],
            conflicts: 0,
            fewest_conflicts: i32::MAX,
            step: 0,
            rng,
        };
        let stays = |&node: &usize| colours[node] < colour_count && allowed.contains(node, colours[node]);
        (0..n).filter(stays).for_each(|node| search.recolour(node, colours[node]));
        for node in (0..n).filter(|node| !stays(node)) {
            let choices = allowed.ones(node).take_while(|&colour| colour < colour_count);
            let colour = choices.min_by_key(|&colour| search.rivals[node * colour_count + colour])?;
            search.recolour(node, colour);
        }
        Some(search)
    }

    pub fn colour_count(&self) -> usize {
        self.colour_count
    }

    /// Looks for a colouring without conflicts, and counts `work` down.
    pub fn find(&mut self, work: &mut usize) -> Option<&[usize]> {
        while self.conflicts > 0 && *work > 0 {
            self.step += 1;
            let mut spent = 10 + self.suspects.len() * (1 + self.colour_count / 2);
            if let Some((node, colour)) = self.best_move() {
                let tenure = self.rng.u64(1..=10) + 3 * self.suspects.len() as u64 / 5;
                self.tabu[node * self.colour_count + self.colours[node]] = self.step + tenure;
                self.recolour(node, colour);
                self.fewest_conflicts = self.fewest_conflicts.min(self.conflicts);
                spent += self.graph.degree(node, Direction::Undirected);
            }
            *work = work.saturating_sub(spent);
        }
        (self.conflicts == 0).then_some(&self.colours)
    }

    fn best_move(&mut self) -> Option<(usize, usize)> {
        let k = self.colour_count;
        self.suspects.retain(|&node| {
            self.is_suspect[node] = self.rivals[node * k + self.colours[node]] > 0;
            self.is_suspect[node]
        });
        let (mut best, mut least, mut ties) = (None, i32::MAX, 0);
        for &node in &self.suspects {
            let (rivals, tabu) = (&self.rivals[node * k..][..k], &self.tabu[node * k..][..k]);
            let present = rivals[self.colours[node]];
            for (colour, (&count, &until)) in rivals.iter().zip(tabu).enumerate() {
                let change = count - present;
                if change > least || colour == self.colours[node] {
                    continue;
                }
                if until < self.step || (until != FORBIDDEN && self.conflicts + change < self.fewest_conflicts) {
                    ties = if change < least { 1 } else { ties + 1 };
                    least = change;
                    if ties == 1 || self.rng.u32(..ties) == 0 {
                        best = Some((node, colour));
                    }
                }
            }
        }
        best
    }

    fn recolour(&mut self, node: usize, colour: usize) {
        let (k, former) = (self.colour_count, std::mem::replace(&mut self.colours[node], colour));
        self.conflicts += self.rivals[node * k + colour] - if former < k { self.rivals[node * k + former] } else { 0 };
        for (_, next) in self.graph.around(node, Direction::Undirected) {
            self.rivals[next * k + colour] += 1;
            if former < k {
                self.rivals[next * k + former] -= 1;
            }
            if self.colours[next] == colour {
                for suspect in [node, next] {
                    if !std::mem::replace(&mut self.is_suspect[suspect], true) {
                        self.suspects.push(suspect);
                    }
                }
            }
        }
    }
}
