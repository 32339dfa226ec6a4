//! The ways to price the rows of a cover, behind one call.

use super::problem::Cover;
use crate::algorithms::cover::{EdgeCover, Independent, Instance, Lagrangian, Linear, State, Status};
use crate::engine::Domains;
use crate::parameters::Parameters;

/// From the weakest to the strongest.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Method {
    Intervals,
    Turan,
    MinimumDegree,
    EdgeCover,
    Lagrangian,
    Linear,
    Shaving,
}

impl Method {
    pub const ALL: [Method; 7] = [
        Method::Intervals,
        Method::Turan,
        Method::MinimumDegree,
        Method::EdgeCover,
        Method::Lagrangian,
        Method::Linear,
        Method::Shaving,
    ];

    /// The methods that an annotation picks.
    pub fn picked_by(strength: Option<&str>) -> Option<&'static [Method]> {
        Some(match strength? {
            "cover_intervals" => &[Method::Intervals],
            "cover_turan" => &[Method::Turan],
            "cover_min_degree" => &[Method::MinimumDegree],
            "cover_2sc" => &[Method::EdgeCover],
            "cover_lagrangian" => &[Method::Lagrangian],
            "cover_lp" => &[Method::Linear],
            "cover_shaving" => &[Method::Lagrangian, Method::Shaving],
            _ => return None,
        })
    }
}

/// What is left to do at a node.
#[derive(Default)]
pub struct Node {
    pub instance: Instance,
    /// The most that covering it may cost.
    pub allowance: f64,
    pub is_thorough: bool,
}

#[derive(Default)]
pub struct Pricing {
    /// The latest prices, scaled, by row label.
    pub scaled: Vec<(usize, i64)>,
    pub exclusive: bool,
    /// The Lagrangian bound fell so far short that the stronger ones would too.
    pub is_hopeless: bool,
    /// The set on which the latest relaxation would branch.
    pub branch: Option<usize>,
    prices: Vec<f64>,
    independent: Independent,
    edge_cover: EdgeCover,
    lagrangian: Lagrangian,
    linear: Option<Linear>,
    /// The problem with a set tried, or with all its rows.
    other: Instance,
    trial: Lagrangian,
}

impl Pricing {
    /// The root has shrunk, so the simplex is rebuilt when it is next needed.
    pub fn forget_simplex(&mut self) {
        self.linear = None;
    }

    /// Prices the node's rows, and returns the work done.
    pub fn price(
        &mut self,
        method: Method,
        cover: &Cover,
        node: &Node,
        state: &impl State,
        domains: &Domains,
    ) -> usize {
        let Pricing { prices, other, .. } = self;
        let (mut instance, parameters) = (&node.instance, domains.parameters());
        let (steps, effort) = match node.is_thorough {
            true => (parameters.cover_root_steps, parameters.cover_root_work),
            false => (parameters.cover_steps, parameters.cover_work),
        };
        self.exclusive = method == Method::MinimumDegree && cover.matrix.apart.is_some();
        let work = match method {
            Method::Intervals => self.independent.ordered_intervals(instance, prices),
            Method::Turan => self.independent.turan(instance, prices),
            Method::MinimumDegree if self.exclusive => {
                cover.load_all(state, other, |_| 1.0);
                instance = other;
                cover.matrix.holders.size()
                    + self.independent.minimum_degree(other, cover.matrix.apart.as_ref(), prices)
            }
            Method::MinimumDegree => self.independent.minimum_degree(instance, None, prices),
            Method::EdgeCover => self.edge_cover.solve(instance, prices),
            Method::Lagrangian | Method::Shaving => {
                let steps = affordable(steps, effort, instance);
                let work = self.lagrangian.solve(instance, node.allowance, steps, parameters, prices);
                self.is_hopeless = self.lagrangian.bound < parameters.cover_hopeless_share * node.allowance;
                self.branch = most_used_for_tightest_row(instance, prices, &self.lagrangian.usage);
                work
            }
            Method::Linear => {
                let linear = self.linear.get_or_insert_with(|| {
                    cover.load_uncovered(&cover.view(&domains.root()), other);
                    Linear::new(other)
                });
                let work = linear.solve(instance, state, node.allowance, effort, prices);
                self.lagrangian.remember(instance, prices);
                self.branch = most_in_doubt(linear, state).or(self.branch);
                work
            }
        };
        scale(cover, instance, prices, &mut self.scaled);
        work
    }

    /// The `turn`th set to try, and the status that the relaxation makes unlikely for it.
    pub fn candidate(&self, node: &Node, turn: usize) -> (usize, Status) {
        let (instance, set) = (&node.instance, turn % node.instance.sets());
        let is_likely = self.lagrangian.usage.get(set).is_some_and(|&usage| usage > 0.5);
        (instance.set_labels[set], if is_likely { Status::Out } else { Status::In })
    }

    /// Prices the rows that are left in a `trial` state. Returns the work done.
    pub fn price_trial(&mut self, cover: &Cover, trial: &impl State, limit: i64, parameters: &Parameters) -> usize {
        cover.load_uncovered(trial, &mut self.other);
        let allowance = (i128::from(limit) - cover.taken_cost(trial)) as f64;
        self.trial.start_from(&self.lagrangian);
        let steps = affordable(parameters.cover_steps, parameters.cover_work, &self.other);
        let work = self.trial.solve(&self.other, allowance, steps, parameters, &mut self.prices);
        self.exclusive = false;
        scale(cover, &self.other, &self.prices, &mut self.scaled);
        work + cover.matrix.holders.size()
    }
}

fn affordable(steps: usize, effort: usize, instance: &Instance) -> usize {
    steps.min(2 + effort / (instance.holders.size() + 1))
}

fn scale(cover: &Cover, instance: &Instance, prices: &[f64], scaled: &mut Vec<(usize, i64)>) {
    let all = instance.row_labels.iter().zip(prices).map(|(&row, &price)| (row, cover.matrix.scaled_price(price)));
    scaled.clear();
    scaled.extend(all.filter(|&(_, price)| price > 0));
}

/// Of the row with the fewest holders for its price, the holder that the relaxation takes most.
fn most_used_for_tightest_row(instance: &Instance, prices: &[f64], usage: &[f64]) -> Option<usize> {
    let tightness = |row: usize| (prices[row] + 1e-9) / instance.holders.of(row).len().pow(2) as f64;
    let row = (0..instance.rows()).max_by(|&a, &b| tightness(a).total_cmp(&tightness(b)))?;
    let set = instance.holders.of(row).max_by(|&a, &b| usage[a].total_cmp(&usage[b]))?;
    Some(instance.set_labels[set])
}

/// The fractional set with the most cost at stake, or else one that the relaxation takes whole.
fn most_in_doubt(linear: &Linear, state: &impl State) -> Option<usize> {
    let taken = linear.values().filter(|&(set, _, value)| value > 1e-6 && state.status(set) == Status::Open);
    let stakes = taken.map(|(set, cost, value)| (cost * value * (1.0 - value), set));
    stakes.max_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, set)| set)
}
