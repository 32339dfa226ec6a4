//! Counts of things in a subgraph, and cliques.

use crate::model::Predicate;

pub const PREDICATES: &[Predicate] = &[];
