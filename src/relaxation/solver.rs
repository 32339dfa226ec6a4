//! What follows from the linear relaxation.
//!
//! - At the root, the objective is at least the relaxation's bound.
//! - A node fails if the relaxation has no point there that is as cheap as the objective must be.
//! - A column cannot move so far from its bound that its reduced cost takes up the whole gap.
//!
//! Each rule reads an integer `Certificate`, which also gives the lifted explanation. A run takes time
//! linear in the columns, beside its pivots.

use super::guide::{Guide, WHOLE};
use super::lp_model::LpColumn;
use super::pace::Yield;
use super::program::{Program, Range};
use super::row_pool::RowPool;
use crate::algorithms::lp::{Certificate, Claim, Signed, Status};
use crate::engine::{Atom, Bounds, Context, Domains, Int, Outcome, Past};

/// Below the root, nothing is fixed once the certificates on the trail may hold this many terms.
const MOST_STORED_TERMS: usize = 500_000;

/// An inference `column >= bound`, from one of the stored certificates.
#[derive(Clone, Copy)]
pub struct Fixing {
    certificate: usize,
    column: Signed,
    bound: i64,
    cost_limit: i64,
}

pub struct Solver {
    objective: Int,
    offset: i64,
    pub quantities: Vec<LpColumn>,
    rows: RowPool,
    /// The bounds that the simplex has, and the limit on the cost at the last solve.
    ranges: Vec<Range>,
    cost_limit: i64,
    status: Status,
    /// Whether the root is still being solved and cut. Until then, every solve has the root's bounds.
    pub is_opening: bool,
    /// The certificate of the last solve with the root's bounds, and its bound on the cost.
    root_certificate: Certificate,
    root_bound: f64,
    /// The cost of each column that has one. They come first.
    costs: Vec<i64>,
    /// Those beyond the last fixing's are spare.
    certificates: Vec<Certificate>,
    pub fixings: Vec<Fixing>,
    guide: Guide,
    tightened: Vec<(Signed, i64)>,
    reason: Vec<Atom>,
}

fn lower_in<'a>(quantities: &'a [LpColumn], bounds: &'a impl Bounds) -> impl Fn(Signed) -> i64 + Copy + 'a {
    |signed| quantities[signed.column as usize].lower(signed.is_negated, bounds)
}

impl Solver {
    pub fn new(objective: Int, Program { quantities, columns, rows, offset }: Program) -> Solver {
        Solver {
            objective,
            offset,
            quantities,
            ranges: columns.iter().map(|column| (column.lower, column.upper)).collect(),
            costs: columns.iter().map(|column| column.cost).take_while(|&cost| cost != 0).collect(),
            rows: RowPool::new(columns, rows),
            cost_limit: i64::MAX,
            status: Status::Unfinished,
            is_opening: true,
            root_certificate: Certificate::default(),
            root_bound: f64::MIN,
            certificates: Vec::new(),
            fixings: Vec::new(),
            guide: Guide::default(),
            tightened: Vec::new(),
            reason: Vec::new(),
        }
    }

    /// Gives the simplex these bounds. Returns whether a solve could tell anything new.
    pub fn follow(&mut self, bounds: &impl Bounds) -> bool {
        let cost_limit = bounds.ub(self.objective) - self.offset;
        let mut is_new = std::mem::replace(&mut self.cost_limit, cost_limit) != cost_limit;
        for (column, (quantity, old)) in self.quantities.iter().zip(&mut self.ranges).enumerate() {
            let (lower, upper) = quantity.range(bounds);
            // The objective's own bounds would hide the duals, or turn a cutoff into infeasibility.
            if (lower, upper) != *old && *quantity != LpColumn::Value(self.objective.var.positive()) {
                let is_inside = (lower as f64 - WHOLE..=upper as f64 + WHOLE).contains(&self.rows.point[column]);
                is_new |= !is_inside || lower < old.0 || upper > old.1;
                *old = (lower, upper);
                self.rows.simplex.set_bounds(column, lower, upper);
            }
        }
        self.rows.work += 2 * self.ranges.len();
        is_new || self.status != Status::Optimal
    }

    pub fn solve(&mut self, budget: usize, thorough: bool) {
        let cutoff = self.cost_limit as f64 + 0.01 + 1e-9 * (self.cost_limit as f64).abs();
        self.status = self.rows.solve(cutoff, budget, thorough);
        self.guide.is_current = false;
    }

    /// Works on the root's relaxation, from whatever node the search is at.
    pub fn solve_root(&mut self, root: &impl Bounds, budget: usize) {
        if !self.follow(root) {
            return;
        }
        self.solve(budget, true);
        while self.is_opening && self.status == Status::Optimal && self.rows.cut(&self.ranges) {
            self.solve(budget, true);
        }
        if self.is_opening && self.status != Status::Unfinished {
            self.is_opening = false;
            let (rows, pivots) = (self.rows.simplex.rows().len(), self.rows.simplex.iterations());
            log::debug!("solved a relaxation of {rows} rows and {} columns in {pivots} pivots", self.ranges.len());
        }
        let bound = if self.status == Status::Infeasible { f64::MAX } else { self.rows.simplex.objective() };
        if bound >= self.root_bound || self.status != Status::Unfinished {
            self.root_bound = bound;
            self.rows.simplex.certify(&mut self.root_certificate);
        }
    }

