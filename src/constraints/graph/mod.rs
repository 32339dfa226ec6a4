//! Globals on graphs, by how the model gives the graph.

mod arguments;
pub mod edges;
pub mod hamiltonian;
pub mod properties;
pub mod successors;
