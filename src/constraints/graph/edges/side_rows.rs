//! Linear rows over a graph's edges, priced into the edge costs by Lagrangian multipliers.
//!
//! Floating point only steers the prices. They are whole numbers, capped so that every sum is exact in 64 bits, and
//! any prices that are not negative give a valid bound.

use crate::engine::{Atom, Bounds, Subscriptions};
use crate::lowering::Sum;

/// Weights whose magnitudes add up to more are left to their row, so that the bounds can work in 64 bits.
pub const MOST_WEIGHT: i64 = 1 << 54;
/// The most that all rows together may add to a bound, in magnitude.
const MOST_PRICED: i128 = 1 << 58;

/// `sum(weight * edge) + rest`. As a row, it is at most 0.
#[derive(Clone)]
pub struct EdgeSum {
    pub edges: Vec<(usize, i64)>,
    pub rest: Sum,
}

impl EdgeSum {
    /// Whether the edge weights are those of `other`, times a positive factor.
    pub fn is_multiple_of(&self, other: &EdgeSum) -> bool {
        let Some((&(_, a), &(_, b))) = self.edges.first().zip(other.edges.first()) else { return false };
        let agree = |(own, theirs): (&(usize, i64), &(usize, i64))| {
            own.0 == theirs.0 && i128::from(own.1) * i128::from(b) == i128::from(theirs.1) * i128::from(a)
        };
        (a > 0) == (b > 0) && self.edges.len() == other.edges.len() && self.edges.iter().zip(&other.edges).all(agree)
    }

    fn magnitude(&self, bounds: &impl Bounds) -> i128 {
        let extent = |var| i128::from(bounds.bound(var).abs().max(bounds.bound(-var).abs()));
        let edges = self.edges.iter().map(|term| i128::from(term.1).abs());
        let rest = self.rest.terms.iter().map(|&(weight, var)| i128::from(weight) * extent(var));
        edges.chain(rest).fold(self.rest.constant.abs() + 1, i128::saturating_add)
    }
}

pub struct SideRows {
    rows: Vec<EdgeSum>,
    caps: Vec<i64>,
    pub prices: Vec<i64>,
    /// The subgradient, less the parts that would push a price below zero.
    excess: Vec<f64>,
}

impl SideRows {
    pub fn new(bounds: &impl Bounds, mut rows: Vec<EdgeSum>) -> SideRows {
        let share = MOST_PRICED / (rows.len() as i128 + 1);
        rows.retain(|row| row.magnitude(bounds) <= share);
        let caps = rows.iter().map(|row| (share / row.magnitude(bounds)) as i64).collect();
        SideRows { caps, prices: vec![0; rows.len()], excess: vec![0.0; rows.len()], rows }
    }

    /// The number of terms.
    pub fn size(&self) -> usize {
        self.rows.iter().map(|row| row.edges.len() + row.rest.terms.len()).sum()
    }

    pub fn subscribe(&self, subscriptions: &mut Subscriptions) {
        self.rows.iter().flat_map(|row| &row.rest.terms).for_each(|term| subscriptions.lower_bound(term.1.into()));
    }

    fn priced(&self) -> impl Iterator<Item = (&EdgeSum, i64)> {
        self.rows.iter().zip(self.prices.iter().copied()).filter(|&(_, price)| price > 0)
    }

    pub fn add_to_costs(&self, costs: &mut [i64]) {
        for (row, price) in self.priced() {
            row.edges.iter().for_each(|&(edge, weight)| costs[edge] += price * weight);
        }
    }

    /// What the rows add to the bound beside the edge costs.
    pub fn constant(&self, bounds: &impl Bounds) -> i64 {
        self.priced().map(|(row, price)| price * row.rest.lb(bounds) as i64).sum()
    }

    /// Appends the bounds behind `constant`.
    pub fn explain(&self, bounds: &impl Bounds, out: &mut Vec<Atom>) {
        out.extend(self.priced().flat_map(|(row, _)| &row.rest.terms).map(|term| bounds.lb_atom(term.1.into())));
    }

    /// Takes the step that would raise the bound by `gain` if the edges stayed as they are (Polyak's rule).
    /// Returns false if they fit all rows so well that no prices are better.
    pub fn step(&mut self, bounds: &impl Bounds, is_used: impl Fn(usize) -> bool, gain: f64) -> bool {
        for ((row, excess), &price) in self.rows.iter().zip(&mut self.excess).zip(&self.prices) {
            let used: i64 = row.edges.iter().filter(|term| is_used(term.0)).map(|term| term.1).sum();
            let value = used + row.rest.lb(bounds) as i64;
            *excess = if price == 0 { value.max(0) } else { value } as f64;
        }
        let norm: f64 = self.excess.iter().map(|excess| excess * excess).sum();
        if norm > 0.0 {
            for ((price, excess), &cap) in self.prices.iter_mut().zip(&self.excess).zip(&self.caps) {
                *price = price.saturating_add((gain / norm * excess).round() as i64).clamp(0, cap);
            }
        }
        norm > 0.0
    }
}
