//! Safe bounds from any multipliers of a program over doubles, after Neumaier and Shcherbina.
//!
//! The rows are summed in floating point, with a bound on each rounding error. A column whose weight should cancel
//! keeps a residue of that size, which ruins the bound if the column has none itself. A *lenient* proof drops such
//! residues, and so is exact only for weights that differ in their eleventh digit.

use super::real_problem::{RealColumn, RealRow};
use crate::algorithms::interval::{Interval, sum_error, times};

/// A weight below this share of the terms that cancelled in it is a residue.
const RESIDUE: f64 = 1e-11;

#[derive(Clone, Copy, Debug)]
pub struct ProofTerm {
    pub column: usize,
    /// It holds the true weight.
    pub weight: Interval,
    is_residue: bool,
}

impl ProofTerm {
    /// Its least value, with the column in `range`.
    pub fn least(&self, range: Interval) -> f64 {
        let at = |end: f64| times(self.weight.low, end).min(times(self.weight.high, end));
        at(range.low).min(at(range.high))
    }
}

/// `constant + sum(weight * column)` is at most the cost or, without `with_cost`, at most zero.
#[derive(Clone, Debug)]
pub struct Proof {
    pub terms: Vec<ProofTerm>,
    /// The rows that went into it.
    pub rows: Vec<usize>,
    pub with_cost: bool,
    /// What the margins of its strict rows would add to the constant.
    pub margin: f64,
    constant: f64,
    /// The magnitudes that went into the constant.
    size: f64,
    error: f64,
}

/// The least value of a proof's sum under some bounds.
#[derive(Clone, Copy, Debug)]
pub struct Least {
    /// Rounded down.
    pub value: f64,
    /// The magnitudes of its terms, added up.
    pub size: f64,
}

/// A sum of products that knows whether it was ever rounded.
#[derive(Clone, Copy, Default)]
struct Total {
    sum: f64,
    size: f64,
    count: u32,
    is_rounded: bool,
}

impl Total {
    fn add(&mut self, a: f64, b: f64) {
        let (term, before) = (a * b, self.sum);
        (self.sum, self.size, self.count) = (before + term, self.size + term.abs(), self.count + 1);
        // A product is exact if the factors have no more than 53 significant bits between them.
        let zeros = |x: f64| x.to_bits().trailing_zeros().min(52);
        let is_exact = zeros(a) + zeros(b) >= 53 || zeros(a).max(zeros(b)) == 52;
        self.is_rounded |= !is_exact || self.sum - before != term || self.sum - term != before;
    }
}

impl Proof {
    /// A multiplier is positive where it takes a row's lower side.
    pub(super) fn new(
        columns: &[RealColumn],
        rows: &[RealRow],
        units: &[f64],
        multipliers: Vec<(usize, f64)>,
        with_cost: bool,
    ) -> Proof {
        let mut totals = vec![Total::default(); columns.len()];
        for (total, column) in totals.iter_mut().zip(columns).filter(|entry| with_cost && entry.1.cost != 0.0) {
            total.add(1.0, column.cost);
        }
        let (mut constant, mut error, mut margin, mut used) = (Total::default(), 0.0, 0.0, Vec::new());
        for (i, multiplier) in multipliers {
            let row = &rows[i];
            let side = if multiplier > 0.0 { row.sides.low } else { row.sides.high };
            if (multiplier * side).is_finite() {
                constant.add(multiplier, side);
                error += multiplier.abs() * row.error;
                margin += (-multiplier).max(0.0) * row.margin(units);
                row.terms.iter().for_each(|&(j, weight)| totals[j as usize].add(-multiplier, weight));
                used.push(i);
            }
        }
        let term = |(column, total): (usize, Total)| {
            let radius = sum_error(total.count as usize, total.size);
            let (weight, is_residue) =
                (Interval::new(-radius, radius).shifted(total.sum), total.sum.abs() <= RESIDUE * total.size);
            let is_gone = total.sum == 0.0 && !total.is_rounded;
            (total.count > 0 && !is_gone).then_some(ProofTerm { column, weight, is_residue })
        };
        let terms = totals.into_iter().enumerate().filter_map(term).collect();
        Proof { terms, rows: used, with_cost, margin, constant: constant.sum, size: constant.size, error }
    }

    /// The same without its residues.
    pub fn lenient(&self) -> Proof {
        Proof {
            terms: self.terms.iter().copied().filter(|term| !term.is_residue).collect(),
            rows: self.rows.clone(),
            ..*self
        }
    }

    pub fn least(&self, bounds: impl Fn(usize) -> Interval) -> Least {
        let (mut sum, mut size) = (self.constant, self.size);
        for term in &self.terms {
            let least = term.least(bounds(term.column));
            (sum, size) = (sum + least, size + least.abs());
        }
        let value = sum - self.error - sum_error(self.terms.len() + self.rows.len(), size);
        if value.is_finite() { Least { value, size } } else { Least { value: f64::NEG_INFINITY, size: 0.0 } }
    }
}
