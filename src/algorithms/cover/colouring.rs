//! A local search that gives each row one of few sets, where some pairs of rows may not share a set.
//!
//! This is list colouring with few colours. A waiting row takes the open set from which it evicts
//! the least weight, and then weighs more. When that stalls, one open set is exchanged for another,
//! so that the heavy rows have more choice.

use fastrand::Rng;

use super::{Instance, Lists};
use crate::algorithms::graph::BitMatrix;
use crate::parameters::Parameters;

pub struct Colouring {
    /// Sets cost 1, or 0 if they are paid for already.
    instance: Instance,
    rivals: Lists,
    rng: Rng,
    patience: f64,
    memory: f64,
    colours: Vec<Option<usize>>,
    weights: Vec<f64>,
    /// By row: how many of its holders are open.
    choices: Vec<u32>,
    waiting: Vec<usize>,
    is_open: Vec<bool>,
    /// By set: the exchange until which it stays as it is.
    frozen: Vec<u64>,
    evicted: Vec<f64>,
    cost: f64,
    exchanges: u64,
    fewest_waiting: usize,
    stalled: usize,
    work: usize,
}

impl Colouring {
    /// Every row must have a holder.
    pub fn new(instance: Instance, apart: &BitMatrix, rng: Rng, parameters: &Parameters) -> Colouring {
        let (rows, sets) = (instance.rows(), instance.sets());
        let mut rivals = Lists::default();
        (0..rows).for_each(|row| rivals.push(apart.ones(row)));
        Colouring {
            rivals,
            rng,
            patience: parameters.colouring_patience,
            memory: parameters.colouring_memory,
            colours: vec![None; rows],
            weights: vec![1.0; rows],
            choices: (0..rows).map(|row| instance.holders.of(row).len() as u32).collect(),
            waiting: (0..rows).collect(),
            is_open: vec![true; sets],
            frozen: vec![0; sets],
            evicted: vec![0.0; sets],
            cost: instance.costs.iter().sum(),
            exchanges: 0,
            fewest_waiting: rows,
            stalled: 0,
            work: 0,
            instance,
        }
    }

    /// Looks for a set's label for each row, at a cost of at most `limit`, for about `work` units, which it counts down.
    pub fn find(&mut self, limit: f64, work: &mut usize) -> Option<impl Iterator<Item = usize> + '_> {
        self.work = 0;
        while self.cost > limit && self.work < *work && self.close_one() {}
        while !self.waiting.is_empty() && self.work < *work {
            let place = self.rng.usize(..self.waiting.len());
            let row = self.waiting[place];
            self.weights[row] += 1.0;
            self.stalled += 1;
            if self.choices[row] == 0 || self.stalled as f64 > self.patience * self.colours.len() as f64 {
                self.exchange(row, limit);
            } else {
                self.waiting.swap_remove(place);
                self.place(row);
            }
            if self.waiting.len() < self.fewest_waiting {
                (self.fewest_waiting, self.stalled) = (self.waiting.len(), 0);
            }
        }
        *work = work.saturating_sub(self.work + self.colours.len() + 1);
        (self.waiting.is_empty() && self.cost <= limit)
            .then(|| self.colours.iter().flatten().map(|&set| self.instance.set_labels[set]))
    }

    fn place(&mut self, row: usize) {
        self.instance.holders.of(row).for_each(|set| self.evicted[set] = 0.0);
        for rival in self.rivals.of(row) {
            if let Some(set) = self.colours[rival] {
                self.evicted[set] += self.weights[rival];
            }
        }
        let (mut best, mut least) = (0, f64::INFINITY);
        for set in self.instance.holders.of(row).filter(|&set| self.is_open[set]) {
            let harm = self.evicted[set] + self.rng.f64();
            if harm < least {
                (best, least) = (set, harm);
            }
        }
        for rival in self.rivals.of(row) {
            if self.colours[rival] == Some(best) {
                self.colours[rival] = None;
                self.waiting.push(rival);
            }
        }
        self.colours[row] = Some(best);
        self.work += 2 * (self.rivals.of(row).len() + self.instance.holders.of(row).len());
    }

    /// What a set is worth to its rows: most to the heavy ones that have few other choices.
    fn worth(&self, set: usize) -> f64 {
        let worth_to = |row: usize| {
            let others = f64::from(self.choices[row] - u32::from(self.is_open[set]));
            self.weights[row] / ((others + 0.5) * (others + 1.5))
        };
        self.instance.members.of(set).map(worth_to).sum()
    }

    /// The set of greatest `sign * worth`, and a frozen one only if all are.
    fn pick(&self, sets: impl Iterator<Item = usize>, sign: f64) -> Option<usize> {
        let ranked = sets.map(|set| (self.frozen[set] <= self.exchanges, sign * self.worth(set), set));
        ranked.max_by(|a, b| a.0.cmp(&b.0).then(a.1.total_cmp(&b.1))).map(|(_, _, set)| set)
    }

    fn exchange(&mut self, row: usize, limit: f64) {
        self.exchanges += 1;
        if let Some(set) = self.pick(self.instance.holders.of(row).filter(|&set| !self.is_open[set]), 1.0) {
            self.toggle(set);
        }
        while self.cost > limit && self.close_one() {}
        self.weights.iter_mut().for_each(|weight| *weight = 1.0 + (*weight - 1.0) * self.memory);
        self.work += self.weights.len();
        (self.fewest_waiting, self.stalled) = (self.waiting.len(), 0);
    }

    fn close_one(&mut self) -> bool {
        self.work += self.instance.holders.size();
        let open = (0..self.instance.sets()).filter(|&set| self.is_open[set] && self.instance.costs[set] > 0.0);
        self.pick(open, -1.0).map(|set| self.toggle(set)).is_some()
    }

    fn toggle(&mut self, set: usize) {
        self.is_open[set] ^= true;
        self.frozen[set] = self.exchanges + self.rng.u64(1..4);
        let change = if self.is_open[set] { 1 } else { -1 };
        self.cost += f64::from(change) * self.instance.costs[set];
        for row in self.instance.members.of(set) {
            self.choices[row] = self.choices[row].wrapping_add_signed(change);
            if self.colours[row] == Some(set) {
                self.colours[row] = None;
                self.waiting.push(row);
            }
        }
        self.fewest_waiting = self.waiting.len();
    }
}
