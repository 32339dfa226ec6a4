//! Scheduling, packing, tables, automata and orderings.

use crate::model::Predicate;

pub const PREDICATES: &[Predicate] = &[];
