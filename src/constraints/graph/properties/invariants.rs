//! Inequalities that link the counts of any one graph (Beldiceanu, Petit and Rochart, section 3.2).

use crate::algorithms::graph::Direction;
use crate::engine::{Atom, Bounds, Int};
use crate::lowering::Builder;
use crate::lowering::structure::Count::{self, Arcs, Components, Nodes, Sinks, Sources, StrongComponents};
use crate::lowering::structure::CountedGraph;

/// The sum of the first counts is at most the sum of the second.
type Inequality = (&'static [Count], &'static [Count]);

const ALWAYS: &[Inequality] = &[
    (&[Components], &[StrongComponents]),
    (&[Components], &[Nodes]),
    (&[StrongComponents], &[Nodes]),
    // A sink is a strong component by itself, and only an isolated node is both a sink and a source.
    (&[Sinks], &[StrongComponents]),
    (&[Sources], &[StrongComponents]),
    (&[Sinks, Sources], &[StrongComponents, Components]),
    // Each component has a spanning tree, and each node but a sink has an arc of its own.
    (&[Nodes], &[Arcs, Components]),
    (&[Nodes], &[Arcs, StrongComponents]),
    (&[Nodes], &[Arcs, Sinks]),
    (&[Nodes], &[Arcs, Sources]),
];

const WITHOUT_ISOLATED_NODES: &[Inequality] = &[
    (&[Nodes], &[Arcs, Arcs]),
    (&[Components], &[Arcs]),
    (&[Sinks], &[Arcs]),
    (&[Sources], &[Arcs]),
    (&[Sinks, Sources], &[StrongComponents]),
    (&[Sinks, Sources], &[Nodes]),
    // Each component has a node that is no sink.
    (&[Sinks, Components], &[StrongComponents]),
    (&[Sources, Components], &[StrongComponents]),
    (&[Sinks, Components], &[Nodes]),
    (&[Sources, Components], &[Nodes]),
];

/// Posts those whose counts are all taken.
pub fn post(builder: &mut Builder, counted: &CountedGraph) {
    for (small, large) in ALWAYS.iter().chain(if counted.is_proper { WITHOUT_ISOLATED_NODES } else { &[] }) {
        let signed = small.iter().map(|&kind| (1, kind)).chain(large.iter().map(|&kind| (-1, kind)));
        let terms: Option<Vec<_>> = signed.map(|(sign, kind)| Some((sign, counted.count(kind)?))).collect();
        if let Some(terms) = terms {
            builder.linear_le(Atom::TRUE, &terms, 0);
        }
    }
    // A graph with a node has a component.
    for kind in [Components, StrongComponents] {
        if let Some((nodes, count)) = counted.count(Nodes).zip(counted.count(kind)) {
            builder.implies(nodes.at_least(1), count.at_least(1));
        }
    }
}

/// In a symmetric graph, strong components are components and sources are sinks, so each pair needs only one count.
pub fn merge_symmetric_counts(builder: &mut Builder, counted: &mut CountedGraph) {
    for (kept, same) in [(Components, StrongComponents), (Sinks, Sources)] {
        if let Some(count) = counted.counts[same as usize].take() {
            let first = *counted.counts[kept as usize].get_or_insert(count);
            builder.linear_eq(Atom::TRUE, &[(1, first), (-1, count)], 0);
        }
    }
    if let Some(sinks) = counted.count(Sinks).filter(|_| counted.is_proper) {
        builder.restrict(sinks, 0, 0);
    }
}

/// Turán's `arcs * cliques >= nodes²`, for a transitive graph, whose strong components are `cliques`.
///
/// A clique of `s` nodes has `s²` arcs with its loops, and `s² >= (2k + 1)s - k(k + 1)` for every integer `k`. The sums
/// of these over the cliques are rows, and together they are the inequality in integers.
pub fn post_turan(builder: &mut Builder, counted: &CountedGraph, cliques: Int) {
    let (Some(nodes), Some(arcs), graph) = (counted.count(Nodes), counted.count(Arcs), &counted.graph) else { return };
    let mut has_loop = vec![false; graph.node_count()];
    for (tail, head, atom) in graph.triples() {
        has_loop[tail] |= tail == head && (atom == graph.nodes[tail] || builder.is_true(atom));
    }
    let missing_loops = i64::from(has_loop.contains(&false));
    let most_neighbours = (0..graph.node_count()).map(|node| graph.degree(node, Direction::Forward)).max();
    for k in 1..=most_neighbours.unwrap_or(0).min(graph.node_count()) as i64 {
        builder.linear_le(Atom::TRUE, &[(2 * k + 1 - missing_loops, nodes), (-k * (k + 1), cliques), (-1, arcs)], 0);
    }
}
