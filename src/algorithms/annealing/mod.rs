//! Constraint-based local search (Van Hentenryck and Michel, 2005): simulated annealing on a network of functions, with
//! a weight on each constraint that rises while it is violated, as in Michael Marte's Yuck.

mod draft;
mod focus;
mod moves;
mod network;
mod pending;
mod search;
#[cfg(test)]
mod tests;
mod violations;

pub use draft::{Draft, Signal, Test};
pub use moves::Group;
pub use search::{Annealing, Settings};
