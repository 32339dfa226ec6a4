//! The linear relaxation of the model.

use super::Recogniser;

pub const RECOGNISERS: &[Recogniser] = &[];

/// A note for `Builder::notes`: some propagator already bounds the objective at least as well as a
/// linear relaxation of the model would, so none is built.
pub struct ObjectiveIsBounded;
