//! Decisions on integers from the point of the linear program: reliability branching (Achterberg, Koch and Martin)
//! and dives.

use super::program::Program;
use super::real::Real;
use super::system::System;
use crate::algorithms::interval::Interval;
use crate::engine::{Atom, Bounds, Domains};

/// A value this close to a whole number is one.
const WHOLE: f64 = 1e-6;

/// The rises of the cost for each unit that a column was moved, in one direction.
#[derive(Clone, Copy, Default)]
struct PseudoCost {
    total: f64,
    count: f64,
}

/// A decision whose effect on the cost is still to be seen.
struct Pending {
    column: usize,
    is_up: bool,
    distance: f64,
    cost: f64,
    level: usize,
}

#[derive(Default)]
pub struct Branching {
    /// By column: down, then up.
    costs: Vec<[PseudoCost; 2]>,
    overall: PseudoCost,
    pending: Option<Pending>,
}

impl Branching {
    fn record(&mut self, column: usize, is_up: bool, distance: f64, rise: f64) {
        for cost in [&mut self.costs[column][usize::from(is_up)], &mut self.overall] {
            *cost = PseudoCost { total: cost.total + rise.max(0.0) / distance, count: cost.count + 1.0 };
        }
    }

    /// Learns from the cost of the node that was just solved.
    pub fn observe(&mut self, level: usize, cost: f64) {
        if let Some(pending) = self.pending.take().filter(|pending| pending.level == level && cost.is_finite()) {
            self.record(pending.column, pending.is_up, pending.distance, cost - pending.cost);
        }
    }

    /// The expected rises for rounding down and up.
    fn estimate(&self, column: usize, value: f64) -> [f64; 2] {
        let rate = |own: PseudoCost| {
            if own.count > 0.0 { own.total / own.count } else { self.overall.total / self.overall.count.max(1.0) }
        };
        [rate(self.costs[column][0]) * (value - value.floor()), rate(self.costs[column][1]) * (value.ceil() - value)]
    }

    /// The fractional column whose two sides raise the cost the most, with those rises. Columns with little history
    /// are probed.
    fn strongest(
        &mut self,
        program: &mut Program,
        domains: &Domains,
        fractional: &[usize],
        limit: f64,
    ) -> Option<(usize, [f64; 2])> {
        let (parameters, lp) = (domains.parameters(), &mut program.lp);
        let (cost, least) =
            (lp.objective(), 1e-6 * self.overall.total / self.overall.count.max(1.0) + f64::MIN_POSITIVE.sqrt());
        let score = |rises: [f64; 2]| rises[0].max(least) * rises[1].max(least);
        let mut ranked: Vec<(usize, [f64; 2])> =
            fractional.iter().map(|&j| (j, self.estimate(j, lp.values[j]))).collect();
        let balance = |j: usize| (lp.values[j] - lp.values[j].round()).abs();
        ranked.sort_by(|a, b| score(b.1).total_cmp(&score(a.1)).then(balance(b.0).total_cmp(&balance(a.0))));
        let mut probes = if limit.is_finite() { parameters.branching_probes } else { 0 };
        for (j, rises) in &mut ranked {
            if probes == 0 || self.costs[*j].iter().all(|cost| cost.count >= parameters.float_reliability) {
                continue;
            }
            probes -= 1;
            let (value, range) = (lp.values[*j], lp.bounds[*j]);
            for (is_up, side) in
                [(false, Interval { high: value.floor(), ..range }), (true, Interval { low: value.ceil(), ..range })]
            {
                if let Some(reached) = lp.probe(*j, side, parameters.branching_pivots, limit) {
                    rises[usize::from(is_up)] = reached.min(limit) - cost;
                    self.record(*j, is_up, (side.nearest(value) - value).abs(), rises[usize::from(is_up)]);
                }
            }
        }
        ranked.into_iter().rev().max_by(|a, b| score(a.1).total_cmp(&score(b.1)))
    }

    /// The next decision at a solved node. Unless it `leads` the search, it dives.
    pub fn decision(&mut self, system: &System, program: &mut Program, domains: &Domains, leads: bool) -> Option<Atom> {
        self.costs.resize(system.columns.len(), Default::default());
        domains.charge(system.columns.len());
        let is_open = |&j: &usize| {
            let x = system.columns[j];
            matches!(x, Real::Integer(_))
                && !domains.is_fixed(x.int())
                && system.cost.is_none_or(|cost| cost.column != j)
        };
        let open: Vec<usize> = (0..system.columns.len()).filter(is_open).collect();
        let value_of = |program: &Program, j: usize| program.lp.bounds[j].nearest(program.lp.values[j]);
        let is_fractional = |&j: &usize| (value_of(program, j) - value_of(program, j).round()).abs() > WHOLE;
        let fractional: Vec<usize> = open.iter().copied().filter(is_fractional).collect();
        let (column, is_up) = if fractional.is_empty() {
            // Raising a column settles more of the others than keeping one down.
            let raised = open.iter().find(|&&j| value_of(program, j).round() > program.lp.bounds[j].low);
            let &j = raised.or(open.first())?;
            let (x, value) = (system.columns[j], value_of(program, j).round());
            return Some(if raised.is_some() { x.beyond(value, false) } else { !x.beyond(value, true) });
        } else if let Some(cost) = system.cost.filter(|_| leads) {
            let (j, rises) = self.strongest(program, domains, &fractional, cost.real.range(domains).high)?;
            (j, rises[1] <= rises[0])
        } else {
            let rise = |j: usize| value_of(program, j).ceil() - value_of(program, j);
            (fractional.into_iter().min_by(|&a, &b| rise(a).total_cmp(&rise(b)))?, true)
        };
        let value = value_of(program, column);
        let distance = if is_up { value.ceil() - value } else { value - value.floor() };
        self.pending =
            Some(Pending { column, is_up, distance, cost: program.lp.objective(), level: domains.level() + 1 });
        let up = system.columns[column].beyond(value, false);
        Some(if is_up { up } else { !up })
    }
}
