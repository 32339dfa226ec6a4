//! Globals on successor variables: forests, paths, tours and cycles.

mod ancestry;
mod bookkeeping;
mod clades;
mod cycle_count;
mod degrees;
mod digraph;
mod dominator_reachability;
mod extended;
mod plan;
mod probe;
mod proper;
mod route;
mod sinks;
mod subtours;
#[cfg(test)]
mod tests;
mod tour;
mod tour_cost;
mod tree;
mod walk;

use crate::constraints::{Poster, Recogniser};
use crate::engine::{Atom, Int};
use crate::lowering::Builder;
use crate::model::Args;
use digraph::Digraph;

pub const POSTERS: &[Poster] = &[
    ("fzn_bosquet_tree", |b, args| {
        let (digraph, count) = counted(b, args);
        tree::post(b, &digraph, count, true);
    }),
    ("fzn_bosquet_proper_tree", |b, args| {
        let (digraph, count) = counted(b, args);
        let trees = b.new_int(0, digraph.node_count() as i64);
        tree::post(b, &digraph, trees, true);
        let has_child: Vec<Atom> = digraph.entering().iter().map(|atoms| b.any_of(atoms)).collect();
        proper::post(b, &digraph, &has_child, trees, count);
    }),
    ("fzn_bosquet_path", |b, args| {
        let (digraph, count) = counted(b, args);
        extended::post_path(b, &digraph, count);
    }),
    ("fzn_bosquet_extended_tree", extended::post),
    ("fzn_bosquet_cycle", tour::post_cycle),
    ("fzn_bosquet_circuit", |b, args| tour::post(b, args, false)),
    ("fzn_bosquet_subcircuit", |b, args| tour::post(b, args, true)),
];

pub const RECOGNISERS: &[Recogniser] = &[tour::add_cost_bounds];

/// The arguments `(count, successors, first)`.
fn counted(builder: &mut Builder, args: &Args) -> (Digraph, Int) {
    let successors = builder.ints(args, 1);
    (Digraph::new(builder, &successors, args.int(2)), builder.int(args, 0))
}
