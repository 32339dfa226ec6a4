//! A bounded dual simplex, and integer certificates for its bounds. It knows nothing of the solver.
//!
//! The simplex is our own because a propagator needs what `microlp` 0.7, the maintained pure-Rust
//! one, does not offer: duals and Farkas rays, a deterministic limit on a re-solve, and many bounds
//! moved both ways before a single re-solve.
//!
//! At each search node: [`Lp::set_bounds`], [`Lp::solve`], [`Lp::price`], then [`Lp::certify`].
//! Floating point only proposes multipliers. Whatever they are, the [`Certificate`] made from them
//! is an exact consequence of the rows, and every conclusion is drawn from it in integers.
//!
//! A [`RealLp`] has doubles for data, and draws its conclusions from a [`Proof`] that is rounded outward.

mod certificate;
mod elimination;
mod factor;
mod matrix;
mod mixed_rounding;
mod path_cuts;
mod pivot;
mod pricing;
mod problem;
mod proof;
mod real;
mod real_problem;
#[cfg(test)]
mod real_tests;
mod rounding;
mod simplex;
mod state;
#[cfg(test)]
mod tests;
mod vector;
mod zero_half;

pub use certificate::{Certificate, Claim, Signed};
pub use mixed_rounding::CutLimits;
pub use pricing::{Lp, Point, cheapest_columns};
pub use problem::{Column, Constraint, Range, merge_terms};
pub use proof::Proof;
pub use real::{Aim, RealLp};
pub use real_problem::{RealColumn, RealRow, typical_units};
pub use rounding::Rounding;
pub use simplex::Status;
pub use state::Simplex;
pub use zero_half::odd_sums;
