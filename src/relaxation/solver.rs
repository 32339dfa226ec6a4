//! One settled program, solved and cut at the root and at the nodes that the search visits.

use std::sync::Arc;

use super::branching::Branching;
use super::column::{LpColumn, WHOLE};
use super::cutting_planes::{CuttingPlanes, Rounds};
use super::guide::Guide;
use super::lp_model::LpModel;
use crate::algorithms::lp::{Certificate, Constraint, Status};
use crate::engine::{Atom, Bounds, Domains, Int};
use crate::parameters::Parameters;

/// Is shown each cut as it enters, after the name of its separator and the meanings of the columns.
pub type Observer<'a> = dyn FnMut(&'static str, &[LpColumn], &Constraint) + 'a;

pub struct Solver {
    /// The objective, less what the program leaves out of the cost.
    cost: Int,
    pub planes: CuttingPlanes,
    /// The limit on the cost at the last solve, and how that ended.
    cost_limit: i64,
    status: Status,
    /// The rounds of cuts at the root, until it is solved. Until then, every solve has the root's bounds.
    opening: Option<Rounds>,
    /// The certificate of the last solve with the root's bounds, and its bound on the cost.
    pub root_certificate: Arc<Certificate>,
    root_bound: f64,
    nodes: u64,
    guide: Guide,
}

impl Solver {
    pub fn new(cost: Int, planes: CuttingPlanes, parameters: &Parameters) -> Solver {
        Solver {
            cost,
            planes,
            cost_limit: i64::MAX,
            status: Status::Unfinished,
            opening: Some(Rounds::new(parameters.cut_root_rounds, true)),
            root_certificate: Arc::default(),
            root_bound: f64::MIN,
            nodes: 0,
            guide: Guide::default(),
        }
    }

    pub fn is_opening(&self) -> bool {
        self.opening.is_some()
    }

    /// Gives the simplex these bounds. Returns whether a solve could tell anything new.
    pub fn follow(&mut self, columns: &[LpColumn], bounds: &impl Bounds) -> bool {
        let (cost_limit, lp) = (bounds.ub(self.cost), &mut self.planes.lp);
        let mut is_new = std::mem::replace(&mut self.cost_limit, cost_limit) != cost_limit;
        for k in 0..lp.live().len() {
            let column = lp.live()[k];
            let (meaning, old) = (columns[column as usize], lp.bounds()[column as usize]);
            let (lower, upper) = meaning.range(bounds);
            // The objective's own bounds would hide the duals, or turn a cutoff into infeasibility.
            if (lower, upper) != old && meaning != LpColumn::Value(self.cost.var.positive()) {
                let is_inside = (lower as f64 - WHOLE..=upper as f64 + WHOLE).contains(&lp.values()[column as usize]);
                is_new |= !is_inside || lower < old.0 || upper > old.1;
                lp.set_bounds(column, (lower, upper));
            }
        }
        self.planes.work += 2 * lp.live().len();
        is_new || self.status != Status::Optimal
    }

    fn cutoff(&self) -> f64 {
        self.cost_limit as f64 + 0.01 + 1e-9 * (self.cost_limit as f64).abs()
    }

    /// Solves and cuts until the rounds end or the budget does.
    fn solve(&mut self, model: &mut LpModel, rounds: &mut Rounds, budget: usize, observe: &mut Observer) {
        self.guide.is_current = false;
        let is_thorough = rounds.is_root || model.separators.iter().any(|separator| separator.is_structural());
        let observe = &mut |name, cut: &Constraint| observe(name, &model.columns, cut);
        loop {
            self.status = self.planes.solve(self.cutoff(), budget, is_thorough);
            if self.status != Status::Optimal || !self.planes.cut(&mut model.separators, rounds, self.cutoff(), observe)
            {
                return;
            }
        }
    }

    /// Solves with the bounds that it has followed.
    pub fn solve_node(&mut self, model: &mut LpModel, parameters: &Parameters, budget: usize, observe: &mut Observer) {
        self.nodes += 1;
        let general = usize::from(self.nodes.is_multiple_of(parameters.cut_tree_interval));
        self.solve(model, &mut Rounds::new(general, false), budget, observe);
    }

    /// Works on the root's relaxation, from whatever node the search is at.
    pub fn solve_root(&mut self, model: &mut LpModel, root: &impl Bounds, budget: usize, observe: &mut Observer) {
        let is_new = self.follow(&model.columns, root);
        let CuttingPlanes { lp, root_bounds, .. } = &mut self.planes;
        lp.live().iter().for_each(|&column| root_bounds[column as usize] = lp.bounds()[column as usize]);
        if !is_new {
            return;
        }
        let was_opening = self.is_opening();
        let mut rounds = self.opening.take().unwrap_or_else(|| Rounds::new(0, true));
        self.solve(model, &mut rounds, budget, observe);
        if was_opening && self.status == Status::Unfinished {
            self.opening = Some(rounds);
        } else if was_opening {
            self.planes.keep_binding_cuts();
            let lp = &self.planes.lp;
            let (rows, core, live, pivots) = (lp.rows().len(), lp.core().len(), lp.live().len(), lp.iterations());
            log::debug!("solved a relaxation of {rows} rows and {core} of {live} columns in {pivots} pivots");
        }
        // Waiting columns can put the bound of an unfinished solve far below its objective.
        let certificate = self.planes.lp.certify();
        let bound =
            certificate.fractional_bound(|signed| model.columns[signed.column as usize].lower(signed.is_negated, root));
        if bound >= self.root_bound || self.status != Status::Unfinished {
            (self.root_bound, self.root_certificate) = (bound, certificate);
        }
    }

    /// How far the root's bound is above the least cost of the columns one by one, and below the limit.
    pub fn gap(&self, columns: &[LpColumn], root: &impl Bounds) -> (f64, f64) {
        let lp = &self.planes.lp;
        let least = |&column: &u32| {
            let cost = lp.columns()[column as usize].cost;
            cost.abs() as f64 * columns[column as usize].lower(cost < 0, root) as f64
        };
        let limit = root.ub(self.cost) as f64;
        let bound = self.root_bound.min(limit);
        (bound - lp.live().iter().map(least).sum::<f64>(), limit + 1.0 - bound)
    }

    /// A decision at a fixpoint: a branch on a fractional column, or else a step towards the integral optimum.
    pub fn branch(&mut self, columns: &[LpColumn], branching: &mut Branching, domains: &Domains) -> Option<Atom> {
        if self.follow(columns, domains) {
            self.status = self.planes.solve(self.cutoff(), domains.parameters().lp_lead_work, false);
            self.guide.is_current = false;
        }
        let (cutoff, is_new) = (self.cutoff(), self.status == Status::Optimal && !self.guide.is_current);
        let branch = is_new.then(|| branching.choose(columns, &mut self.planes.lp, cutoff, domains)).flatten();
        branch.or_else(|| self.hint(columns, domains))
    }

    /// The next step towards the last optimum.
    pub fn hint(&mut self, columns: &[LpColumn], domains: &Domains) -> Option<Atom> {
        if !self.guide.is_current && self.status == Status::Optimal {
            self.guide.plan(columns, &self.planes.lp);
            self.planes.work += 8 * self.planes.lp.live().len();
        }
        self.guide.next(domains)
    }
}
