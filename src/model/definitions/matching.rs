//! Globals that rest on matchings and flows.

use crate::model::Predicate;

pub const PREDICATES: &[Predicate] = &[];
