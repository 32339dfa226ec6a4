//! Violated inequalities of trees and connected subgraphs. A node has a value `y` too, which is how far it is chosen.

use super::min_cut::MinCut;
use super::support::{Edge, LEAST_VIOLATION, NOISE};

/// The nodes that are worth a cut, by falling value.
fn by_value(values: &[f64]) -> Vec<usize> {
    let mut nodes: Vec<usize> = (0..values.len()).filter(|&node| values[node] > LEAST_VIOLATION).collect();
    nodes.sort_by(|&a, &b| values[b].total_cmp(&values[a]));
    nodes
}

/// Sets `S`, each with a first node `k`, on which `x(S) > y(S) - y(k)`, which no forest allows. These generalised
/// subtour inequalities are as strong as directed cuts (Goemans and Myung, 1993).
///
/// One flow turns the edges so that each node gets no more than its value. The inequalities are then directed cuts.
pub fn overfull_sets(values: &[f64], edges: &[Edge], most_work: usize, work: &mut usize) -> Vec<Vec<usize>> {
    let (n, mut spare) = (values.len(), values.to_vec());
    let mut halves: Vec<Edge> = edges.iter().map(|&(a, b, value)| (a, b, value / 2.0)).collect();
    halves.iter().for_each(|&(a, b, half)| [a, b].into_iter().for_each(|end| spare[end] -= half));
    let (sink, source) = (n, n + 1);
    let hub = |node: usize| (node, if spare[node] > 0.0 { sink } else { source }, spare[node].abs());
    halves.extend((0..n).map(hub).filter(|edge| edge.2 > NOISE));
    let mut turning = MinCut::new(n + 2, &halves, false);
    turning.below(f64::MAX, source, |node| node == sink, |_| false);
    let mut residual = turning.residual_arcs();
    residual.retain(|&(tail, head, _)| tail < n && head != source);
    let (mut cut, mut is_done, mut sets) = (MinCut::new(n + 1, &residual, true), vec![false; n + 1], Vec::new());
    is_done[sink] = true;
    for node in by_value(values) {
        sets.extend(
            cut.below(values[node] - LEAST_VIOLATION, node, |next| is_done[next], |_| false).map(<[_]>::to_vec),
        );
        is_done[node] = true;
        if cut.work > most_work {
            break;
        }
    }
    *work += turning.work + cut.work;
    sets
}

/// Every path from a root to `target` starts at one of `inside`, enters one of them by an arc from a node that is in
/// neither list, or passes through one of `gates`.
pub struct Separation {
    pub target: usize,
    pub inside: Vec<usize>,
    pub gates: Vec<usize>,
}

/// Separations whose roots, arcs and gates have less value than their target. `roots` has a value for each node.
pub fn unreached_sets(
    values: &[f64],
    roots: &[f64],
    arcs: &[Edge],
    most_work: usize,
    work: &mut usize,
) -> Vec<Separation> {
    // The search runs backwards. It comes to node `v` at `2v + 1`, and goes on from `2v`.
    let sink = 2 * values.len();
    let through = (0..values.len()).flat_map(|v| [(2 * v + 1, 2 * v, values[v]), (2 * v, sink, roots[v])]);
    let backwards = arcs.iter().map(|&(tail, head, value)| (2 * head, 2 * tail + 1, value));
    let network: Vec<Edge> = through.chain(backwards).filter(|arc| arc.2 > NOISE).collect();
    let (mut cut, mut is_inside, mut found) =
        (MinCut::new(sink + 1, &network, true), vec![false; values.len()], Vec::new());
    for target in by_value(values) {
        if cut.work > most_work {
            break;
        } else if !is_inside[target]
            && let Some(side) = cut.below(values[target] - LEAST_VIOLATION, 2 * target, |end| end == sink, |_| false)
        {
            let [mut inside, mut gates] =
                [0, 1].map(|half| Vec::from_iter(side.iter().filter(|&end| end % 2 == half).map(|end| end / 2)));
            inside.sort_unstable();
            inside.iter().for_each(|&node| is_inside[node] = true);
            gates.retain(|node| inside.binary_search(node).is_err());
            found.push(Separation { target, inside, gates });
        }
    }
    *work += cut.work;
    found
}

/// For each target, the smallest set around it, without the root, that the arcs enter with too little value.
pub fn cut_off_terminals(
    nodes: usize,
    arcs: &[Edge],
    root: usize,
    targets: &[usize],
    work: &mut usize,
) -> Vec<Vec<usize>> {
    let backwards: Vec<Edge> = arcs.iter().map(|&(tail, head, value)| (head, tail, value)).collect();
    let (mut cut, mut is_reached, mut sets) = (MinCut::new(nodes, &backwards, true), vec![false; nodes], Vec::new());
    is_reached[root] = true;
    for &target in targets {
        sets.extend(
            cut.below(1.0 - 3.0 * LEAST_VIOLATION, target, |node| is_reached[node], |_| false).map(<[_]>::to_vec),
        );
        is_reached[target] = true;
    }
    *work += cut.work;
    sets
}
