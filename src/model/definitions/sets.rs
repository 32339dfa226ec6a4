//! The set builtins.

use super::definition::{Builtin, holds, predicates};
use crate::model::{IntSet, Solved};

predicates! {
    /// Presolve rewrites all of these but `set_in` with a constant set.
    SetBuiltin:

    SetIn = set_in(x: IntVar, set: SetVar) => holds(|s| s.set(1).contains(s.int(0))).builtin(Builtin::SetMember);
    SetCard = set_card(set: SetVar, count: IntVar)
        => holds(|s| s.set(0).len() as i64 == s.int(1)).builtin(Builtin::SetCardinality);
    SetSubset = set_subset(a: SetVar, b: SetVar)
        => holds(|s| without(&s.set(0), &s.set(1)).is_empty()).builtin(Builtin::SetSubset);
    SetSuperset = set_superset(a: SetVar, b: SetVar)
        => holds(|s| without(&s.set(1), &s.set(0)).is_empty()).builtin(Builtin::SetSuperset);
    SetEq = set_eq(a: SetVar, b: SetVar) => holds(|s| s.set(0) == s.set(1)).builtin(Builtin::SetEqual);
    SetNe = set_ne(a: SetVar, b: SetVar) => holds(|s| s.set(0) != s.set(1)).builtin(Builtin::SetDifferent);
    SetLe = set_le(a: SetVar, b: SetVar)
        => holds(|s| s.set(0).iter().le(s.set(1).iter())).builtin(Builtin::SetOrder { strict: false });
    SetLt = set_lt(a: SetVar, b: SetVar)
        => holds(|s| s.set(0).iter().lt(s.set(1).iter())).builtin(Builtin::SetOrder { strict: true });
    SetUnion = set_union(a: SetVar, b: SetVar, result: SetVar)
        => holds(|s| union(&s.set(0), &s.set(1)) == s.set(2)).builtin(Builtin::SetOperation { table: 0b1110 });
    SetIntersect = set_intersect(a: SetVar, b: SetVar, result: SetVar)
        => holds(|s| s.set(0).intersection(&s.set(1)) == s.set(2)).builtin(Builtin::SetOperation { table: 0b1000 });
    SetDiff = set_diff(a: SetVar, b: SetVar, result: SetVar)
        => holds(|s| without(&s.set(0), &s.set(1)) == s.set(2)).builtin(Builtin::SetOperation { table: 0b0100 });
    SetSymdiff = set_symdiff(a: SetVar, b: SetVar, result: SetVar)
        => holds(is_symmetric_difference).builtin(Builtin::SetOperation { table: 0b0110 });
    ArraySetElement = array_set_element(index: IntVar, options: SetVars, result: SetVar)
        => holds(is_element).builtin(Builtin::SetElement);
    ArrayVarSetElement = array_var_set_element(index: IntVar, options: SetVars, result: SetVar)
        => holds(is_element).builtin(Builtin::SetElement);
}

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
