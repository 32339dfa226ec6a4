//! Orders of the nodes for branch and bound, which colours the first nodes first.

use fastrand::Rng;

use super::{CliqueSearch, Instance};
use crate::algorithms::graph::{BitMatrix, ones, remove_bit};
use crate::algorithms::progress::Progress;
use crate::parameters::Parameters;

/// The reverse order of repeatedly removing a node of least degree. Ties go to the node whose neighbours have the
/// least degrees at the start.
pub fn degeneracy_order(instance: &Instance) -> Vec<usize> {
    let mut order: Vec<usize> = (0..instance.nodes()).collect();
    let mut degrees: Vec<usize> = order.iter().map(|&node| instance.degree(node)).collect();
    let supports: Vec<usize> =
        order.iter().map(|&v| instance.adjacent.ones(v).map(|next| degrees[next]).sum()).collect();
    for last in (0..order.len()).rev() {
        let key = |&place: &usize| (degrees[order[place]], supports[order[place]]);
        let least = (0..=last).rev().min_by_key(key).unwrap_or(last);
        order.swap(least, last);
        instance.adjacent.ones(order[last]).for_each(|next| degrees[next] -= 1);
    }
    order
}

/// One largest independent set after another, as Li, Fang and Xu order dense graphs. Gives up when `work` runs out.
fn independent_set_order(instance: &Instance, base: &[usize], work: &mut usize) -> Option<Vec<usize>> {
    let (n, mut order) = (base.len(), Vec::new());
    let mut apart = BitMatrix::new(n, n);
    for (a, b) in (0..n).flat_map(|a| (0..n).map(move |b| (a, b))) {
        if a != b && !instance.adjacent.contains(base[a], base[b]) {
            apart.insert(a, b);
        }
    }
    let mut search = CliqueSearch::new(Instance::unweighted(apart, n));
    let mut left = search.instance.all_nodes();
    while ones(left.iter().copied()).next().is_some() {
        search.start(&left, None);
        let mut largest = Vec::new();
        loop {
            match search.run(largest.len() as i64 + 1, work) {
                Progress::Found(set) => largest = set,
                Progress::Exhausted => break,
                Progress::Unfinished => return None,
            }
        }
        largest.sort_unstable();
        largest.iter().for_each(|&node| remove_bit(&mut left, node));
        order.extend(largest.iter().map(|&node| base[node]));
    }
    Some(order)
}

/// The order in which the search for a clique that weighs `target` looks smallest, and the work it took to find.
pub fn best_order(instance: &Instance, target: i64, rng: &mut Rng, parameters: &Parameters) -> (Vec<usize>, usize) {
    let (n, mut orders) = (instance.nodes(), vec![degeneracy_order(instance)]);
    let (ends, mut credit) = ((0..n).map(|node| instance.degree(node)).sum::<usize>(), parameters.clique_order_work);
    if 3 * ends > 2 * n * n {
        orders.extend(independent_set_order(instance, &orders[0], &mut credit));
    }
    if !instance.is_unweighted {
        for sign in [1, -1] {
            let mut order = orders[0].clone();
            order.sort_by_key(|&node| sign * instance.weights[node]);
            orders.push(order);
        }
    }
    let mut work = n * n + parameters.clique_order_work - credit;
    let sizes = orders.iter().filter(|_| orders.len() > 1).map(|order| {
        let mut search = CliqueSearch::new(instance.induced(order, |_| false));
        let size: f64 = (0..parameters.clique_order_probes).map(|_| search.estimate(target, rng)).sum();
        work += ends + search.branching.work;
        size
    });
    let best = sizes.enumerate().min_by(|a, b| a.1.total_cmp(&b.1)).map_or(0, |(place, _)| place);
    (orders.swap_remove(best), work)
}
