//! The arguments of a constraint: their types, and their values under a full assignment.

use super::int_set::IntSet;
use super::store::Store;
use super::value::{Kind, Value};

/// The type of an argument. A plural is an array.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Type {
    Int,
    Ints,
    IntVar,
    IntVars,
    BoolVar,
    BoolVars,
    Set,
    Sets,
    SetVar,
    SetVars,
}

/// The arguments of one constraint. They have the types of its signature.
#[derive(Clone, Copy)]
pub struct Args<'a> {
    pub model: &'a Store,
    pub values: &'a [Value],
    /// The annotation that asks for a kind of filtering, such as `domain` or `bounds`.
    pub strength: Option<&'a str>,
}

impl<'a> Args<'a> {
    pub fn array(&self, k: usize) -> &'a [Value] {
        self.model.elements(self.values[k])
    }

    pub fn len(&self, k: usize) -> usize {
        self.array(k).len()
    }

    pub fn int(&self, k: usize) -> i64 {
        self.values[k].term().1
    }

    pub fn ints(&self, k: usize) -> Vec<i64> {
        self.array(k).iter().map(|value| value.term().1).collect()
    }

    pub fn set(&self, k: usize) -> &'a IntSet {
        self.model.constant_set(self.values[k])
    }

    pub fn sets(&self, k: usize) -> Vec<&'a IntSet> {
        self.array(k).iter().map(|&value| self.model.constant_set(value)).collect()
    }

    /// Fails unless the arrays at these positions are equally long.
    pub fn same_length(&self, positions: &[usize]) -> Result<(), String> {
        match positions.iter().find(|&&k| self.len(k) != self.len(positions[0])) {
            Some(&k) => Err(format!(
                "arguments {} and {} must have the same length, but have {} and {} elements",
                positions[0] + 1,
                k + 1,
                self.len(positions[0]),
                self.len(k)
            )),
            None => Ok(()),
        }
    }

    /// Fails unless every element of the constant array at `k` lies in `min..=max`.
    pub fn all_within(&self, k: usize, min: i64, max: i64) -> Result<(), String> {
        match self.ints(k).into_iter().find(|value| !(min..=max).contains(value)) {
            Some(value) => Err(format!("argument {} holds {value}, which is outside {min}..{max}", k + 1)),
            None => Ok(()),
        }
    }
}

/// The arguments of one constraint, under a full assignment. Booleans read as 0 and 1.
pub struct Solved<'a> {
    pub(super) args: Args<'a>,
    pub(super) assignment: &'a [i64],
}

impl Solved<'_> {
    pub(super) fn value_of(&self, value: Value) -> i64 {
        let (var, offset) = value.term();
        self.assignment[var.index()] + offset
    }

    pub fn int(&self, k: usize) -> i64 {
        self.value_of(self.args.values[k])
    }

    pub fn each(&self, k: usize) -> impl ExactSizeIterator<Item = i64> {
        self.args.array(k).iter().map(|&value| self.value_of(value))
    }

    pub fn ints(&self, k: usize) -> Vec<i64> {
        self.each(k).collect()
    }

    pub fn bools(&self, k: usize) -> Vec<bool> {
        self.each(k).map(|value| value != 0).collect()
    }

    /// The element at a position counted from 0, if there is one.
    pub fn at(&self, k: usize, position: i64) -> Option<i64> {
        self.args.array(k).get(usize::try_from(position).ok()?).map(|&value| self.value_of(value))
    }

    pub fn set(&self, k: usize) -> IntSet {
        self.args.model.set_value(self.args.values[k], self.assignment)
    }

    pub fn sets(&self, k: usize) -> Vec<IntSet> {
        self.args.array(k).iter().map(|&value| self.args.model.set_value(value, self.assignment)).collect()
    }
}

impl Type {
    pub(super) fn accepts(self, model: &Store, value: Value) -> bool {
        let all = |element: Type| {
            matches!(value.kind(), Kind::Array { .. })
                && model.elements(value).iter().all(|&value| element.accepts_scalar(model, value))
        };
        match self {
            Type::Ints => all(Type::Int),
            Type::IntVars => all(Type::IntVar),
            Type::BoolVars => all(Type::BoolVar),
            Type::Sets => all(Type::Set),
            Type::SetVars => all(Type::SetVar),
            _ => self.accepts_scalar(model, value),
        }
    }

    #[inline]
    fn accepts_scalar(self, model: &Store, value: Value) -> bool {
        match (self, value.kind()) {
            (Type::BoolVar, Kind::Var(var)) => model.is_bool[var.index()],
            (Type::Int | Type::IntVar, Kind::Int(_) | Kind::Bool(_))
            | (Type::IntVar, Kind::Var(_))
            | (Type::BoolVar, Kind::Bool(_))
            | (Type::Set | Type::SetVar, Kind::Set(_))
            | (Type::SetVar, Kind::SetVar(_)) => true,
            _ => false,
        }
    }

    pub(super) fn description(self) -> &'static str {
        match self {
            Type::Int => "an integer constant",
            Type::Ints => "an array of integer constants",
            Type::IntVar => "an integer",
            Type::IntVars => "an array of integers",
            Type::BoolVar => "a Boolean",
            Type::BoolVars => "an array of Booleans",
            Type::Set => "a constant set",
            Type::Sets => "an array of constant sets",
            Type::SetVar => "a set",
            Type::SetVars => "an array of sets",
        }
    }
}
