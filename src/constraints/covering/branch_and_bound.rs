//! Branch and bound on the cover alone, as it stands at the root, one node at a time.
//!
//! Its result is a root fact, so it needs no explanations, and a node costs only its bound. That makes
//! it the quicker way to close a small gap. Nodes are pruned by the same integer certificates as in
//! the propagator.

use super::bounds::{Method, Node, Pricing};
use super::problem::Cover;
use crate::algorithms::cover::{Prices, State, Status};
use crate::engine::Domains;

pub enum Progress {
    /// These sets are a cover within the limit.
    Found(Vec<usize>),
    /// No cover is within the limit.
    Exhausted,
    Onward,
}

pub struct CoverBranchAndBound {
    method: Method,
    pricing: Pricing,
    node: Node,
    statuses: Vec<Status>,
    reduced: Vec<i64>,
    /// The sets that have left `Open`, in order.
    trail: Vec<usize>,
    /// The places in `trail` of the sets that are in, and are still to be tried out.
    branches: Vec<usize>,
}

impl CoverBranchAndBound {
    pub fn new(cover: &Cover, root: &Domains) -> CoverBranchAndBound {
        // Equal costs make the simplex degenerate, and leave it little more to prove than the subgradient does.
        let is_unicost = cover.costs.windows(2).all(|pair| pair[0] == pair[1]);
        CoverBranchAndBound {
            method: if is_unicost { Method::Lagrangian } else { Method::Linear },
            pricing: Pricing::default(),
            node: Node { is_thorough: true, ..Node::default() },
            statuses: (0..cover.chosen.len()).map(|set| cover.view(root).status(set)).collect(),
            reduced: vec![0; cover.chosen.len()],
            trail: Vec::new(),
            branches: Vec::new(),
        }
    }

    /// Visits one node, and adds to `work`. `limit` must never rise between calls, and must fall below the cost of
    /// each cover found.
    pub fn step(&mut self, cover: &Cover, root: &Domains, limit: i64, work: &mut usize) -> Progress {
        *work += cover.matrix.holders.size() + 2 * cover.live.len() + 1;
        self.visit(cover, root, limit, work).unwrap_or_else(|| {
            let Some(place) = self.branches.pop() else { return Progress::Exhausted };
            self.trail.drain(place + 1..).for_each(|set| self.statuses[set] = Status::Open);
            self.statuses[self.trail[place]] = Status::Out;
            Progress::Onward
        })
    }

    fn fix(&mut self, set: usize, status: Status) {
        if self.statuses[set] == Status::Open {
            self.statuses[set] = status;
            self.trail.push(set);
        }
    }

    /// `None` if the node fails.
    fn visit(&mut self, cover: &Cover, root: &Domains, limit: i64, work: &mut usize) -> Option<Progress> {
        let state = cover.snapshot(root, &self.statuses);
        let allowance = i128::from(limit) - cover.taken_cost(&state);
        cover.load_uncovered(&state, &mut self.node.instance);
        let (rows, fixed) = (self.node.instance.rows(), self.trail.len());
        if allowance < 0 || (0..rows).any(|row| self.node.instance.holders.span(row).is_empty()) {
            return None;
        } else if rows == 0 {
            let taken = cover.live.iter().copied().filter(|&set| cover.is_taken(&state, set));
            return Some(Progress::Found(taken.collect()));
        }
        self.node.allowance = allowance as f64;
        *work += self.pricing.price(self.method, cover, &self.node, &state, root);
        self.node.is_thorough = false;
        let bound = cover.matrix.bound(
            Prices { rows: &self.pricing.scaled, exclusive: false },
            &cover.live,
            &state,
            &mut self.reduced,
        );
        let room = cover.matrix.above(limit) - i128::from(bound);
        if room <= 0 {
            return None;
        }
        for &set in &cover.live {
            if i128::from(self.reduced[set].abs()) >= room {
                self.fix(set, if self.reduced[set] > 0 { Status::Out } else { Status::In });
            }
        }
        // With many sets gone, the bound is worth another look before branching.
        if 4 * (self.trail.len() - fixed) < self.node.instance.sets() {
            let mut candidates = self.pricing.branch.iter().chain(&self.node.instance.set_labels);
            if let Some(&set) = candidates.find(|&&set| self.statuses[set] == Status::Open) {
                self.branches.push(self.trail.len());
                self.fix(set, Status::In);
            }
        }
        Some(Progress::Onward)
    }
}
