//! `global_cardinality`, with variable counts or with fixed limits.
//!
//! A row counts each value, and the rows alone enforce the constraint. Hall sets add what follows
//! from several values together: at every node if `domain` or `bounds` is asked for, and otherwise as
//! often as they prune.

use std::collections::BTreeMap;
use std::sync::Arc;

use super::at_most_one::at_most_one_of_each;
use super::frequency::Frequency;
use super::hall_sets::{Limit, hall_sets};
use crate::constraints::arithmetic::equal;
use crate::engine::{Atom, Bounds, Int};
use crate::lowering::Builder;
use crate::lowering::structure::ValueGraph;

/// For each value, the fewest and the most variables that take it. Both are within `0..=n`.
pub type Limits = BTreeMap<i64, (i64, i64)>;

/// Merges the limits of repeated values. Fails, and returns nothing, if `n` variables cannot meet them.
pub fn limits(builder: &mut Builder, n: usize, cover: &[i64], lows: &[i64], highs: &[i64]) -> Option<Limits> {
    let mut limits = Limits::new();
    for (k, &value) in cover.iter().enumerate() {
        let (low, high) = limits.entry(value).or_insert((0, n as i64));
        (*low, *high) = (lows[k].max(*low), highs[k].min(*high));
    }
    if limits.values().any(|(low, high)| low > high) || limits.values().map(|limit| limit.0).sum::<i64>() > n as i64 {
        builder.clause(&[]);
        return None;
    }
    Some(limits)
}

/// `low <= the number of true atoms <= high`.
pub fn count_within(builder: &mut Builder, atoms: &[Atom], low: i64, high: i64) {
    at_most(builder, atoms.to_vec(), high);
    at_most(builder, atoms.iter().map(|&atom| !atom).collect(), atoms.len() as i64 - low);
}

fn at_most(builder: &mut Builder, atoms: Vec<Atom>, most: i64) {
    match most {
        _ if most >= atoms.len() as i64 => {}
        ..0 => builder.clause(&[]),
        0 => atoms.into_iter().for_each(|atom| builder.fact(!atom)),
        _ if most + 1 == atoms.len() as i64 => builder.clause(&atoms.iter().map(|&atom| !atom).collect::<Vec<_>>()),
        1 => at_most_one_of_each(builder, [atoms]),
        _ => {
            let terms: Vec<(i64, Int)> = atoms.into_iter().map(|atom| (1, builder.as_int(atom))).collect();
            builder.linear_le(Atom::TRUE, &terms, most);
        }
    }
}

/// Returns the graph: a right node for each value of `limits`, and one for all other values.
pub fn with_limits(builder: &mut Builder, xs: &[Int], limits: &Limits, strength: Option<&str>) -> Arc<ValueGraph> {
    let choices = Arc::new(ValueGraph::over(builder, xs, &limits.keys().copied().collect::<Vec<_>>()));
    let mut limits: Vec<(i64, i64)> = limits.values().copied().collect();
    let n = xs.len() as i64;
    limits.push((0, if choices.graph.edges_of_right(limits.len()).len() > 0 { n } else { 0 }));
    // The counts add up to n, so each makes up for what the others can or must take.
    let (fewest, most) = limits.iter().fold((0, 0), |sums, limit| (sums.0 + limit.0, sums.1 + limit.1));
    for (right, &(low, high)) in limits[..limits.len() - 1].iter().enumerate() {
        let atoms = choices.atoms_of_right(right);
        count_within(builder, &atoms, low.max(n - (most - high)), high.min(n - (fewest - low)));
    }
    if fewest == most {
        builder.structure.exact_counts.push(choices.clone());
    }
    filter_within(builder, &choices, &limits, strength);
    choices
}

/// Adds the Hall sets for fixed limits on each right node.
pub fn filter_within(builder: &mut Builder, choices: &Arc<ValueGraph>, limits: &[(i64, i64)], strength: Option<&str>) {
    let (lows, highs) = limits.iter().map(|&(low, high)| (Int::constant(low), Int::constant(high))).unzip();
    filter(builder, choices, lows, highs, strength);
}

fn filter(builder: &mut Builder, choices: &Arc<ValueGraph>, lows: Vec<Int>, highs: Vec<Int>, strength: Option<&str>) {
    let Some(frequency) = Frequency::asked_by(strength) else { return };
    // If the upper limits leave no room to spare, they are all met, and the lower ones add nothing.
    let room = (0..highs.len()).filter(|&right| choices.graph.edges_of_right(right).len() > 0);
    let is_tight = room.map(|right| builder.ub(highs[right])).sum::<i64>() == choices.xs.len() as i64;
    if (0..highs.len()).any(|right| builder.lb(highs[right]) < choices.graph.edges_of_right(right).len() as i64) {
        hall_sets(builder, choices, Limit::AtMost, highs, frequency);
    }
    if !is_tight && lows.iter().any(|&low| builder.ub(low) > 0) {
        hall_sets(builder, choices, Limit::AtLeast, lows, frequency);
    }
}

/// As in MiniZinc's definition, the counts add up to at most n even if `cover` repeats a value.
pub fn with_counts(builder: &mut Builder, xs: &[Int], cover: &[i64], counts: &[Int], strength: Option<&str>) {
    let n = xs.len() as i64;
    counts.iter().for_each(|&count| builder.restrict(count, 0, n));
    // An emptied domain keeps its bounds, which may be negative.
    if counts.iter().any(|&count| builder.lb(count) < 0 || builder.ub(count) > n) {
        return;
    }
    let mut by_value: BTreeMap<i64, Int> = BTreeMap::new();
    for (&value, &count) in cover.iter().zip(counts) {
        if let Some(other) = by_value.insert(value, count) {
            equal(builder, Atom::TRUE, count, other, 0);
        }
    }
    let choices = Arc::new(ValueGraph::over(builder, xs, &by_value.keys().copied().collect::<Vec<_>>()));
    for (right, &count) in by_value.values().enumerate() {
        let atoms = choices.atoms_of_right(right);
        if builder.is_fixed(count) {
            count_within(builder, &atoms, builder.lb(count), builder.lb(count));
        } else {
            builder.weighted_count(atoms.into_iter().map(|atom| (1, atom)), count);
        }
    }
    builder.linear_le(Atom::TRUE, &counts.iter().map(|&count| (1, count)).collect::<Vec<_>>(), n);
    let uncovered = choices.graph.edges_of_right(by_value.len()).len() as i64;
    builder.linear_le(Atom::TRUE, &by_value.values().map(|&count| (-1, count)).collect::<Vec<_>>(), uncovered - n);
    if by_value.values().all(|&count| builder.is_fixed(count)) && uncovered == 0 {
        builder.structure.exact_counts.push(choices.clone());
    }
    let with_rest = |rest: i64| by_value.values().copied().chain([Int::constant(rest)]).collect();
    filter(builder, &choices, with_rest(0), with_rest(n), strength);
}
