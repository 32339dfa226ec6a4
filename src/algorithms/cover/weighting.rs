//! A local search for cheap covers, by row weighting.
//!
//! It holds sets that cost less than the best cover so far. A step adds the best set for a random
//! uncovered row, drops the sets that lose the least until the cost is low enough again, and makes
//! the rows still uncovered weigh more. A set that overfills a knapsack pushes out the members that lose the least for
//! their size there, and the knapsack's price then makes all its sets look dearer for a while.

use fastrand::Rng;

use super::Instance;
use crate::algorithms::knapsacks::{Knapsack, Knapsacks};

#[derive(Clone, Copy, Default)]
struct Row {
    weight: i64,
    /// How many of the chosen sets hold it, and the exclusive or of their numbers.
    coverers: u32,
    sole: u32,
    /// Its place in `uncovered`.
    place: u32,
}

pub struct Weighting {
    instance: Instance,
    rng: Rng,
    rows: Vec<Row>,
    /// By set: the weight of the rows that adding or dropping it would change.
    scores: Vec<i64>,
    inverse_costs: Vec<f64>,
    /// By set: the step of its last move.
    moved: Vec<u64>,
    chosen: Vec<usize>,
    uncovered: Vec<usize>,
    limits: Knapsacks,
    prices: Vec<f64>,
    /// The sets by ascending label, once there are limits.
    by_label: Vec<usize>,
    is_chosen: Vec<bool>,
    cost: f64,
    step: u64,
    work: usize,
}

impl Weighting {
    /// Every cost must be positive.
    pub fn new(instance: Instance, rng: Rng) -> Weighting {
        Weighting {
            rng,
            rows: (0..instance.rows()).map(|row| Row { weight: 1, place: row as u32, ..Row::default() }).collect(),
            scores: (0..instance.sets()).map(|set| instance.members.of(set).len() as i64).collect(),
            inverse_costs: instance.costs.iter().map(|cost| cost.recip()).collect(),
            moved: vec![0; instance.sets()],
            chosen: Vec::with_capacity(instance.sets()),
            uncovered: (0..instance.rows()).collect(),
            limits: Knapsacks::default(),
            prices: Vec::new(),
            by_label: Vec::new(),
            is_chosen: vec![false; instance.sets()],
            cost: 0.0,
            step: 0,
            work: 0,
            instance,
        }
    }

    /// Keeps to a knapsack of labels from now on.
    pub fn limit(&mut self, knapsack: &Knapsack) {
        let labels = &self.instance.set_labels;
        if self.by_label.is_empty() {
            self.by_label.extend(0..labels.len());
            self.by_label.sort_unstable_by_key(|&set| labels[set]);
        }
        let number = |label| self.by_label.binary_search_by_key(&label, |&set| labels[set]).ok();
        let knapsack = knapsack.restricted(|_| false, |label| number(label).map(|place| self.by_label[place]));
        if knapsack.binds() {
            self.limits.push(knapsack, |set| self.is_chosen[set]);
            self.prices.push(0.0);
            self.make_room(self.prices.len() - 1, None);
        }
    }

