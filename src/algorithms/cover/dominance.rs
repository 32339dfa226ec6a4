//! Rows that others imply, and sets that others can replace.

use super::Lists;
use crate::parameters::Parameters;

/// Calls `visit(small, large)` for distinct lists of which the first is not empty and lies in the second.
/// The items of each list must be ascending and below `count`. It may stop before it has found all.
fn visit_inclusions(lists: &Lists, count: usize, parameters: &Parameters, mut visit: impl FnMut(usize, usize)) {
    let mut owners = Lists::default();
    owners.invert(lists, count);
    // A list can only lie in one whose signature has all the bits of its own.
    let signatures: Vec<u64> =
        (0..lists.len()).map(|k| lists.of(k).fold(0, |bits, item| bits | 1 << (item % 64))).collect();
    let mut steps = 0;
    for small in 0..lists.len() {
        let Some(rarest) = lists.of(small).min_by_key(|&item| owners.of(item).len()) else { continue };
        for large in owners.of(rarest).filter(|&large| large != small) {
            steps += 1;
            if signatures[small] & !signatures[large] == 0 {
                let mut rest = lists.of(large).inspect(|_| steps += 1);
                if lists.of(small).all(|item| rest.find(|&other| other >= item) == Some(item)) {
                    visit(small, large);
                }
            }
        }
        if steps > parameters.cover_inclusion_steps * lists.size() {
            return;
        }
    }
}

/// By row: whether it is covered whenever some row that is not marked is. `holders` must be ascending.
pub fn implied_rows(holders: &Lists, sets: usize, parameters: &Parameters) -> Vec<bool> {
    let mut is_implied = vec![false; holders.len()];
    visit_inclusions(holders, sets, parameters, |small, large| is_implied[large] |= !is_implied[small]);
    is_implied
}

/// The sets that some cheapest cover does without. Only sets that are `free` replace or are replaced.
pub fn dominated_sets(holders: &Lists, costs: &[i64], free: &[bool], parameters: &Parameters) -> Vec<usize> {
    let mut members = Lists::default();
    members.invert(holders, costs.len());
    let is_optional = |set: usize| free[set] && costs[set] >= 0;
    let mut is_dominated: Vec<bool> =
        (0..costs.len()).map(|set| is_optional(set) && members.span(set).is_empty()).collect();
    visit_inclusions(&members, holders.len(), parameters, |small, large| {
        is_dominated[small] |=
            is_optional(small) && free[large] && !is_dominated[large] && costs[large] <= costs[small];
    });
    (0..costs.len()).filter(|&set| is_dominated[set]).collect()
}
