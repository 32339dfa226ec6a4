//! Graph algorithms that know nothing of the solver.
//!
//! Each algorithm is a struct that is made once for a number of nodes, run many times, and then asked for
//! its results. A run neither recurses nor allocates. It takes a `Graph` and a filter on arc numbers, so the
//! same code serves the present state of a propagator and a past one. To leave a node out, refuse its arcs.

mod automorphisms;
mod bits;
mod blocks;
mod blossom;
mod closure;
mod components;
mod dominators;
mod dual_ascent;
mod index;
mod lightest_tree;
mod marks;
mod multigraph;
pub mod negotiated_routing;
pub mod ordered_tour;
mod partition;
mod reach;
mod shortest_paths;
#[cfg(test)]
mod tests;
mod union_find;
mod weighted_colouring;

pub use automorphisms::{Permutation, automorphisms};
pub use bits::{BitMatrix, has_bit, insert_bit, intersect, ones, remove_bit};
pub use blocks::Blocks;
pub use blossom::{Matching, Part};
pub use closure::Closure;
pub use components::Components;
pub use dominators::Dominators;
pub use dual_ascent::DualAscent;
pub use lightest_tree::LightestTree;
pub use marks::Marks;
pub use multigraph::{Direction, Graph, ShrinkingGraph};
pub use partition::LabelledGraph;
pub use reach::Reach;
pub use shortest_paths::ShortestPaths;
pub use union_find::UnionFind;
pub use weighted_colouring::WeightedColouring;
