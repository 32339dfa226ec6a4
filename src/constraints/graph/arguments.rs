//! Reads the graphs that globals take as lists of arcs. Nodes are counted from 1 there, and from 0 here.

use std::sync::Arc;

use crate::engine::{Atom, GraphVar};
use crate::lowering::Builder;
use crate::model::Args;

/// The arcs whose tails are argument `from`, and whose heads are the next.
pub fn ends(args: &Args, from: usize) -> impl Iterator<Item = (usize, usize)> {
    args.ints(from).into_iter().zip(args.ints(from + 1)).map(|(tail, head)| (tail as usize - 1, head as usize - 1))
}

pub fn graph_var(nodes: Vec<Atom>, ends: impl Iterator<Item = (usize, usize)>, arcs: Vec<Atom>) -> Arc<GraphVar> {
    Arc::new(GraphVar::new(nodes, ends.zip(arcs).map(|((tail, head), atom)| (tail, head, atom))))
}

/// From the arguments `from, to, ns, es`.
pub fn graph_argument(builder: &Builder, args: &Args) -> Arc<GraphVar> {
    graph_var(builder.atoms(args, 2), ends(args, 0), builder.atoms(args, 3))
}

/// Posts that the ends of a chosen arc are chosen.
pub fn tie_arcs_to_ends(builder: &mut Builder, graph: &GraphVar) {
    for (tail, head, atom) in graph.triples() {
        builder.implies(atom, graph.nodes[tail]);
        builder.implies(atom, graph.nodes[head]);
    }
}
