//! Set cover and the counting of values.

use super::definition::{holds, predicates};
use crate::model::{IntSet, Solved};

predicates! {
    /// Set cover and the number of values.
    Covering:

    SetCover = fzn_bosquet_set_cover(universe: Set, sets: Sets, cost: Ints, chosen: BoolVars, total: IntVar)
        => holds(is_cover).validated(|args| args.same_length(&[1, 2, 3]));
    Nvalue = fzn_bosquet_nvalue(n: IntVar, xs: IntVars) => holds(|s| distinct_values(s) == s.int(0));
    AtMostNvalue = fzn_bosquet_at_most_nvalue(n: IntVar, x: IntVars) => holds(|s| distinct_values(s) <= s.int(0));
    AtLeastNvalue = fzn_bosquet_at_least_nvalue(n: IntVar, x: IntVars) => holds(|s| distinct_values(s) >= s.int(0));
}

/// The annotations that pick a bound.
pub const STRENGTHS: &[&str] = &[
    "cover_intervals",
    "cover_turan",
    "cover_min_degree",
    "cover_2sc",
    "cover_lagrangian",
    "cover_lp",
    "cover_shaving",
];

fn is_cover(solved: &Solved) -> bool {
    let (universe, sets, chosen) = (solved.set(0), solved.sets(1), solved.bools(3));
    let taken = sets.iter().zip(&chosen).filter(|(_, chosen)| **chosen);
    let covered = IntSet::from_ranges(taken.flat_map(|(set, _)| set.ranges()));
    let cost: i128 = solved.each(2).zip(&chosen).map(|(cost, &chosen)| if chosen { cost.into() } else { 0 }).sum();
    covered.intersection(&universe).len() == universe.len() && cost == solved.int(4).into()
}

fn distinct_values(solved: &Solved) -> i64 {
    solved.each(1).collect::<IntSet>().len() as i64
}
