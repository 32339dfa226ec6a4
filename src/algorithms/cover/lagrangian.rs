//! The Lagrangian bound: any prices give `sum(prices) + sum(min(0, cost - price of the set's rows))`.
//!
//! Deflected subgradient steps move the prices towards those of the linear relaxation. Each step
//! takes one pass over the instance, and a call resumes from the prices that the last one left.

use super::Instance;
use crate::parameters::Parameters;

#[derive(Default)]
pub struct Lagrangian {
    /// The latest price of each row, by label.
    remembered: Vec<f64>,
    current: Vec<f64>,
    direction: Vec<f64>,
    /// By set: how often the latest steps took it, which estimates its value in the relaxation.
    pub usage: Vec<f64>,
    /// The bound of the latest call, up to rounding.
    pub bound: f64,
}

impl Lagrangian {
    /// Makes the next call start from these prices.
    pub fn remember(&mut self, instance: &Instance, prices: &[f64]) {
        for (&label, &price) in instance.row_labels.iter().zip(prices) {
            if self.remembered.len() <= label {
                self.remembered.resize(label + 1, 0.0);
            }
            self.remembered[label] = price;
        }
    }

    /// Makes the next call start where that of `other` would.
    pub fn start_from(&mut self, other: &Lagrangian) {
        self.remembered.clone_from(&other.remembered);
    }

    /// Takes up to `steps` steps, and stops once the bound passes `enough`. Returns the work done.
    pub fn solve(
        &mut self,
        instance: &Instance,
        enough: f64,
        steps: usize,
        parameters: &Parameters,
        prices: &mut Vec<f64>,
    ) -> usize {
        // Spreading each cost evenly overpays no set, so the sum of these prices is their bound.
        let share = |set: usize| instance.costs[set] / instance.members.of(set).len() as f64;
        prices.clear();
        prices.extend(
            (0..instance.rows()).map(|row| instance.holders.of(row).map(share).reduce(f64::min).unwrap_or(0.0)),
        );
        let mut best: f64 = prices.iter().sum();
        self.current.clear();
        self.current
            .extend(instance.row_labels.iter().map(|&label| self.remembered.get(label).copied().unwrap_or(0.0)));
        self.direction.clear();
        self.direction.resize(instance.rows(), 0.0);
        self.usage.clear();
        self.usage.resize(instance.sets(), 0.0);
        let (mut taken, mut stride, mut stalled) = (0, 1.0, 0);
        while taken < steps && best <= enough {
            let mut bound = self.evaluate(instance, parameters.cover_deflection);
            if taken == 0 && bound < best {
                self.current.copy_from_slice(prices);
                self.direction.fill(1.0);
                bound = best;
            }
            taken += 1;
            stalled += 1;
            if bound > best {
                (best, stalled) = (bound, 0);
                prices.copy_from_slice(&self.current);
            } else if stalled > 2 + steps / 32 {
                (stride, stalled) = (stride * 0.6, 0);
            }
            let goal = (enough * 1.02 + 0.1).min(best * 1.2);

            if !self.step(stride * (goal - bound)) {
                break;
            }
        }
        self.bound = best;
        self.remember(instance, prices);
        (taken + 1) * (instance.holders.size() / 2 + instance.rows() + instance.sets())
    }

    /// The bound of the current prices. Its subgradient joins the direction.
    fn evaluate(&mut self, instance: &Instance, deflection: f64) -> f64 {
        let mut bound: f64 = self.current.iter().sum();
        self.direction.iter_mut().for_each(|slope| *slope = *slope * deflection + 1.0);
        for (set, usage) in self.usage.iter_mut().enumerate() {
            let rows = instance.members.of(set);
            let reduced = instance.costs[set] - rows.clone().map(|row| self.current[row]).sum::<f64>();
            *usage *= 0.9;
            if reduced < 0.0 {
                bound += reduced;
                *usage += 0.1;
                rows.for_each(|row| self.direction[row] -= 1.0);
            }
        }
        bound
    }

    /// Moves so as to gain `gain` if the bound were linear. False if no price can move.
    fn step(&mut self, gain: f64) -> bool {
        let mut norm = 0.0;
        for (slope, &price) in self.direction.iter_mut().zip(&self.current) {
            if price <= 0.0 && *slope < 0.0 {
                *slope = 0.0;
            }
            norm += *slope * *slope;
        }
        if norm < 1e-9 {
            return false;
        }
        let length = gain / norm;
        self.current
            .iter_mut()
            .zip(&self.direction)
            .for_each(|(price, slope)| *price = (*price + length * slope).max(0.0));
        true
    }
}
