//! What several linear constraints imply together about unbounded or wide integers.
//!
//! To bound one variable, the other unbounded ones are eliminated: by an equation where there is one, and otherwise
//! pair by pair (Fourier and Motzkin). Bounded variables stay in the rows. The derived rows only tighten domains.

use std::collections::BTreeMap;

use super::Problem;
use super::linear::{Linear, root_view};
use super::variables::Lit;
use crate::algorithms::lattice::{Equation, congruences};
use crate::model::VarId;
use crate::model::definitions::Relation;

fn row(terms: Vec<(i64, VarId)>, relation: Relation, right: i128) -> Linear {
    Linear { terms, right, relation, condition: Lit::TRUE, equivalent: false, on_domains: false }
}

fn weight_of(row: &Linear, var: VarId) -> i64 {
    row.terms.iter().find(|term| term.1 == var).map_or(0, |term| term.0)
}

/// `other` plus the multiple of `pivot` that cancels `var`, if that is valid and does not overflow.
fn cancelled(other: &Linear, pivot: &Linear, var: VarId) -> Option<Linear> {
    let (own, theirs) = (weight_of(other, var), weight_of(pivot, var));
    let factors = [theirs.abs(), -own * theirs.signum()];
    if pivot.relation == Relation::Le && factors[1] < 0 {
        return None;
    }
    let (mut terms, mut right) = (Vec::new(), 0i128);
    for (factor, part) in factors.into_iter().zip([other, pivot]) {
        for &(weight, var) in part.terms.iter().filter(|term| term.1 != var) {
            terms.push((weight.checked_mul(factor).filter(|weight| weight.unsigned_abs() < 1 << 61)?, var));
        }
        right += part.right.checked_mul(factor.into()).filter(|right| right.unsigned_abs() < 1 << 124)?;
    }
    Some(row(terms, if pivot.relation == Relation::Le { Relation::Le } else { other.relation }, right))
}

impl Problem<'_> {
    fn plain_rows(&self) -> impl Iterator<Item = &Linear> {
        self.linears.iter().filter(|linear| linear.condition == Lit::TRUE && linear.relation != Relation::Ne)
    }

    /// Rounds bounds to the strides that the equations on wide variables allow, or finds that they have no solution.
    pub(super) fn round_to_strides(&mut self) {
        let is_wide = |&(_, var): &(i64, VarId)| {
            let domain = self.vars.domain(var);
            !domain.is_bounded() || domain.max() - domain.min() >= self.parameters.wide_span
        };
        let equations = self.plain_rows().filter(|row| row.relation == Relation::Eq && row.terms.iter().any(is_wide));
        let equations: Vec<Equation<VarId>> = equations
            .map(|row| (row.terms.iter().map(|&(weight, var)| (weight.into(), var)).collect(), row.right))
            .collect();
        let found = congruences(&equations, self.parameters.lattice_variables);
        self.vars.infeasible |= found.is_none();
        for (var, congruence) in found.unwrap_or_default() {
            let (view, only) = (self.vars.view(var), (congruence.stride == 0).then_some(congruence.value));
            let (low, high) = self.vars.bounds(view);
            let low = only.or(low.map(|low| congruence.round_up(low)));
            let high = only.or(high.map(|high| -congruence.negated().round_up(-high)));
            self.vars.restrict_bounds(view, low, high);
        }
        self.audit("the integer solution of equations");
    }

    pub(super) fn bound_by_elimination(&mut self) {
        for target in self.unbounded_roots() {
            if !self.is_unbounded(target) {
                continue;
            } else if !self.spend(self.linears.iter().map(|linear| linear.terms.len()).sum()) {
                return;
            }
            let mut rows: Vec<Linear> = self.plain_rows().cloned().collect();
            rows.retain_mut(|row| self.applies(row));
            let mut used = Vec::new();
            while let Some(var) = self.next_to_eliminate(&rows, target) {
                let (mut with, without): (Vec<_>, Vec<_>) = rows.into_iter().partition(|row| weight_of(row, var) != 0);
                for sign in [1, -1] {
                    let high = self.vars.bounds(root_view(var, sign)).1;
                    with.extend(high.map(|high| row(vec![(sign, var)], Relation::Le, high)));
                }
                rows = without;
                self.eliminate(var, &with, &mut rows);
                used.extend(with);
            }
            // Back-substitution: the variables eliminated last are bounded first.
            used.iter_mut().rev().for_each(|row| _ = self.applies(row));
        }
    }

    /// Draws the consequences of an implied row, and says whether it may bound more.
    fn applies(&mut self, row: &mut Linear) -> bool {
        !self.vars.infeasible
            && matches!(row.simplify(&mut self.vars, &mut self.clauses), Ok(true))
            && row.terms.iter().any(|term| self.is_unbounded(term.1))
    }

    /// The unbounded variable, other than `target`, whose elimination makes the fewest rows.
    fn next_to_eliminate(&mut self, rows: &[Linear], target: VarId) -> Option<VarId> {
        self.spend(rows.iter().map(|row| row.terms.len()).sum()).then_some(())?;
        let mut counts: BTreeMap<VarId, [usize; 3]> = BTreeMap::new();
        for row in rows {
            for &(weight, var) in row.terms.iter().filter(|term| term.1 != target && self.is_unbounded(term.1)) {
                counts.entry(var).or_default()
                    [if row.relation == Relation::Eq { 2 } else { usize::from(weight > 0) }] += 1;
            }
        }
        let growth = |[below, above, equations]: [usize; 3]| if equations > 0 { 0 } else { below * above };
        counts.into_iter().min_by_key(|&(_, counts)| growth(counts)).map(|(var, _)| var)
    }

    fn eliminate(&mut self, var: VarId, with: &[Linear], out: &mut Vec<Linear>) {
        let equation = with.iter().position(|row| row.relation == Relation::Eq);
        for pivot in equation.map_or(0..with.len(), |only| only..only + 1) {
            for other in (0..with.len()).filter(|&other| other > pivot || (other < pivot && equation.is_some())) {
                if !self.spend(with[pivot].terms.len() + with[other].terms.len()) {
                    return;
                } else if let Some(mut derived) = cancelled(&with[other], &with[pivot], var)
                    && self.applies(&mut derived)
                {
                    out.push(derived);
                }
            }
        }
    }
}
