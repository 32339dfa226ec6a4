//! The words everything else is said in: signed variables, bound atoms and integer views.

use std::ops::{Add, Neg, Not};

/// A variable or its negation. Only lower bounds are stored: `ub(x) = -lb(-x)`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Var(pub(super) u32);

impl Var {
    /// Fixed to zero in every engine; constants are views of it.
    pub const ZERO: Var = Var(0);

    /// The positive form of the variable with this number.
    #[inline]
    pub fn from_number(number: usize) -> Var {
        Var((number as u32) << 1)
    }

    /// The same for a variable and its negation.
    #[inline]
    pub fn number(self) -> usize {
        (self.0 >> 1) as usize
    }

    /// Different for a variable and its negation.
    #[inline]
    pub fn index(self) -> usize {
        self.0 as usize
    }

    #[inline]
    pub fn is_negated(self) -> bool {
        self.0 & 1 == 1
    }

    #[inline]
    pub fn positive(self) -> Var {
        Var(self.0 & !1)
    }

    #[inline]
    pub fn at_least(self, bound: i64) -> Atom {
        Atom { var: self, bound }
    }

    #[inline]
    pub fn at_most(self, bound: i64) -> Atom {
        (-self).at_least(-bound)
    }
}

impl Neg for Var {
    type Output = Var;
    #[inline]
    fn neg(self) -> Var {
        Var(self.0 ^ 1)
    }
}

/// `var >= bound`. A Boolean is a 0/1 variable, so every literal is an atom.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Atom {
    pub var: Var,
    pub bound: i64,
}

impl Atom {
    pub const TRUE: Atom = Atom { var: Var(0), bound: 0 };
    pub const FALSE: Atom = Atom { var: Var(1), bound: 1 };

    #[inline]
    pub fn constant(value: bool) -> Atom {
        if value { Atom::TRUE } else { Atom::FALSE }
    }
}

impl Not for Atom {
    type Output = Atom;
    #[inline]
    fn not(self) -> Atom {
        Atom { var: -self.var, bound: 1 - self.bound }
    }
}

/// The integer `var + offset`. Its values stay within ±10^18, so a sum of a few never overflows.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Int {
    pub var: Var,
    pub offset: i64,
}

impl Int {
    #[inline]
    pub fn constant(value: i64) -> Int {
        Int { var: Var::ZERO, offset: value }
    }

    #[inline]
    pub fn at_least(self, bound: i64) -> Atom {
        self.var.at_least(bound - self.offset)
    }

    #[inline]
    pub fn at_most(self, bound: i64) -> Atom {
        self.var.at_most(bound - self.offset)
    }

    /// The `b` for which `atom` is `self >= b`. The atom must be on this view's signed variable.
    #[inline]
    pub fn bound_in(self, atom: Atom) -> i64 {
        debug_assert_eq!(atom.var, self.var);
        atom.bound + self.offset
    }
}

impl From<Var> for Int {
    #[inline]
    fn from(var: Var) -> Int {
        Int { var, offset: 0 }
    }
}

impl Neg for Int {
    type Output = Int;
    #[inline]
    fn neg(self) -> Int {
        Int { var: -self.var, offset: -self.offset }
    }
}

impl Add<i64> for Int {
    type Output = Int;
    #[inline]
    fn add(self, shift: i64) -> Int {
        Int { var: self.var, offset: self.offset + shift }
    }
}

/// An atom in one word, as clauses and watches hold it.
///
/// A bound beyond 32 bits sets `WIDE` in `var` and makes `bound` an index into a side table. Such a
/// `var` fails the index check on the array of bounds, so narrow atoms pay nothing for the escape.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Packed {
    pub(super) var: u32,
    pub(super) bound: i32,
}

impl Packed {
    pub(super) const WIDE: u32 = 1 << 31;

    /// Packs an atom whose bound, and whose negation's bound, lie strictly inside 32 bits.
    #[inline]
    pub(super) fn narrow(atom: Atom) -> Option<Packed> {
        (atom.bound.unsigned_abs() < i32::MAX as u64 - 2)
            .then_some(Packed { var: atom.var.0, bound: atom.bound as i32 })
    }

    /// Packs an atom that is false only when `atom` is.
    pub(super) fn guard(atom: Atom) -> Packed {
        Packed::narrow(atom).unwrap_or(Packed { var: Var::ZERO.0, bound: 0 })
    }

    #[inline]
    pub(super) fn is_wide(self) -> bool {
        self.var & Self::WIDE != 0
    }

    #[inline]
    pub(super) fn var(self) -> Var {
        Var(self.var & !Self::WIDE)
    }

    /// Unpacks an atom that is known to be narrow.
    #[inline]
    pub(super) fn atom(self) -> Atom {
        Var(self.var).at_least(i64::from(self.bound))
    }
}

/// Read access to bounds: the present ones, or those at some point of the trail.
pub trait Bounds {
    /// The lower bound of a signed variable.
    fn bound(&self, var: Var) -> i64;

    #[inline]
    fn lb(&self, x: Int) -> i64 {
        self.bound(x.var) + x.offset
    }

    #[inline]
    fn ub(&self, x: Int) -> i64 {
        x.offset - self.bound(-x.var)
    }

    #[inline]
    fn is_fixed(&self, x: Int) -> bool {
        self.bound(x.var) == -self.bound(-x.var)
    }

    #[inline]
    fn is_true(&self, atom: Atom) -> bool {
        self.bound(atom.var) >= atom.bound
    }

    #[inline]
    fn is_false(&self, atom: Atom) -> bool {
        self.is_true(!atom)
    }

    #[inline]
    fn is_open(&self, atom: Atom) -> bool {
        !self.is_true(atom) && !self.is_false(atom)
    }

    /// `x >= lb(x)`.
    #[inline]
    fn lb_atom(&self, x: Int) -> Atom {
        x.var.at_least(self.bound(x.var))
    }

    /// `x <= ub(x)`.
    #[inline]
    fn ub_atom(&self, x: Int) -> Atom {
        self.lb_atom(-x)
    }
}
