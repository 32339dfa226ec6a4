//! The bound of a node in the search for a cover. Floating point proposes prices, and the bound is worked out in integers.

use super::Instance;
use super::primal_dual::{Effort, Iterate, Limit};
use crate::algorithms::knapsacks::{Knapsack, Knapsacks};
use crate::parameters::Parameters;

/// With limits, a row may be worth this many times the dearest set.
const HEADROOM: i64 = 64;

/// In scaled units.
pub struct NodeBound {
    pub bound: i64,
    pub prices: Vec<i64>,
    pub reduced: Vec<i64>,
}

/// Fractions, prices and tolls, each with its label.
pub type Start = [Vec<(usize, f32)>; 3];

pub struct Pricer {
    /// The latest fractions, prices and tolls, by label.
    latest: [Vec<f32>; 3],
    /// Costs and prices are multiplied by this.
    pub scale: i64,
    highest_price: i64,
}

impl Pricer {
    /// `None` if the costs are too large for exact bounds.
    pub fn new(instance: &Instance, limits: &Knapsacks) -> Option<Pricer> {
        let dearest =
            instance.costs.iter().copied().fold(1.0, f64::max) * if limits.is_empty() { 1 } else { HEADROOM } as f64;
        let most =
            dearest * (instance.size() + 2 * limits.rows.iter().map(|row| row.sizes.len()).sum::<usize>() + 1) as f64;
        let by_label = |labels: &[usize]| vec![0.0; labels.iter().max().map_or(0, |&last| last + 1)];
        let latest = [by_label(&instance.set_labels), by_label(&instance.row_labels), vec![0.0; limits.rows.len()]];
        let scale = ((1 << 60) / most as i64).min(1 << 24);
        (most < (1i64 << 52) as f64).then(|| Pricer { latest, scale, highest_price: dearest as i64 * scale })
    }

    /// What the next node would start from if it were this one again.
    pub fn start_of(&self, instance: &Instance, limits: &[(usize, Knapsack)]) -> Start {
        let limits: Vec<usize> = limits.iter().map(|limit| limit.0).collect();
        let labels = [&instance.set_labels, &instance.row_labels, &limits];
        std::array::from_fn(|kind| labels[kind].iter().map(|&label| (label, self.latest[kind][label])).collect())
    }

    pub fn restore(&mut self, start: Start) {
        for (start, latest) in start.into_iter().zip(&mut self.latest) {
            start.into_iter().for_each(|(label, value)| latest[label] = value);
        }
    }

    /// `limits` are labelled, and on the sets of `instance`. It need not go on once the bound passes `enough`.
    pub fn relax(
        &mut self,
        (instance, limits): (&Instance, &[(usize, Knapsack)]),
        enough: i64,
        is_root: bool,
        parameters: &Parameters,
        work: &mut usize,
    ) -> Iterate {
        let [fractions, prices, tolls] = &mut self.latest;
        let limit = |(label, knapsack): &(usize, Knapsack)| {
            let unit = largest_size(knapsack) as f32;
            let sizes = knapsack.sizes.iter().map(|&(set, size)| (set, size as f32 / unit)).collect();
            Limit { sizes, room: knapsack.capacity as f32 / unit, toll: tolls[*label] * unit }
        };
        let mut point = Iterate {
            fractions: instance.set_labels.iter().map(|&label| fractions[label]).collect(),
            prices: instance.row_labels.iter().map(|&label| prices[label]).collect(),
            limits: limits.iter().map(limit).collect(),
        };
        let (rounds, steps) = match is_root {
            true => (parameters.cover_root_rounds, parameters.cover_root_round_steps),
            false => (parameters.cover_rounds, parameters.cover_round_steps),
        };
        let is_wide = instance.sets() > 4 * parameters.cover_core_sets * instance.rows();
        *work +=
            point.solve(instance, enough as f64, Effort { rounds, steps, is_patient: is_root, is_wide }, parameters);
        instance.set_labels.iter().zip(&point.fractions).for_each(|(&label, &x)| fractions[label] = x);
        instance.row_labels.iter().zip(&point.prices).for_each(|(&label, &price)| prices[label] = price);
        for ((label, knapsack), limit) in limits.iter().zip(&point.limits) {
            tolls[*label] = limit.toll / largest_size(knapsack) as f32;
        }
        point
    }

    /// The bound of the latest prices. Any floats give a valid one. Each limit must bind.
    pub fn certify(&self, instance: &Instance, limits: &[(usize, Knapsack)]) -> NodeBound {
        let scaled = |price: f32, most: i64| ((f64::from(price) * self.scale as f64) as i64).clamp(0, most);
        let prices: Vec<i64> =
            instance.row_labels.iter().map(|&row| scaled(self.latest[1][row], self.highest_price)).collect();
        let paid = |set: usize| instance.members.of(set).map(|row| prices[row]).sum::<i64>();
        let mut reduced: Vec<i64> =
            (0..instance.sets()).map(|set| instance.costs[set] as i64 * self.scale - paid(set)).collect();
        let mut bound: i64 = prices.iter().sum();
        for (label, knapsack) in limits {
            let toll = scaled(self.latest[2][*label], self.highest_price / largest_size(knapsack));
            knapsack.sizes.iter().for_each(|&(set, size)| reduced[set] += toll * size);
            bound -= toll * knapsack.capacity;
        }
        NodeBound { bound: bound + reduced.iter().map(|&cost| cost.min(0)).sum::<i64>(), prices, reduced }
    }

    pub fn rounded_up(&self, scaled: i64) -> i64 {
        (scaled.max(0) + self.scale - 1) / self.scale
    }
}

fn largest_size(knapsack: &Knapsack) -> i64 {
    knapsack.sizes.iter().map(|&(_, size)| size).fold(1, i64::max)
}
