//! Scheduling, packing, tables, automata and orderings.

use super::{Poster, Recogniser};

pub const POSTERS: &[Poster] = &[];

pub const RECOGNISERS: &[Recogniser] = &[];
