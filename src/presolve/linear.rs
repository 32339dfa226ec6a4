//! Linear constraints: their normal form, and what follows from one of them at the root.

use super::clauses::Clauses;
use super::variables::{Lit, Variables, View};
use crate::model::definitions::Relation;
use crate::model::{IntSet, LIMIT, VarId, gcd};

/// Values and weights below this cannot overflow a weight when they are multiplied.
pub(super) const SMALL: i64 = 1 << 30;

/// A sum passed 2^126, or a merged coefficient 2^62.
#[derive(Clone, Copy, Debug)]
pub struct TooLarge;

/// `condition -> sum(weight * var) relation right`, and the converse too if `equivalent`.
///
/// In normal form the variables are unfixed roots in ascending order, and the weights are coprime.
/// An equivalence or an equation also has a positive first weight, so that duplicates look alike.
#[derive(Clone, Debug)]
pub struct Linear {
    pub terms: Vec<(i64, VarId)>,
    pub right: i128,
    pub relation: Relation,
    pub condition: Lit,
    pub equivalent: bool,
    /// The model asked for domain consistency.
    pub on_domains: bool,
}

/// One end of a sum's range: its finite part, and how many terms are infinite.
#[derive(Clone, Copy, Default)]
struct End {
    finite: i128,
    infinite: usize,
}

impl End {
    fn add(&mut self, term: Option<i128>) -> Result<(), TooLarge> {
        self.infinite += usize::from(term.is_none());
        self.finite = checked(self.finite + term.unwrap_or(0))?;
        Ok(())
    }

    fn value(self) -> Option<i128> {
        (self.infinite == 0).then_some(self.finite)
    }

    fn without(self, term: Option<i128>) -> Option<i128> {
        (self.infinite == usize::from(term.is_none())).then(|| self.finite - term.unwrap_or(0))
    }
}

fn checked(sum: i128) -> Result<i128, TooLarge> {
    if sum.unsigned_abs() < 1 << 126 { Ok(sum) } else { Err(TooLarge) }
}

pub(super) fn root_view(var: VarId, sign: i64) -> View {
    View { var, sign: sign.signum() as i32, offset: 0 }
}

fn term_range(vars: &Variables, (weight, var): (i64, VarId)) -> (Option<i128>, Option<i128>) {
    let (low, high) = vars.bounds(root_view(var, weight));
    let scale = |bound: i128| bound * i128::from(weight.abs());
    (low.map(scale), high.map(scale))
}

impl Linear {
    fn flip_signs(&mut self) {
        self.terms.iter_mut().for_each(|term| term.0 = -term.0);
        self.right = -self.right;
    }

    /// Replaces the relation by its opposite, and the condition by its negation.
    pub(super) fn negate(&mut self) {
        self.condition = !self.condition;
        match self.relation {
            Relation::Eq => self.relation = Relation::Ne,
            Relation::Ne => self.relation = Relation::Eq,
            Relation::Le => {
                self.flip_signs();
                self.right -= 1;
            }
        }
    }

    fn substitute(&mut self, vars: &Variables) -> Result<(), TooLarge> {
        for (weight, var) in &mut self.terms {
            let view = vars.view(*var);
            if view.offset != 0 {
                self.right = checked(self.right - i128::from(*weight) * i128::from(view.offset))?;
            }
            (*weight, *var) = (*weight * i64::from(view.sign), view.var);
        }
        self.terms.retain(|&(_, var)| var != VarId::ZERO);
        self.terms.sort_unstable_by_key(|&(_, var)| var);
        let mut fits = true;
        self.terms.dedup_by(|next, kept| {
            if next.1 == kept.1 {
                kept.0 = kept.0.saturating_add(next.0);
                fits &= kept.0.unsigned_abs() < 1 << 62;
            }
            next.1 == kept.1
        });
        self.terms.retain(|&(weight, _)| weight != 0);
        if fits { Ok(()) } else { Err(TooLarge) }
    }

