//! The Boolean builtins.

use super::arithmetic::compare;
use super::{Builtin, Relation};
use crate::model::Type::{BoolVar, BoolVars};
use crate::model::{Predicate, Type};

const PAIR: &[Type] = &[BoolVar, BoolVar];

pub const PREDICATES: &[Predicate] = &[
    Predicate::new("bool_eq", PAIR, |s| s.int(0) == s.int(1)).builtin(compare(Relation::Eq, 0)),
    Predicate::new("bool_ne", PAIR, |s| s.int(0) != s.int(1)).builtin(compare(Relation::Ne, 0)),
    Predicate::new("bool_not", PAIR, |s| s.int(0) != s.int(1)).builtin(compare(Relation::Ne, 0)),
    Predicate::new("bool_le", PAIR, |s| s.int(0) <= s.int(1)).builtin(compare(Relation::Le, 0)),
    Predicate::new("bool_lt", PAIR, |s| s.int(0) < s.int(1)).builtin(compare(Relation::Le, 1)),
    Predicate::new("bool_and", PAIR, |s| s.int(0) + s.int(1) == 2).builtin(Builtin::And),
    Predicate::new("bool_or", PAIR, |s| s.int(0) + s.int(1) >= 1).builtin(Builtin::Or),
    Predicate::new("bool_xor", PAIR, |s| s.int(0) != s.int(1)).builtin(Builtin::Xor),
    Predicate::new("array_bool_and", &[BoolVars], |s| s.each(0).all(|value| value == 1)).builtin(Builtin::And),
    Predicate::new("array_bool_or", &[BoolVars], |s| s.each(0).any(|value| value == 1)).builtin(Builtin::Or),
    Predicate::new("array_bool_xor", &[BoolVars], |s| s.each(0).sum::<i64>() % 2 == 1).builtin(Builtin::Xor),
    Predicate::new("bool_clause", &[BoolVars, BoolVars], |s| {
        s.each(0).any(|value| value == 1) || s.each(1).any(|value| value == 0)
    })
    .builtin(Builtin::Clause),
];
