//! Mixed-integer rounding cuts, from single rows and from rows of the tableau (Gomory's cuts).
//!
//! Floating point only proposes small integer multipliers and a divisor. The rows are summed with
//! their slacks into an exact equation over non-negative integers, and rounded in checked integers.

use super::{Constraint, Simplex};
use crate::model::gcd;

/// A tableau row is used only if its multipliers are fractions with at most this denominator.
const LARGEST_DENOMINATOR: i64 = 100_000;
const LARGEST_WEIGHT: i128 = 1 << 24;
/// The least distance from the point to a cut, and from a value to a whole number.
const LEAST_DEPTH: f64 = 1e-3;
/// How many tableau rows, and how many divisors of each single row, one round tries.
const TABLEAU_ROWS: usize = 60;
const DIVISORS: usize = 4;
/// A cut may have this many terms, and one more for every ten columns.
const SHORT_CUT: usize = 100;

/// The least `q` up to `most` for which `q * value` is nearly whole, by continued fractions.
fn denominator(value: f64, most: i64) -> Option<i64> {
    let (mut before, mut q, mut rest) = (0.0, 1.0, value - value.floor());
    while (q * value - (q * value).round()).abs() > 1e-7 {
        rest = 1.0 / rest;
        (before, q) = (q, rest.floor() * q + before);
        rest -= rest.floor();
        if q > most as f64 {
            return None;
        }
    }
    Some(q as i64)
}

struct Separator<'a> {
    rows: &'a [Constraint],
    ranges: &'a [(i64, i64)],
    point: Vec<f64>,
    /// Each row's value at `point`.
    activities: Vec<f64>,
    /// Sums by column, zero between uses, and the columns that may be nonzero.
    sums: Vec<i128>,
    touched: Vec<u32>,
    cuts: Vec<(f64, Constraint)>,
    work: usize,
}

