//! Variables that choose among values, and what their choices cost.

use std::sync::Arc;

use crate::algorithms::flow::Bipartite;
use crate::engine::{Atom, Int};

/// Variables on the left and values on the right. In a full assignment, exactly one edge of each variable is true.
pub struct ValueGraph {
    pub xs: Vec<Int>,
    pub graph: Bipartite,
    /// By edge.
    pub atoms: Vec<Atom>,
    /// By edge: the least and the greatest of the values that it stands for.
    pub spans: Vec<(i64, i64)>,
}

/// `total` is at least the cost of the chosen edges.
#[derive(Clone)]
pub struct AssignmentCost {
    pub choices: Arc<ValueGraph>,
    pub of_edges: Vec<i64>,
    /// The cost of each two variables with the same value.
    pub of_pairs: u32,
    /// By right node: the fewest and the most variables that choose it.
    pub limits: Vec<(usize, usize)>,
    pub total: Int,
    /// The model asks that every edge beyond the total's upper bound be removed.
    pub is_exact: bool,
}
