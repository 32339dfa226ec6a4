//! Lexicographic order, precedence of values, and the places of extremes.

use std::collections::BTreeMap;

use super::definition::{holds, predicates};
use crate::model::Solved;

predicates! {
    /// Constraints on the order within arrays.
    Ordering:

    LexLess = fzn_bosquet_lex_less(xs: IntVars, ys: IntVars) => holds(|s| s.each(0).lt(s.each(1)));
    LexLesseq = fzn_bosquet_lex_lesseq(xs: IntVars, ys: IntVars) => holds(|s| s.each(0).le(s.each(1)));
    ValuePrecedeChain = fzn_bosquet_value_precede_chain(chain: Ints, xs: IntVars) => holds(appears_in_order);
    /// The array, and the position of its first extreme element, counted from 1.
    ArgMax = fzn_bosquet_arg_max(xs: IntVars, place: IntVar) => holds(|s| is_first_place_of(s, s.each(0).max()));
    ArgMin = fzn_bosquet_arg_min(xs: IntVars, place: IntVar) => holds(|s| is_first_place_of(s, s.each(0).min()));
}

fn appears_in_order(solved: &Solved) -> bool {
    let mut first_places = BTreeMap::new();
    for (place, value) in solved.each(1).enumerate() {
        first_places.entry(value).or_insert(place);
    }
    solved.ints(0).windows(2).all(|pair| {
        first_places.get(&pair[1]).is_none_or(|later| first_places.get(&pair[0]).is_some_and(|first| first < later))
    })
}

fn is_first_place_of(solved: &Solved, value: Option<i64>) -> bool {
    solved.each(0).position(|other| Some(other) == value).is_some_and(|place| place as i64 + 1 == solved.int(1))
}
