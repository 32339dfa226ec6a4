//! Set cover and the counting of values.

use super::{Poster, Recogniser};

pub const POSTERS: &[Poster] = &[];

pub const RECOGNISERS: &[Recogniser] = &[];
