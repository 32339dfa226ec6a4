//! Reads the model's clauses and rows as limits on a selection.

use hashbrown::HashMap;

use super::{Builder, Sum};
use crate::algorithms::knapsacks::Knapsack;
use crate::engine::{Atom, Bounds, Var};
use crate::model::LIMIT;

/// The atoms that select items, by number.
pub struct Selection(HashMap<Atom, usize>);

impl Selection {
    /// An atom that is repeated selects its first item.
    pub fn new(atoms: &[Atom]) -> Selection {
        Selection(atoms.iter().copied().enumerate().rev().map(|(item, atom)| (atom, item)).collect())
    }

    pub fn item(&self, atom: Atom) -> Option<usize> {
        self.0.get(&atom).copied()
    }

    /// The limit that says that not all of `nogood` holds, if it only selects items or holds already.
    pub fn forbidding(&self, nogood: impl IntoIterator<Item = Atom>, bounds: &impl Bounds) -> Option<Knapsack> {
        let open = nogood.into_iter().filter(|&atom| !bounds.is_true(atom));
        let mut items: Vec<usize> = open.map(|atom| self.item(atom)).collect::<Option<_>>()?;
        items.sort_unstable();
        items.dedup();
        Some(Knapsack::at_most(items.len().checked_sub(1)?, items))
    }

    /// What `sum <= 0` says of the items when all else is at its least.
    fn limit_of(&self, sum: &Sum, bounds: &impl Bounds) -> Option<Knapsack> {
        let size = |&(weight, var): &(i64, Var)| Some((self.item(var.at_least(bounds.bound(var) + 1))?, weight));
        let sizes: Vec<(usize, i64)> = sum.terms.iter().filter_map(size).collect();
        let whole: i128 = sizes.iter().map(|&(_, size)| i128::from(size)).sum();
        let capacity = -sum.lb(bounds);
        (whole <= LIMIT.into() && (0..whole).contains(&capacity))
            .then_some(Knapsack { sizes, capacity: capacity as i64 })
    }
}

impl Builder<'_> {
    /// The budgets, degree limits and conflicts that the model's clauses and rows put on a selection. Rows on `total`
    /// are left out, as that is the cost which the caller bounds.
    pub fn knapsacks_on(&self, selection: &Selection, total: Var) -> Vec<Knapsack> {
        let clauses = self.model_clauses().filter_map(|clause| selection.forbidding(clause.iter().map(|&a| !a), self));
        let mut knapsacks: Vec<Knapsack> = clauses.collect();
        let is_cost = |sum: &Sum| sum.terms.iter().any(|term| term.1.positive() == total.positive());
        for row in self.structure.rows.iter().filter(|row| !is_cost(&row.sum)) {
            knapsacks.extend(selection.limit_of(&row.sum, self));
            knapsacks.extend(row.is_equation.then(|| selection.limit_of(&row.sum.negated(), self)).flatten());
        }
        knapsacks
    }
}
