//! MiniZinc's graph globals, as degree rules and shared propagators.

use super::acyclic::Acyclic;
use super::connected::Connected;
use super::cost_rows::Shape;
use super::dag::Dag;
use super::network::Network;
use super::reachable::Reachable;
use crate::algorithms::graph::Direction;
use crate::engine::{Atom, Int};
use crate::lowering::Builder;

/// Makes `node`, counted from 1, a chosen node. Returns for each node the atom that it is the one.
pub fn pick_node(builder: &mut Builder, network: &Network, node: Int) -> Vec<Atom> {
    builder.restrict(node, 1, network.nodes.len() as i64);
    let picks: Vec<Atom> = (1..=network.nodes.len()).map(|value| builder.equals(node, value as i64)).collect();
    picks.iter().zip(&network.nodes).for_each(|(&pick, &chosen)| builder.implies(pick, chosen));
    picks
}

pub fn subgraph(builder: &mut Builder, network: &Network) {
    for &(tail, head, atom) in &network.arcs {
        builder.implies(atom, network.nodes[tail]);
        builder.implies(atom, network.nodes[head]);
    }
}

/// MiniZinc's decomposition ties an arc to its head alone, and so does this.
pub fn dag(builder: &mut Builder, network: &Network) {
    network.arcs.iter().for_each(|&(_, head, atom)| builder.implies(atom, network.nodes[head]));
    network.forbid_loops(builder);
    Dag::post(builder, network);
}

pub fn connected(builder: &mut Builder, network: &Network) {
    subgraph(builder, network);
    builder.clause(&network.nodes);
    Connected::post(builder, network);
}

pub fn reachable(builder: &mut Builder, network: &Network, roots: Vec<Atom>) {
    subgraph(builder, network);
    Reachable::post(builder, network, Direction::Forward, roots, false);
}

pub fn tree(builder: &mut Builder, network: Network) {
    connected(builder, &network);
    Acyclic::post(builder, &network);
    let counted = network.nodes.iter().map(|&node| (1, node)).chain(network.arc_atoms().map(|arc| (-1, arc)));
    equation(builder, counted, 1);
    Shape::Tree { network, directed: false, roots: Vec::new(), sinks: Vec::new() }.note(builder);
}

pub fn path(builder: &mut Builder, network: Network, sources: Vec<Atom>, sinks: Vec<Atom>) {
    connected(builder, &network);
    Acyclic::post(builder, &network);
    degrees(builder, &network, Direction::Undirected, &[&sources, &sinks]);
    Shape::Tree { network, directed: false, roots: sources, sinks }.note(builder);
}

pub fn directed_tree(builder: &mut Builder, network: Network, roots: Vec<Atom>) {
    subgraph(builder, &network);
    branching(builder, &network, Direction::Forward, &roots);
    Shape::Tree { network, directed: true, roots, sinks: Vec::new() }.note(builder);
}

/// A directed path is a tree out of its source, and a tree into its sink.
pub fn directed_path(builder: &mut Builder, network: Network, sources: Vec<Atom>, sinks: Vec<Atom>) {
    subgraph(builder, &network);
    branching(builder, &network, Direction::Forward, &sources);
    branching(builder, &network, Direction::Backward, &sinks);
    Shape::Tree { network, directed: true, roots: sources, sinks }.note(builder);
}

fn branching(builder: &mut Builder, network: &Network, direction: Direction, roots: &[Atom]) {
    network.forbid_loops(builder);
    degrees(builder, network, direction.reversed(), &[roots]);
    Reachable::post(builder, network, direction, roots.to_vec(), true);
}

/// A chosen node has one arc in `direction` for each of `ends` that it is not.
fn degrees(builder: &mut Builder, network: &Network, direction: Direction, ends: &[&[Atom]]) {
    let graph = network.graph();
    for (node, &chosen) in network.nodes.iter().enumerate() {
        let arcs = graph.around(node, direction).map(|(arc, _)| network.arcs[arc].2);
        let slots = arcs.chain(ends.iter().map(|end| end[node])).map(|atom| (1, atom));
        equation(builder, slots.chain([(-(ends.len() as i64), chosen)]), 0);
    }
}

/// Left out of `Builder::rows`, where it would pass for a weighing of the edges.
fn equation(builder: &mut Builder, terms: impl Iterator<Item = (i64, Atom)>, value: i64) {
    let terms: Vec<(i64, Int)> = terms.map(|(weight, atom)| (weight, builder.as_int(atom))).collect();
    builder.linear_eq(Atom::TRUE, &terms, value);
}
