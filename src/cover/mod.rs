//! Lower bounds and heuristics for set cover and hitting set. It knows nothing of the solver.
//!
//! Every bound is a price for each row. Prices may come from floating point, as `Certificate`
//! turns any prices into a valid bound in integers.

mod hitting;
mod independent;
mod instance;

pub use hitting::HittingSet;
pub use independent::{BitMatrix, Independent, MOST_ROWS};
pub use instance::{Instance, Lists};
