//! Exact consequences of the rows, from multipliers that may be arbitrarily inexact.
//!
//! The multipliers are scaled and rounded to integers, and the rows are summed with them in checked
//! 128-bit arithmetic. Bounds, reduced-cost fixing and explanations all read that one sum.
//!
//! Bounds are passed as a function from a signed column to its lower bound. They must lie within
//! the column's widest, and then nothing here can overflow.

use std::ops::Neg;

use super::problem::{Column, Constraint};
use crate::algorithms::slack::{Premise, relax_reason};

/// The size of the largest multiplier once scaled, unless `LARGEST_SCALE` is reached first.
const LARGEST_MULTIPLIER: f64 = (1u64 << 50) as f64;
const LARGEST_SCALE: f64 = (1u64 << 40) as f64;
/// A sum that can reach this magnitude is given up.
const LARGEST_REACH: u128 = 1 << 120;

/// A column or its negation.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Signed {
    pub column: u32,
    pub is_negated: bool,
}

impl Neg for Signed {
    type Output = Signed;
    fn neg(self) -> Signed {
        Signed { is_negated: !self.is_negated, ..self }
    }
}

/// What a certificate is asked to explain. Here `cost` is `sum(cost * column)`.
#[derive(Clone, Copy, Debug)]
pub enum Claim {
    /// `cost > limit`. For a Farkas certificate, that there is no point at all.
    CostAbove(i64),
    /// `column >= bound`, provided that `cost <= cost_limit`.
    AtLeast { column: Signed, bound: i64, cost_limit: i64 },
}

/// `constant + sum(weight * column) <= scale * cost`, at every point that satisfies the rows.
/// The default proves nothing.
#[derive(Clone, Debug, Default)]
pub struct Certificate {
    /// Zero if it comes from a Farkas ray.
    scale: i64,
    constant: i128,
    /// With positive weights, on distinct columns.
    terms: Vec<(i128, Signed)>,
}

impl Certificate {
    pub fn term_count(&self) -> usize {
        self.terms.len()
    }

    /// Whether its conclusions depend on the limit on the cost.
    pub fn involves_cost(&self) -> bool {
        self.scale != 0
    }

    /// The columns whose reduced costs are negative by more than rounding explains, each with the size of it.
    pub(super) fn attractive(&self) -> impl Iterator<Item = (u32, f64)> {
        let noise = if self.scale == 0 { LARGEST_MULTIPLIER * 1e-9 } else { self.scale as f64 * 1e-6 } as i128;
        let negative = self.terms.iter().filter(move |term| term.1.is_negated && term.0 > noise);
        negative.map(|term| (term.1.column, term.0 as f64))
    }

    /// The least value of the left side.
    fn least(&self, lower: impl Fn(Signed) -> i64) -> i128 {
        self.terms.iter().fold(self.constant, |sum, &(weight, column)| sum + weight * i128::from(lower(column)))
    }

    /// A lower bound on the cost within the bounds. `i128::MAX` means that there is no point, and
    /// `i128::MIN` that nothing is proved.
    pub fn bound(&self, lower: impl Fn(Signed) -> i64) -> i128 {
        match (self.least(lower), self.scale) {
            (1.., 0) => i128::MAX,
            (_, 0) => i128::MIN,
            (least, scale) => -(-least).div_euclid(scale.into()),
        }
    }

    /// The same before it is rounded up, and only as an estimate.
    pub fn fractional_bound(&self, lower: impl Fn(Signed) -> i64) -> f64 {
        match (self.least(lower), self.scale) {
            (least, 0) => {
                if least > 0 {
                    f64::MAX
                } else {
                    f64::MIN
                }
            }
            (least, scale) => least as f64 / scale as f64,
        }
    }

    /// Reduced-cost fixing: appends each `column >= bound` that is new and follows from
    /// `cost <= cost_limit`. Appends nothing if `bound` already exceeds the limit.
    pub fn tighten(&self, cost_limit: i64, lower: impl Fn(Signed) -> i64, out: &mut Vec<(Signed, i64)>) {
        let slack = i128::from(self.scale) * i128::from(cost_limit) - self.least(&lower);
        if slack < 0 {
            return;
        }
        for &(weight, column) in &self.terms {
            let (least, most) = (lower(column), -lower(-column));
            if weight * (i128::from(most) - i128::from(least)) > slack {
                out.push((-column, -(i128::from(least) + slack / weight) as i64));
            }
        }
    }

