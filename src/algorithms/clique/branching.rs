//! Finds candidates of which every heavy enough clique has one. The fewer they are, the smaller the search.
//!
//! The others are shown to hold no such clique by colouring, on bit sets as San Segundo et al. do. Without weights, a
//! node that is left over may still be fitted in by Tomita's recolouring, or be refuted by unit propagation over the
//! colour classes, as in Li and Quan's MaxSAT bound. With weights, a node is split over several classes (Tavares).

use super::Instance;
use crate::algorithms::graph::{BitMatrix, has_bit, insert_bit, intersect, ones};

/// A colour class.
#[derive(Clone, Default)]
struct Class {
    nodes: Vec<u32>,
    /// It is part of a refutation, and so of no other.
    is_spent: bool,
}

#[derive(Clone, Default)]
pub struct Branching {
    uncoloured: Vec<u64>,
    fitting: Vec<u64>,
    classes: Vec<Class>,
    /// The same classes, as rows of bits.
    members: BitMatrix,
    left_over: Vec<usize>,
    /// The classes that propagation has yet to decide, and the nodes that it has forced, each with its class.
    undecided: Vec<usize>,
    forced: Vec<(usize, usize)>,
    residual: Vec<i64>,
    /// The words and nodes visited so far. The caller may reset it.
    pub work: usize,
}

impl Branching {
    /// Colours `nodes` greedily, one colour after another, and returns how many it took. `visit` is given each node
    /// and its colour, counted from 1.
    pub fn colour(&mut self, adjacent: &BitMatrix, nodes: &[u64], mut visit: impl FnMut(usize, usize)) -> usize {
        self.load(nodes);
        let mut colours = 0;
        while self.uncoloured.iter().any(|&word| word != 0) {
            colours += 1;
            self.work += next_class(adjacent, &mut self.uncoloured, &mut self.fitting, |node| visit(node, colours));
        }
        colours
    }

    /// Appends ascending nodes without which `candidates` hold no clique that weighs `needed`, which is positive.
    pub fn branches(&mut self, instance: &Instance, candidates: &[u64], needed: i64, out: &mut Vec<u32>) {
        self.load(candidates);
        if instance.is_unweighted {
            self.branch_unweighted(instance, needed as usize - 1, out);
        } else {
            self.split_weights(instance, needed);
            out.extend(ones(self.uncoloured.iter().copied()).map(|node| node as u32));
        }
    }

    fn load(&mut self, nodes: &[u64]) {
        let width = nodes.iter().rposition(|&word| word != 0).map_or(0, |last| last + 1);
        self.uncoloured.clear();
        self.uncoloured.extend_from_slice(&nodes[..width]);
        self.fitting.resize(width, 0);
        self.work += 4 + nodes.len();
    }

    /// Leaves uncoloured the nodes whose weight is not covered by classes that weigh less than `needed` together.
    fn split_weights(&mut self, instance: &Instance, needed: i64) {
        self.residual.resize(instance.nodes(), 0);
        ones(self.uncoloured.iter().copied()).for_each(|node| self.residual[node] = instance.weights[node]);
        let mut room = needed - 1;
        while room > 0 {
            let class = &mut self.left_over;
            class.clear();
            self.work += 2 * next_class(&instance.adjacent, &mut self.uncoloured, &mut self.fitting, |v| class.push(v));
            let Some(least) = class.iter().map(|&node| self.residual[node]).min() else { return };
            let covered = least.min(room);
            room -= covered;
            for &node in class.iter() {
                self.residual[node] -= covered;
                if self.residual[node] > 0 {
                    insert_bit(&mut self.uncoloured, node);
                }
            }
        }
    }

    fn branch_unweighted(&mut self, instance: &Instance, colours: usize, out: &mut Vec<u32>) {
        let adjacent = &instance.adjacent;
        for colour in 0..colours {
            if self.classes.len() == colour {
                self.classes.push(Class::default());
            }
            let class = &mut self.classes[colour];
            class.nodes.clear();
            class.is_spent = false;
            self.work += next_class(adjacent, &mut self.uncoloured, &mut self.fitting, |v| class.nodes.push(v as u32));
            if class.nodes.is_empty() {
                return;
            }
        }
        let mut left_over = std::mem::take(&mut self.left_over);
        left_over.clear();
        left_over.extend(ones(self.uncoloured.iter().copied()));
        if !left_over.is_empty() {
            self.members.reset(colours, 64 * self.uncoloured.len());
            for (colour, class) in self.classes[..colours].iter().enumerate() {
                class.nodes.iter().for_each(|&node| self.members.insert(colour, node as usize));
            }
            left_over.retain(|&node| !self.recolour(adjacent, colours, node));
            let refuted = left_over.iter().take_while(|&&node| self.refute(adjacent, colours, node)).count();
            out.extend(left_over[refuted..].iter().map(|&node| node as u32));
        }
        self.left_over = left_over;
    }

