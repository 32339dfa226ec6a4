//! The greedy heuristic of Caprara, Fischetti and Toth, which scores sets by their Lagrangian costs.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::Instance;

/// The sets of a cover without a redundant set. Every row must have a holder.
pub fn greedy_cover(instance: &Instance, prices: &[f64]) -> Vec<usize> {
    let mut coverers = vec![0u32; instance.rows()];
    // A score only rises as rows are covered, so a stale one is a bound. Floats are ordered by these keys.
    let score = |set: usize, coverers: &[u32]| {
        let open = instance.members.of(set).filter(|&row| coverers[row] == 0);
        let (reduced, count) = open.fold((instance.costs[set], 0.0), |(cost, n), row| (cost - prices[row], n + 1.0));
        let score = if reduced > 0.0 { reduced / count } else { reduced * count };
        (count > 0.0).then(|| Reverse((score.abs().to_bits() as i64 * score.signum() as i64, set)))
    };
    let mut queue: BinaryHeap<_> = (0..instance.sets()).filter_map(|set| score(set, &coverers)).collect();
    let (mut cover, mut open) = (Vec::new(), instance.rows());
    while let Some(known @ Reverse((_, set))) = queue.pop().filter(|_| open > 0) {
        match score(set, &coverers) {
            Some(present) if present < known => queue.push(present),
            Some(_) => {
                open -= instance.members.of(set).filter(|&row| coverers[row] == 0).count();
                instance.members.of(set).for_each(|row| coverers[row] += 1);
                cover.push(set);
            }
            None => {}
        }
    }
    cover.sort_by(|&a, &b| instance.costs[b].total_cmp(&instance.costs[a]));
    cover.retain(|&set| {
        let is_needed = instance.members.of(set).any(|row| coverers[row] == 1);
        instance.members.of(set).for_each(|row| coverers[row] -= u32::from(!is_needed));
        is_needed
    });
    cover
}
