//! Checks each step of presolve against the debug solution, if there is one.

use super::Problem;
use super::linear::Linear;
use super::variables::Lit;
use crate::model::definitions::Relation;
use crate::model::{IntSet, VarId};

/// What a search unwinds with when it has cut off the debug solution: the name of the first step that did.
pub struct CutOff(pub String);

impl CutOff {
    /// Ends the search. Nothing that follows a wrong inference is worth going on with.
    pub fn raise(what: &str) -> ! {
        std::panic::resume_unwind(Box::new(CutOff(format!("{what} cuts off the debug solution"))))
    }
}

fn is_true(values: &[i64], lit: Lit) -> bool {
    lit.view().value(values) == 1
}

fn sum_holds(values: &[i64], linear: &Linear) -> bool {
    let product = |&(weight, var): &(i64, VarId)| i128::from(weight) * i128::from(values[var.index()]);
    let sum = linear.terms.iter().map(product).fold(0, i128::saturating_add);
    match linear.relation {
        Relation::Le => sum <= linear.right,
        Relation::Eq => sum == linear.right,
        Relation::Ne => sum != linear.right,
    }
}

impl Problem<'_> {
    /// A solution of the model, with the values that it gives to the Booleans which the translation defined.
    pub(super) fn extended(mut self, values: &[i64]) -> Vec<i64> {
        if self.vars.count() > values.len() {
            for (var, &value) in self.vars.ids().zip(values) {
                self.vars.restrict(self.vars.view(var), &IntSet::range(value, value));
            }
            self.settle(usize::MAX, Self::round);
        }
        let defined = self.vars.ids().skip(values.len()).map(|var| self.vars.view(var).offset);
        values.iter().copied().chain(defined).collect()
    }

    /// Ends the solve, naming `step`, unless the problem still admits the debug solution.
    pub(super) fn audit(&mut self, step: &str) {
        let (Some(values), vars) = (&mut self.debug_solution, &self.vars) else { return };
        // A new Boolean stands for an older integer of two values.
        let known = values.len();
        values.resize(vars.count(), 0);
        for var in vars.ids().take(known) {
            let view = vars.view(var);
            if view.var.index() >= known {
                values[view.var.index()] = i64::from(view.sign) * (values[var.index()] - view.offset);
            } else if let Some(switch) = self.switches.get(&var).filter(|switch| switch.var().index() >= known) {
                values[switch.var().index()] = i64::from(values[var.index()] == vars.domain(var).max());
            }
        }
        let values = values.as_slice();
        let keeps_values = vars.ids().all(|var| {
            let view = vars.view(var);
            view.value(values) == values[var.index()] && vars.domain(view.var).contains(values[view.var.index()])
        });
        let keeps_linears = self.linears.iter().all(|linear| match is_true(values, linear.condition) {
            true => sum_holds(values, linear),
            false => !linear.equivalent || !sum_holds(values, linear),
        });
        let keeps_clauses = self.clauses.iter().all(|clause| clause.iter().any(|&lit| is_true(values, lit)));
        if !self.too_large && (vars.infeasible || !(keeps_values && keeps_linears && keeps_clauses)) {
            CutOff::raise(&format!("presolve, in {step},"));
        }
    }

    /// Moves the debug solution as dual fixing claims that any solution can be moved: the first of each pair is made
    /// true if the second is, and so is the condition of an equivalence that holds. Call it before they are merged.
    pub(super) fn raise_debug_solution(&mut self, pairs: &[(Lit, Lit)]) {
        let (Some(values), vars) = (&mut self.debug_solution, &self.vars) else { return };
        let before = values.clone();
        loop {
            let holding = self.linears.iter().filter(|linear| linear.equivalent && sum_holds(values, linear));
            let implied = pairs.iter().filter(|pair| is_true(values, pair.1)).map(|pair| pair.0);
            let raised: Vec<Lit> =
                holding.map(|linear| linear.condition).chain(implied).map(|lit| vars.resolve(lit)).collect();
            let mut has_moved = false;
            for lit in raised {
                // Each moves once, so that a wrong claim cannot go round for ever.
                if lit != Lit::FALSE && !is_true(values, lit) && !is_true(&before, lit) {
                    values[lit.var().index()] ^= 1;
                    has_moved = true;
                }
            }
            if !has_moved {
                break;
            }
            for (&var, &switch) in &self.switches {
                let is_greater = is_true(values, vars.resolve(switch));
                values[var.index()] = if is_greater { vars.domain(var).max() } else { vars.domain(var).min() };
            }
            vars.ids().for_each(|var| values[var.index()] = vars.view(var).value(values));
        }
        let mut keeps_observed = true;
        self.model.visit_observed(&mut |value| {
            self.model.visit_vars(value, &mut |var| keeps_observed &= values[var.index()] == before[var.index()])
        });
        if !keeps_observed {
            CutOff::raise("presolve, in dual fixing,");
        }
        self.check_moved_debug_solution("dual fixing");
    }

    /// After `step` has moved the debug solution, it must still be a solution of the model.
    pub(super) fn check_moved_debug_solution(&self, step: &str) {
        if self.debug_solution.as_ref().is_some_and(|values| self.model.check(values).is_err()) {
            CutOff::raise(&format!("presolve, in {step},"));
        }
    }
}
