//! Lower bounds and heuristics for set cover and hitting set. It knows nothing of the solver.
//!
//! Every bound is a price for each row. Prices may come from floating point, as `certificate`
//! turns any prices into a valid bound in integers.

mod certificate;
mod colouring;
mod decomposition;
mod dominance;
mod edge_cover;
mod greedy;
mod hitting;
mod independent;
mod instance;
mod lagrangian;
mod linear;
mod node_bound;
mod primal_dual;
mod reduction;
mod search;
#[cfg(test)]
mod tests;
mod weighting;

pub use certificate::{Certificate, Fact, Matrix, Prices, State, Status};
pub use colouring::Colouring;
pub use dominance::{dominated_sets, implied_rows};
pub use edge_cover::EdgeCover;
pub use hitting::HittingSet;
pub use independent::{Independent, MOST_ROWS};
pub use instance::{Instance, Lists};
pub use lagrangian::Lagrangian;
pub use linear::Linear;
pub use primal_dual::{Effort, Iterate};
pub use search::CoverSearch;
pub use weighting::Weighting;
