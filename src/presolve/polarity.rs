//! Strengthens `b -> x = c` and `b -> x <= c` to equivalences where nothing else wants `b` false,
//! so that `b` becomes an atom and needs no variable of its own.

use super::Problem;
use super::variables::Lit;
use crate::model::Value;
use crate::model::definitions::Relation;

impl Problem<'_> {
    pub(super) fn complete_implications(&mut self) {
        // By literal: how many constraints its becoming true could violate.
        let mut locks = vec![0u8; 2 * self.vars.count()];
        let mut lock = |lit: Lit| locks[lit.index()] = locks[lit.index()].saturating_add(1);
        self.clauses.iter().flatten().for_each(|&lit| lock(!lit));
        for linear in &self.linears {
            let both_ways = linear.equivalent || linear.relation != Relation::Le;
            let pushes =
                linear.terms.iter().map(|&(weight, var)| (Lit::positive(var).negated_if(weight < 0), both_ways));
            for (lit, both_ways) in pushes.chain([(linear.condition, linear.equivalent)]) {
                lock(lit);
                if both_ways {
                    lock(!lit);
                }
            }
        }
        let mut pin = |value: Value| {
            self.model.visit_vars(value, &mut |var| {
                let lit = Lit::positive(self.vars.view(var).var);
                [lit, !lit].into_iter().for_each(&mut lock);
            });
        };
        self.calls.iter().flat_map(|call| self.model.args(call).values).copied().for_each(&mut pin);
        self.model.visit_observed(&mut pin);
        for linear in &mut self.linears {
            linear.equivalent |= linear.terms.len() == 1 && locks[linear.condition.index()] == 1;
        }
    }
}
