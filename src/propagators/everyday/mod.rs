//! Scheduling, packing, tables, automata and orderings.

mod automaton;
mod compact_table;
mod diffn;
mod energy;
mod ordering;
mod resources;
mod table;
mod task;
#[cfg(test)]
mod tests;
mod timetable;

use super::{Poster, Recogniser};
use crate::engine::Int;

/// A note with the start variables of the tasks that share a resource, or an axis of a packing.
pub struct TaskStarts(pub Vec<Int>);

pub const POSTERS: &[Poster] = &[
    ("fzn_bosquet_cumulative", resources::post_cumulative),
    ("fzn_bosquet_disjunctive", resources::post_disjunctive),
    ("fzn_bosquet_diffn", diffn::post),
    ("fzn_bosquet_table", table::post),
    ("fzn_bosquet_regular", automaton::post_regular),
    ("fzn_bosquet_automaton", automaton::post_arcs),
    ("fzn_bosquet_lex_less", |builder, args| ordering::post_lex(builder, args, true)),
    ("fzn_bosquet_lex_lesseq", |builder, args| ordering::post_lex(builder, args, false)),
    ("fzn_bosquet_value_precede_chain", ordering::post_precede_chain),
    ("fzn_bosquet_arg_max", |builder, args| ordering::post_first_greatest(builder, args, |x| x)),
    ("fzn_bosquet_arg_min", |builder, args| ordering::post_first_greatest(builder, args, |x| -x)),
];

pub const RECOGNISERS: &[Recogniser] = &[diffn::add_projections];
