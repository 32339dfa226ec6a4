//! Finds violated inequalities of tours, routes and trees in the support of a fractional point.
//!
//! Floating point only proposes sets of nodes. The inequality of a set holds for every solution whatever the point was.
//! Below, `x(S)` is the value on the edges with both ends in `S`.

mod capacity;
mod comb;
mod connectivity;
mod min_cut;
mod paths;
mod precedence;
mod subtour;
mod support;
#[cfg(test)]
mod tests;

pub use capacity::{Demands, overloaded_sets};
pub use comb::violated_combs;
pub use connectivity::{Separation, cut_off_terminals, overfull_sets, unreached_sets};
pub use paths::infeasible_paths;
pub use precedence::Precedences;
pub use subtour::subtours;
pub use support::{Edge, NOISE};
