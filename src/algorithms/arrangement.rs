//! Greedy assignments and tours for graphs that are too large to list, and dense enough for swaps to mend them.

use std::collections::HashMap;
use std::ops::RangeInclusive;

use fastrand::Rng;

/// A value within its range for each item, no two alike, such that `allows(item, value)`. An item may get none.
///
/// Items take their least free value, in the order of their ranges' ends, which is exact when all values are allowed. One
/// that finds none takes the value of another that can move to a free one.
pub fn distinct_values(ranges: &[RangeInclusive<i64>], mut allows: impl FnMut(usize, i64) -> bool) -> Vec<Option<i64>> {
    let mut order: Vec<usize> = (0..ranges.len()).collect();
    order.sort_by_key(|&k| *ranges[k].end());
    // For each value that is taken: a greater one, with none free between the two.
    let mut skips: HashMap<i64, i64> = HashMap::new();
    let mut values = vec![None; ranges.len()];
    for k in order {
        let mut taken = first_free(&mut skips, &ranges[k], |value| allows(k, value));
        values[k] = taken;
        for other in 0..ranges.len() {
            if taken.is_some() {
                break;
            } else if values[other].is_some_and(|value| ranges[k].contains(&value) && allows(k, value)) {
                taken = first_free(&mut skips, &ranges[other], |value| allows(other, value));
                values[k] = taken.and_then(|value| values[other].replace(value));
            }
        }
        skips.extend(taken.map(|value| (value, value + 1)));
    }
    values
}

/// It gives up after many refusals, as a range may be far wider than what is allowed in it.
fn first_free(
    skips: &mut HashMap<i64, i64>,
    range: &RangeInclusive<i64>,
    mut allows: impl FnMut(i64) -> bool,
) -> Option<i64> {
    const MOST_REFUSALS: usize = 1 << 16;
    let mut value = *range.start();
    for _ in 0..MOST_REFUSALS {
        while let Some(&next) = skips.get(&value) {
            let further = skips.get(&next).copied().unwrap_or(next);
            skips.insert(value, further);
            value = further;
        }
        if value > *range.end() {
            break;
        } else if allows(value) {
            return Some(value);
        }
        value += 1;
    }
    None
}

/// The successors of a tour of `n` nodes. Each node in turn goes between two others, by arcs that are allowed if it can,
/// and for preference in the place of one that is not.
pub fn inserted_tour(n: usize, mut allows: impl FnMut(usize, usize) -> bool, rng: &mut Rng) -> Vec<usize> {
    let mut order: Vec<usize> = (0..n).collect();
    rng.shuffle(&mut order);
    let mut successors: Vec<usize> = (0..n).collect();
    // The nodes whose arcs are not allowed.
    let mut faulty: Vec<usize> = order.iter().copied().take(1).collect();
    for count in 1..n {
        let (node, first) = (order[count], rng.usize(..count));
        let mut places = faulty.iter().chain(&order[first..count]).chain(&order[..first]).copied();
        let tail = places.find(|&tail| allows(tail, node) && allows(node, successors[tail])).unwrap_or(order[first]);
        successors[node] = std::mem::replace(&mut successors[tail], node);
        faulty.retain(|&other| other != tail);
        faulty.extend([tail, node].into_iter().filter(|&from| !allows(from, successors[from])));
    }
    successors
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_last_item_swaps_when_only_its_forbidden_value_is_left() {
        let values = distinct_values(&[1..=3, 1..=3, 1..=3, 0..=1], |item, value| (item, value) != (2, 3));
        assert_eq!(values, [Some(3), Some(2), Some(1), Some(0)]);
        assert_eq!(distinct_values(&[1..=1, 1..=1], |_, _| true), [Some(1), None]);
    }

    #[test]
    fn a_tour_of_a_dense_graph_takes_only_its_arcs() {
        let allows = |tail: usize, head: usize| !(3 * tail + head).is_multiple_of(7);
        for seed in 0..20 {
            let successors = inserted_tour(60, allows, &mut Rng::with_seed(seed));
            assert!((0..60).all(|node| allows(node, successors[node])));
            let walk = std::iter::successors(Some(successors[0]), |&node| (node != 0).then(|| successors[node]));
            assert_eq!(walk.count(), 60);
        }
    }
}
