//! Globals that rest on matchings and flows.

use hashbrown::HashMap;

use crate::model::Type::{Int, IntVar, IntVars, Ints, Set};
use crate::model::{Args, LIMIT, Predicate, Solved};

pub const PREDICATES: &[Predicate] = &[
    Predicate::new("fzn_bosquet_all_different", &[IntVars], is_distinct),
    Predicate::new("fzn_bosquet_all_different_except", &[IntVars, Set], |s| {
        let except = s.set(1);
        occurrences(s).into_iter().all(|(value, count)| count == 1 || except.contains(value))
    }),
    // Each array is followed by its first index.
    Predicate::new("fzn_bosquet_inverse", &[IntVars, Int, IntVars, Int], |s| undoes(s, 0, 2) && undoes(s, 2, 0))
        .validated(|args| indices_fit(args, 0).and(indices_fit(args, 2))),
    Predicate::new("fzn_bosquet_global_cardinality", &[IntVars, Ints, IntVars], |s| {
        counts_lie_between(s, 2, 2) && s.each(2).sum::<i64>() <= s.each(0).len() as i64
    })
    .validated(|args| args.same_length(&[1, 2])),
    Predicate::new("fzn_bosquet_global_cardinality_low_up", &[IntVars, Ints, Ints, Ints], |s| {
        counts_lie_between(s, 2, 3)
    })
    .validated(|args| args.same_length(&[1, 2, 3])),
];

/// How often each value occurs in the first argument.
fn occurrences(s: &Solved) -> HashMap<i64, i64> {
    let mut counts = HashMap::new();
    s.each(0).for_each(|value| *counts.entry(value).or_default() += 1);
    counts
}

fn is_distinct(s: &Solved) -> bool {
    occurrences(s).len() == s.each(0).len()
}

/// Whether the array at `back` leads each value of the array at `forth` to its index.
fn undoes(s: &Solved, forth: usize, back: usize) -> bool {
    s.each(forth).zip(s.int(forth + 1)..).all(|(value, index)| s.at(back, value - s.int(back + 1)) == Some(index))
}

fn indices_fit(args: &Args, array: usize) -> Result<(), String> {
    if args.int(array + 1) + args.len(array) as i64 - 1 > LIMIT {
        return Err(format!("the indices of argument {} pass {LIMIT}", array + 1));
    }
    Ok(())
}

fn counts_lie_between(s: &Solved, lows: usize, highs: usize) -> bool {
    let counts = occurrences(s);
    let limits = s.each(lows).zip(s.each(highs));
    s.each(1).zip(limits).all(|(value, (low, high))| (low..=high).contains(counts.get(&value).unwrap_or(&0)))
}
