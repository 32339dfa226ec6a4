//! The set builtins.

use super::Builtin;
use crate::model::Type::{IntVar, SetVar, SetVars};
use crate::model::{IntSet, Predicate, Solved, Type};

const PAIR: &[Type] = &[SetVar, SetVar];
const TRIPLE: &[Type] = &[SetVar, SetVar, SetVar];
const ELEMENT: &[Type] = &[IntVar, SetVars, SetVar];

pub const PREDICATES: &[Predicate] = &[
    Predicate::new("set_in", &[IntVar, SetVar], |s| s.set(1).contains(s.int(0))).builtin(Builtin::SetMember),
    Predicate::new("set_card", &[SetVar, IntVar], |s| s.set(0).len() as i64 == s.int(1))
        .builtin(Builtin::SetCardinality),
    Predicate::new("set_subset", PAIR, |s| without(&s.set(0), &s.set(1)).is_empty()).builtin(Builtin::SetSubset),
    Predicate::new("set_superset", PAIR, |s| without(&s.set(1), &s.set(0)).is_empty()).builtin(Builtin::SetSuperset),
    Predicate::new("set_eq", PAIR, |s| s.set(0) == s.set(1)).builtin(Builtin::SetEqual),
    Predicate::new("set_ne", PAIR, |s| s.set(0) != s.set(1)).builtin(Builtin::SetDifferent),
    Predicate::new("set_le", PAIR, |s| s.set(0).iter().le(s.set(1).iter()))
        .builtin(Builtin::SetOrder { strict: false }),
    Predicate::new("set_lt", PAIR, |s| s.set(0).iter().lt(s.set(1).iter())).builtin(Builtin::SetOrder { strict: true }),
    Predicate::new("set_union", TRIPLE, |s| union(&s.set(0), &s.set(1)) == s.set(2))
        .builtin(Builtin::SetOperation { table: 0b1110 }),
    Predicate::new("set_intersect", TRIPLE, |s| s.set(0).intersection(&s.set(1)) == s.set(2))
        .builtin(Builtin::SetOperation { table: 0b1000 }),
    Predicate::new("set_diff", TRIPLE, |s| without(&s.set(0), &s.set(1)) == s.set(2))
        .builtin(Builtin::SetOperation { table: 0b0100 }),
    Predicate::new("set_symdiff", TRIPLE, is_symmetric_difference).builtin(Builtin::SetOperation { table: 0b0110 }),
    Predicate::new("array_set_element", ELEMENT, is_element).builtin(Builtin::SetElement),
    Predicate::new("array_var_set_element", ELEMENT, is_element).builtin(Builtin::SetElement),
];

fn union(a: &IntSet, b: &IntSet) -> IntSet {
    IntSet::from_ranges(a.ranges().chain(b.ranges()))
}

fn without(a: &IntSet, b: &IntSet) -> IntSet {
    a.intersection(&b.complement())
}

fn is_symmetric_difference(solved: &Solved) -> bool {
    let (a, b) = (solved.set(0), solved.set(1));
    union(&without(&a, &b), &without(&b, &a)) == solved.set(2)
}

fn is_element(solved: &Solved) -> bool {
    usize::try_from(solved.int(0) - 1).is_ok_and(|position| solved.sets(1).get(position) == Some(&solved.set(2)))
}
