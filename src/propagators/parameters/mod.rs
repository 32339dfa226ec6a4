//! Counts of things in a subgraph, and cliques.

use super::{Poster, Recogniser};

pub const POSTERS: &[Poster] = &[];

pub const RECOGNISERS: &[Recogniser] = &[];
