//! Bipartite matching and network flow. They know nothing of the solver.
//!
//! A graph is built once with every edge that it may ever have. Each query takes a test of which
//! edges are alive, so the same structure answers for the present and for any point of the past.
//! Nothing recurses, and nothing allocates after construction.

mod bipartite;
mod cheapest;
mod hall;
mod matching;
mod residual;
#[cfg(test)]
mod tests;

pub use bipartite::Bipartite;
pub use cheapest::{CheapestFlow, Plan, Progress};
pub use hall::HallSet;
pub use matching::Matching;
pub use residual::Residual;
