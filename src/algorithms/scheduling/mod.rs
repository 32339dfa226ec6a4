//! Local search for schedules, and a first packing of rectangles.

mod generation;
mod instance;
mod profile;
mod search;
mod skyline;
mod tabu;
#[cfg(test)]
mod tests;

pub use instance::{Activity, Instance, Use};
pub use search::Search;
pub use skyline::{Rectangle, pack};
