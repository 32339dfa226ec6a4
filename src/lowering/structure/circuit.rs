//! Graphs that are given by successor variables.

use std::sync::Arc;

use crate::engine::{GraphVar, Int};

/// One cycle through the nodes that do not take their loops.
pub struct Circuit {
    /// Its arcs leave out the loops, and are ordered by tail and then by head. A node that takes its loop is removed.
    pub graph: Arc<GraphVar>,
    pub successors: Vec<Int>,
    /// The value of a successor that names node 0.
    pub first: i64,
}
