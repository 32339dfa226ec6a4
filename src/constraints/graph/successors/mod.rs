//! Globals on successor variables: forests, paths, tours and cycles.

mod ancestry;

mod clades;
mod cycle_count;
mod degrees;
mod digraph;
mod dominator_reachability;
mod extended;
mod ordered_path;
mod path_repair;

mod proper;

mod sinks;
mod subtours;
#[cfg(test)]
mod tests;
mod tour;
mod tour_cost;
mod tree;
mod walk;

use std::sync::Arc;

use crate::constraints::{Poster, Recogniser};
use crate::engine::{Atom, GraphVar, Int};
use crate::lowering::Builder;
use crate::model::Args;
use digraph::{digraph, entering};

pub const POSTERS: &[Poster] = &[
    ("fzn_bosquet_tree", |b, args| {
        let (graph, count) = counted(b, args);
        tree::post(b, &graph, count, true);
    }),
    ("fzn_bosquet_proper_tree", |b, args| {
        let (graph, count) = counted(b, args);
        let trees = b.new_int(0, graph.node_count() as i64);
        tree::post(b, &graph, trees, true);
        let has_child: Vec<Atom> = (0..graph.node_count()).map(|node| b.any_of(&entering(&graph, node))).collect();
        proper::post(b, &graph, &has_child, trees, count);
    }),
    ("fzn_bosquet_path", |b, args| {
        let (graph, count) = counted(b, args);
        extended::post_path(b, &graph, count);
    }),
    ("fzn_bosquet_extended_tree", extended::post),
    ("fzn_bosquet_cycle", tour::post_cycle),
    ("fzn_bosquet_circuit", |b, args| tour::post(b, args, false)),
    ("fzn_bosquet_subcircuit", |b, args| tour::post(b, args, true)),
];

pub const RECOGNISERS: &[Recogniser] = &[tour::add_cost_bounds];

/// The arguments `(count, successors, first)`.
fn counted(builder: &mut Builder, args: &Args) -> (Arc<GraphVar>, Int) {
    let successors = builder.ints(args, 1);
    (digraph(builder, &successors, args.int(2)), builder.int(args, 0))
}
