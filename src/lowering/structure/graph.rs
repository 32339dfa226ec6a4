//! Graphs that are given by edge Booleans: what their edges form, what those cost, and what is counted in them.

use std::sync::Arc;

use hashbrown::HashMap;

use crate::engine::{Atom, GraphVar, Int};

/// What the chosen edges of a global form.
#[derive(Clone)]
pub enum Shape {
    /// `roots` and `sinks` have an atom for each node, or none if the tree has no root or is no path.
    Tree { directed: bool, roots: Vec<Atom>, sinks: Vec<Atom> },
    /// A proper forest has no `resources`.
    Forest { count: Int, resources: Option<Vec<usize>> },
}

/// `sum(weight * [atom]) = value`.
pub type AtomEquation = (Vec<(i64, Atom)>, i64);

/// The chosen edges connect the chosen nodes, or if it is directed, reach them from the root.
pub struct Connection {
    pub graph: Arc<GraphVar>,
    pub is_directed: bool,
    pub is_tree: bool,
    /// By node, if it is directed.
    pub roots: Vec<Atom>,
    /// On the degrees, or the number of edges. Among the model's rows they would pass for cost rows.
    pub equations: Vec<AtomEquation>,
}

/// The weights of the chosen edges add up to at most `total`.
#[derive(Clone)]
pub struct EdgeCostRow {
    pub weights: Vec<i64>,
    pub total: Int,
    /// Whether light solutions are what the search is after.
    pub guides_search: bool,
}

/// A tree, path or forest.
#[derive(Clone)]
pub struct ShapedGraph {
    pub graph: Arc<GraphVar>,
    pub shape: Shape,
    /// The objective's row comes first. They are found once all constraints are posted.
    pub cost_rows: Vec<EdgeCostRow>,
}

impl ShapedGraph {
    pub fn new(graph: Arc<GraphVar>, shape: Shape) -> ShapedGraph {
        ShapedGraph { graph, shape, cost_rows: Vec::new() }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Count {
    Arcs,
    Nodes,
    Components,
    StrongComponents,
    Sinks,
    Sources,
}

/// What the model counts in one graph.
#[derive(Clone)]
pub struct CountedGraph {
    pub graph: Arc<GraphVar>,
    /// By `Count`.
    pub counts: [Option<Int>; 6],
    /// Whether isolated nodes are banned.
    pub is_proper: bool,
}

impl CountedGraph {
    pub fn count(&self, kind: Count) -> Option<Int> {
        self.counts[kind as usize]
    }
}

/// Each graph once, in the model's order.
#[derive(Default)]
pub struct CountedGraphs {
    pub list: Vec<CountedGraph>,
    places: HashMap<Arc<GraphVar>, usize>,
}

impl CountedGraphs {
    pub fn entry(&mut self, graph: Arc<GraphVar>) -> &mut CountedGraph {
        let place = *self.places.entry(graph.clone()).or_insert(self.list.len());
        if place == self.list.len() {
            self.list.push(CountedGraph { graph, counts: [None; 6], is_proper: false });
        }
        &mut self.list[place]
    }
}
