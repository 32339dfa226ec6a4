//! Hamiltonian cycles in sparse graphs: a `circuit` whose arcs come in pairs is also searched on undirected edges.
//!
//! An edge is chosen long before its direction is known, and what is learnt about it holds for both directions.

mod cut_sets;
mod edge_search;
#[cfg(test)]
mod tests;

use crate::algorithms::graph::Graph;
use crate::engine::{Atom, GraphVar};
use crate::lowering::Builder;
use edge_search::EdgeSearch;

pub fn detect(builder: &mut Builder) {
    let (parameters, mut degrees) = (builder.parameters(), None);
    for circuit in builder.structure.circuits.clone() {
        if !is_sparse_and_symmetric(builder, &circuit.graph) {
            continue;
        }
        let (graph, directions) = undirected(&circuit.graph);
        // Other constraints on successors tend to depend on the direction, and edges then lead the search astray.
        let degrees = degrees.get_or_insert_with(|| builder.degrees());
        let constrained = circuit.successors.iter().filter(|x| degrees[x.var.number()] > 1).count();
        let mut weight = parameters.hamiltonian_side_weight;
        if constrained as f64 <= parameters.hamiltonian_side_share * graph.node_count() as f64 {
            post_edges(builder, &graph, &directions);
            weight = parameters.hamiltonian_weight;
        }
        builder.add_heuristic(EdgeSearch::new(builder.problem.parameters.clone(), graph, directions, weight));
    }
}

fn is_sparse_and_symmetric(builder: &Builder, graph: &GraphVar) -> bool {
    let (parameters, n, m) = (builder.parameters(), graph.node_count(), graph.arc_count());
    let paired = || graph.triples().filter(|&(tail, head, _)| graph.arc_between(head, tail).is_some()).count();
    n >= parameters.hamiltonian_nodes
        && m <= parameters.hamiltonian_degree * n
        && graph.is_spanning(builder)
        && paired() as f64 >= parameters.hamiltonian_symmetry * m as f64
}

/// The edges, and the arcs of each: from its tail to its head, and back.
fn undirected(digraph: &GraphVar) -> (Graph, Vec<[Atom; 2]>) {
    let (ends, directions): (Vec<_>, _) = digraph
        .triples()
        .filter_map(|(tail, head, forward)| {
            let backward = digraph.arc_between(head, tail).map(|arc| digraph.arcs[arc]);
            (tail < head || backward.is_none()).then(|| ((tail, head), [forward, backward.unwrap_or(Atom::FALSE)]))
        })
        .unzip();
    (Graph::new(digraph.node_count(), ends), directions)
}

/// A cycle of three or more nodes takes an edge in one direction at most.
fn post_edges(builder: &mut Builder, graph: &Graph, directions: &[[Atom; 2]]) {
    let graph = cut_sets::post(&mut builder.engine, graph);
    for (&edge, &[forward, backward]) in graph.arcs.iter().zip(directions) {
        builder.clause(&[!edge, forward, backward]);
        builder.implies(forward, edge);
        builder.implies(backward, edge);
        builder.implies(forward, !backward);
    }
    builder.structure.undirected_circuits.push(graph);
}
