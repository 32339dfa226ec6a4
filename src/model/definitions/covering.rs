//! Set cover and the counting of values.

use crate::model::Type::{BoolVars, IntVar, IntVars, Ints, Set, Sets};
use crate::model::{IntSet, Predicate, Solved};

pub const PREDICATES: &[Predicate] = &[
    // The universe, the sets, their costs, which are chosen, and the total.
    Predicate::new("fzn_bosquet_set_cover", &[Set, Sets, Ints, BoolVars, IntVar], is_cover)
        .validated(|args| args.same_length(&[1, 2, 3])),
    Predicate::new("fzn_bosquet_nvalue", &[IntVar, IntVars], |s| distinct_values(s) == s.int(0)),
    Predicate::new("fzn_bosquet_at_most_nvalue", &[IntVar, IntVars], |s| distinct_values(s) <= s.int(0)),
    Predicate::new("fzn_bosquet_at_least_nvalue", &[IntVar, IntVars], |s| distinct_values(s) >= s.int(0)),
];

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
