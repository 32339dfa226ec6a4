//! Path inequalities (Van Roy and Wolsey), which on lot sizing are the (l, S) inequalities.
//!
//! Equations are added up along the flows that leave them. Each partial sum asks some inflows to cover a demand. Take the
//! first switch that is on: the sums before it are covered without any switch, so it need only stand for the demand
//! that is left from there.

use super::real::RealLp;
use super::real_problem::RealRow;
use crate::algorithms::interval::{Interval, sum_error};

/// A column within this many units of its lower bound is at it.
const TIGHT: f64 = 1e-6;

/// A column that helps to cover the demand, by its distance from its lower bound.
struct Inflow {
    column: u32,
    /// Its greatest weight in any partial sum.
    weight: f64,
    /// The greatest demand of the partial sums before it first helped.
    covered: f64,
}

pub struct Paths<'a> {
    lp: &'a RealLp,
    ranges: &'a [Interval],
    /// For each column, an integer that is at its lower bound only if the column is.
    switches: Vec<Option<u32>>,
    /// The equations with each continuous column, and its weight there.
    equations: Vec<Vec<(usize, f64)>>,
    pub work: usize,
}

impl<'a> Paths<'a> {
    /// It reads the first `model_rows` rows, and those of at most `most_terms` terms.
    pub fn new(lp: &'a RealLp, ranges: &'a [Interval], model_rows: usize, most_terms: usize) -> Paths<'a> {
        let is_integer = |j: u32| lp.columns[j as usize].is_integer;
        let mut switches: Vec<Option<u32>> = (0..ranges.len() as u32).map(|j| is_integer(j).then_some(j)).collect();
        let mut equations = vec![Vec::new(); ranges.len()];
        for (i, row) in lp.rows[..model_rows].iter().enumerate() {
            if let [a, b] = row.terms[..]
                && is_integer(a.0) != is_integer(b.0)
            {
                let ((x, weight), (y, other)) = if is_integer(a.0) { (b, a) } else { (a, b) };
                let most = (if weight > 0.0 { row.sides.high } else { row.sides.low } - other * ranges[y as usize].low)
                    / weight;
                if most <= ranges[x as usize].low {
                    switches[x as usize] = Some(y);
                }
            } else if row.sides.is_point() && row.terms.len() <= most_terms {
                row.terms
                    .iter()
                    .filter(|term| !is_integer(term.0))
                    .for_each(|&(j, weight)| equations[j as usize].push((i, weight)));
            }
        }
        Paths { lp, ranges, switches, equations, work: 10 * (model_rows + ranges.len()) }
    }

    fn distance(&self, j: u32) -> f64 {
        self.lp.values[j as usize] - self.ranges[j as usize].low
    }

    /// The term that an inflow gets in the cut for this demand: its own, or its switch's if that is less.
    fn term(&self, inflow: &Inflow, demand: f64) -> (u32, f64) {
        let own = (inflow.column, inflow.weight);
        let switched = self.switches[inflow.column as usize].map(|switch| (switch, demand - inflow.covered));
        // A tie goes to the switch, unless the inflow is an integer with a smaller weight.
        let value = |(j, weight): (u32, f64)| {
            weight * (self.distance(j) + if switched.is_some_and(|term| term.0 == own.0) { 1.0 } else { 0.0 })
        };
        switched.filter(|&term| value(term) <= value(own) + TIGHT * demand).unwrap_or(own)
    }

    /// The most violated cut along a path of at most `most_rows` equations, which starts with `sign` times a row.
    pub fn cut(&mut self, start: usize, sign: f64, most_rows: usize) -> Option<RealRow> {
        let (mut sum, mut used, mut next) = (RealRow::new([], Interval::point(0.0)), Vec::new(), Some((start, sign)));
        let (mut inflows, mut demand, mut size) = (Vec::<Inflow>::new(), 0.0f64, 0.0);
        let (mut best, mut deepest) = (None, 1e-4);
        while let Some((i, multiplier)) = next.filter(|_| used.len() < most_rows) {
            let row = &self.lp.rows[i];
            used.push(i);
            let terms = sum.terms.iter().copied().chain(row.terms.iter().map(|&(j, weight)| (j, multiplier * weight)));
            let error = sum.error + multiplier.abs() * row.error;
            sum = RealRow { error, ..RealRow::new(terms, sum.sides.shifted(multiplier * row.sides.low)) };
            let reach: f64 =
                row.terms.iter().map(|&(j, weight)| weight.abs() * self.ranges[j as usize].magnitude()).sum();
            size += multiplier.abs() * (reach + row.sides.low.abs());
            if !size.is_finite() {
                break;
            }
            self.work += sum.terms.len() * (20 + inflows.len());
            for &(column, weight) in
                sum.terms.iter().filter(|term| term.1 > 0.0 && !self.ranges[term.0 as usize].is_point())
            {
                match inflows.iter_mut().find(|inflow| inflow.column == column) {
                    Some(inflow) => inflow.weight = inflow.weight.max(weight),
                    None => inflows.push(Inflow { column, weight, covered: demand }),
                }
            }
            demand = demand.max(
                sum.sides.low - sum.terms.iter().map(|&(j, weight)| weight * self.ranges[j as usize].low).sum::<f64>(),
            );
            let terms: Vec<(u32, f64)> = inflows.iter().map(|inflow| self.term(inflow, demand)).collect();
            let norm =
                terms.iter().map(|&(j, weight)| (weight * self.lp.units[j as usize]).powi(2)).sum::<f64>().sqrt();
            let depth = (demand - terms.iter().map(|&(j, weight)| weight * self.distance(j)).sum::<f64>()) / norm;
            if demand > 1e-9 * size && norm > 0.0 && depth > deepest {
                let lows = || terms.iter().map(|&(j, weight)| weight * self.ranges[j as usize].low);
                let error = 4.0
                    * (sum.error + sum_error(sum.terms.len() + used.len(), size + lows().map(f64::abs).sum::<f64>()));
                let sides = Interval::at_most(-demand - lows().sum::<f64>());
                (best, deepest) = (
                    Some(RealRow { error, ..RealRow::new(terms.iter().map(|&(j, weight)| (j, -weight)), sides) }),
                    depth,
                );
            }
            // The greatest outflow is followed, as dropping it loses the most.
            let outflows = sum
                .terms
                .iter()
                .filter(|&&(j, weight)| weight < 0.0 && self.distance(j) > TIGHT * self.lp.units[j as usize]);
            let steps = outflows.filter_map(|&(j, weight)| {
                let &(i, own) = self.equations[j as usize].iter().find(|entry| !used.contains(&entry.0))?;
                Some((-weight * self.distance(j), (i, -weight / own)))
            });
            next = steps.max_by(|a, b| a.0.total_cmp(&b.0)).map(|step| step.1);
        }
        best
    }
}
