//! Exact separation of subtour cuts: a set that lacks the depot is crossed twice if any of its nodes is visited.
//!
//! It takes one flow for each node. A node that has been the source joins the sinks, as in Hao and Orlin's
//! algorithm, so most flows stay local.

use super::min_cut::MinCut;
use super::support::{Edge, LEAST_VIOLATION};

/// Violated sets, each starting with its most visited node. `visits` says how much each node is visited.
pub fn subtours(edges: &[Edge], visits: &[f64], depot: usize, work: &mut usize) -> Vec<Vec<usize>> {
    let mut order: Vec<usize> = (0..visits.len()).filter(|&node| node != depot).collect();
    order.sort_by(|&a, &b| visits[b].total_cmp(&visits[a]));
    let (mut flow, mut is_sink, mut sets) =
        (MinCut::new(visits.len(), edges, false), vec![false; visits.len()], Vec::new());
    is_sink[depot] = true;
    for source in order {
        let limit = 2.0 * (visits[source] - LEAST_VIOLATION);
        sets.extend(flow.below(limit, source, |node| is_sink[node], |_| false).map(<[_]>::to_vec));
        is_sink[source] = true;
    }
    *work += flow.work;
    sets
}