    /// Divides by the weights' common divisor. Returns false if the sum can never equal `right`.
    fn reduce(&mut self) -> bool {
        let divisor = self
            .terms
            .iter()
            .try_fold(0, |divisor, &(weight, _)| Some(gcd(weight, divisor)).filter(|&divisor| divisor != 1));
        let Some(divisor @ 2..) = divisor else { return true };
        self.terms.iter_mut().for_each(|term| term.0 /= divisor);
        let divides = self.right % i128::from(divisor) == 0;
        self.right = self.right.div_euclid(divisor.into());
        divides
    }

    fn ends(&self, vars: &Variables) -> Result<(End, End), TooLarge> {
        let (mut low, mut high) = (End::default(), End::default());
        for &term in &self.terms {
            let range = term_range(vars, term);
            low.add(range.0)?;
            high.add(range.1)?;
        }
        Ok((low, high))
    }

    pub(super) fn greatest_sum(&self, vars: &Variables) -> Option<i128> {
        self.ends(vars).ok()?.1.value()
    }

    /// The bounds that the relation puts on `sign(weight) * var` for one term, where they are tighter than its own.
    fn implied_range(&self, vars: &Variables, term: (i64, VarId), low: End, high: End) -> (Option<i128>, Option<i128>) {
        let (least, most) = term_range(vars, term);
        let room = |end: End, own: Option<i128>| end.without(own).map(|rest| self.right - rest);
        let at_most =
            room(low, least).filter(|&bound| self.relation != Relation::Ne && most.is_none_or(|most| bound < most));
        let at_least =
            room(high, most).filter(|&bound| self.relation == Relation::Eq && least.is_none_or(|least| bound > least));
        let scale = i128::from(term.0.abs());
        (at_least.map(|bound| -(-bound).div_euclid(scale)), at_most.map(|bound| bound.div_euclid(scale)))
    }

    /// Visits each `(var, sign, ceiling)` for which the relation implies `sign * var <= ceiling`.
    pub(super) fn visit_ceilings(&self, vars: &Variables, mut visit: impl FnMut(VarId, i64, i128)) {
        let Ok((low, high)) = self.ends(vars) else { return };
        for &(weight, var) in &self.terms {
            let (at_least, at_most) = self.implied_range(vars, (weight, var), low, high);
            at_least.into_iter().for_each(|bound| visit(var, -weight.signum(), -bound));
            at_most.into_iter().for_each(|bound| visit(var, weight.signum(), bound));
        }
    }

    /// Brings the constraint to normal form and draws its consequences. Returns whether it is still
    /// needed.
    pub(super) fn simplify(&mut self, vars: &mut Variables, clauses: &mut Clauses) -> Result<bool, TooLarge> {
        self.condition = vars.resolve(self.condition);
        if self.equivalent && self.condition == Lit::FALSE {
            self.negate();
        }
        if self.condition == Lit::FALSE {
            return Ok(false);
        }
        self.equivalent &= self.condition != Lit::TRUE;
        self.substitute(vars)?;
        let mut reachable = self.reduce();
        let starts_negative = self.terms.first().is_some_and(|term| term.0 < 0);
        if self.equivalent && (self.relation == Relation::Ne || (self.relation == Relation::Le && starts_negative)) {
            self.negate();
        }
        if self.relation != Relation::Le && starts_negative {
            self.flip_signs();
        }
        let (low, high) = self.ends(vars)?;
        if let [(_, var)] = self.terms[..]
            && self.right.abs() <= LIMIT.into()
        {
            reachable &= vars.domain(var).contains(self.right as i64);
        }
        let above = low.value().is_some_and(|low| low > self.right);
        let truth = match self.relation {
            Relation::Le if above => Some(false),
            Relation::Le => high.value().is_some_and(|high| high <= self.right).then_some(true),
            _ if !reachable || above || high.value().is_some_and(|high| high < self.right) => {
                Some(self.relation == Relation::Ne)
            }
            _ => self.terms.is_empty().then_some(self.relation == Relation::Eq),
        };
        if let Some(truth) = truth {
            if self.equivalent || !truth {
                vars.assert(self.condition.negated_if(!truth));
            }
            return Ok(false);
        }
        Ok(match self.terms[..] {
            [(weight, var)] => self.simplify_single(vars, clauses, weight, var),
            _ if self.relation == Relation::Le && self.becomes_clause(vars, clauses, high) => false,
            _ if self.condition == Lit::TRUE => self.enforce(vars, low, high),
            _ => true,
        })
    }

