//! The graph variable of an array of successors.
//!
//! Its arcs leave out the loops, and are ordered by tail and then by head. A node is chosen when it loses its loop
//! and removed when it takes it. So in a solution each chosen node has exactly one chosen arc out of it.

use std::sync::Arc;

use crate::algorithms::graph::Direction;
use crate::engine::{Atom, Bounds, GraphVar, Int};
use crate::lowering::Builder;

/// Keeps each successor among the nodes, which are numbered from `first`.
pub fn digraph(builder: &mut Builder, successors: &[Int], first: i64) -> Arc<GraphVar> {
    let range = first..first + successors.len() as i64;
    successors.iter().for_each(|&successor| builder.restrict(successor, first, range.end - 1));
    let mut nodes = vec![Atom::TRUE; successors.len()];
    // The arcs are streamed, as there may be millions.
    let arcs = successors.iter().enumerate().flat_map(|(tail, &successor)| {
        // An infeasible restriction leaves the old domain in place.
        let is_inside = range.contains(&builder.lb(successor)) && range.contains(&builder.ub(successor));
        let encoded = is_inside.then(|| builder.encode(successor)).into_iter();
        encoded
            .flat_map(|x| x.values.into_iter().zip(x.atoms))
            .map(move |(value, atom)| (tail, (value - first) as usize, atom))
    });
    let mut graph = GraphVar::new(
        nodes.clone(),
        arcs.filter(|&(tail, head, atom)| {
            if tail == head {
                nodes[tail] = !atom;
            }
            tail != head
        }),
    );
    graph.nodes = nodes;
    Arc::new(graph)
}

pub fn loops(graph: &GraphVar) -> Vec<Atom> {
    graph.nodes.iter().map(|&atom| !atom).collect()
}

/// The atoms of the arcs into `node`.
pub fn entering(graph: &GraphVar, node: usize) -> Vec<Atom> {
    graph.around(node, Direction::Backward).map(|(arc, _)| graph.arcs[arc]).collect()
}
