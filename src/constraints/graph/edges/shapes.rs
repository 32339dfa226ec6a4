//! MiniZinc's graph globals, as degree rules and shared propagators.

use std::sync::Arc;

use super::acyclic::{Acyclic, forbid_loops};
use super::connected::Connected;
use super::dag::Dag;
use super::reachable::Reachable;
use crate::algorithms::graph::Direction;
use crate::constraints::graph::arguments::tie_arcs_to_ends;
use crate::engine::{Atom, GraphVar, Int};
use crate::lowering::Builder;
use crate::lowering::structure::{Shape, ShapedGraph};

/// Makes `node`, counted from 1, a chosen node. Returns for each node the atom that it is the one.
pub fn pick_node(builder: &mut Builder, graph: &Arc<GraphVar>, node: Int) -> Vec<Atom> {
    builder.restrict(node, 1, graph.nodes.len() as i64);
    let picks: Vec<Atom> = (1..=graph.nodes.len()).map(|value| builder.equals(node, value as i64)).collect();
    picks.iter().zip(&graph.nodes).for_each(|(&pick, &chosen)| builder.implies(pick, chosen));
    picks
}

/// MiniZinc's decomposition ties an arc to its head alone, and so does this.
pub fn dag(builder: &mut Builder, graph: &Arc<GraphVar>) {
    graph.triples().for_each(|(_, head, atom)| builder.implies(atom, graph.nodes[head]));
    forbid_loops(builder, graph);
    Dag::post(builder, graph);
}

pub fn connected(builder: &mut Builder, graph: &Arc<GraphVar>) {
    tie_arcs_to_ends(builder, graph);
    builder.clause(&graph.nodes);
    Connected::post(builder, graph);
}

pub fn reachable(builder: &mut Builder, graph: &Arc<GraphVar>, roots: Vec<Atom>) {
    tie_arcs_to_ends(builder, graph);
    Reachable::post(builder, graph, Direction::Forward, roots, false);
}

pub fn tree(builder: &mut Builder, graph: Arc<GraphVar>) {
    connected(builder, &graph);
    Acyclic::post(builder, &graph);
    let counted = graph.nodes.iter().map(|&node| (1, node)).chain(graph.arcs.iter().copied().map(|arc| (-1, arc)));
    equation(builder, counted, 1);
    builder
        .structure
        .shaped_graphs
        .push(ShapedGraph::new(graph, Shape::Tree { directed: false, roots: Vec::new(), sinks: Vec::new() }));
}

pub fn path(builder: &mut Builder, graph: Arc<GraphVar>, sources: Vec<Atom>, sinks: Vec<Atom>) {
    connected(builder, &graph);
    Acyclic::post(builder, &graph);
    degrees(builder, &graph, Direction::Undirected, &[&sources, &sinks]);
    builder
        .structure
        .shaped_graphs
        .push(ShapedGraph::new(graph, Shape::Tree { directed: false, roots: sources, sinks }));
}

pub fn directed_tree(builder: &mut Builder, graph: Arc<GraphVar>, roots: Vec<Atom>) {
    tie_arcs_to_ends(builder, &graph);
    branching(builder, &graph, Direction::Forward, &roots);
    builder
        .structure
        .shaped_graphs
        .push(ShapedGraph::new(graph, Shape::Tree { directed: true, roots, sinks: Vec::new() }));
}

/// A directed path is a tree out of its source, and a tree into its sink.
pub fn directed_path(builder: &mut Builder, graph: Arc<GraphVar>, sources: Vec<Atom>, sinks: Vec<Atom>) {
    tie_arcs_to_ends(builder, &graph);
    branching(builder, &graph, Direction::Forward, &sources);
    branching(builder, &graph, Direction::Backward, &sinks);
    builder
        .structure
        .shaped_graphs
        .push(ShapedGraph::new(graph, Shape::Tree { directed: true, roots: sources, sinks }));
}

fn branching(builder: &mut Builder, graph: &Arc<GraphVar>, direction: Direction, roots: &[Atom]) {
    forbid_loops(builder, graph);
    degrees(builder, graph, direction.reversed(), &[roots]);
    Reachable::post(builder, graph, direction, roots.to_vec(), true);
}

/// A chosen node has one arc in `direction` for each of `ends` that it is not.
fn degrees(builder: &mut Builder, graph: &Arc<GraphVar>, direction: Direction, ends: &[&[Atom]]) {
    for (node, &chosen) in graph.nodes.iter().enumerate() {
        let arcs = graph.around(node, direction).map(|(arc, _)| graph.arcs[arc]);
        let slots = arcs.chain(ends.iter().map(|end| end[node])).map(|atom| (1, atom));
        equation(builder, slots.chain([(-(ends.len() as i64), chosen)]), 0);
    }
}

/// Left out of `Builder::rows`, where it would pass for a cost row.
fn equation(builder: &mut Builder, terms: impl Iterator<Item = (i64, Atom)>, value: i64) {
    let terms: Vec<(i64, Int)> = terms.map(|(weight, atom)| (weight, builder.as_int(atom))).collect();
    builder.linear_eq(Atom::TRUE, &terms, value);
}
