//! Bipartite matching and network flow. They know nothing of the solver.
//!
//! A bipartite graph is built once with every edge that it may ever have. Each query takes a test of which
//! edges are alive, so the same structure answers for the present and for any point of the past.
//! Nothing recurses, and memory is kept from one call to the next.

mod bipartite;
mod cheapest;
mod detours;
mod hall;
mod matching;
mod network;
mod path_cover;
mod residual;
#[cfg(test)]
mod tests;
mod transshipment;

pub use bipartite::Bipartite;
pub use cheapest::{CheapestFlow, Plan, Progress};
pub use detours::Detours;
pub use hall::HallSet;
pub use matching::Matching;
pub use path_cover::{PathCover, Side};
pub use residual::Residual;
pub use transshipment::{DEAREST_FLOW, Shipment, Transshipment};
