//! The Steiner tree problem in undirected graphs: reductions, heuristics and branch and bound. No weight is negative.

mod alternatives;
mod branch_and_cut;
mod construction;
mod cut_relaxation;
mod degrees;
mod heuristic;
mod local_search;
mod network;
mod reduced_costs;
mod search;
#[cfg(test)]
mod tests;
mod voronoi;

pub use heuristic::SteinerHeuristic;
pub use network::Network;
pub use search::SteinerSearch;
