//! Globals on a graph given by edge Booleans.
//!
//! `shapes` and `forests` lower each global to local clauses and rows, and to a few shared propagators.
//! `cost_rows` then adds a cost bound wherever a linear constraint weighs the edges of a tree, path or forest.

mod acyclic;
mod arborescence;
mod ascent_bound;
mod connected;
mod cost_rows;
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
#[cfg(test)]
mod tests;

use std::sync::Arc;

use super::arguments::{graph_argument, tie_arcs_to_ends};
use crate::constraints::{Poster, Recogniser};
use crate::engine::{Atom, GraphVar};
use crate::lowering::Builder;
use crate::model::Args;

pub const POSTERS: &[Poster] = &[
    ("fzn_bosquet_proper_forest", forests::post_proper),
    ("fzn_bosquet_resource_forest", forests::post_resource),
    ("fzn_bosquet_subgraph", |b, args| tie_arcs_to_ends(b, &graph_argument(b, args))),
    ("fzn_bosquet_dag", |b, args| shapes::dag(b, &graph_argument(b, args))),
    ("fzn_bosquet_connected", |b, args| shapes::connected(b, &graph_argument(b, args))),
    ("fzn_bosquet_reachable", |b, args| {
        let (graph, [_]) = with_ends(b, args);
        shapes::connected(b, &graph);
    }),
    ("fzn_bosquet_dreachable", |b, args| {
        let (graph, [roots]) = with_ends(b, args);
        shapes::reachable(b, &graph, roots);
    }),
    ("fzn_bosquet_utree", |b, args| {
        let (graph, [_]) = with_ends(b, args);
        shapes::tree(b, graph);
    }),
    ("fzn_bosquet_dtree", post_dtree),
    ("fzn_bosquet_upath", post_path),
    ("fzn_bosquet_dpath", post_dpath),
    ("fzn_bosquet_steiner", |b, args| weighted(b, args, |b, args| shapes::tree(b, graph_argument(b, args)))),
    ("fzn_bosquet_dsteiner", |b, args| weighted(b, args, post_dtree)),
    ("fzn_bosquet_bounded_path", |b, args| weighted(b, args, post_path)),
    ("fzn_bosquet_bounded_dpath", |b, args| weighted(b, args, post_dpath)),
];

pub const RECOGNISERS: &[Recogniser] = &[cost_rows::add_cost_bounds];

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
