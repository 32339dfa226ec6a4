//! A linear program over doubles, of any scale and with columns that need no bounds.
//!
//! The simplex sees it scaled and boxed. That only affects what it proposes: a [`Proof`] is made from the
//! rows and bounds as they were given.

use super::problem::{Column, Constraint};
use super::proof::Proof;
use super::real_problem::{RealColumn, RealRow};
use super::simplex::Status;
use super::state::Simplex;
use crate::algorithms::interval::Interval;

/// A column that reaches this many units below zero and above it is split there, so that it rests at zero.
const SPLIT_REACH: f64 = 1e3;
/// A scaled multiplier below this share of the greatest is noise.
const LEAST_MULTIPLIER: f64 = 1e-13;
const NO_TWIN: u32 = u32::MAX;

/// What a [`RealLp`] minimises.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Aim {
    Cost,
    /// The sum of the columns' magnitudes, each in its unit.
    Distance,
}

pub struct RealLp {
    pub columns: Vec<RealColumn>,
    pub rows: Vec<RealRow>,
    pub units: Vec<f64>,
    /// The present bounds.
    pub bounds: Vec<Interval>,
    /// The last solve's point.
    pub values: Vec<f64>,
    simplex: Simplex,
    /// The simplex's column that stands for the negative part of each column.
    twins: Vec<u32>,
    /// How many units a column may go towards an end that is further away, or missing.
    reach: f64,
    /// The multiples of equations that were taken off the costs, and the constant that this left.
    substituted: Vec<(usize, f64)>,
    offset: f64,
    status: Status,
    is_perturbed: bool,
    pub(super) work: usize,
}

/// Replaces each column that only adds up costs by the terms of its equation. Otherwise nearly all costs would be
/// zero, and the dual simplex would have nothing to go by.
fn substitute_totals(columns: &[RealColumn], rows: &[RealRow], costs: &mut [f64]) -> Vec<(usize, f64)> {
    let mut occurrences = vec![Vec::new(); columns.len()];
    for (i, row) in rows.iter().enumerate() {
        row.terms.iter().for_each(|&(j, weight)| occurrences[j as usize].push((i, weight)));
    }
    let mut pending: Vec<usize> = (0..columns.len()).filter(|&j| costs[j] != 0.0).collect();
    let (mut substituted, mut is_used) = (Vec::new(), vec![false; rows.len()]);
    while let Some(j) = pending.pop() {
        let unused = || occurrences[j].iter().filter(|entry| !is_used[entry.0]);
        let equation =
            unused().filter(|entry| rows[entry.0].sides.is_point()).max_by_key(|entry| rows[entry.0].terms.len());
        let is_total = costs[j] != 0.0 && (substituted.is_empty() || unused().count() == 1);
        if let Some(&(i, weight)) = equation.filter(|_| is_total) {
            let multiplier = costs[j] / weight;
            rows[i].terms.iter().for_each(|&(k, weight)| costs[k as usize] -= multiplier * weight);
            (costs[j], is_used[i]) = (0.0, true);
            pending.extend(rows[i].terms.iter().map(|term| term.0 as usize));
            substituted.push((i, multiplier));
        }
    }
    substituted
}

impl RealLp {
    pub fn new(columns: Vec<RealColumn>, rows: Vec<RealRow>, units: Vec<f64>, reach: f64, aim: Aim) -> RealLp {
        let mut costs: Vec<f64> = columns.iter().map(|column| column.cost).collect();
        let substituted = if aim == Aim::Cost { substitute_totals(&columns, &rows, &mut costs) } else { Vec::new() };
        let mut lp = RealLp {
            bounds: columns.iter().map(|column| column.range).collect(),
            values: vec![0.0; columns.len()],
            twins: vec![NO_TWIN; columns.len()],
            offset: substituted.iter().map(|&(i, multiplier)| multiplier * rows[i].sides.low).sum(),
            work: 30 * rows.iter().map(|row| row.terms.len()).sum::<usize>(),
            rows: Vec::new(),
            simplex: Simplex::default(),
            status: Status::Unfinished,
            is_perturbed: true,
            columns,
            units,
            reach,
            substituted,
        };
        let (mut parts, mut twins) = (Vec::new(), Vec::new());
        for (j, cost) in costs.into_iter().enumerate() {
            let (range, unit) = (lp.columns[j].range, lp.units[j]);
            let inner = (-range.low).min(range.high) / unit;
            if inner > if aim == Aim::Distance { 0.0 } else { SPLIT_REACH } {
                lp.twins[j] = (lp.columns.len() + twins.len()) as u32;
            }
            let [part, twin] = lp.boxed(j, range);
            let [cost, twin_cost] = match aim {
                Aim::Cost => [cost * unit, -cost * unit],
                Aim::Distance => [if part.high > 0.0 { 1.0 } else { -1.0 }, 1.0],
            };
            let cost = if range.is_point() && aim == Aim::Distance { 0.0 } else { cost };
            parts.push(Column { cost, lower: part.low, upper: part.high });
            twins.extend((lp.twins[j] != NO_TWIN).then_some(Column {
                cost: twin_cost,
                lower: twin.low,
                upper: twin.high,
            }));
        }
        lp.simplex = Simplex::scaled([parts, twins].concat());
        lp.add_rows(rows);
        lp
    }

    /// The scaled and finite bounds of a column's own part, and of its twin.
    fn boxed(&self, j: usize, range: Interval) -> [Interval; 2] {
        let (low, high) = (range.low / self.units[j], range.high / self.units[j]);
        let (low, high) = (low.max(high.min(0.0) - self.reach), high.min(low.max(0.0) + self.reach));
        let negative = Interval::new((-high).max(0.0), (-low).max(0.0));
        [
            if self.twins[j] == NO_TWIN {
                Interval::new(low, high)
            } else {
                Interval::new(low.max(0.0), high.max(0.0))
            },
            negative,
        ]
    }