    /// Looks for the labels of a cover that costs at most `limit`, for about `work` units, which it counts down.
    pub fn find(&mut self, limit: f64, work: &mut usize) -> Option<impl Iterator<Item = usize> + '_> {
        self.work = 0;
        while self.cost > limit && self.drop_one(None) {}
        while !self.uncovered.is_empty() && self.work < *work {
            self.step += 1;
            let row = self.uncovered[self.rng.usize(..self.uncovered.len())];
            let set = self.best_holder(row)?;
            self.add(set);
            (0..self.limits.of(set).len()).for_each(|k| self.make_room(self.limits.of(set)[k].0, Some(set)));
            if !self.limits.is_empty() && self.step.is_multiple_of(16 + self.prices.len() as u64 / 4) {
                self.prices.iter_mut().for_each(|price| *price *= 0.97);
            }
            while self.cost > limit && self.drop_one(Some(set)) {}
            // Until the first set is dropped, the steps just build a greedy cover.
            if self.chosen.len() as u64 != self.step {
                self.weigh_uncovered();
            }
        }
        *work = work.saturating_sub(self.work + self.chosen.len() + 1);
        if !self.uncovered.is_empty() || self.cost > limit {
            return None;
        }
        for place in (0..self.chosen.len()).rev() {
            if self.scores[self.chosen[place]] == 0 {
                self.drop_at(place);
            }
        }
        Some(self.chosen.iter().map(|&set| self.instance.set_labels[set]))
    }

    fn merit(&self, set: usize) -> f64 {
        match self.limits.of(set) {
            [] => self.scores[set] as f64 * self.inverse_costs[set],
            sizes => {
                let toll: f64 = sizes.iter().map(|&(row, size)| self.prices[row] * size as f64).sum();
                self.scores[set] as f64 / (self.instance.costs[set] + toll)
            }
        }
    }

    /// Drops members of a knapsack until it is not overfull, and the `newest` last.
    fn make_room(&mut self, row: usize, newest: Option<usize>) {
        while self.limits.room[row] < 0 {
            let loss = |(place, &set): (usize, &usize)| {
                let &(_, size) = self.limits.of(set).iter().find(|entry| entry.0 == row)?;
                Some((if Some(set) == newest { f64::MAX } else { self.scores[set] as f64 / size as f64 }, place, size))
            };
            let losses = self.chosen.iter().enumerate().filter_map(loss);
            let Some((_, place, size)) = losses.min_by(|a, b| a.0.total_cmp(&b.0)) else { return };
            self.prices[row] += 0.01 * self.instance.costs[self.chosen[place]] / size as f64;
            self.work += 2 * self.chosen.len();
            self.drop_at(place);
        }
    }

    /// The holder that gains most for its cost and has not just been dropped. The oldest wins a tie.
    fn best_holder(&mut self, row: usize) -> Option<usize> {
        let recent = self.step.saturating_sub(self.rng.u64(1..4));
        let (mut best, mut best_merit) = (self.instance.holders.of(row).next()?, f64::MIN);
        for set in self.instance.holders.of(row) {
            let merit = if self.moved[set] >= recent.max(1) { 0.0 } else { self.merit(set) };
            if merit > best_merit || (merit == best_merit && self.moved[set] < self.moved[best]) {
                (best, best_merit) = (set, merit);
            }
        }
        self.work += self.instance.holders.of(row).len();
        Some(best)
    }

    /// Drops the set that loses least for its cost, and the `newest` only if it is alone. False if there is none.
    fn drop_one(&mut self, newest: Option<usize>) -> bool {
        let (mut best, mut best_merit) = (0, f64::INFINITY);
        for (place, &set) in self.chosen.iter().enumerate() {
            let merit = self.merit(set);
            if merit <= best_merit
                && Some(set) != newest
                && (merit < best_merit || self.moved[set] < self.moved[self.chosen[best]])
            {
                (best, best_merit) = (place, merit);
            }
        }
        self.work += self.chosen.len();
        let exists = !self.chosen.is_empty();
        if exists {
            self.drop_at(best);
        }
        exists
    }

    fn add(&mut self, set: usize) {
        let score = self.scores[set];
        for number in self.instance.members.of(set) {
            let row = self.rows[number];
            if row.coverers == 0 {
                self.uncovered.swap_remove(row.place as usize);
                if let Some(&shifted) = self.uncovered.get(row.place as usize) {
                    self.rows[shifted].place = row.place;
                }
                self.instance.holders.of(number).for_each(|holder| self.scores[holder] -= row.weight);
                self.work += self.instance.holders.of(number).len();
            } else if row.coverers == 1 {
                self.scores[row.sole as usize] -= row.weight;
            }
            self.rows[number].coverers += 1;
            self.rows[number].sole ^= set as u32;
        }
        self.work += 4 * self.instance.members.of(set).len();
        (self.scores[set], self.moved[set]) = (score, self.step);
        self.chosen.push(set);
        self.is_chosen[set] = true;
        self.limits.select(set);
        self.cost += self.instance.costs[set];
    }

    fn drop_at(&mut self, place: usize) {
        let set = self.chosen.swap_remove(place);
        let score = self.scores[set];
        for number in self.instance.members.of(set) {
            let row = &mut self.rows[number];
            row.coverers -= 1;
            row.sole ^= set as u32;
            if row.coverers == 0 {
                row.place = self.uncovered.len() as u32;
                self.uncovered.push(number);
                self.instance.holders.of(number).for_each(|holder| self.scores[holder] += row.weight);
                self.work += self.instance.holders.of(number).len();
            } else if row.coverers == 1 {
                self.scores[row.sole as usize] += row.weight;
            }
        }
        self.work += 4 * self.instance.members.of(set).len();
        (self.scores[set], self.moved[set]) = (score, self.step);
        self.is_chosen[set] = false;
        self.limits.deselect(set);
        self.cost -= self.instance.costs[set];
    }

    fn weigh_uncovered(&mut self) {
        for &row in &self.uncovered {
            self.rows[row].weight += 1;
            self.instance.holders.of(row).for_each(|holder| self.scores[holder] += 1);
            self.work += self.instance.holders.of(row).len();
        }
    }
}
