//! A *lock* on a literal is a constraint that its becoming true could violate.

use super::Problem;
use super::linear::Linear;
use super::variables::{Lit, Variables};
use crate::model::Value;
use crate::model::definitions::Relation;

/// Enough locks to leave a literal alone.
pub(super) const MANY: u32 = 2;

/// Visits the resolved literals that `linear` locks.
pub(super) fn of_linear(vars: &Variables, linear: &Linear, mut visit: impl FnMut(Lit)) {
    let mut lock = |lit: Lit, both_ways: bool| {
        visit(lit);
        if both_ways {
            visit(!lit);
        }
    };
    lock(vars.resolve(linear.condition), linear.equivalent);
    for &(weight, var) in &linear.terms {
        let view = vars.view(var);
        if vars.is_bool(view.var) {
            let rising = Lit::positive(view.var).negated_if((weight < 0) != (view.sign < 0));
            lock(rising, linear.equivalent || linear.relation != Relation::Le);
        }
    }
}

impl Problem<'_> {
    /// By literal: the locks of the linear constraints, and `MANY` more if a call or the user sees it.
    pub(super) fn locks_beside_clauses(&self) -> Vec<u32> {
        let mut locks = vec![0; 2 * self.vars.count()];
        let mut pin = |lit: Lit| [lit, !lit].into_iter().for_each(|lit| locks[lit.index()] = MANY);
        pin(Lit::TRUE);
        let mut pin_value = |value: Value| {
            self.model.visit_vars(value, &mut |var| {
                let root = self.vars.view(var).var;
                pin(self.switches.get(&root).map_or(Lit::positive(root), |&switch| self.vars.resolve(switch)));
            });
        };
        self.calls.iter().flat_map(|call| self.model.args(call).values).copied().for_each(&mut pin_value);
        self.model.visit_observed(&mut pin_value);
        for linear in &self.linears {
            of_linear(&self.vars, linear, |lit| locks[lit.index()] += 1);
        }
        locks
    }
}
