//! What a plan pays for the visits that it misses and the budgets that it exceeds.
//!
//! A price rises while most plans violate its constraint and falls otherwise, so search stays near the border.

use super::instance::{FORBIDDEN, Instance};
use super::plan::Plan;

/// No violation costs more, so that any of them is better than a forbidden arc.
const DEAREST: f64 = (FORBIDDEN >> 8) as f64;

pub struct Prices {
    /// For each unit over each budget, and last for each missing visit.
    prices: Vec<f64>,
    least: Vec<f64>,
}

impl Prices {
    pub fn new(instance: &Instance, scale: f64) -> Prices {
        let real = |cost: &&i64| **cost < FORBIDDEN;
        let dearest_arc = (0..instance.node_count()).flat_map(|a| instance.costs.row(a)).filter(real).max();
        let mut prices: Vec<f64> = Vec::new();
        for budget in &instance.budgets {
            let heaviest = (0..instance.node_count()).flat_map(|a| budget.weights.row(a)).map(|w| w.abs()).max();
            prices.push(scale / heaviest.unwrap_or(0).max(1) as f64);
        }
        let least = prices.iter().copied().chain([scale]).collect();
        prices.push(scale.max(2.0 * dearest_arc.map_or(0.0, |&cost| cost as f64)));
        Prices { prices, least }
    }

    pub fn of_missing(&self) -> f64 {
        self.prices[self.prices.len() - 1]
    }

    /// What is paid if each budget's spending grows by `extra` of its number.
    #[inline]
    pub fn of_spending(&self, instance: &Instance, plan: &Plan, extra: impl Fn(usize) -> i64) -> f64 {
        let excess = |k: usize| (plan.spent[k] + extra(k)).saturating_sub(instance.budgets[k].limit).max(0);
        (0..instance.budgets.len()).map(|k| self.prices[k] * excess(k) as f64).sum()
    }

    /// The plan's cost with all that it pays.
    pub fn value(&self, instance: &Instance, plan: &Plan) -> f64 {
        let broken = plan.late_routes as f64 * FORBIDDEN as f64 + plan.missing as f64 * self.of_missing();
        plan.cost as f64 + broken + self.of_spending(instance, plan, |_| 0)
    }

    /// Moves each price by `rate`, after one more step at which search stood at `plan`.
    pub fn adapt(&mut self, instance: &Instance, plan: &Plan, rate: f64) {
        let exceeded = instance.budgets.iter().zip(&plan.spent).map(|(budget, &spent)| spent > budget.limit);
        for ((price, &least), is_violated) in
            self.prices.iter_mut().zip(&self.least).zip(exceeded.chain([plan.missing > 0]))
        {
            *price = (*price * if is_violated { 1.0 + rate } else { 1.0 / (1.0 + rate) }).max(least).min(DEAREST);
        }
    }
}
