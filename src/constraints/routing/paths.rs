//! Closes paths into circuits through one more node, which precedes each first node and follows each last one.

use std::collections::BTreeMap;
use std::sync::Arc;

use super::arc_functions::{Identity, View};
use crate::algorithms::graph::Direction;
use crate::constraints::graph::successors::{circuit, digraph};
use crate::engine::{Atom, Bounds, GraphVar, Int};
use crate::lowering::Builder;
use crate::lowering::structure::{Budget, Circuit, Shape, ShapedGraph, Weights};

/// Bosquet's `path`, whose last nodes are their own successors. The budgets say how many paths there are.
pub fn of_successors(builder: &mut Builder, count: Int, successors: Vec<Int>, first: i64) -> (View, Vec<Budget>) {
    let (inner, n) = (digraph(builder, &successors, first), successors.len());
    let mut arcs: Vec<(usize, usize, Atom)> = inner.triples().collect();
    for node in 0..n {
        let entering: Vec<Atom> = inner.around(node, Direction::Backward).map(|(arc, _)| inner.arcs[arc]).collect();
        arcs.extend([(node, n, !inner.nodes[node]), (n, node, !builder.any_of(&entering))]);
    }
    arcs.retain(|arc| !builder.is_false(arc.2));
    arcs.sort_unstable();
    let circuit = Circuit { graph: Arc::new(GraphVar::new(vec![Atom::TRUE; n + 1], arcs)), successors, first };
    let budget = |sign: i64, limit: i64| {
        let arcs = circuit.arcs().map(|(tail, _)| if tail == n { sign } else { 0 }).collect();
        Budget { weights: Weights { arcs, loops: vec![0; n + 1] }, limit }
    };
    let (fewest, most) = (builder.lb(count), builder.ub(count));
    let budgets = [(most > 1).then(|| budget(1, most)), (fewest > 1).then(|| budget(-1, -fewest))];
    (View { hub: (most > 1).then_some(n), ..View::of(Arc::new(circuit)) }, budgets.into_iter().flatten().collect())
}

/// The standard path globals, where the graph is dense and many of its nodes must be visited. Elsewhere the
/// question is which nodes to take, and not in which order.
pub fn of_edges(builder: &mut Builder, shaped: &ShapedGraph) -> Option<View> {
    let Shape::Tree { directed, roots, sinks } = &shaped.shape else { return None };
    let (graph, n) = (&shaped.graph, shaped.graph.node_count());
    let mut edges: BTreeMap<(usize, usize), Atom> = BTreeMap::new();
    let required = graph.nodes.iter().filter(|&&node| builder.is_true(node)).count();
    let share = builder.parameters().route_path_share;
    if sinks.is_empty()
        || (required as f64) < share * n as f64
        || (graph.arc_count() as f64) < share * (n * n / 2) as f64
    {
        return None;
    }
    for (tail, head, atom) in graph.triples().filter(|arc| arc.0 != arc.1 && !builder.is_false(arc.2)) {
        if edges.insert((tail, head), atom).is_some() || (!directed && edges.insert((head, tail), atom).is_some()) {
            return None;
        }
    }
    let ends =
        (0..n).flat_map(|node| [(node, node, !graph.nodes[node]), (node, n, sinks[node]), (n, node, roots[node])]);
    let arcs: Vec<(usize, usize, Atom)> =
        edges.iter().map(|(&(tail, head), &atom)| (tail, head, atom)).chain(ends).collect();
    let view = successor_view(builder, n + 1, &arcs, |tail, head| !directed && tail != head && tail.max(head) < n)?;
    let mut identities = Vec::new();
    for (&(tail, head), &atom) in edges.iter().filter(|(ends, _)| *directed || ends.0 < ends.1) {
        let ways = [(tail, head), (head, tail)].into_iter().take(if *directed { 1 } else { 2 });
        let ways: Vec<usize> = ways.filter_map(|(tail, head)| view.graph.arc_between(tail, head)).collect();
        builder.clause(&ways.iter().map(|&arc| view.graph.arcs[arc]).chain([!atom]).collect::<Vec<_>>());
        let taken = builder.as_int(atom);
        identities
            .push(Identity { sum: builder.sum([(1, taken)]), weights: ways.into_iter().map(|arc| (arc, 1)).collect() });
    }
    for (node, &visited) in graph.nodes.iter().enumerate().filter(|(node, _)| view.can_skip(*node)) {
        let skipped = builder.as_int(!visited);
        identities
            .push(Identity { sum: builder.sum([(1, skipped)]), weights: vec![(view.graph.arc_count() + node, 1)] });
    }
    Some(View { identities, ..View::of(view) })
}

/// Posts a `subcircuit` on new successors, whose values are the atoms of `arcs`, loops included. The atom of an arc
/// that `is_edge` only follows from the value, as it may stand for the arc back.
pub fn successor_view(
    builder: &mut Builder,
    node_count: usize,
    arcs: &[(usize, usize, Atom)],
    is_edge: impl Fn(usize, usize) -> bool,
) -> Option<Arc<Circuit>> {
    let mut heads = vec![Vec::new(); node_count];
    arcs.iter().filter(|arc| !builder.is_false(arc.2)).for_each(|&(tail, head, _)| heads[tail].push(head as i64));
    if heads.iter().any(Vec::is_empty) {
        return None;
    }
    let successors: Vec<Int> =
        heads.into_iter().map(|heads| builder.new_int_in(&heads.into_iter().collect())).collect();
    for &(tail, head, atom) in arcs {
        let follows = builder.equals(successors[tail], head as i64);
        if is_edge(tail, head) { builder.implies(follows, atom) } else { builder.equivalent(follows, atom) }
    }
    Some(circuit(builder, successors, 0, true, None))
}
