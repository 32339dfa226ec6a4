//! Set cover and the counting of values.

use crate::model::Predicate;

pub const PREDICATES: &[Predicate] = &[];

/// The annotations that pick a bound.
pub const STRENGTHS: &[&str] = &[];
