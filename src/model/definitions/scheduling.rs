//! Scheduling and packing.

use std::collections::BTreeMap;

use super::definition::{holds, predicates};
use crate::model::Solved;

predicates! {
    /// Tasks and rectangles.
    Scheduling:

    Cumulative = fzn_bosquet_cumulative(start: IntVars, duration: IntVars, present: BoolVars, demand: IntVars,
        capacity: IntVar) => holds(is_within_capacity).validated(|args| args.same_length(&[0, 1, 2, 3]));
    /// Starts, durations, whether each task is present, whether tasks of no duration count.
    Disjunctive = fzn_bosquet_disjunctive(start: IntVars, duration: IntVars, present: BoolVars, strict: Int)
        => holds(is_one_at_a_time).validated(|args| args.same_length(&[0, 1, 2]));
    /// Lefts, bottoms, widths, heights, whether rectangles with a side of zero count.
    Diffn = fzn_bosquet_diffn(x: IntVars, y: IntVars, width: IntVars, height: IntVars, strict: Int)
        => holds(has_no_overlap).validated(|args| args.same_length(&[0, 1, 2, 3]));
}

fn is_within_capacity(solved: &Solved) -> bool {
    let (starts, durations, present, demands) = (solved.ints(0), solved.ints(1), solved.bools(2), solved.ints(3));
    let mut changes: BTreeMap<i64, i128> = BTreeMap::new();
    for k in 0..starts.len() {
        let demand = if present[k] { i128::from(demands[k]) } else { 0 };
        *changes.entry(starts[k]).or_default() += demand;
        *changes.entry(starts[k] + durations[k]).or_default() -= demand;
    }
    let mut load = 0;
    durations.iter().chain(&demands).all(|&amount| amount >= 0)
        && changes.values().all(|change| {
            load += change;
            load <= solved.int(4).into()
        })
}

fn is_one_at_a_time(solved: &Solved) -> bool {
    let mut spans: Vec<(i64, i64)> = (solved.each(0).zip(solved.each(1)).zip(solved.bools(2)))
        .filter(|&((_, duration), present)| present && (duration != 0 || solved.int(3) != 0))
        .map(|((start, duration), _)| (start, start + duration))
        .collect();
    spans.sort_unstable();
    solved.each(1).all(|duration| duration >= 0) && spans.windows(2).all(|pair| pair[0].1 <= pair[1].0)
}

fn has_no_overlap(solved: &Solved) -> bool {
    let [xs, ys, widths, heights] = [0, 1, 2, 3].map(|k| solved.ints(k));
    let mut counted: Vec<usize> =
        (0..xs.len()).filter(|&k| solved.int(4) != 0 || (widths[k] != 0 && heights[k] != 0)).collect();
    counted.sort_unstable_by_key(|&k| xs[k]);
    counted.iter().enumerate().all(|(place, &a)| {
        counted[place + 1..]
            .iter()
            .take_while(|&&b| xs[b] < xs[a] + widths[a])
            .all(|&b| xs[b] + widths[b] <= xs[a] || ys[a] + heights[a] <= ys[b] || ys[b] + heights[b] <= ys[a])
    })
}
