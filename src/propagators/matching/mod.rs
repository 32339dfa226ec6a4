//! Globals that rest on matchings and flows.

use super::{Poster, Recogniser};

pub const POSTERS: &[Poster] = &[];

pub const RECOGNISERS: &[Recogniser] = &[];
