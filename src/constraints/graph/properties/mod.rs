//! Counts of things in a subgraph, and cliques.
//!
//! The calls are only recorded at first. Those on the same graph are then posted together, so that they share one
//! state, know whether isolated nodes are banned, and are linked by invariants.

mod budget;
mod clique;
mod components;
mod counts;
mod critical_nodes;
mod forests;
mod fragmentation;
mod goal;
mod invariants;

#[cfg(test)]
mod sharpness;
mod sinks;
mod sizes;
mod snapshot;
mod strong;
mod subgraph;
#[cfg(test)]
mod tests;

use crate::constraints::{Poster, Recogniser};
use crate::lowering::structure::Count;
use subgraph::record_count;

pub const POSTERS: &[Poster] = &[
    ("fzn_bosquet_graph_narc", |builder, args| record_count(builder, args, Count::Arcs)),
    ("fzn_bosquet_graph_nvertex", |builder, args| record_count(builder, args, Count::Nodes)),
    ("fzn_bosquet_graph_ncc", |builder, args| record_count(builder, args, Count::Components)),
    ("fzn_bosquet_graph_nscc", |builder, args| record_count(builder, args, Count::StrongComponents)),
    ("fzn_bosquet_graph_nsink", |builder, args| record_count(builder, args, Count::Sinks)),
    ("fzn_bosquet_graph_nsource", |builder, args| record_count(builder, args, Count::Sources)),
    ("fzn_bosquet_graph_no_isolated", subgraph::record_no_isolated),
    ("fzn_bosquet_clique", clique::post),
];

pub const RECOGNISERS: &[Recogniser] = &[subgraph::post_counts, fragmentation::detect];
