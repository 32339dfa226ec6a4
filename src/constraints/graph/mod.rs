//! Globals on graphs, by how the model gives the graph.

pub mod edges;
pub mod properties;
pub mod successors;
mod view;
