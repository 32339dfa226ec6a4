//! Globals that rest on matchings and flows.

use hashbrown::{HashMap, HashSet};

use super::definition::{holds, predicates};
use crate::model::{Args, IntSet, LIMIT, Solved, Value};

predicates! {
    /// `all_different` and its kin.
    Matching:

    AllDifferent = fzn_bosquet_all_different(x: IntVars) => holds(is_distinct);
    AllDifferentExcept = fzn_bosquet_all_different_except(x: IntVars, except: Set)
        => holds(|s| {
            let except = s.set(1);
            occurrences(s).into_iter().all(|(value, count)| count == 1 || except.contains(value))
        });
    /// Each array is followed by its first index.
    Inverse = fzn_bosquet_inverse(f: IntVars, first_f: Int, g: IntVars, first_g: Int)
        => holds(|s| undoes(s, 0, 2) && undoes(s, 2, 0))
            .validated(|args| indices_fit(args, 0).and(indices_fit(args, 2)));
    GlobalCardinality = fzn_bosquet_global_cardinality(x: IntVars, cover: Ints, count: IntVars)
        => holds(|s| {
            counts_lie_between(s, 2, 2) && s.each(2).sum::<i64>() <= s.each(0).len() as i64
        })
        .validated(|args| args.same_length(&[1, 2]));
    GlobalCardinalityLowUp = fzn_bosquet_global_cardinality_low_up(x: IntVars, cover: Ints, low: Ints, high: Ints)
        => holds(|s| {
            counts_lie_between(s, 2, 3)
        })
        .validated(|args| args.same_length(&[1, 2, 3]));
    /// The weight of the items whose `bin` is `value`.
    BinLoad = fzn_bosquet_bin_load(bin: IntVars, weight: Ints, value: Int, load: IntVar)
        => holds(|s| {
            let inside = s.each(0).zip(s.each(1)).filter(|item| item.0 == s.int(2));
            inside.map(|item| i128::from(item.1)).sum::<i128>() == s.int(3).into()
        })
        .validated(|args| args.same_length(&[0, 1]));
    /// Nodes count from 1. Each sends its `supply` more than it receives.
    NetworkFlow = fzn_bosquet_network_flow(from: Ints, to: Ints, supply: Ints, cost: Ints, flow: IntVars, total: IntVar)
        => holds(is_flow).validated(|args| {
            args.same_length(&[0, 1, 3, 4])?;
            [0, 1].into_iter().try_for_each(|k| args.all_within(k, 1, args.len(2) as i64))
        });
    AllDisjoint = fzn_bosquet_all_disjoint(sets: SetVars, cardinality: IntVars)
        => holds(|s| disjoint_union(s).is_some()).validated(|args| args.same_length(&[0, 1]));
    PartitionSet = fzn_bosquet_partition_set(sets: SetVars, cardinality: IntVars, universe: Set)
        => holds(|s| disjoint_union(s) == Some(s.set(2))).validated(|args| args.same_length(&[0, 1]));
    SymmetricAllDifferent = fzn_bosquet_symmetric_all_different(x: IntVars, first: Int)
        => holds(|s| undoes(s, 0, 0)).validated(|args| indices_fit(args, 0));
    /// The costs row by row, the value of their first column, and the total.
    AllDifferentCost = fzn_bosquet_all_different_cost(x: IntVars, cost: Ints, first: Int, total: IntVar)
        => holds(|s| {
            is_distinct(s) && costs_add_up(s, 1)
        })
        .validated(|args| has_a_row_each(args, 1));
    GlobalCardinalityCost = fzn_bosquet_global_cardinality_cost(x: IntVars, cover: Ints, low: Ints, high: Ints,
        cost: Ints, first: Int, total: IntVar)
        => holds(|s| {
            counts_lie_between(s, 2, 3) && costs_add_up(s, 4)
        })
        .validated(|args| args.same_length(&[1, 2, 3]).and(has_a_row_each(args, 4)));
    AllDifferentSum = fzn_bosquet_all_different_sum(x: IntVars, weight: Ints, total: IntVar)
        => holds(|s| {
            let mut products = s.each(0).zip(s.each(1)).map(|(value, weight)| i128::from(value) * i128::from(weight));
            is_distinct(s) && products.try_fold(0, i128::checked_add) == Some(s.int(2).into())
        })
        .validated(|args| args.same_length(&[0, 1]));
    SoftAllDifferentPairs = fzn_bosquet_soft_all_different_pairs(x: IntVars, cost: IntVar)
        => holds(|s| {
            occurrences(s).values().map(|count| count * (count - 1) / 2).sum::<i64>() == s.int(1)
        });
    GlobalSequence = fzn_bosquet_global_sequence(x: IntVars, cover: Ints, low: Ints, high: Ints, q: Int, qmin: Int,
        qmax: Int)
        => holds(|s| {
            counts_lie_between(s, 2, 3) && windows_hold(s)
        })
        .validated(|args| match args.int(4) {
            ..0 => Err("the length of a window must not be negative".into()),
            _ => args.same_length(&[1, 2, 3]),
        });
    AllMinDist = fzn_bosquet_all_min_dist(gap: Int, x: IntVars)
        => holds(|s| {
            let mut values = s.ints(1);
            values.sort_unstable();
            values.windows(2).all(|pair| pair[1] - pair[0] >= s.int(0))
        });
    /// The ends of the inequalities are positions, from 1.
    InequalitySum = fzn_bosquet_inequality_sum(x: IntVars, from: Ints, to: Ints, slack: Ints, total: IntVar)
        => holds(|s| {
            let (values, ends) = (s.ints(0), s.each(1).zip(s.each(2)));
            ends.zip(s.each(3)).all(|((from, to), slack)| values[to as usize - 1] - values[from as usize - 1] <= slack)
                && s.each(0).map(i128::from).sum::<i128>() == s.int(4).into()
        })
        .validated(|args| {
            args.same_length(&[1, 2, 3])?;
            [1, 2].into_iter().try_for_each(|k| args.all_within(k, 1, args.len(0) as i64))
        });
}

