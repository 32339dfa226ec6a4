//! Globals on successor variables.

use crate::model::Predicate;

pub const PREDICATES: &[Predicate] = &[];
