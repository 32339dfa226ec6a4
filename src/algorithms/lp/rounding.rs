//! Mixed-integer rounding of a combination of rows.
//!
//! Floating point only proposes small integer multipliers and a divisor. The rows are summed with
//! their slacks into an exact equation over non-negative integers, and rounded in checked integers.

use super::problem::{Constraint, Range};

/// Multipliers are used only if they are fractions with at most this denominator.
const LARGEST_DENOMINATOR: i64 = 100_000;
const LARGEST_WEIGHT: i128 = 1 << 24;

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

/// Makes cuts that hold at every integer point that satisfies `rows` and lies within `ranges`.
pub struct Rounding<'a> {
    rows: &'a [Constraint],
    ranges: &'a [Range],
    point: &'a [f64],
    /// Each row's value at `point`.
    activities: Vec<f64>,
    /// Sums by column, zero between uses, and the columns that may be nonzero.
    sums: Vec<i128>,
    touched: Vec<u32>,
    longest: usize,
    pub work: usize,
}

impl<'a> Rounding<'a> {
    /// No cut gets more terms than `longest`.
    pub fn new(rows: &'a [Constraint], ranges: &'a [Range], point: &'a [f64], longest: usize) -> Rounding<'a> {
        let activities = rows.iter().map(|row| row.activity(point)).collect();
        let work = point.len() + rows.iter().map(|row| 2 * row.terms.len()).sum::<usize>();
        Rounding { rows, ranges, point, activities, sums: vec![0; point.len()], touched: Vec::new(), longest, work }
    }

    /// How far the point is from the nearer side of a row.
    pub fn slack(&self, row: usize) -> f64 {
        self.nearer_side(row).map_or(f64::INFINITY, |side| (self.activities[row] - side.1 as f64).abs())
    }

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
    pub(super) fn nearer_side(&self, row: usize) -> Option<(i128, i128)> {
        let Constraint { lower, upper, .. } = self.rows[row];
        let distance = |side: &(i128, i64)| (self.activities[row] - side.1 as f64).abs();
        let sides = lower.map(|side| (-1, side)).into_iter().chain(upper.map(|side| (1, side)));
        let (sign, side) = sides.min_by(|a, b| distance(a).total_cmp(&distance(b)))?;
        Some((if lower == upper { 0 } else { sign }, side.into()))
    }

    /// A column's bound nearer to the point, as the `(sign, bound)` of `column = bound + sign * distance`.
    pub(super) fn nearer_bound(&self, column: u32) -> (i128, i128) {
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

    /// The rounding of `(row, multiplier)` pairs by `divisor`, if it is sparse and has small weights.
    pub fn cut(&mut self, multipliers: &[(usize, i64)], divisor: i64) -> Option<Constraint> {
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
        if terms.is_empty() || terms.len() > self.longest || !terms.iter().all(is_tame) {
            return None;
        }
        let terms = terms.iter().map(|term| (term.0, term.1 as i64)).collect();
        Some(Constraint { terms, lower: None, upper: Some(i64::try_from(limit).ok()?) })
    }

    /// The rounding of a combination with a fractional multiplier for each row.
    pub fn cut_fractions(&mut self, multipliers: &[f64]) -> Option<Constraint> {
        self.work += 6 * multipliers.len();
        let mut divisor = 1;
        for &multiplier in multipliers.iter().filter(|&&multiplier| multiplier != 0.0) {
            divisor *= denominator(multiplier * divisor as f64, LARGEST_DENOMINATOR / divisor)?;
        }
        // Whole multiples of a row round to themselves, so only the remainders matter.
        let scaled = multipliers.iter().map(|multiplier| (multiplier * divisor as f64).round() as i64 % divisor);
        self.cut(&scaled.enumerate().filter(|entry| entry.1 != 0).collect::<Vec<_>>(), divisor)
    }
}
