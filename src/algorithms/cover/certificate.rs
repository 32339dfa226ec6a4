//! Turns any prices on the rows into a bound in integers, and names the facts that it rests on.
//!
//! Every cover pays each row's price at least once, so it costs at least the sum of the prices plus
//! the reduced cost of each set it takes. A set that is in adds its reduced cost, one that is out
//! adds nothing, and an open one adds the lesser of the two. Costs are scaled by a power of two and
//! rounded down, so that no sum leaves 62 bits.

use std::ops::Range;

use super::Lists;
use crate::algorithms::graph::BitMatrix;
use crate::algorithms::slack::Slack;

/// The most binary places kept of a price.
const PLACES: i32 = 30;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Status {
    Open,
    In,
    Out,
}

/// What is known at some point of the search.
pub trait State {
    fn status(&self, set: usize) -> Status;

    /// Whether the set of this entry may still cover its row.
    fn has(&self, entry: usize) -> bool;
}

#[derive(Clone, Copy, Debug)]
pub enum Fact {
    In(usize),
    Out(usize),
    Gone(usize),
}

/// The whole problem. An entry is a position among the items of `holders`.
#[derive(Clone)]
pub struct Matrix {
    pub holders: Lists,
    /// The pairs of rows that never use the same set.
    pub apart: Option<BitMatrix>,
    /// By set: its entries.
    entries: Lists,
    entry_rows: Vec<u32>,
    scaled_costs: Vec<i64>,
    highest_price: i64,
    places: i32,
}

/// Scaled prices of distinct rows.
#[derive(Clone, Copy)]
pub struct Prices<'a> {
    pub rows: &'a [(usize, i64)],
    /// The prices are equal, and the priced rows that a set may cover are pairwise apart.
    pub exclusive: bool,
}

impl Matrix {
    pub fn new(holders: Lists, costs: &[i64], apart: Option<BitMatrix>) -> Matrix {
        let largest = costs.iter().map(|cost| u128::from(cost.unsigned_abs())).max().unwrap_or(0) + 1;
        let terms = (holders.size() + holders.len() + costs.len() + 1) as u128;
        let places = (59 - (largest * terms).ilog2() as i32).min(PLACES);
        let scaled_costs: Vec<i64> = costs.iter().map(|&cost| shifted(cost.into(), places) as i64).collect();
        let (mut entry_sets, mut entries) = (Lists::default(), Lists::default());
        (0..holders.len()).flat_map(|row| holders.of(row)).for_each(|set| entry_sets.push([set]));
        entries.invert(&entry_sets, costs.len());
        let entry_rows = (0..holders.len()).flat_map(|row| holders.span(row).map(move |_| row as u32)).collect();
        let highest_price = scaled_costs.iter().copied().fold(0, i64::max);
        Matrix { holders, apart, entries, entry_rows, scaled_costs, highest_price, places }
    }

    /// The entries of a row, each with its set.
    #[inline]
    pub fn row(&self, row: usize) -> impl Iterator<Item = (usize, usize)> + Clone + '_ {
        self.holders.span(row).zip(self.holders.of(row))
    }

    /// A price in scaled units. Any input is safe, even an infinity or not a number.
    pub fn scaled_price(&self, price: f64) -> i64 {
        ((price * 2f64.powi(self.places)) as i64).clamp(0, self.highest_price)
    }

    /// The least scaled bound that proves a total above `limit`.
    pub fn above(&self, limit: i64) -> i128 {
        shifted(limit.into(), self.places) + 1
    }

    /// The least total that a scaled bound allows.
    pub fn total(&self, bound: i64) -> i128 {
        -shifted(-i128::from(bound), -self.places)
    }

    /// The scaled bound, given all `sets` that are not out. Leaves their reduced costs in `reduced`.
    pub fn bound(&self, prices: Prices, sets: &[usize], state: &impl State, reduced: &mut [i64]) -> i64 {
        sets.iter().for_each(|&set| reduced[set] = self.scaled_costs[set]);
        let mut bound = 0;
        for &(row, price) in prices.rows {
            bound += price;
            for (_, set) in self.row(row).filter(|&(entry, set)| state.status(set) != Status::Out && state.has(entry)) {
                reduced[set] = if prices.exclusive { self.scaled_costs[set] } else { reduced[set] } - price;
            }
        }
        bound + sets.iter().map(|&set| contribution(state.status(set), reduced[set])).sum::<i64>()
    }
}

/// `floor(value * 2^places)`.
fn shifted(value: i128, places: i32) -> i128 {
    if places >= 0 { value << places } else { value >> -places }
}