impl Separator<'_> {
    fn add(&mut self, column: u32, weight: i128) -> Option<()> {
        let sum = &mut self.sums[column as usize];
        if *sum == 0 {
            self.touched.push(column);
        }
        *sum = sum.checked_add(weight)?;
        Some(())
    }

    fn add_row(&mut self, row: usize, multiplier: i128) -> Option<()> {
        let terms = &self.rows[row].terms;
        self.work += 12 * terms.len();
        terms.iter().try_for_each(|&(column, weight)| self.add(column, multiplier.checked_mul(weight.into())?))
    }

    fn take_sums(&mut self) -> Vec<(u32, i128)> {
        let sums = self.touched.drain(..).map(|column| (column, std::mem::take(&mut self.sums[column as usize])));
        sums.filter(|term| term.1 != 0).collect()
    }

    /// The side nearer to the point, as the `(sign, side)` of `row + sign * slack = side`.
    fn nearer_side(&self, row: usize) -> Option<(i128, i128)> {
        let Constraint { lower, upper, .. } = self.rows[row];
        let distance = |side: &(i128, i64)| (self.activities[row] - side.1 as f64).abs();
        let sides = lower.map(|side| (-1, side)).into_iter().chain(upper.map(|side| (1, side)));
        let (sign, side) = sides.min_by(|a, b| distance(a).total_cmp(&distance(b)))?;
        Some((if lower == upper { 0 } else { sign }, side.into()))
    }

    /// A column's bound nearer to the point, as the `(sign, bound)` of `column = bound + sign * distance`.
    fn nearer_bound(&self, column: u32) -> (i128, i128) {
        let ((lower, upper), value) = (self.ranges[column as usize], self.point[column as usize]);
        if value - lower as f64 <= upper as f64 - value { (1, lower.into()) } else { (-1, upper.into()) }
    }

    /// The terms and the upper side of the rounding, by `divisor`, of a combination of rows.
    fn round(&mut self, multipliers: &[(usize, i64)], divisor: i128) -> Option<(Vec<(u32, i128)>, i128)> {
        let mut right = 0i128;
        for &(row, multiplier) in multipliers {
            right = right.checked_add(self.nearer_side(row)?.1 * i128::from(multiplier))?;
            self.add_row(row, multiplier.into())?;
        }
        let terms = self.take_sums();
        for &(column, weight) in &terms {
            right = right.checked_sub(weight.checked_mul(self.nearer_bound(column).1)?)?;
        }
        // This function is superadditive and never falls, so it may be applied term by term.
        let remainder = Some(right.rem_euclid(divisor)).filter(|&remainder| remainder > 0)?;
        let rounded = |weight: i128| {
            let steps = weight.div_euclid(divisor).checked_mul(divisor - remainder)?;
            steps.checked_add((weight.rem_euclid(divisor) - remainder).max(0))
        };
        let mut limit = rounded(right)?;
        for (column, weight) in terms {
            let (sign, bound) = self.nearer_bound(column);
            if self.ranges[column as usize].0 < self.ranges[column as usize].1 {
                let weight = rounded(weight.checked_mul(sign)?)?.checked_mul(sign)?;
                limit = limit.checked_add(weight.checked_mul(bound)?)?;
                self.add(column, weight)?;
            }
        }
        for &(row, multiplier) in multipliers {
            let (sign, side) = self.nearer_side(row)?;
            let weight = rounded(i128::from(multiplier) * sign)?.checked_mul(-sign)?;
            if weight != 0 {
                limit = limit.checked_add(weight.checked_mul(side)?)?;
                self.add_row(row, weight)?;
            }
        }
        Some((self.take_sums(), limit))
    }

    /// The cut and its depth, if it is sparse, has small weights and cuts off the point.
    fn cut(&mut self, multipliers: &[(usize, i64)], divisor: i64) -> Option<(f64, Constraint)> {
        self.take_sums();
        let (mut terms, mut limit) = self.round(multipliers, divisor.into())?;
        self.work += 30 * terms.len();
        for &(column, weight) in &terms {
            let (lower, upper) = self.ranges[column as usize];
            if lower == upper {
                limit = limit.checked_sub(weight.checked_mul(lower.into())?)?;
            }
        }
        terms.retain(|term| self.ranges[term.0 as usize].0 < self.ranges[term.0 as usize].1);
        let is_tame = |term: &(u32, i128)| (-LARGEST_WEIGHT..=LARGEST_WEIGHT).contains(&term.1);
        if terms.is_empty() || terms.len() > SHORT_CUT + self.point.len() / 10 || !terms.iter().all(is_tame) {
            return None;
        }
        let common = terms.iter().fold(0, |common, term| gcd(common, term.1 as i64));
        let mut terms: Vec<(u32, i64)> = terms.iter().map(|term| (term.0, term.1 as i64 / common)).collect();
        terms.sort_unstable();
        let limit = i64::try_from(limit.div_euclid(common.into())).ok()?;
        let cut = Constraint { terms, lower: None, upper: Some(limit) };
        Some((cut.depth(&self.point), cut)).filter(|cut| cut.0 > LEAST_DEPTH)
    }

    /// Tries each tight row, divided by the weights of its columns that are off their bounds.
    fn cut_single_rows(&mut self) {
        for (row, constraint) in self.rows.iter().enumerate() {
            if self.nearer_side(row).is_none_or(|side| (self.activities[row] - side.1 as f64).abs() > LEAST_DEPTH) {
                continue;
            }
            let is_inside = |j: u32| (self.point[j as usize] - self.nearer_bound(j).1 as f64).abs() > LEAST_DEPTH;
            let inside = constraint.terms.iter().filter(|term| term.1.unsigned_abs() > 1 && is_inside(term.0));
            let divisors: Vec<i64> = inside.map(|term| term.1.saturating_abs()).take(DIVISORS).collect();
            let cuts = divisors.into_iter().filter_map(|divisor| self.cut(&[(row, 1)], divisor));
            let deepest = cuts.max_by(|a, b| a.0.total_cmp(&b.0));
            self.cuts.extend(deepest);
        }
    }

    fn cut_tableau_row(&mut self, multipliers: &[f64]) -> Option<(f64, Constraint)> {
        let mut divisor = 1;
        for &multiplier in multipliers.iter().filter(|&&multiplier| multiplier != 0.0) {
            divisor *= denominator(multiplier * divisor as f64, LARGEST_DENOMINATOR / divisor)?;
        }
        // Whole multiples of a row round to themselves, so only the remainders matter.
        let scaled = multipliers.iter().map(|multiplier| (multiplier * divisor as f64).round() as i64 % divisor);
        self.cut(&scaled.enumerate().filter(|entry| entry.1 != 0).collect::<Vec<_>>(), divisor)
    }
}

impl Simplex {
    /// Rows that cut off the last solve's point, deepest first. They hold at every integer point
    /// that satisfies the rows and lies within `ranges`, which has the bounds of each column.
    pub fn cuts(&mut self, ranges: &[(i64, i64)]) -> Vec<Constraint> {
        let point: Vec<f64> = (0..ranges.len()).map(|column| self.value(column)).collect();
        let distance = |column: usize| (point[column] - point[column].round()).abs();
        let mut fractional: Vec<usize> = (0..point.len()).filter(|&column| distance(column) > LEAST_DEPTH).collect();
        fractional.sort_by(|&a, &b| distance(b).total_cmp(&distance(a)));
        fractional.truncate(TABLEAU_ROWS);
        let tableau: Vec<Vec<f64>> = fractional.into_iter().filter_map(|column| self.tableau_row(column)).collect();
        let rows = self.rows();
        let activities = rows.iter().map(|row| row.activity(&point)).collect();
        let (sums, work) = (vec![0; point.len()], 4 * self.matrix.entry_count() + 6 * tableau.len() * rows.len());
        let mut separator = Separator { rows, ranges, point, activities, sums, touched: vec![], cuts: vec![], work };
        separator.cut_single_rows();
        for multipliers in tableau {
            let cut = separator.cut_tableau_row(&multipliers);
            separator.cuts.extend(cut);
        }
        let Separator { mut cuts, work, .. } = separator;
        self.work += work;
        cuts.sort_by(|a, b| b.0.total_cmp(&a.0).then_with(|| a.1.terms.cmp(&b.1.terms)));
        cuts.dedup();
        cuts.into_iter().map(|cut| cut.1).collect()
    }
}
