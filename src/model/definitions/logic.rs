//! The Boolean builtins.

use super::definition::{Builtin, Relation, compare, holds, predicates};

predicates! {
    /// Presolve rewrites all of these.
    Logic:

    BoolEq = bool_eq(a: BoolVar, b: BoolVar) => holds(|s| s.int(0) == s.int(1)).builtin(compare(Relation::Eq, 0));
    BoolNe = bool_ne(a: BoolVar, b: BoolVar) => holds(|s| s.int(0) != s.int(1)).builtin(compare(Relation::Ne, 0));
    BoolNot = bool_not(a: BoolVar, b: BoolVar) => holds(|s| s.int(0) != s.int(1)).builtin(compare(Relation::Ne, 0));
    BoolLe = bool_le(a: BoolVar, b: BoolVar) => holds(|s| s.int(0) <= s.int(1)).builtin(compare(Relation::Le, 0));
    BoolLt = bool_lt(a: BoolVar, b: BoolVar) => holds(|s| s.int(0) < s.int(1)).builtin(compare(Relation::Le, 1));
    BoolAnd = bool_and(a: BoolVar, b: BoolVar) => holds(|s| s.int(0) + s.int(1) == 2).builtin(Builtin::And);
    BoolOr = bool_or(a: BoolVar, b: BoolVar) => holds(|s| s.int(0) + s.int(1) >= 1).builtin(Builtin::Or);
    BoolXor = bool_xor(a: BoolVar, b: BoolVar) => holds(|s| s.int(0) != s.int(1)).builtin(Builtin::Xor);
    ArrayBoolAnd = array_bool_and(xs: BoolVars) => holds(|s| s.each(0).all(|value| value == 1)).builtin(Builtin::And);
    ArrayBoolOr = array_bool_or(xs: BoolVars) => holds(|s| s.each(0).any(|value| value == 1)).builtin(Builtin::Or);
    ArrayBoolXor = array_bool_xor(xs: BoolVars) => holds(|s| s.each(0).sum::<i64>() % 2 == 1).builtin(Builtin::Xor);
    BoolClause = bool_clause(positive: BoolVars, negative: BoolVars)
        => holds(|s| {
            s.each(0).any(|value| value == 1) || s.each(1).any(|value| value == 0)
        })
        .builtin(Builtin::Clause);
}