fn contribution(status: Status, reduced: i64) -> i64 {
    match status {
        Status::In => reduced,
        Status::Open => reduced.min(0),
        Status::Out => 0,
    }
}

/// A set's part in a bound.
struct Part {
    set: usize,
    status: Status,
    reduced: i64,
    /// What the bound would lose if only the root's knowledge of the set were used.
    loss: i64,
    gone: Range<usize>,
}

/// One bound taken apart, so that each of its conclusions is explained in one pass over the sets.
#[derive(Default)]
pub struct Certificate {
    bound: i64,
    /// By ascending loss, as dropping the least first drops the most.
    parts: Vec<Part>,
    /// The entries whose return would lower a reduced cost, and by how much.
    gone: Vec<(usize, i64)>,
    price_of: Vec<i64>,
    payers: Vec<usize>,
}

impl Certificate {
    /// `sets` must hold all those that are not out at the root.
    pub fn analyse(&mut self, matrix: &Matrix, prices: Prices, sets: &[usize], root: &impl State, state: &impl State) {
        self.price_of.resize(matrix.holders.len(), 0);
        prices.rows.iter().for_each(|&(row, price)| self.price_of[row] = price);
        self.bound = prices.rows.iter().map(|&(_, price)| price).sum();
        self.parts.clear();
        self.gone.clear();
        let apart = matrix.apart.as_ref().filter(|_| prices.exclusive);
        for &set in sets.iter().filter(|&&set| root.status(set) != Status::Out) {
            let (first, status) = (self.gone.len(), state.status(set));
            let mut reduced = matrix.scaled_costs[set];
            self.payers.clear();
            for entry in matrix.entries.of(set) {
                let row = matrix.entry_rows[entry] as usize;
                let price = self.price_of[row];
                if price == 0 {
                    continue;
                } else if state.has(entry) {
                    reduced -= if self.shares_a_payment(apart, row) { 0 } else { price };
                } else if root.has(entry) {
                    self.gone.push((entry, price));
                }
            }
            if apart.is_some() && !self.payers.is_empty() {
                for k in (first..self.gone.len()).rev() {
                    if self.shares_a_payment(apart, matrix.entry_rows[self.gone[k].0] as usize) {
                        self.gone.swap_remove(k);
                    }
                }
            }
            let at_root = reduced - self.gone[first..].iter().map(|&(_, price)| price).sum::<i64>();
            let loss = contribution(status, reduced) - contribution(root.status(set), at_root);
            self.bound += contribution(status, reduced);
            if loss > 0 || status == Status::Open {
                self.parts.push(Part { set, status, reduced, loss, gone: first..self.gone.len() });
            }
        }
        prices.rows.iter().for_each(|&(row, _)| self.price_of[row] = 0);
        self.parts.sort_unstable_by_key(|part| part.loss);
    }

    /// Adds `row` to the set's payers if it is apart from them all. Whether one of them has paid already.
    fn shares_a_payment(&mut self, apart: Option<&BitMatrix>, row: usize) -> bool {
        let joins = apart.is_some_and(|apart| self.payers.iter().all(|&payer| apart.contains(row, payer)));
        if joins {
            self.payers.push(row);
        }
        joins && self.payers.len() > 1
    }

    /// Names facts under which the scaled bound reaches `target`. If an open set is `contradicted`, it
    /// is taken to have the status that its reduced cost argues against.
    pub fn explain(&self, target: i128, contradicted: Option<usize>, mut name: impl FnMut(Fact)) {
        let subject = contradicted.and_then(|set| self.parts.iter().find(|part| part.set == set));
        let mut slack = Slack(i128::from(self.bound + subject.map_or(0, |part| part.reduced.abs())) - target);
        debug_assert!(slack.0 >= 0, "the bound does not reach its target");
        for part in &self.parts {
            // How far the reduced cost may fall at no loss.
            let mut headroom = 0;
            match part.status {
                _ if Some(part.set) == contradicted && part.reduced < 0 => continue,
                _ if Some(part.set) == contradicted => {}
                _ if slack.pays(part.loss.into()) => continue,
                Status::Out => {
                    name(Fact::Out(part.set));
                    continue;
                }
                Status::In if part.reduced > 0 => name(Fact::In(part.set)),
                Status::In | Status::Open => headroom = part.reduced.max(0),
            }
            for &(entry, price) in &self.gone[part.gone.clone()] {
                if slack.pays((price - headroom).max(0).into()) {
                    headroom = (headroom - price).max(0);
                } else {
                    name(Fact::Gone(entry));
                }
            }
        }
    }
}
