//! Domains and aliases. Aliased variables form a union-find forest with signs and offsets.

use std::ops::Not;

use crate::model::{IntSet, LIMIT, Model, Value, VarId};

/// `sign * var + offset`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct View {
    pub var: VarId,
    pub sign: i32,
    pub offset: i64,
}

impl View {
    fn of(var: VarId) -> View {
        View { var, sign: 1, offset: 0 }
    }

    /// Its value, given those of the roots.
    pub fn value(self, roots: &[i64]) -> i64 {
        i64::from(self.sign) * roots[self.var.index()] + self.offset
    }

    /// This view, with its variable replaced by `inner`.
    fn through(self, inner: View) -> View {
        View { var: inner.var, sign: self.sign * inner.sign, offset: i64::from(self.sign) * inner.offset + self.offset }
    }
}

/// A Boolean variable or its negation.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Lit(u32);

impl Lit {
    pub const FALSE: Lit = Lit(0);
    pub const TRUE: Lit = Lit(1);

    pub fn positive(var: VarId) -> Lit {
        Lit(var.0 << 1)
    }

    pub(super) fn from_index(index: usize) -> Lit {
        Lit(index as u32)
    }

    pub fn of(value: Value) -> Lit {
        let (var, constant) = value.term();
        Lit(var.0 << 1 | constant as u32)
    }

    pub fn var(self) -> VarId {
        VarId(self.0 >> 1)
    }

    pub fn is_negated(self) -> bool {
        self.0 & 1 == 1
    }

    pub fn index(self) -> usize {
        self.0 as usize
    }

    pub fn negated_if(self, negate: bool) -> Lit {
        Lit(self.0 ^ u32::from(negate))
    }

    pub fn view(self) -> View {
        if self.is_negated() { View { var: self.var(), sign: -1, offset: 1 } } else { View::of(self.var()) }
    }
}

impl Not for Lit {
    type Output = Lit;
    fn not(self) -> Lit {
        Lit(self.0 ^ 1)
    }
}

/// Invariants: only a root's domain is meaningful, and the root of a Boolean is a Boolean.
pub struct Variables {
    domains: Vec<IntSet>,
    is_bool: Vec<bool>,
    parents: Vec<View>,
    ranks: Vec<u8>,
    pub infeasible: bool,
    /// Counts the variables fixed, aliased or first bounded, and the constraints rewritten: the changes worth another round.
    pub(super) changes: u64,
}

impl Variables {
    pub(super) fn new(model: &Model) -> Variables {
        Variables {
            domains: model.domains.clone(),
            is_bool: model.is_bool.clone(),
            parents: model.var_ids().map(View::of).collect(),
            ranks: vec![0; model.domains.len()],
            infeasible: model.domains.iter().any(IntSet::is_empty),
            changes: 0,
        }
    }

    pub fn ids(&self) -> impl Iterator<Item = VarId> + use<> {
        (0..self.domains.len() as u32).map(VarId)
    }

    pub fn count(&self) -> usize {
        self.domains.len()
    }

    pub(super) fn new_bool(&mut self) -> Lit {
        let var = VarId(self.domains.len() as u32);
        self.domains.push(IntSet::range(0, 1));
        self.is_bool.push(true);
        self.parents.push(View::of(var));
        self.ranks.push(0);
        Lit::positive(var)
    }

    pub fn domain(&self, root: VarId) -> &IntSet {
        &self.domains[root.index()]
    }

    pub fn is_bool(&self, root: VarId) -> bool {
        self.is_bool[root.index()]
    }

    /// `var` in terms of an unfixed root, or of `VarId::ZERO` if it is fixed.
    #[inline]
    pub fn view(&self, var: VarId) -> View {
        let mut view = self.parents[var.index()];
        if view.var != var {
            while self.parents[view.var.index()].var != view.var {
                view = view.through(self.parents[view.var.index()]);
            }
        }
        match self.domains[view.var.index()].single() {
            Some(value) => View { var: VarId::ZERO, sign: 1, offset: i64::from(view.sign) * value + view.offset },
            None => view,
        }
    }

