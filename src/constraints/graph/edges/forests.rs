//! `proper_forest` and `resource_forest`, after chapter 3 of Lorca's thesis (2007).
//!
//! The rules of its Algorithms 1 and 2 are spread over `Acyclic`, `Connected`, `FewestTrees`, `ProperTrees` and
//! `ResourceTrees`. Together they leave only edge values and tree counts that are part of a solution. The one
//! exception is a proper forest whose count has a gap: dropping an edge can raise the least count and lower the
//! greatest at once, and leave only the gap.

use std::sync::Arc;

use super::acyclic::Acyclic;
use super::connected::Connected;
use super::fewest_trees::FewestTrees;
use super::proper_trees::ProperTrees;
use super::resource_trees::ResourceTrees;
use crate::algorithms::graph::Direction;
use crate::constraints::graph::arguments::{ends, graph_var};
use crate::engine::{Atom, GraphVar, Int};
use crate::lowering::Builder;
use crate::lowering::structure::{Shape, ShapedGraph};
use crate::model::Args;

pub fn post_proper(builder: &mut Builder, args: &Args) {
    let (graph, count) = forest(builder, args);
    for node in 0..graph.nodes.len() {
        let edges: Vec<Atom> = graph.around(node, Direction::Undirected).map(|(arc, _)| graph.arcs[arc]).collect();
        builder.clause(&edges);
    }
    ProperTrees::post(builder, &graph, count, wants_many(builder, count));
    builder.structure.shaped_graphs.push(ShapedGraph::new(graph, Shape::Forest { count, resources: None }));
}

pub fn post_resource(builder: &mut Builder, args: &Args) {
    let (graph, count) = forest(builder, args);
    let resources: Vec<usize> = (0..graph.nodes.len()).filter(|&v| args.set(5).contains(v as i64 + 1)).collect();
    Connected::post(builder, &Arc::new(graph.with_hub(resources.iter().map(|&node| (node, Atom::TRUE)))));
    ResourceTrees::post(builder, &graph, count, resources.clone(), wants_many(builder, count));
    builder.structure.shaped_graphs.push(ShapedGraph::new(graph, Shape::Forest { count, resources: Some(resources) }));
}

fn forest(builder: &mut Builder, args: &Args) -> (Arc<GraphVar>, Int) {
    let graph = graph_var(vec![Atom::TRUE; args.int(1) as usize], ends(args, 2), builder.atoms(args, 4));
    let count = builder.int(args, 0);
    builder.restrict(count, 0, args.int(1));
    let terms: Vec<(i64, Int)> =
        graph.arcs.iter().copied().map(|arc| (1, builder.as_int(arc))).chain([(1, count)]).collect();
    builder.linear_eq(Atom::TRUE, &terms, args.int(1));
    Acyclic::post(builder, &graph);
    let wants_few = builder.objective.is_some_and(|objective| objective.var == count.var);
    FewestTrees::post(builder, &graph, count, wants_few);
    (graph, count)
}

/// Whether a forest with the most trees is worth a hint.
fn wants_many(builder: &Builder, count: Int) -> bool {
    builder.objective.is_none_or(|objective| objective.var == -count.var)
}
