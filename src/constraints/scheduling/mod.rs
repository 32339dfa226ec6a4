//! Scheduling and packing.

mod diffn;
mod edge_finding;
mod resources;
mod task;
#[cfg(test)]
mod tests;
mod timetable;

use crate::constraints::{Poster, Recogniser};

pub const POSTERS: &[Poster] = &[
    ("fzn_bosquet_cumulative", resources::post_cumulative),
    ("fzn_bosquet_disjunctive", resources::post_disjunctive),
    ("fzn_bosquet_diffn", diffn::post),
];

pub const RECOGNISERS: &[Recogniser] = &[diffn::add_projections];
