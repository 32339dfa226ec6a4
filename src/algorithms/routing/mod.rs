//! Local search for tours and vehicle routes.

mod exchange;
mod insertion;
mod instance;
mod layout;
mod lin_kernighan;
mod moves;
mod plan;
mod prices;
mod restrictions;
mod ruin;
mod schedule;
mod search;
#[cfg(test)]
mod tests;
mod tour;

pub use instance::{Budget, FORBIDDEN, Instance, MOST_NODES, Matrix, Resource};
pub use restrictions::Restrictions;
pub use search::{Search, Visits};
