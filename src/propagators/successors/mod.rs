//! Globals on successor variables.

use super::{Poster, Recogniser};

pub const POSTERS: &[Poster] = &[];

pub const RECOGNISERS: &[Recogniser] = &[];