    pub fn add_rows(&mut self, rows: Vec<RealRow>) {
        let scaled = |row: &RealRow| {
            let unit = row.unit(&self.units);
            let mut terms = Vec::with_capacity(row.terms.len());
            for &(j, weight) in &row.terms {
                let (weight, twin) = (weight * self.units[j as usize] / unit, self.twins[j as usize]);
                terms.push((j, weight));
                terms.extend((twin != NO_TWIN).then_some((twin, -weight)));
            }
            let side = |side: f64| Some(side / unit).filter(|side| side.is_finite());
            Constraint { terms, lower: side(row.sides.low), upper: side(row.sides.high - row.margin(&self.units)) }
        };
        let scaled: Vec<Constraint<f64>> = rows.iter().map(scaled).collect();
        self.simplex.add_rows(scaled);
        self.rows.extend(rows);
    }

    /// Removes the rows from `first` on that do not hold the point in place.
    pub fn remove_slack_rows(&mut self, first: usize) {
        let is_unwanted: Vec<bool> = (0..self.rows.len()).map(|i| i >= first && !self.simplex.is_binding(i)).collect();
        self.simplex.remove_rows(&is_unwanted);
        let mut is_unwanted = is_unwanted.into_iter();
        self.rows.retain(|_| is_unwanted.next() == Some(false));
    }

    pub fn set_bounds(&mut self, j: usize, range: Interval) {
        if std::mem::replace(&mut self.bounds[j], range) != range {
            let [part, twin] = self.boxed(j, range);
            self.simplex.set_range(j, part.low, part.high);
            if self.twins[j] != NO_TWIN {
                self.simplex.set_range(self.twins[j] as usize, twin.low, twin.high);
            }
        }
    }

    /// Solves with the true costs, stopping early once the cost passes `cutoff`. Perturbed costs lead the way at
    /// first, and after a stall.
    pub fn solve(&mut self, pivots: usize, cutoff: f64) -> Status {
        let cutoff = cutoff - self.offset;
        self.status = self.simplex.solve(pivots, cutoff);
        if self.status == Status::Unfinished && !std::mem::replace(&mut self.is_perturbed, true) {
            self.simplex.perturb(true);
            self.status = self.simplex.solve(pivots, cutoff);
        }
        if self.is_perturbed && self.simplex.has_costs() && matches!(self.status, Status::Optimal | Status::Cutoff) {
            self.is_perturbed = false;
            self.simplex.perturb(false);
            self.status = self.simplex.solve(pivots, cutoff);
        }
        self.work += 2 * self.values.len();
        for (j, value) in self.values.iter_mut().enumerate() {
            let negative = if self.twins[j] == NO_TWIN { 0.0 } else { self.simplex.value(self.twins[j] as usize) };
            *value = (self.simplex.value(j) - negative) * self.units[j];
        }
        self.status
    }

    /// Solves again from a new factorisation, which clears the rounding errors of many pivots.
    pub fn polish(&mut self, pivots: usize) -> Status {
        self.simplex.refresh();
        self.solve(pivots, f64::INFINITY)
    }

    /// The cost of the last solve's point.
    pub fn objective(&self) -> f64 {
        self.simplex.objective() + self.offset
    }

    /// Where a few pivots take the cost once a column is within `range`. Nothing is changed.
    pub fn probe(&mut self, j: usize, range: Interval, pivots: usize, cutoff: f64) -> Option<f64> {
        let [part, _] = self.boxed(j, range);
        (self.twins[j] == NO_TWIN)
            .then(|| self.simplex.probe(j, (part.low, part.high), pivots, cutoff - self.offset) + self.offset)
    }

    /// Whether the point lies at the end of the simplex's reach, and not at a bound.
    pub fn is_out_of_reach(&self) -> bool {
        let is_far =
            |j: usize| (self.values[j] - self.bounds[j].nearest(0.0)).abs() >= 0.999 * self.reach * self.units[j];
        (0..self.values.len()).any(is_far)
    }

    /// The multipliers of the rows as they were given, from those of the scaled rows.
    fn unscaled(&self, scaled: Vec<f64>) -> Vec<(usize, f64)> {
        let least = LEAST_MULTIPLIER * scaled.iter().fold(0.0, |most: f64, multiplier| most.max(multiplier.abs()));
        let kept = scaled.into_iter().enumerate().filter(|entry| entry.1.abs() > least);
        kept.map(|(i, multiplier)| (i, multiplier / self.rows[i].unit(&self.units))).collect()
    }

    /// The multipliers that sum the rows to the tableau's row of a basic column.
    pub(super) fn tableau_row(&mut self, j: usize) -> Option<Vec<(usize, f64)>> {
        let scaled = self.simplex.tableau_row(j)?.into_iter().map(|multiplier| multiplier * self.units[j]).collect();
        Some(self.unscaled(scaled))
    }

    /// What the last solve's duals, or its Farkas ray, prove.
    pub fn proof(&mut self) -> Proof {
        let scaled = self.simplex.multipliers();
        let (mut multipliers, with_cost) = (self.unscaled(scaled), self.status != Status::Infeasible);
        multipliers.extend(self.substituted.iter().filter(|_| with_cost));
        self.work +=
            4 * self.columns.len() + 6 * multipliers.iter().map(|entry| self.rows[entry.0].terms.len()).sum::<usize>();
        Proof::new(&self.columns, &self.rows, &self.units, multipliers, with_cost)
    }

    /// The work done since the last call, in units of about one multiplication and addition.
    pub fn take_work(&mut self) -> usize {
        self.simplex.take_work() + std::mem::take(&mut self.work)
    }
}
