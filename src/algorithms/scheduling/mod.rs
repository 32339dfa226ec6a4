//! Local search for schedules, a first packing of rectangles, and the Θ-tree.

mod generation;
mod instance;
mod profile;
mod search;
mod skyline;
mod tabu;
#[cfg(test)]
mod tests;
mod theta_tree;

pub use instance::{Activity, Instance, Use};
pub use search::Search;
pub use skyline::{Rectangle, pack};
pub use theta_tree::ThetaTree;
