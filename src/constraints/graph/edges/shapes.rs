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
use crate::lowering::structure::{AtomEquation, Connection, Shape, ShapedGraph};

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
    undirected(builder, graph, None);
}

pub fn reachable(builder: &mut Builder, graph: &Arc<GraphVar>, roots: Vec<Atom>) {
    tie_arcs_to_ends(builder, graph);
    Reachable::post(builder, graph, Direction::Forward, roots.clone(), false);
    record(builder, graph, roots, None);
}

pub fn tree(builder: &mut Builder, graph: Arc<GraphVar>) {
    let counted = graph.nodes.iter().map(|&node| (1, node)).chain(graph.arcs.iter().copied().map(|arc| (-1, arc)));
    undirected(builder, &graph, Some(vec![(counted.collect(), 1)]));
    let shape = Shape::Tree { directed: false, roots: Vec::new(), sinks: Vec::new() };
    builder.structure.shaped_graphs.push(ShapedGraph::new(graph, shape));
}

pub fn path(builder: &mut Builder, graph: Arc<GraphVar>, sources: Vec<Atom>, sinks: Vec<Atom>) {
    undirected(builder, &graph, Some(degrees(&graph, Direction::Undirected, &[&sources, &sinks])));
    let shape = Shape::Tree { directed: false, roots: sources, sinks };
    builder.structure.shaped_graphs.push(ShapedGraph::new(graph, shape));
}

pub fn directed_tree(builder: &mut Builder, graph: Arc<GraphVar>, roots: Vec<Atom>) {
    tie_arcs_to_ends(builder, &graph);
    let equations = branching(builder, &graph, Direction::Forward, &roots);
    record(builder, &graph, roots.clone(), Some(equations));
    let shape = Shape::Tree { directed: true, roots, sinks: Vec::new() };
    builder.structure.shaped_graphs.push(ShapedGraph::new(graph, shape));
}

/// A directed path is a tree out of its source, and a tree into its sink.
pub fn directed_path(builder: &mut Builder, graph: Arc<GraphVar>, sources: Vec<Atom>, sinks: Vec<Atom>) {
    tie_arcs_to_ends(builder, &graph);
    let mut equations = branching(builder, &graph, Direction::Forward, &sources);
    equations.extend(branching(builder, &graph, Direction::Backward, &sinks));
    record(builder, &graph, sources.clone(), Some(equations));
    let shape = Shape::Tree { directed: true, roots: sources, sinks };
    builder.structure.shaped_graphs.push(ShapedGraph::new(graph, shape));
}

/// A connected subgraph. With equations, it is a tree.
fn undirected(builder: &mut Builder, graph: &Arc<GraphVar>, equations: Option<Vec<AtomEquation>>) {
    tie_arcs_to_ends(builder, graph);
    builder.clause(&graph.nodes);
    Connected::post(builder, graph);
    if let Some(equations) = &equations {
        Acyclic::post(builder, graph);
        post_equations(builder, equations);
    }
    record(builder, graph, Vec::new(), equations);
}

fn record(builder: &mut Builder, graph: &Arc<GraphVar>, roots: Vec<Atom>, equations: Option<Vec<AtomEquation>>) {
    let (graph, is_directed, is_tree) = (graph.clone(), !roots.is_empty(), equations.is_some());
    let equations = equations.unwrap_or_default();
    builder.structure.connections.push(Connection { graph, is_directed, is_tree, roots, equations });
}

/// Returns the equations that it has posted.
fn branching(builder: &mut Builder, graph: &Arc<GraphVar>, direction: Direction, roots: &[Atom]) -> Vec<AtomEquation> {
    forbid_loops(builder, graph);
    let equations = degrees(graph, direction.reversed(), &[roots]);
    post_equations(builder, &equations);
    Reachable::post(builder, graph, direction, roots.to_vec(), true);
    equations
}

/// A chosen node has one arc in `direction` for each of `ends` that it is not.
fn degrees(graph: &GraphVar, direction: Direction, ends: &[&[Atom]]) -> Vec<AtomEquation> {
    let equation = |(node, &chosen): (usize, &Atom)| {
        let arcs = graph.around(node, direction).map(|(arc, _)| graph.arcs[arc]);
        let slots = arcs.chain(ends.iter().map(|end| end[node])).map(|atom| (1, atom));
        (slots.chain([(-(ends.len() as i64), chosen)]).collect(), 0)
    };
    graph.nodes.iter().enumerate().map(equation).collect()
}

fn post_equations(builder: &mut Builder, equations: &[AtomEquation]) {
    for (terms, value) in equations {
        let terms: Vec<(i64, Int)> = terms.iter().map(|&(weight, atom)| (weight, builder.as_int(atom))).collect();
        builder.linear_eq(Atom::TRUE, &terms, *value);
    }
}
