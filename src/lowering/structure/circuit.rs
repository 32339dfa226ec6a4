//! Graphs that are given by successor variables.

use crate::engine::{Atom, Int};

/// Invariant: in a solution each node has exactly one true atom, its loop or an arc out of it.
pub struct Digraph {
    /// `(tail, head, atom)`, without the loops, ordered by tail and then by head.
    pub arcs: Vec<(usize, usize, Atom)>,
    pub loops: Vec<Atom>,
}

/// One cycle through the nodes that do not take their loops.
pub struct Circuit {
    pub digraph: Digraph,
    pub successors: Vec<Int>,
    /// The value of a successor that names node 0.
    pub first: i64,
}
