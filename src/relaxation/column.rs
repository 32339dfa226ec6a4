//! The columns of the relaxation, which stand for the engine's integers and atoms.

use crate::algorithms::lp::Range;
use crate::engine::{Atom, Bounds, Var};

/// Rows with larger weights, or over wider columns, are beyond floating point and are left out.
pub const LARGEST: i64 = 1 << 40;
/// A value this close to a whole number is one.
pub const WHOLE: f64 = 1e-5;

/// What a column stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum LpColumn {
    Value(Var),
    /// 1 if the atom holds, and otherwise 0.
    Truth(Atom),
}

impl LpColumn {
    pub fn var(self) -> Var {
        match self {
            LpColumn::Value(var) | LpColumn::Truth(Atom { var, .. }) => var,
        }
    }

    /// The lower bound of the column, or of its negation.
    #[inline]
    pub fn lower(self, is_negated: bool, bounds: &(impl Bounds + ?Sized)) -> i64 {
        match (self, is_negated) {
            (LpColumn::Value(var), _) => bounds.bound(if is_negated { -var } else { var }),
            (LpColumn::Truth(atom), false) => bounds.is_true(atom).into(),
            (LpColumn::Truth(atom), true) => i64::from(bounds.is_false(atom)) - 1,
        }
    }

    #[inline]
    pub fn range(self, bounds: &impl Bounds) -> (i64, i64) {
        (self.lower(false, bounds), -self.lower(true, bounds))
    }

    /// The atom that raises the column, or its negation, to a `bound` within its range.
    pub fn at_least(self, is_negated: bool, bound: i64) -> Atom {
        match self {
            LpColumn::Value(var) => (if is_negated { -var } else { var }).at_least(bound),
            LpColumn::Truth(_) if bound + i64::from(is_negated) <= 0 => Atom::TRUE,
            LpColumn::Truth(atom) if is_negated => !atom,
            LpColumn::Truth(atom) => atom,
        }
    }
}

/// An atom or an integer in terms of a column: `weight * column + constant`. A constant has weight zero.
#[derive(Clone, Copy, Debug)]
pub struct Term {
    pub column: u32,
    pub weight: i64,
    pub constant: i64,
}

impl Term {
    pub fn constant(constant: i64) -> Term {
        Term { column: 0, weight: 0, constant }
    }

    /// Its greatest value, given the bounds of each column.
    pub fn ub(self, bounds: &[Range]) -> i64 {
        let (lower, upper) = bounds[self.column as usize];
        self.weight * if self.weight > 0 { upper } else { lower } + self.constant
    }

    /// Its value, given that of each column.
    #[inline]
    pub fn at(self, values: &[f64]) -> f64 {
        self.weight as f64 * values[self.column as usize] + self.constant as f64
    }
}
