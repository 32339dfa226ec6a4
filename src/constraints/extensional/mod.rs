//! Tables and automata.

mod automaton;
mod compact_table;
mod table;
#[cfg(test)]
mod tests;

use crate::constraints::Poster;

pub const POSTERS: &[Poster] = &[
    ("fzn_bosquet_table", table::post),
    ("fzn_bosquet_regular", automaton::post_regular),
    ("fzn_bosquet_automaton", automaton::post_arcs),
];
