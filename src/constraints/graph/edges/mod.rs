//! Globals on a graph given by edge Booleans.
//!
//! `shapes` and `forests` lower each global to local clauses and rows, and to a few shared propagators.
//! `cost_rows` then adds a cost bound wherever a linear constraint weighs the edges of a tree, path or forest.

mod acyclic;
mod arborescence;
mod ascent_bound;
mod connected;
mod cost_rows;
pub mod cuts;
mod dag;
mod fewest_trees;
mod forests;
mod fragments;
mod hints;
mod proper_trees;
mod reachable;
mod resource_trees;
mod shapes;
mod side_rows;
mod spanning_bound;
mod steiner_hints;
mod steiner_search;
#[cfg(test)]
mod tests;

use std::sync::Arc;

use super::arguments::{graph_argument, tie_arcs_to_ends};
use crate::constraints::handler::{ConstraintHandler, Detector};
use crate::engine::{Atom, GraphVar};
use crate::lowering::Builder;
use crate::model::Args;
use crate::model::definitions::Edges;

impl ConstraintHandler for Edges {
    const DETECTORS: &[Detector] = &[cost_rows::add_cost_bounds, steiner_search::detect];

    fn lower(self, builder: &mut Builder, args: &Args) {
        match self {
            Self::ProperForest => forests::post_proper(builder, args),
            Self::ResourceForest => forests::post_resource(builder, args),
            Self::Subgraph => tie_arcs_to_ends(builder, &graph_argument(builder, args)),
            Self::Dag => shapes::dag(builder, &graph_argument(builder, args)),
            Self::Connected => shapes::connected(builder, &graph_argument(builder, args)),
            Self::Reachable => {
                let (graph, [_]) = with_ends(builder, args);
                shapes::connected(builder, &graph);
            }
            Self::Dreachable => {
                let (graph, [roots]) = with_ends(builder, args);
                shapes::reachable(builder, &graph, roots);
            }
            Self::Utree => {
                let (graph, [_]) = with_ends(builder, args);
                shapes::tree(builder, graph);
            }
            Self::Dtree => post_dtree(builder, args),
            Self::Upath => post_path(builder, args),
            Self::Dpath => post_dpath(builder, args),
            Self::Steiner => {
                weighted(builder, args, |builder, args| shapes::tree(builder, graph_argument(builder, args)))
            }
            Self::Dsteiner => weighted(builder, args, post_dtree),
            Self::BoundedPath => weighted(builder, args, post_path),
            Self::BoundedDpath => weighted(builder, args, post_dpath),
        }
    }
}

/// The graph and, for each of the `N` nodes that follow it, the atoms that say which chosen node it is.
fn with_ends<const N: usize>(builder: &mut Builder, args: &Args) -> (Arc<GraphVar>, [Vec<Atom>; N]) {
    let graph = graph_argument(builder, args);
    let ends = std::array::from_fn(|k| {
        let node = builder.int(args, 4 + k);
        shapes::pick_node(builder, &graph, node)
    });
    (graph, ends)
}

fn post_dtree(builder: &mut Builder, args: &Args) {
    let (graph, [roots]) = with_ends(builder, args);
    shapes::directed_tree(builder, graph, roots);
}

fn post_path(builder: &mut Builder, args: &Args) {
    let (graph, [sources, sinks]) = with_ends(builder, args);
    shapes::path(builder, graph, sources, sinks);
}

fn post_dpath(builder: &mut Builder, args: &Args) {
    let (graph, [sources, sinks]) = with_ends(builder, args);
    shapes::directed_path(builder, graph, sources, sinks);
}

/// Posts a shape and the equation of its last two arguments, which `cost_rows` finds among the rows.
fn weighted(builder: &mut Builder, args: &Args, post_shape: fn(&mut Builder, &Args)) {
    post_shape(builder, args);
    let last = args.values.len() - 1;
    let (edges, total) = (builder.atoms(args, 3), builder.int(args, last));
    builder.weighted_count(args.ints(last - 1).into_iter().zip(edges), total);
}