    /// How far the root's bound is above the least cost of the columns one by one, and below the limit.
    pub fn gap(&self, root: &impl Bounds) -> (f64, f64) {
        let least = |(quantity, &cost): (&LpColumn, &i64)| cost.abs() as f64 * quantity.lower(cost < 0, root) as f64;
        let limit = (root.ub(self.objective) - self.offset) as f64;
        let bound = self.root_bound.min(limit);
        (bound - self.quantities.iter().zip(&self.costs).map(least).sum::<f64>(), limit + 1.0 - bound)
    }

    /// Applies the root's certificate, or else the last solve's.
    pub fn conclude(&mut self, context: &mut Context, from_root: bool) -> (Yield, Outcome) {
        let slot = self.fixings.last().map_or(0, |fixing| fixing.certificate + 1);
        self.certificates.resize_with(self.certificates.len().max(slot + 1), Certificate::default);
        let certificate = &mut self.certificates[slot];
        if from_root {
            certificate.clone_from(&self.root_certificate);
        } else {
            self.rows.simplex.certify(certificate);
        }
        self.rows.work += 10 * certificate.term_count();
        let cost_limit = context.ub(self.objective) - self.offset;
        let bound = certificate.bound(lower_in(&self.quantities, context));
        if bound > cost_limit.into() && context.domains().level() == 0 {
            return (Yield::Conflict, context.fail(&[]));
        } else if bound > cost_limit.into() {
            let mut reason = std::mem::take(&mut self.reason);
            reason.clear();
            let domains = context.domains();
            self.explain(slot, Claim::CostAbove(cost_limit), &domains.before(domains.trail().len()), &mut reason);
            self.reason = reason;
            return (Yield::Conflict, context.fail(&self.reason));
        }
        self.tightened.clear();
        if slot * self.quantities.len() < MOST_STORED_TERMS {
            certificate.tighten(cost_limit, lower_in(&self.quantities, context), &mut self.tightened);
        }
        let mut outcome = Ok(());
        if context.domains().level() == 0 && bound > (context.lb(self.objective) - self.offset).into() {
            outcome = context.infer(self.objective.at_least(bound as i64 + self.offset), &[]);
        }
        let mut result = Yield::Nothing;
        for &(column, bound) in &self.tightened {
            let quantity = self.quantities[column.column as usize];
            let (atom, payload) = (quantity.at_least(column.is_negated, bound), self.fixings.len() as u32);
            let (lower, upper) = quantity.range(context);
            let removed = bound - quantity.lower(column.is_negated, context);
            if context.domains().level() == 0 {
                outcome = outcome.and_then(|()| context.infer(atom, &[]));
            } else if outcome.is_ok() && removed > (upper - lower) / 4 {
                // Less than that off a wide range would only lengthen explanations.
                self.fixings.push(Fixing { certificate: slot, column, bound, cost_limit });
                (result, outcome) = (Yield::Pruning, context.infer_lazily(atom, payload));
            }
        }
        (result, outcome)
    }

    fn explain(&mut self, slot: usize, claim: Claim, past: &Past, out: &mut Vec<Atom>) {
        let (certificate, quantities) = (&mut self.certificates[slot], &self.quantities);
        self.rows.work += 12 * certificate.term_count();
        certificate.explain(claim, lower_in(quantities, past), lower_in(quantities, &past.root()), |signed, bound| {
            out.push(quantities[signed.column as usize].at_least(signed.is_negated, bound));
        });
        let (Claim::CostAbove(cost_limit) | Claim::AtLeast { cost_limit, .. }) = claim;
        if certificate.involves_cost() {
            out.push(self.objective.at_most(cost_limit + self.offset));
        }
    }

    /// Explains the fixing with this index, as far as `needed`.
    pub fn explain_fixing(&mut self, index: usize, needed: Atom, past: &Past, out: &mut Vec<Atom>) {
        let Fixing { certificate, column, bound, cost_limit } = self.fixings[index];
        let is_value = matches!(self.quantities[column.column as usize], LpColumn::Value(_));
        let bound = if is_value { needed.bound } else { bound };
        self.explain(certificate, Claim::AtLeast { column, bound, cost_limit }, past, out);
    }

    /// The next step towards the last optimum.
    pub fn hint(&mut self, domains: &Domains) -> Option<Atom> {
        if !self.guide.is_current && self.status == Status::Optimal {
            self.guide.plan(&self.quantities, &self.ranges, &self.rows.point);
            self.rows.work += 8 * self.ranges.len();
        }
        self.guide.next(domains)
    }

    pub fn take_work(&mut self) -> usize {
        std::mem::take(&mut self.rows.work) + self.rows.simplex.take_work()
    }
}
