//! The linear relaxation, kept in one simplex that is warm-started from node to node.

use super::{Instance, State, Status};
use crate::algorithms::lp::{self, Column, Constraint, Simplex};

/// The pivots between two looks at the work done.
const BATCH: usize = 50;

pub struct Linear {
    simplex: Simplex,
    /// The label and cost of each column.
    sets: Vec<(usize, f64)>,
    /// The ascending labels of the rows.
    rows: Vec<usize>,
}

impl Linear {
    /// `root` must hold every row and set of the instances to come. Row labels must ascend.
    pub fn new(root: &Instance) -> Linear {
        let columns = root.costs.iter().map(|&cost| Column { cost: cost as i64, lower: 0, upper: 1 }).collect();
        let terms = |row| root.holders.of(row).map(|set| (set as u32, 1)).collect();
        let rows = (0..root.rows()).map(|row| Constraint { terms: terms(row), lower: Some(1), upper: None }).collect();
        Linear {
            simplex: Simplex::new(columns, rows),
            sets: root.set_labels.iter().copied().zip(root.costs.iter().copied()).collect(),
            rows: root.row_labels.clone(),
        }
    }

    /// Prices the rows of `instance`, which is what `state` leaves to cover. It stops once their bound
    /// passes `enough`, or after about `effort` units of work. Returns the work done.
    pub fn solve(
        &mut self,
        instance: &Instance,
        state: &impl State,
        enough: f64,
        effort: usize,
        prices: &mut Vec<f64>,
    ) -> usize {
        let mut cutoff = enough + 1e-4;
        for (column, &(label, cost)) in self.sets.iter().enumerate() {
            let status = state.status(label);
            self.simplex.set_bounds(column, (status == Status::In).into(), (status != Status::Out).into());
            cutoff += if status == Status::In { cost } else { 0.0 };
        }
        let mut work = 2 * self.sets.len();
        loop {
            let status = self.simplex.solve(BATCH, cutoff);
            work += self.simplex.take_work() + 1;
            if status != lp::Status::Unfinished || work > effort {
                break;
            }
        }
        let price = |label| self.rows.binary_search(label).map_or(0.0, |row| self.simplex.multiplier(row).max(0.0));
        prices.clear();
        prices.extend(instance.row_labels.iter().map(price));
        work
    }

    /// The label, cost and value of each set at the last point.
    pub fn values(&self) -> impl Iterator<Item = (usize, f64, f64)> + '_ {
        self.sets.iter().enumerate().map(|(column, &(label, cost))| (label, cost, self.simplex.value(column)))
    }
}
