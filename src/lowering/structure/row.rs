//! Linear expressions and constraints.

use crate::engine::{Atom, Bounds, Int, Var};

/// `sum(weight * var) + constant`, with positive weights on distinct, unfixed variables.
#[derive(Clone, Debug, Default)]
pub struct Sum {
    pub terms: Vec<(i64, Var)>,
    pub constant: i128,
}

impl Sum {
    pub fn negated(&self) -> Sum {
        Sum { terms: self.terms.iter().map(|&(weight, var)| (weight, -var)).collect(), constant: -self.constant }
    }

    /// The least value under `bounds`.
    pub fn lb(&self, bounds: &impl Bounds) -> i128 {
        self.terms.iter().fold(self.constant, |sum, &(weight, var)| {
            sum.saturating_add(i128::from(weight) * i128::from(bounds.bound(var)))
        })
    }
}

/// `sum <= 0`, or `sum = 0`.
#[derive(Clone, Debug)]
pub struct Row {
    pub sum: Sum,
    pub is_equation: bool,
}

/// `sum(weight * [atom]) >= total`, or `= total`. Clauses imply it, and it is kept only for the linear relaxation.
pub struct ImpliedRow {
    pub terms: Vec<(i64, Atom)>,
    pub total: Int,
    pub is_equation: bool,
}
