//! `nvalue` and its two sides.
//!
//! A Boolean for each value says that some variable takes it, and a row counts them. The least count
//! is a cover in which the variables are the rows and the values the sets. The greatest is a matching.

use super::bounds::Method;
use super::{at_least, wide};
use crate::algorithms::cover::{Lists, MOST_ROWS};
use crate::algorithms::graph::BitMatrix;
use crate::engine::{Atom, Bounds, Int};
use crate::lowering::Builder;
use crate::lowering::structure::Covering;

/// `xs` take exactly `count` distinct values. `strength` may pick a bound.
pub fn nvalue(builder: &mut Builder, count: Int, xs: &[Int], strength: Option<&str>) {
    let Some(covering) = encode(builder, count, xs) else { return wide::post(builder, count, xs) };
    builder.weighted_count(covering.chosen.iter().map(|&used| (1, used)), count);
    // Nothing but the search pushes a minimised count up, so its upper bound is not worth a matching.
    if builder.objective.is_none_or(|objective| objective.var != count.var) || builder.degrees()[count.var.number()] > 1
    {
        at_least::add_matching_bound(builder, &covering);
    }
    builder.fact(count.at_most(covering.variables.len() as i64));
    record(builder, covering, strength);
}

/// `xs` take at most `count` distinct values.
pub fn at_most_nvalue(builder: &mut Builder, count: Int, xs: &[Int], strength: Option<&str>) {
    let Some(covering) = encode(builder, count, xs) else {
        let exact = wide::count(builder, xs);
        return builder.at_most(Atom::TRUE, exact, count);
    };
    compare_used(builder, &covering, 1);
    record(builder, covering, strength);
}

/// `xs` take at least `count` distinct values.
pub fn at_least_nvalue(builder: &mut Builder, count: Int, xs: &[Int]) {
    let Some(covering) = encode(builder, count, xs) else {
        let exact = wide::count(builder, xs);
        return builder.at_most(Atom::TRUE, count, exact);
    };
    compare_used(builder, &covering, -1);
    at_least::add_matching_bound(builder, &covering);
}

fn record(builder: &mut Builder, covering: Covering, strength: Option<&str>) {
    let guides_search = builder.objective.is_some_and(|objective| objective.var == covering.total.var);
    if !covering.variables.is_empty() {
        builder.structure.covers.push(Covering { strength: strength.map(String::from), guides_search, ..covering });
    }
}

/// `sign * (values used - count) <= 0`.
fn compare_used(builder: &mut Builder, covering: &Covering, sign: i64) {
    let mut terms: Vec<(i64, Int)> = covering.chosen.iter().map(|&used| (sign, builder.as_int(used))).collect();
    terms.push((-sign, covering.total));
    builder.linear_le(Atom::TRUE, &terms, 0);
}

/// `None` if the domains are too wide for an atom on each value.
fn encode(builder: &mut Builder, count: Int, xs: &[Int]) -> Option<Covering> {
    let mut xs = xs.to_vec();
    xs.sort_unstable();
    xs.dedup();
    let (size, n) = (xs.iter().fold(0u64, |size, &x| size.saturating_add(builder.size(x))), xs.len() as u64);
    let parameters = builder.parameters();
    if size > (n * (parameters.nvalue_values_each + 4 * n)).min(parameters.nvalue_values) {
        return None;
    }
    let encoded: Vec<_> = xs.iter().map(|&x| builder.encode(x)).collect();
    let mut all: Vec<i64> = encoded.iter().flat_map(|x| x.values.iter().copied()).collect();
    all.sort_unstable();
    all.dedup();
    let (mut values, mut takers) = (Lists::default(), vec![Vec::new(); all.len()]);
    for x in &encoded {
        values.push(x.iter().map(|(value, atom)| {
            let number = all.partition_point(|&other| other < value);
            takers[number].push(atom);
            number
        }));
    }
    let is_used = takers.iter().map(|atoms| builder.any_of(atoms)).collect();
    let uses = encoded.into_iter().flat_map(|x| x.atoms).collect();
    Some(Covering { variables: xs, uses, ..Covering::new(is_used, vec![1; all.len()], count, values) })
}

/// Applies what the clique table says of the count. Unless that settles its lower side, returns the pairs of
/// variables that differ, and the bounds to run.
pub fn prepare_bounds(builder: &mut Builder, covering: &Covering) -> Option<(Option<BitMatrix>, &'static [Method])> {
    let Covering { variables: xs, chosen: is_used, holders, total: count, .. } = covering;
    let groups = builder.structure.cliques.distinct_among(xs);
    builder.fact(count.at_least(groups.iter().map(Vec::len).fold(1, usize::max) as i64));
    if builder.lb(*count) >= xs.len().min(is_used.len()) as i64 {
        return None;
    }
    for row in 0..holders.len() {
        builder.clause(&holders.of(row).map(|value| is_used[value]).collect::<Vec<_>>());
    }
    builder.structure.objective_is_bounded |= covering.guides_search;
    let apart = (!groups.is_empty() && xs.len() <= MOST_ROWS).then(|| pairs_within(&groups, xs.len()));
    let is_small = !covering.guides_search && xs.len() * is_used.len() < builder.parameters().nvalue_small_size;
    Some((apart, if is_small { &[Method::Intervals, Method::MinimumDegree] } else { &Method::ALL }))
}

fn pairs_within(groups: &[Vec<usize>], rows: usize) -> BitMatrix {
    let mut pairs = BitMatrix::new(rows, rows);
    for group in groups {
        for &row in group {
            group.iter().filter(|&&other| other != row).for_each(|&other| pairs.insert(row, other));
        }
    }
    pairs
}