    /// Reports bounds `column >= bound` that hold in `lower` and, with `root` and the rows, imply
    /// `claim`, which must follow from `lower`. What the claim has to spare drops the bounds that
    /// add least, and then weakens the rest.
    pub fn explain(
        &self,
        claim: Claim,
        lower: impl Fn(Signed) -> i64,
        root: impl Fn(Signed) -> i64,
        mut report: impl FnMut(Signed, i64),
    ) {
        let (cost_limit, denied) = match claim {
            Claim::CostAbove(limit) => (limit, None),
            Claim::AtLeast { column, bound, cost_limit } => (cost_limit, Some((-column, 1 - bound))),
        };
        let mut spare = self.constant - i128::from(self.scale) * i128::from(cost_limit) - 1;
        let mut premises = Vec::new();
        for (k, &(weight, column)) in self.terms.iter().enumerate() {
            if let Some((_, bound)) = denied.filter(|denied| denied.0 == column) {
                spare += weight * i128::from(bound);
                continue;
            }
            let (bound, widest) = (lower(column), root(column));
            spare += weight * i128::from(bound);
            if bound > widest {
                let loss = weight * (i128::from(bound) - i128::from(widest));
                premises.push(Premise { loss, item: (k as u32, bound), weight });
            }
        }
        relax_reason(&mut premises, spare, |(k, bound), steps| report(self.terms[k as usize].1, bound - steps as i64));
    }
}

/// The buffer in which rows are summed.
#[derive(Clone, Default)]
pub(super) struct Combiner {
    weights: Vec<i128>,
}

impl Combiner {
    /// The certificate of duals, or of a ray if not `with_cost`. Only the `live` columns have costs or terms.
    pub fn combine(
        &mut self,
        columns: &[Column],
        live: &[u32],
        rows: &[Constraint],
        multipliers: &[f64],
        with_cost: bool,
        work: &mut usize,
    ) -> Certificate {
        let largest = multipliers.iter().fold(f64::MIN_POSITIVE, |largest, next| next.abs().max(largest));
        let mut factor = LARGEST_MULTIPLIER / largest;
        if with_cost {
            factor = factor.clamp(1.0, LARGEST_SCALE).floor();
        }
        *work += 2 * rows.len() + 4 * live.len();
        let rounded = rows.iter().zip(multipliers.iter().map(|multiplier| (multiplier * factor) as i64));
        let used = rounded.filter(|entry| entry.1 != 0).inspect(|entry| *work += 2 * entry.0.terms.len());
        self.sum(columns, live, used, if with_cost { factor as i64 } else { 0 }).unwrap_or_default()
    }

    fn sum<'a>(
        &mut self,
        columns: &[Column],
        live: &[u32],
        rows: impl Iterator<Item = (&'a Constraint, i64)>,
        scale: i64,
    ) -> Option<Certificate> {
        self.weights.resize(columns.len(), 0);
        for &column in live {
            self.weights[column as usize] = i128::from(scale) * i128::from(columns[column as usize].cost);
        }
        let mut constant = 0i128;
        for (row, multiplier) in rows {
            let Some(side) = (if multiplier > 0 { row.lower } else { row.upper }) else { continue };
            constant = constant.checked_add(i128::from(multiplier) * i128::from(side))?;
            for &(column, weight) in &row.terms {
                let sum = &mut self.weights[column as usize];
                *sum = sum.checked_sub(i128::from(multiplier) * i128::from(weight))?;
            }
        }
        let (mut terms, mut reach) = (Vec::with_capacity(live.len()), constant.unsigned_abs());
        for &column in live.iter().filter(|&&column| self.weights[column as usize] != 0) {
            let (weight, range) = (self.weights[column as usize], columns[column as usize]);
            let magnitude = u128::from(range.lower.unsigned_abs().max(range.upper.unsigned_abs())) + 1;
            reach = reach.checked_add(weight.unsigned_abs().checked_mul(magnitude)?)?;
            terms.push((weight.checked_abs()?, Signed { column, is_negated: weight < 0 }));
        }
        (reach < LARGEST_REACH).then_some(Certificate { scale, constant, terms })
    }
}