    fn simplify_single(&mut self, vars: &mut Variables, clauses: &mut Clauses, weight: i64, var: VarId) -> bool {
        if vars.is_bool(var) {
            let holds_at_zero = match self.relation {
                Relation::Le => weight > 0,
                relation => (self.right == 0) == (relation == Relation::Eq),
            };
            let lit = Lit::positive(var).negated_if(holds_at_zero);
            if self.equivalent {
                vars.equate(self.condition, lit);
            } else {
                clauses.add([!self.condition, lit]);
            }
            return false;
        }
        if self.condition != Lit::TRUE {
            return true;
        }
        let view = root_view(var, weight);
        match self.relation {
            Relation::Le => vars.restrict_bounds(view, None, Some(self.right)),
            Relation::Eq => vars.restrict_bounds(view, Some(self.right), Some(self.right)),
            Relation::Ne if self.right.abs() > LIMIT.into() => {}
            Relation::Ne => vars.restrict(view, &IntSet::range(self.right as i64, self.right as i64).complement()),
        }
        false
    }

    /// An inequality on Booleans that only their worst values violate is a clause.
    fn becomes_clause(&self, vars: &Variables, clauses: &mut Clauses, high: End) -> bool {
        let is_clause = self
            .terms
            .iter()
            .all(|&(weight, var)| vars.is_bool(var) && high.finite - i128::from(weight.abs()) <= self.right);
        if is_clause {
            let lits = self.terms.iter().map(|&(weight, var)| Lit::positive(var).negated_if(weight > 0));
            clauses.add(lits.clone().chain([!self.condition]));
            if self.equivalent {
                lits.for_each(|lit| clauses.add([!lit, self.condition]));
            }
        }
        is_clause
    }

    fn enforce(&mut self, vars: &mut Variables, low: End, high: End) -> bool {
        if let [(1, a), (weight @ (1 | -1), b)] = self.terms[..] {
            match self.relation {
                Relation::Eq
                    if self.right.abs() <= LIMIT.into() && vars.alias(a, -weight as i32, b, self.right as i64) =>
                {
                    return false;
                }
                Relation::Ne if vars.is_bool(a) && vars.is_bool(b) && self.right == i128::from(weight > 0) => {
                    vars.equate(Lit::positive(a), Lit::positive(b).negated_if(weight < 0));
                    return false;
                }
                _ => {}
            }
        }
        if self.relation == Relation::Ne {
            return true;
        }
        for &(weight, var) in &self.terms {
            let (at_least, at_most) = self.implied_range(vars, (weight, var), low, high);
            if at_most.is_some() || at_least.is_some() {
                vars.restrict_bounds(root_view(var, weight), at_least, at_most);
            }
        }
        if let (Relation::Le, Some(high)) = (self.relation, high.value()) {
            self.tighten_weights(vars, high - self.right);
        }
        true
    }

    /// A Boolean that relieves the row by more than its greatest `excess` need only relieve that.
    fn tighten_weights(&mut self, vars: &Variables, excess: i128) {
        for (weight, var) in &mut self.terms {
            if vars.is_bool(*var) && i128::from(weight.abs()) > excess && vars.domain(*var).single().is_none() {
                if *weight > 0 {
                    self.right -= i128::from(*weight) - excess;
                }
                *weight = weight.signum() * excess as i64;
            }
        }
    }
}

impl std::fmt::Display for TooLarge {
    fn fmt(&self, out: &mut std::fmt::Formatter) -> std::fmt::Result {
        out.write_str(
            "a linear constraint is too large: its sum may pass 2^125, or one variable's total coefficient 2^62",
        )
    }
}
