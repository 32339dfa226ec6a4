//! What the model is made of, as plain data. Handlers record it once, and propagators, separators and
//! heuristics all read it.

mod assignment;
mod circuit;
mod clique;
mod covering;
mod graph;
mod network;
mod packing;
mod routes;
mod row;
mod task;

use std::sync::Arc;

pub use assignment::{AssignmentCost, ValueGraph};
pub use circuit::Circuit;
pub use clique::{Clique, CliqueTable};
pub use covering::Covering;
pub use graph::{AtomEquation, Connection, Count, CountedGraph, CountedGraphs, EdgeCostRow, Shape, ShapedGraph};
pub use network::{Lead, Link, Network};
pub use packing::Packing;
pub use routes::{Budget, Cost, HEAVIEST_ARC, Quantity, Routes, Weights};
pub use row::{ImpliedRow, Row, Sum};
pub use task::{Precedence, Resource, Scheduling, Task};

use crate::engine::{Atom, GraphVar, Int, Var};

#[derive(Default)]
pub struct Structure {
    /// The model's unconditional linear constraints on two or more variables.
    pub rows: Vec<Row>,
    /// Those of tables and automata. All are dropped if `implied_terms`, the number of their terms, grows too great.
    pub implied_rows: Vec<ImpliedRow>,
    pub implied_terms: usize,
    /// The variables that stand for parts of long sums, each with one of its terms.
    pub parts: Vec<(Var, Var)>,
    /// Conditions that order two integers, beside those of the model's own constraints.
    pub orderings: Vec<(Atom, [Var; 2])>,
    /// The starts of the tasks that share a resource, or an axis of a packing.
    pub task_starts: Vec<Int>,
    pub cliques: CliqueTable,
    pub scheduling: Scheduling,
    pub assignment_costs: Vec<AssignmentCost>,
    /// The cardinality constraints that fix how often every value is taken.
    pub exact_counts: Vec<Arc<ValueGraph>>,
    pub covers: Vec<Covering>,
    pub packings: Vec<Packing>,

    /// Every `circuit` and `subcircuit`.
    pub circuits: Vec<Arc<Circuit>>,
    /// The sparse circuits that are also stated on undirected edges, each edge a 0/1 variable of its own.
    pub undirected_circuits: Vec<Arc<GraphVar>>,
    /// The circuits along which something costs or accumulates, however the model writes them.
    pub routes: Vec<Arc<Routes>>,
    /// What `-v` says of the structure, line by line.
    pub findings: Vec<String>,
    /// The routes that have a linear relaxation of their own.
    pub networks: Vec<Arc<Network>>,
    /// Present if one of those relaxations can lead the search.
    pub lead: Option<Lead>,
    pub connections: Vec<Connection>,
    pub shaped_graphs: Vec<ShapedGraph>,
    pub counted_graphs: CountedGraphs,

    /// Some propagator bounds the objective at least as well as a linear relaxation would, so none is built.
    pub objective_is_bounded: bool,
    /// Lowering has excluded some solutions by dominance.
    pub drops_solutions: bool,
}
