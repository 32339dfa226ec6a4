//! Cliques, from the global or written plainly as conflicts.

use crate::algorithms::graph::BitMatrix;
use crate::engine::{Atom, Int};

/// The chosen nodes are pairwise compatible.
pub struct Packing {
    pub chosen: Vec<Atom>,
    pub compatible: BitMatrix,
    /// At most the number of chosen nodes.
    pub size: Option<Int>,
    /// Positive.
    pub weights: Vec<i64>,
    /// At most the weight of the chosen nodes.
    pub worth: Int,
    /// Whether large cliques are what the search is after.
    pub is_wanted: bool,
}
