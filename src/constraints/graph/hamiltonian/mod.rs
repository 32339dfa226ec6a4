//! Hamiltonian cycles in sparse graphs: a `circuit` whose arcs come in pairs is also stated on undirected edges.
//!
//! An edge is chosen long before its direction is known, and what is learnt about it holds for both directions.

mod cut_sets;
mod edge_search;
#[cfg(test)]
mod tests;

use std::sync::Arc;

use crate::constraints::Recogniser;
use crate::engine::{Atom, GraphVar};
use crate::lowering::Builder;
use edge_search::EdgeSearch;

pub const RECOGNISERS: &[Recogniser] = &[|builder| {
    for circuit in builder.structure.circuits.clone() {
        if is_sparse_and_symmetric(builder, &circuit.graph) {
            post_edges(builder, &circuit.graph);
        }
    }
}];

fn is_sparse_and_symmetric(builder: &Builder, graph: &GraphVar) -> bool {
    let (parameters, n, m) = (builder.parameters(), graph.node_count(), graph.arc_count());
    let paired = || graph.triples().filter(|&(tail, head, _)| graph.arc_between(head, tail).is_some()).count();
    n >= parameters.hamiltonian_nodes
        && m <= parameters.hamiltonian_degree * n
        && graph.is_spanning(builder)
        && paired() as f64 >= parameters.hamiltonian_symmetry * m as f64
}

/// A cycle of three or more nodes takes an edge in one direction at most.
fn post_edges(builder: &mut Builder, digraph: &GraphVar) {
    let (mut edges, mut directions) = (Vec::new(), Vec::new());
    for (tail, head, forward) in digraph.triples() {
        let reverse = digraph.arc_between(head, tail);
        if tail < head || reverse.is_none() {
            let (edge, backward) = (builder.new_bool(), reverse.map_or(Atom::FALSE, |arc| digraph.arcs[arc]));
            builder.clause(&[!edge, forward, backward]);
            builder.implies(forward, edge);
            builder.implies(backward, edge);
            builder.implies(forward, !backward);
            edges.push((tail, head, edge));
            directions.push([forward, backward]);
        }
    }
    let graph = Arc::new(GraphVar::new(digraph.nodes.clone(), edges));
    cut_sets::post(&mut builder.engine, &graph);
    builder.structure.undirected_circuits.push(graph.clone());
    builder.add_heuristic(EdgeSearch::new(builder.problem.parameters.clone(), graph, directions));
}