/// How often each value occurs in the first argument.
fn occurrences(s: &Solved) -> HashMap<i64, i64> {
    let mut counts = HashMap::new();
    s.each(0).for_each(|value| *counts.entry(value).or_default() += 1);
    counts
}

fn is_distinct(s: &Solved) -> bool {
    occurrences(s).len() == s.each(0).len()
}

fn is_flow(s: &Solved) -> bool {
    let mut left: Vec<i128> = s.each(2).map(i128::from).collect();
    for ((from, to), flow) in s.each(0).zip(s.each(1)).zip(s.each(4)) {
        left[from as usize - 1] -= i128::from(flow);
        left[to as usize - 1] += i128::from(flow);
    }
    let mut costs = s.each(3).zip(s.each(4)).map(|(cost, flow)| i128::from(cost) * i128::from(flow));
    left.iter().all(|&left| left == 0) && costs.try_fold(0, i128::checked_add) == Some(s.int(5).into())
}

/// The union of the sets, if they are disjoint and have their cardinalities.
fn disjoint_union(s: &Solved) -> Option<IntSet> {
    let sets = s.sets(0);
    let union = IntSet::from_ranges(sets.iter().flat_map(IntSet::ranges));
    let is_counted = sets.iter().zip(s.each(1)).all(|(set, count)| set.len() as i64 == count);
    (is_counted && s.each(1).map(i128::from).sum::<i128>() == union.len().into()).then_some(union)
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

fn has_a_row_each(args: &Args, costs: usize) -> Result<(), String> {
    if !args.len(costs).is_multiple_of(args.len(0)) {
        return Err(format!("{} costs do not make {} equal rows", args.len(costs), args.len(0)));
    }
    Ok(())
}

fn costs_add_up(s: &Solved, costs: usize) -> bool {
    let width = s.each(costs).len().checked_div(s.each(0).len()).unwrap_or(0) as i64;
    let chosen = s.each(0).zip(0..).map(|(value, row)| {
        let column = Some(value - s.int(costs + 1)).filter(|column| (0..width).contains(column))?;
        s.at(costs, row * width + column).map(i128::from)
    });
    chosen.sum::<Option<i128>>() == Some(s.int(costs + 2).into())
}

fn windows_hold(s: &Solved) -> bool {
    let cover: HashSet<i64> = s.each(1).collect();
    let mut before = vec![0];
    s.each(0).for_each(|value| before.push(before[before.len() - 1] + i64::from(cover.contains(&value))));
    let ends = before.iter().skip(s.int(4) as usize);
    ends.zip(&before).all(|(end, start)| (s.int(5)..=s.int(6)).contains(&(end - start)))
}

/// A network flow as sums that are zero: one for each node, and the last for the cost.
pub fn flow_equations(args: &Args) -> Vec<Vec<(i64, Value)>> {
    let mut sums: Vec<_> = args.array(2).iter().chain(&args.values[5..]).map(|&side| vec![(-1, side)]).collect();
    let ends = args.ints(0).into_iter().zip(args.ints(1));
    for ((from, to), (cost, &flow)) in ends.zip(args.ints(3).into_iter().zip(args.array(4))) {
        sums[from as usize - 1].push((1, flow));
        sums[to as usize - 1].push((-1, flow));
        sums[args.len(2)].push((cost, flow));
    }
    sums
}
