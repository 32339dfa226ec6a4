//! Scheduling and packing.

mod diffn;
mod edge_finding;
mod resources;
mod task;
#[cfg(test)]
mod tests;
mod timetable;

use crate::constraints::{Poster, Recogniser};
use crate::engine::Int;

/// A note with the start variables of the tasks that share a resource, or an axis of a packing.
pub struct TaskStarts(pub Vec<Int>);

pub const POSTERS: &[Poster] = &[
    ("fzn_bosquet_cumulative", resources::post_cumulative),
    ("fzn_bosquet_disjunctive", resources::post_disjunctive),
    ("fzn_bosquet_diffn", diffn::post),
];

pub const RECOGNISERS: &[Recogniser] = &[diffn::add_projections];
