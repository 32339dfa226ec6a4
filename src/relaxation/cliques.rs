//! Replaces rows that forbid a pair of literals by at-most-one rows over greedily grown cliques.

use crate::algorithms::lp::{Constraint, Range};

/// Growing cliques may take this many steps, and `STEPS_PER_PAIR` more for each pair.
const STEPS: usize = 200_000;
const STEPS_PER_PAIR: usize = 20;

/// The two literals that a row forbids together. Literal `2 * column + 1` is a two-valued column at
/// its upper bound, and `2 * column` at its lower.
fn forbidden_pair(row: &Constraint, ranges: &[Range]) -> Option<[u32; 2]> {
    let &[a, b] = &row.terms[..] else { return None };
    let is_binary =
        |(column, weight): (u32, i64)| weight.abs() == 1 && ranges[column as usize].1 - ranges[column as usize].0 == 1;
    let pair = [a, b].map(|(column, weight)| 2 * column + u32::from(weight > 0));
    (row.lower.is_none() && is_binary(a) && is_binary(b) && row.upper == Some(limit(&pair, ranges))).then_some(pair)
}

/// The upper side of the row that allows one of `literals`.
fn limit(literals: &[u32], ranges: &[Range]) -> i64 {
    let when_false = |&literal: &u32| {
        let (lower, upper) = ranges[literal as usize / 2];
        if literal % 2 == 1 { lower } else { -upper }
    };
    1 + literals.iter().map(when_false).sum::<i64>()
}

pub fn merge_cliques(mut rows: Vec<Constraint>, ranges: &[Range]) -> Vec<Constraint> {
    let mut pairs: Vec<[u32; 2]> = Vec::new();
    rows.retain(|row| forbidden_pair(row, ranges).inspect(|&[a, b]| pairs.extend([[a, b], [b, a]])).is_none());
    pairs.sort_unstable();
    pairs.dedup();
    let mut starts = vec![0; 2 * ranges.len() + 1];
    pairs.iter().for_each(|pair| starts[pair[0] as usize + 1] += 1);
    (1..starts.len()).for_each(|literal| starts[literal] += starts[literal - 1]);
    let neighbours = |literal: u32| &pairs[starts[literal as usize]..starts[literal as usize + 1]];
    let find = |a: u32, b: u32| neighbours(a).binary_search(&[a, b]).ok().map(|k| starts[a as usize] + k);
    let mut is_covered = vec![false; pairs.len()];
    let (mut steps, mut candidates) = (0, Vec::new());
    for (k, &[a, b]) in pairs.iter().enumerate().filter(|(_, pair)| pair[0] < pair[1]) {
        if is_covered[k] {
            continue;
        }
        let (mut clique, mut last) = (Vec::new(), a);
        let first = if neighbours(a).len() < neighbours(b).len() { b } else { std::mem::replace(&mut last, b) };
        clique.extend([first, last]);
        candidates.clear();
        if steps < STEPS + STEPS_PER_PAIR * k {
            candidates.extend(neighbours(last).iter().map(|pair| pair[1]));
        }
        last = first;
        loop {
            steps += candidates.len();
            candidates.retain(|&other| find(last, other).is_some());
            let Some(next) = candidates.pop() else { break };
            clique.push(next);
            last = next;
        }
        clique.sort_unstable();
        for (i, &a) in clique.iter().enumerate() {
            clique[i + 1..].iter().filter_map(|&b| find(a, b)).for_each(|pair| is_covered[pair] = true);
        }
        let terms = clique.iter().map(|&literal| (literal / 2, if literal % 2 == 1 { 1 } else { -1 })).collect();
        rows.push(Constraint { terms, lower: None, upper: Some(limit(&clique, ranges)) });
    }
    rows
}
