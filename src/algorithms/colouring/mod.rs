//! Graph colouring: greedy and tabu search, reductions and lower bounds.

mod greedy;
mod mycielski;
mod reduction;
mod tabu;
#[cfg(test)]
mod tests;

pub use greedy::saturation_colouring;
pub use mycielski::mycielski_bound;
pub use reduction::Core;
pub use tabu::TabuColouring;
