//! `proper_forest` and `resource_forest`, after chapter 3 of Lorca's thesis (2007).
//!
//! The rules of its Algorithms 1 and 2 are spread over `Acyclic`, `Connected`, `FewestTrees`, `ProperTrees` and
//! `ResourceTrees`. Together they leave only edge values and tree counts that are part of a solution. The one
//! exception is a proper forest whose count has a gap: dropping an edge can raise the least count and lower the
//! greatest at once, and leave only the gap.

use super::acyclic::Acyclic;
use super::connected::Connected;
use super::cost_rows::Shape;
use super::fewest_trees::FewestTrees;
use super::network::Network;
use super::proper_trees::ProperTrees;
use super::resource_trees::ResourceTrees;
use crate::algorithms::graph::Direction;
use crate::engine::{Atom, Int};
use crate::lowering::Builder;
use crate::model::Args;

pub fn post_proper(builder: &mut Builder, args: &Args) {
    let (network, count) = forest(builder, args);
    let graph = network.graph();
    for node in 0..network.nodes.len() {
        let edges: Vec<Atom> = graph.around(node, Direction::Undirected).map(|(arc, _)| network.arcs[arc].2).collect();
        builder.clause(&edges);
    }
    ProperTrees::post(builder, &network, count, wants_many(builder, count));
    Shape::Forest { network, count, resources: None }.note(builder);
}

pub fn post_resource(builder: &mut Builder, args: &Args) {
    let (network, count) = forest(builder, args);
    let resources: Vec<usize> = (0..network.nodes.len()).filter(|&v| args.set(5).contains(v as i64 + 1)).collect();
    Connected::post(builder, &network.with_hub(resources.iter().map(|&node| (node, Atom::TRUE))));
    ResourceTrees::post(builder, &network, count, resources.clone(), wants_many(builder, count));
    Shape::Forest { network, count, resources: Some(resources) }.note(builder);
}

fn forest(builder: &mut Builder, args: &Args) -> (Network, Int) {
    let (network, count) = (Network::of_forest(builder, args), builder.int(args, 0));
    builder.restrict(count, 0, args.int(1));
    let terms: Vec<(i64, Int)> = network.arc_atoms().map(|arc| (1, builder.as_int(arc))).chain([(1, count)]).collect();
    builder.linear_eq(Atom::TRUE, &terms, args.int(1));
    Acyclic::post(builder, &network);
    let wants_few = builder.objective.is_some_and(|objective| objective.var == count.var);
    FewestTrees::post(builder, &network, count, wants_few);
    (network, count)
}

/// Whether a forest with the most trees is worth suggesting.
fn wants_many(builder: &Builder, count: Int) -> bool {
    builder.objective.is_none_or(|objective| objective.var == -count.var)
}
