//! What follows from a certificate of the linear relaxation.
//!
//! - At the root, the objective is at least the relaxation's bound.
//! - A node fails if the relaxation has no point there that is as cheap as the objective must be.
//! - A column cannot move so far from its bound that its reduced cost takes up the whole gap.
//!
//! The certificate also gives the lifted explanations. A run takes time linear in its terms.

use std::sync::Arc;

use super::column::LpColumn;
use super::share::Yield;
use crate::algorithms::lp::{Certificate, Claim, Signed};
use crate::engine::{Atom, Bounds, Context, Int, Outcome, Past, TrailedVec};

/// An inference `column >= bound`.
pub struct Fixing {
    certificate: Arc<Certificate>,
    column: Signed,
    bound: i64,
    cost_limit: i64,
    /// The terms of the certificates on the trail, up to this one.
    stored_terms: usize,
}

pub struct Inference {
    /// The objective, less what the program leaves out of the cost.
    pub cost: Int,
    pub fixings: TrailedVec<Fixing>,
    pub work: usize,
    /// The work of explanations. They charge the engine themselves, but count against the share.
    pub explaining: usize,
}

fn lower_in<'a>(columns: &'a [LpColumn], bounds: &'a impl Bounds) -> impl Fn(Signed) -> i64 + Copy + 'a {
    |signed| columns[signed.column as usize].lower(signed.is_negated, bounds)
}

impl Inference {
    pub fn conclude(
        &mut self,
        context: &mut Context,
        columns: &[LpColumn],
        certificate: &Arc<Certificate>,
    ) -> (Yield, Outcome) {
        self.work += 10 * certificate.term_count();
        let (cost_limit, at_root) = (context.ub(self.cost), context.domains().level() == 0);
        let bound = certificate.bound(lower_in(columns, context));
        if bound > cost_limit.into() {
            let (domains, mut reason) = (context.domains(), Vec::new());
            if !at_root {
                let present = domains.before(domains.trail().len());
                self.explain(columns, certificate, Claim::CostAbove(cost_limit), &present, &mut reason);
            }
            return (Yield::Conflict, context.fail(&reason));
        }
        let stored = self.fixings.as_slice(context.domains()).last().map_or(0, |fixing| fixing.stored_terms);
        let mut tightened = Vec::new();
        if stored < context.parameters().lp_stored_terms {
            certificate.tighten(cost_limit, lower_in(columns, context), &mut tightened);
        }
        let (mut result, mut outcome) = (Yield::Nothing, Ok(()));
        if at_root && bound > context.lb(self.cost).into() {
            outcome = context.infer(self.cost.at_least(bound as i64), &[]);
        }
        for (column, bound) in tightened {
            let meaning = columns[column.column as usize];
            let (atom, (lower, upper)) = (meaning.at_least(column.is_negated, bound), meaning.range(context));
            if at_root {
                outcome = outcome.and_then(|()| context.infer(atom, &[]));
            } else if outcome.is_ok() && bound - meaning.lower(column.is_negated, context) > (upper - lower) / 4 {
                // Less than that off a wide range would only lengthen explanations.
                let (certificate, stored_terms) = (certificate.clone(), stored + certificate.term_count());
                let fixing = Fixing { certificate, column, bound, cost_limit, stored_terms };
                (result, outcome) = (Yield::Pruning, self.fixings.infer(context, atom, fixing));
            }
        }
        (result, outcome)
    }

    fn explain(&self, columns: &[LpColumn], certificate: &Certificate, claim: Claim, past: &Past, out: &mut Vec<Atom>) {
        past.charge(4 * certificate.term_count());
        certificate.explain(claim, lower_in(columns, past), lower_in(columns, &past.root()), |signed, bound| {
            out.push(columns[signed.column as usize].at_least(signed.is_negated, bound));
        });
        let (Claim::CostAbove(cost_limit) | Claim::AtLeast { cost_limit, .. }) = claim;
        if certificate.involves_cost() {
            out.push(self.cost.at_most(cost_limit));
        }
    }

    /// Explains the fixing with this index, as far as `needed`.
    pub fn explain_fixing(&mut self, columns: &[LpColumn], index: u32, needed: Atom, past: &Past, out: &mut Vec<Atom>) {
        let Fixing { ref certificate, column, bound, cost_limit, .. } = self.fixings[index];
        let bound = if matches!(columns[column.column as usize], LpColumn::Value(_)) { needed.bound } else { bound };
        self.explain(columns, certificate, Claim::AtLeast { column, bound, cost_limit }, past, out);
        self.explaining += 12 * certificate.term_count();
    }
}