    /// Puts `node` in a class, after moving its only neighbour there to another.
    fn recolour(&mut self, adjacent: &BitMatrix, colours: usize, node: usize) -> bool {
        self.work += 2 * colours;
        for colour in 0..colours {
            let obstacle = match survivors(&self.classes[colour].nodes, adjacent.row(node)) {
                Survivors::Several => continue,
                Survivors::One(obstacle) => obstacle,
                Survivors::None => {
                    self.join(colour, node);
                    return true;
                }
            };
            self.work += colours;
            let is_free =
                |other: usize| self.members.row(other).iter().zip(adjacent.row(obstacle)).all(|w| w.0 & w.1 == 0);
            if let Some(other) = (0..colours).rev().find(|&other| other != colour && is_free(other)) {
                self.classes[colour].nodes.retain(|&member| member as usize != obstacle);
                self.members.remove(colour, obstacle);
                self.join(other, obstacle);
                self.join(colour, node);
                return true;
            }
        }
        false
    }

    fn join(&mut self, colour: usize, node: usize) {
        self.classes[colour].nodes.push(node as u32);
        self.members.insert(colour, node);
    }

    /// Looks for unspent classes that cannot all have a node in a clique with `node`, and spends them.
    fn refute(&mut self, adjacent: &BitMatrix, colours: usize, node: usize) -> bool {
        let width = self.fitting.len();
        self.fitting.copy_from_slice(&adjacent.row(node)[..width]);
        self.undecided.clear();
        self.undecided.extend((0..colours).rev().filter(|&colour| !self.classes[colour].is_spent));
        self.forced.clear();
        loop {
            let (known, mut kept) = (self.forced.len(), 0);
            self.work += 2 * self.undecided.len();
            for place in 0..self.undecided.len() {
                let colour = self.undecided[place];
                match survivors(&self.classes[colour].nodes, &self.fitting) {
                    Survivors::None => {
                        self.spend(adjacent, colour, node);
                        return true;
                    }
                    Survivors::One(forced) => {
                        intersect(&mut self.fitting, adjacent.row(forced));
                        self.forced.push((forced, colour));
                    }
                    Survivors::Several => (self.undecided[kept], kept) = (colour, kept + 1),
                }
            }
            self.undecided.truncate(kept);
            if self.forced.len() == known {
                return false;
            }
        }
    }

    /// Spends the class that was emptied, and those whose forced nodes led to that.
    fn spend(&mut self, adjacent: &BitMatrix, emptied: usize, node: usize) {
        self.classes[emptied].is_spent = true;
        self.forced.push((usize::MAX, emptied));
        for step in (0..self.forced.len()).rev() {
            let (forced, colour) = self.forced[step];
            if !self.classes[colour].is_spent {
                continue;
            }
            for place in 0..self.classes[colour].nodes.len() {
                let member = self.classes[colour].nodes[place] as usize;
                if member != forced && adjacent.contains(node, member) {
                    let cause = self.forced[..step].iter().find(|earlier| !adjacent.contains(member, earlier.0));
                    self.classes[cause.expect("a forced node removed it").1].is_spent = true;
                    self.work += step;
                }
            }
        }
    }
}

enum Survivors {
    None,
    One(usize),
    Several,
}

#[inline]
fn survivors(class: &[u32], alive: &[u64]) -> Survivors {
    let (mut count, mut sum) = (0, 0);
    for &node in class {
        let is_alive = u32::from(has_bit(alive, node as usize));
        count += is_alive;
        sum += is_alive * node;
    }
    match count {
        0 => Survivors::None,
        1 => Survivors::One(sum as usize),
        _ => Survivors::Several,
    }
}

/// Takes a maximal independent set of the lowest nodes out of `uncoloured`. Returns the work done.
#[inline]
fn next_class(
    adjacent: &BitMatrix,
    uncoloured: &mut [u64],
    fitting: &mut [u64],
    mut visit: impl FnMut(usize),
) -> usize {
    let (width, mut coloured) = (uncoloured.len(), 1);
    fitting.copy_from_slice(uncoloured);
    for k in 0..width {
        let mut word = fitting[k];
        while word != 0 {
            let node = 64 * k + word.trailing_zeros() as usize;
            let near = &adjacent.row(node)[..width];
            uncoloured[k] ^= word & word.wrapping_neg();
            word &= (word - 1) & !near[k];
            fitting[k + 1..].iter_mut().zip(&near[k + 1..]).for_each(|(word, near)| *word &= !near);
            coloured += 1;
            visit(node);
        }
    }
    coloured * (2 + width / 4)
}
