//! Counts of things in a subgraph, and cliques.
//!
//! The calls are only noted at first. Those on the same graph are then posted together, so that they share one
//! state, know whether isolated nodes are banned, and are linked by invariants.

mod budget;
mod clique;
mod components;
mod counts;
mod critical_nodes;
mod forests;
mod fragmentation;
mod invariants;
mod pace;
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
use crate::engine::Int;
use crate::lowering::Builder;
use crate::model::Args;
use subgraph::{Parameter, note_count};

pub const POSTERS: &[Poster] = &[
    ("fzn_bosquet_graph_narc", |builder, args| note_count(builder, args, Parameter::Arcs)),
    ("fzn_bosquet_graph_nvertex", |builder, args| note_count(builder, args, Parameter::Nodes)),
    ("fzn_bosquet_graph_ncc", |builder, args| note_count(builder, args, Parameter::Components)),
    ("fzn_bosquet_graph_nscc", |builder, args| note_count(builder, args, Parameter::StrongComponents)),
    ("fzn_bosquet_graph_nsink", |builder, args| note_count(builder, args, Parameter::Sinks)),
    ("fzn_bosquet_graph_nsource", |builder, args| note_count(builder, args, Parameter::Sources)),
    ("fzn_bosquet_graph_no_isolated", subgraph::note_no_isolated),
    ("fzn_bosquet_clique", clique::post),
];

pub const RECOGNISERS: &[Recogniser] = &[subgraph::post_noted];

/// The arcs that the first two arguments give, with nodes numbered from 0.
fn ends(args: &Args) -> Vec<(usize, usize)> {
    args.ints(0).into_iter().zip(args.ints(1)).map(|(from, to)| (from as usize - 1, to as usize - 1)).collect()
}

/// Whether search should aim at a high `count`: the objective rewards it, or there is no objective.
fn is_wanted_high(builder: &mut Builder, count: Int) -> bool {
    builder.objective.is_none_or(|objective| objective.var == -count.var)
        || builder.objective_sum().is_some_and(|sum| sum.terms.iter().any(|term| term.1 == -count.var))
}
