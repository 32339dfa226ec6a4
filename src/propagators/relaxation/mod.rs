//! The linear relaxation of the model.

use super::Recogniser;

pub const RECOGNISERS: &[Recogniser] = &[];
