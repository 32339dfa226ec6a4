//! The columns and rows of a linear program over doubles, and their scaling.

use crate::algorithms::interval::Interval;

/// The room that the simplex leaves in a strict row, in scaled units. It is well above its tolerance.
const MARGIN: f64 = 1e-7;

#[derive(Clone, Copy, Debug)]
pub struct RealColumn {
    pub cost: f64,
    /// The widest that it will ever be.
    pub range: Interval,
    pub is_integer: bool,
}

/// `sum(weight * column)` lies in `sides`.
#[derive(Clone, Debug)]
pub struct RealRow {
    /// `(column, weight)`, on distinct columns.
    pub terms: Vec<(u32, f64)>,
    pub sides: Interval,
    /// How far rounding may have moved the sides.
    pub error: f64,
    /// Whether the sum stays below the upper side.
    pub is_strict: bool,
}

impl RealRow {
    pub fn new(terms: impl IntoIterator<Item = (u32, f64)>, sides: Interval) -> RealRow {
        let mut terms: Vec<(u32, f64)> = terms.into_iter().collect();
        terms.sort_by_key(|term| term.0);
        terms.dedup_by(|next, kept| {
            kept.1 += if next.0 == kept.0 { next.1 } else { 0.0 };
            next.0 == kept.0
        });
        terms.retain(|term| term.1 != 0.0);
        RealRow { terms, sides, error: 0.0, is_strict: false }
    }

    pub fn activity(&self, point: &[f64]) -> f64 {
        self.terms.iter().map(|&(j, weight)| weight * point[j as usize]).sum()
    }

    /// A power of two near the geometric middle of its terms, with each column at one unit.
    pub fn unit(&self, units: &[f64]) -> f64 {
        let sizes = Interval::around(self.terms.iter().map(|&(j, weight)| weight.abs() * units[j as usize]));
        if sizes.is_empty() {
            1.0
        } else {
            f64::from_bits((sizes.low.sqrt() * sizes.high.sqrt()).to_bits() >> 52 << 52)
        }
    }

    /// How far below its upper side the simplex keeps it.
    pub fn margin(&self, units: &[f64]) -> f64 {
        if self.is_strict { MARGIN * self.unit(units).max(1e-3 * self.sides.high.abs()) } else { 0.0 }
    }
}

/// A typical magnitude for each column, by geometric scaling. The sides and the small integers set the overall size.
pub fn typical_units(columns: &[RealColumn], rows: &[RealRow]) -> Vec<f64> {
    let cap = |column: &RealColumn| Some(column.range.magnitude()).filter(|&most| most > 0.0).map_or(0.0, f64::log2);
    let caps: Vec<f64> = columns.iter().map(cap).collect();
    let mut logs: Vec<f64> = caps.iter().map(|&cap| if cap.is_finite() { cap.min(0.0) } else { 0.0 }).collect();
    let weights: Vec<Vec<f64>> =
        rows.iter().map(|row| row.terms.iter().map(|term| term.1.abs().log2()).collect()).collect();
    // In the first passes a column with no unit yet takes one from the rows that have a size.
    let is_anchor = |j: usize| columns[j].range.is_point() || (columns[j].is_integer && caps[j] < 10.0);
    let mut is_known: Vec<bool> = (0..columns.len()).map(is_anchor).collect();
    (0..columns.len()).filter(|&j| columns[j].range.is_point()).for_each(|j| logs[j] = caps[j]);
    for pass in 0..8 {
        let mut sums = vec![(0.0, 0.0); columns.len()];
        for (row, weights) in rows.iter().zip(&weights) {
            let terms = || row.terms.iter().map(|term| term.0 as usize).zip(weights);
            let side = [row.sides.low, row.sides.high].into_iter().find(|side| side.is_normal());
            let known = terms().filter(|&(j, _)| is_known[j] && columns[j].range.magnitude() > 0.0);
            let sizes = known.map(|(j, weight)| weight + logs[j]).chain(side.map(|side| side.abs().log2()));
            let (total, count) = sizes.fold((0.0, 0.0), |(total, count), size| (total + size, count + 1.0));
            for (j, weight) in terms().filter(|_| count > 0.0) {
                sums[j] = (sums[j].0 + total / count - weight, sums[j].1 + 1.0);
            }
        }
        for (j, &(total, count)) in sums.iter().enumerate().filter(|&(j, _)| !is_anchor(j)) {
            if count > 0.0 {
                (logs[j], is_known[j]) = ((total / count).min(caps[j]), true);
            } else if pass == 3 && caps[j].is_finite() {
                (logs[j], is_known[j]) = (caps[j], true);
            }
        }
    }
    logs.into_iter().map(|log| log.round().exp2()).collect()
}
