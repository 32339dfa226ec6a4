//! Reliability branching on the relaxation's fractional columns (Achterberg, Koch and Martin).
//!
//! A column's pseudo-costs are the mean rise of the bound for each unit that it is pushed down or up. They are
//! measured by a few pivots on each side until they are reliable, and the best product of the two rises wins.

use hashbrown::HashMap;

use super::column::{LpColumn, WHOLE};
use crate::algorithms::lp::Lp;
use crate::engine::{Atom, Bounds, Domains};

/// Keeps the product of two rises informative when one is zero, as a share of the gap.
const LEAST_RISE: f64 = 1e-3;

#[derive(Clone, Copy, Default)]
struct PseudoCosts {
    /// Down and up.
    sums: [f64; 2],
    count: u32,
}

impl PseudoCosts {
    fn record(&mut self, rises: [f64; 2], distances: [f64; 2]) {
        self.sums = [0, 1].map(|side| self.sums[side] + rises[side] / distances[side].max(0.05));
        self.count += 1;
    }

    fn estimate(&self, distances: [f64; 2]) -> [f64; 2] {
        [0, 1].map(|side| self.sums[side] / f64::from(self.count) * distances[side])
    }
}

#[derive(Default)]
pub struct Branching {
    pseudo_costs: HashMap<u32, PseudoCosts>,
    overall: PseudoCosts,
    /// The decisions that led to the last node, and those that are still to be taken again, last first.
    path: Vec<Atom>,
    replay: Vec<Atom>,
    /// The limit on the objective when the path was last at the root.
    limit: i64,
}

impl Branching {
    /// After a restart, the next decision on the way back to the last node. The clauses that the relaxation has
    /// learnt mostly speak of these decisions, so a new tree would lose the old one's progress.
    pub fn resume(&mut self, domains: &Domains, limit: i64) -> Option<Atom> {
        if domains.level() == 0 && std::mem::replace(&mut self.limit, limit) == limit {
            self.replay = self.path.drain(..).rev().collect();
        } else if domains.level() < self.path.len() {
            self.replay.clear();
        }
        self.path.truncate(domains.level());
        let next = std::iter::from_fn(|| self.replay.pop()).find(|&atom| !domains.is_true(atom))?;
        if domains.is_false(next) {
            self.replay.clear();
        }
        domains.is_open(next).then_some(next)
    }

    pub fn note(&mut self, decision: Atom) {
        self.path.push(decision);
    }

    /// Nothing if the optimum is integral.
    pub fn choose(&mut self, columns: &[LpColumn], lp: &mut Lp, cutoff: f64, domains: &Domains) -> Option<Atom> {
        let (parameters, bound) = (domains.parameters(), lp.objective());
        let gap = (cutoff - bound).min(1.0 + bound.abs());
        let score = |rises: [f64; 2]| rises.map(|rise| rise.max(LEAST_RISE * gap)).iter().product::<f64>();
        let mut candidates = Vec::new();
        for &column in lp.core() {
            let value = lp.values()[column as usize];
            let distances = [value - value.floor(), value.ceil() - value];
            if distances[0].min(distances[1]) > WHOLE {
                let known = self.pseudo_costs.get(&column).or((self.overall.count > 0).then_some(&self.overall));
                let promise = known.map_or(distances[0] * distances[1], |known| score(known.estimate(distances)));
                candidates.push((promise, column, value.ceil() as i64, distances));
            }
        }
        candidates.sort_by(|a, b| b.0.total_cmp(&a.0));
        let (mut best, mut probes) = (None::<(f64, Atom)>, 0);
        for (mut promise, column, above, distances) in candidates {
            let (up, (lower, upper)) = (columns[column as usize].at_least(false, above), lp.bounds()[column as usize]);
            if !domains.is_open(up) {
                continue;
            } else if self.pseudo_costs.get(&column).map_or(0, |known| known.count) < parameters.branching_reliability {
                if probes == parameters.branching_probes {
                    continue;
                }
                probes += 1;
                let probe = |range| lp.probe(column, range, parameters.branching_pivots, cutoff);
                let bounds = [(lower, above - 1), (above, upper)].map(probe);
                let rises = bounds.map(|reached| (reached - bound).max(0.0).min(gap));
                self.pseudo_costs.entry(column).or_default().record(rises, distances);
                self.overall.record(rises, distances);
                // A side that fails is taken at once, to learn the other.
                if let Some(side) = bounds.iter().position(|&reached| reached > cutoff) {
                    return Some([!up, up][side]);
                }
                promise = score(rises);
            }
            best = best.filter(|best| best.0 >= promise).or(Some((promise, up)));
        }
        best.map(|best| best.1)
    }
}
