//! Globals on successor variables: forests, paths, tours and cycles.

mod ancestry;
mod clades;
mod cycle_count;
mod degrees;
mod digraph;
mod dominator_reachability;
mod extended;
mod map;
mod ordered_path;
mod path_count;
mod path_repair;
mod proper;
mod sinks;
mod subtours;
#[cfg(test)]
mod tests;
mod tour;
mod tree;
mod walk;

use std::sync::Arc;

pub use digraph::digraph;
pub use tour::circuit;

use crate::constraints::handler::ConstraintHandler;
use crate::engine::{Atom, GraphVar, Int};
use crate::lowering::Builder;
use crate::model::Args;
use crate::model::definitions::Successors;
use digraph::entering;

impl ConstraintHandler for Successors {
    fn lower(self, builder: &mut Builder, args: &Args) {
        match self {
            Self::Tree => {
                let (graph, count) = counted(builder, args);
                tree::post(builder, &graph, count, true);
            }
            Self::ProperTree => {
                let (graph, count) = counted(builder, args);
                let trees = builder.new_int(0, graph.node_count() as i64);
                tree::post(builder, &graph, trees, true);
                let has_child: Vec<Atom> =
                    (0..graph.node_count()).map(|node| builder.any_of(&entering(&graph, node))).collect();
                proper::post(builder, &graph, &has_child, trees, count);
            }
            Self::Path => {
                let (graph, count) = counted(builder, args);
                extended::post_path(builder, &graph, count);
            }
            Self::ExtendedTree => extended::post(builder, args),
            Self::Cycle => tour::post_cycle(builder, args),
            Self::Map => {
                let ((graph, cycles), trees) = (counted(builder, args), builder.int(args, 3));
                map::post(builder, &graph, cycles, trees);
            }
            Self::Circuit => tour::post(builder, args, false),
            Self::Subcircuit => tour::post(builder, args, true),
        }
    }
}

/// The arguments `(count, successors, first)`.
fn counted(builder: &mut Builder, args: &Args) -> (Arc<GraphVar>, Int) {
    let successors = builder.ints(args, 1);
    (digraph(builder, &successors, args.int(2)), builder.int(args, 0))
}