    pub fn view_of(&self, value: Value) -> View {
        let (var, offset) = value.term();
        View { var, sign: 1, offset }.through(self.view(var))
    }

    #[inline]
    pub fn resolve(&self, lit: Lit) -> Lit {
        let view = self.view(lit.var());
        Lit::positive(view.var).negated_if(lit.is_negated() != (view.offset != 0))
    }

    /// The bounds of a view of a root; `None` is infinite.
    pub fn bounds(&self, view: View) -> (Option<i128>, Option<i128>) {
        let domain = self.domain(view.var);
        let map = |value: i64| i128::from(view.sign) * i128::from(value) + i128::from(view.offset);
        let (low, high) =
            ((domain.min() >= -LIMIT).then(|| map(domain.min())), (domain.max() <= LIMIT).then(|| map(domain.max())));
        if view.sign > 0 { (low, high) } else { (high, low) }
    }

    /// Confines a view of a root to `allowed`.
    pub(super) fn restrict(&mut self, view: View, allowed: &IntSet) {
        let sign = i64::from(view.sign);
        let old = &self.domains[view.var.index()];
        let new = old.intersection(&allowed.mapped(sign, -sign * view.offset));
        if new.is_empty() {
            self.infeasible = true;
            return;
        }
        let state = |domain: &IntSet| (domain.min() < -LIMIT, domain.max() > LIMIT, domain.single().is_some());
        self.changes += u64::from(state(old) != state(&new));
        self.domains[view.var.index()] = new;
    }

    pub(super) fn restrict_bounds(&mut self, view: View, low: Option<i128>, high: Option<i128>) {
        let infinity = i128::from(IntSet::INFINITY);
        let of_root = |bound: i128| {
            bound.saturating_sub(view.offset.into()).saturating_mul(view.sign.into()).clamp(-infinity, infinity) as i64
        };
        let (low, high) = if view.sign > 0 { (low, high) } else { (high, low) };
        self.restrict(
            View::of(view.var),
            &IntSet::range(low.map_or(-IntSet::INFINITY, of_root), high.map_or(IntSet::INFINITY, of_root)),
        );
    }

    pub(super) fn assert(&mut self, lit: Lit) {
        let view = lit.view().through(self.view(lit.var()));
        self.restrict(view, &IntSet::range(1, 1));
    }

    /// Makes the root `a` equal `sign * b + offset` for another root `b`. Declines an offset on an
    /// unbounded variable, as chains of those could overflow.
    pub(super) fn alias(&mut self, a: VarId, sign: i32, b: VarId, offset: i64) -> bool {
        if offset != 0 && !(self.domain(a).is_bounded() && self.domain(b).is_bounded()) {
            return false;
        }
        let seniority = |var: VarId| (self.is_bool[var.index()], self.ranks[var.index()], std::cmp::Reverse(var));
        let (child, view) = if seniority(a) < seniority(b) {
            (a, View { var: b, sign, offset })
        } else {
            (b, View { var: a, sign, offset: -i64::from(sign) * offset })
        };
        let domain = self.domains[child.index()].clone();
        self.restrict(view, &domain);
        if !self.infeasible {
            self.parents[child.index()] = view;
            self.ranks[view.var.index()] = self.ranks[view.var.index()].max(self.ranks[child.index()] + 1);
            self.changes += 1;
        }
        true
    }

    pub(super) fn equate(&mut self, a: Lit, b: Lit) {
        let (a, b) = (self.resolve(a), self.resolve(b));
        if a.var() == b.var() {
            self.infeasible |= a != b;
        } else if a.var() == VarId::ZERO || b.var() == VarId::ZERO {
            self.assert(a.max(b).negated_if(a.min(b) == Lit::FALSE));
        } else {
            let opposite = a.is_negated() != b.is_negated();
            self.alias(a.var(), if opposite { -1 } else { 1 }, b.var(), opposite.into());
        }
    }
}
