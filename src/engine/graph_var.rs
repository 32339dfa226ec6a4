//! A graph variable: a fixed multigraph, with an atom for each arc and each node that says whether it is chosen.
//!
//! It ties no arc to its ends; post such rules as clauses. To explain, search it with the filters
//! `possible_in(past)` and `chosen_in(past)`.

use std::hash::{Hash, Hasher};
use std::ops::Deref;

use super::atom::{Atom, Bounds};
use crate::algorithms::graph::Graph;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Change {
    ArcChosen(usize),
    ArcRemoved(usize),
    NodeChosen(usize),
    NodeRemoved(usize),
}

#[derive(PartialEq, Eq)]
pub struct GraphVar {
    /// A node that is always there has `Atom::TRUE`.
    pub nodes: Vec<Atom>,
    pub arcs: Vec<Atom>,
    graph: Graph,
}

impl GraphVar {
    /// The arcs are `(tail, head, atom)`, numbered in the order given.
    pub fn new(nodes: Vec<Atom>, arcs: impl IntoIterator<Item = (usize, usize, Atom)>) -> GraphVar {
        let mut atoms = Vec::new();
        let ends = arcs.into_iter().inspect(|arc| atoms.push(arc.2)).map(|(tail, head, _)| (tail, head));
        GraphVar { graph: Graph::new(nodes.len(), ends), nodes, arcs: atoms }
    }

    /// Each arc as `(tail, head, atom)`.
    pub fn triples(&self) -> impl Iterator<Item = (usize, usize, Atom)> + Clone + '_ {
        self.arcs.iter().enumerate().map(|(arc, &atom)| (self.tail(arc), self.head(arc), atom))
    }

    /// With one more node, the last, and an arc with the given atom from it to each of `spokes`.
    pub fn with_hub(&self, spokes: impl IntoIterator<Item = (usize, Atom)>) -> GraphVar {
        let spokes = spokes.into_iter().map(|(node, atom)| (self.nodes.len(), node, atom));
        GraphVar::new([&self.nodes[..], &[Atom::TRUE]].concat(), self.triples().chain(spokes))
    }

    /// The number of nodes and arcs, which is about the cost of a traversal.
    pub fn size(&self) -> usize {
        self.nodes.len() + self.arcs.len()
    }

    /// The atom that holds once `change` has happened.
    pub fn atom_of(&self, change: Change) -> Atom {
        match change {
            Change::ArcChosen(arc) => self.arcs[arc],
            Change::ArcRemoved(arc) => !self.arcs[arc],
            Change::NodeChosen(node) => self.nodes[node],
            Change::NodeRemoved(node) => !self.nodes[node],
        }
    }

    pub fn is_spanning(&self, bounds: &impl Bounds) -> bool {
        self.nodes.iter().all(|&node| bounds.is_true(node))
    }

    /// The filter of the arcs that are not false under `bounds`.
    pub fn possible_in<'a>(&'a self, bounds: &'a impl Bounds) -> impl Fn(usize) -> bool + Copy + 'a {
        move |arc| !bounds.is_false(self.arcs[arc])
    }

    /// The filter of the arcs that are true under `bounds`.
    pub fn chosen_in<'a>(&'a self, bounds: &'a impl Bounds) -> impl Fn(usize) -> bool + Copy + 'a {
        move |arc| bounds.is_true(self.arcs[arc])
    }
}

/// Every arc, whatever its state.
impl Deref for GraphVar {
    type Target = Graph;
    #[inline]
    fn deref(&self) -> &Graph {
        &self.graph
    }
}

/// A few arcs tell graphs apart, and there may be millions.
impl Hash for GraphVar {
    fn hash<H: Hasher>(&self, hasher: &mut H) {
        self.arcs.iter().step_by(1 + self.arcs.len() / 64).for_each(|atom| atom.hash(hasher));
        self.nodes.hash(hasher);
    }
}
