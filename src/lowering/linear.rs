//! Posting linear constraints.

use super::wide_row::WideRow;
use super::{Builder, Sum};
use crate::engine::{Atom, Bounds, Int, Var, row_fits};
use crate::model::gcd;

impl Builder<'_> {
    /// Brings any terms to the form of a `Sum`.
    pub fn sum(&mut self, terms: impl IntoIterator<Item = (i64, Int)>) -> Sum {
        let terms = terms.into_iter();
        let mut sum = Sum { terms: Vec::with_capacity(terms.size_hint().0), constant: 0 };
        let mut fits = true;
        for (weight, x) in terms {
            let constant = if self.is_fixed(x) { self.lb(x) } else { x.offset };
            sum.constant = sum.constant.saturating_add(i128::from(weight) * i128::from(constant));
            fits &= sum.constant.unsigned_abs() < 1 << 126;
            if !self.is_fixed(x) {
                sum.terms.push((if x.var.is_negated() { -weight } else { weight }, x.var.positive()));
            }
        }
        sum.terms.sort_unstable_by_key(|&(_, var)| var);
        sum.terms.dedup_by(|next, kept| {
            if next.1 == kept.1 {
                kept.0 = kept.0.saturating_add(next.0);
                fits &= kept.0.unsigned_abs() < 1 << 62;
            }
            next.1 == kept.1
        });
        if !fits {
            self.refuse_large_sum();
            return Sum::default();
        }
        sum.terms.retain(|&(weight, _)| weight != 0);
        sum.terms.iter_mut().filter(|term| term.0 < 0).for_each(|term| *term = (-term.0, -term.1));
        sum
    }

    fn refuse_large_sum(&mut self) {
        self.refusal = Some(crate::presolve::TooLarge.to_string());
    }

    /// `condition -> sum <= limit`.
    pub fn sum_at_most(&mut self, condition: Atom, sum: &Sum, limit: i128) {
        let mut limit = limit - sum.constant;
        let mut terms = sum.terms.clone();
        let end = |sign: i64| {
            terms.iter().try_fold(0i128, |end, &(weight, var)| {
                let bound = if sign < 0 { self.lb(var.into()) } else { self.ub(var.into()) };
                Some(end + i128::from(weight) * i128::from(bound)).filter(|end| end.unsigned_abs() < 1 << 125)
            })
        };
        let Some((low, high)) = end(-1).zip(end(1)) else { return self.refuse_large_sum() };
        if high <= limit || self.is_false(condition) {
            return;
        } else if low > limit {
            return self.fact(!condition);
        }
        if let divisor @ 2.. = terms.iter().fold(0, |divisor, &(weight, _)| gcd(divisor, weight)) {
            terms.iter_mut().for_each(|term| term.0 /= divisor);
            limit = limit.div_euclid(divisor.into());
        }
        let condition = if self.is_true(condition) { Atom::TRUE } else { condition };
        let is_two_valued = |var: Var| self.ub(var.into()) - self.lb(var.into()) == 1;
        match terms[..] {
            [(_, var)] => self.implies(condition, var.at_most(limit as i64)),
            [a, b] if is_two_valued(a.1) || is_two_valued(b.1) => {
                let ((step, switch), (weight, var)) = if is_two_valued(a.1) { (a, b) } else { (b, a) };
                let (lb, ub) = (self.lb(var.into()), self.ub(var.into()));
                for value in [self.lb(switch.into()), self.ub(switch.into())] {
                    let room = (limit - i128::from(step) * i128::from(value)).div_euclid(weight.into());
                    self.clause(&[
                        !condition,
                        !switch.at_least(value),
                        var.at_most(room.clamp((lb - 1).into(), ub.into()) as i64),
                    ]);
                }
            }
            _ if row_fits(&self.engine.domains().root(), &terms, limit) => {
                self.engine.add_row(condition, &terms, limit as i64)
            }
            _ => self.add(WideRow::new(condition, terms, limit)),
        }
    }

    /// `condition -> sum(weight * x) <= limit`. Pass `Atom::TRUE` for a plain constraint.
    pub fn linear_le(&mut self, condition: Atom, terms: &[(i64, Int)], limit: i64) {
        let sum = self.sum(terms.iter().copied());
        self.sum_at_most(condition, &sum, limit.into());
        if let [(1, a), (1, b)] = sum.terms[..]
            && self.is_open(condition)
        {
            self.structure.orderings.push((condition, [a, b]));
        }
    }

    /// `condition -> sum(weight * x) = value`.
    pub fn linear_eq(&mut self, condition: Atom, terms: &[(i64, Int)], value: i64) {
        let sum = self.sum(terms.iter().copied());
        self.sum_at_most(condition, &sum, value.into());
        self.sum_at_most(condition, &sum.negated(), (-value).into());
    }

    /// `condition -> a <= b`.
    pub fn at_most(&mut self, condition: Atom, a: Int, b: Int) {
        self.linear_le(condition, &[(1, a), (-1, b)], 0);
    }

    /// An atom that is equivalent to `sum <= limit`.
    pub fn sum_at_most_atom(&mut self, sum: &Sum, limit: i128) -> Atom {
        if sum.lb(self) > limit || -sum.negated().lb(self) <= limit {
            return Atom::constant(sum.lb(self) <= limit);
        }
        if let [(weight, var)] = sum.terms[..] {
            return var.at_most((limit - sum.constant).div_euclid(weight.into()) as i64);
        }
        let holds = self.new_bool();
        self.sum_at_most(holds, sum, limit);
        self.sum_at_most(!holds, &sum.negated(), -limit - 1);
        holds
    }

    /// `total = sum(weight * [atom])`.
    pub fn weighted_count(&mut self, weighted: impl IntoIterator<Item = (i64, Atom)>, total: Int) {
        let mut terms: Vec<(i64, Int)> =
            weighted.into_iter().map(|(weight, atom)| (weight, self.as_int(atom))).collect();
        terms.push((-1, total));
        self.record_and_post_equation(&terms);
    }

    /// `sum(weight * x) = 0`, which the search and the recognisers may then read as one of `rows`.
    pub fn record_and_post_equation(&mut self, terms: &[(i64, Int)]) {
        self.linear_eq(Atom::TRUE, terms, 0);
        let sum = self.sum(terms.iter().copied());
        self.record_row(sum, true);
    }
}
