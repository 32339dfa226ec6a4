//! Globals on a graph given by edge Booleans.

use crate::model::Predicate;

pub const PREDICATES: &[Predicate] = &[];
