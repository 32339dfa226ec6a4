//! Heavy cliques on bit sets: bounds, branch and bound, and local search.

mod branching;
mod instance;
mod local_search;
mod matching_bound;
mod ordering;
mod search;
#[cfg(test)]
mod tests;

pub use branching::Branching;
pub use instance::Instance;
pub use local_search::PhasedSearch;
pub use matching_bound::MatchingBound;
pub use ordering::{best_order, degeneracy_order};
pub use search::CliqueSearch;
