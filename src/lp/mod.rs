//! A bounded dual simplex, and integer certificates for its bounds. It knows nothing of the solver.
//!
//! The simplex is our own because a propagator needs what `microlp` 0.7, the maintained pure-Rust
//! one, does not offer: duals and Farkas rays, a deterministic limit on a re-solve, and many bounds
//! moved both ways before a single re-solve.
//!
//! At each search node: [`Simplex::set_bounds`], [`Simplex::solve`], then [`Simplex::certify`].
//! Floating point only proposes multipliers. Whatever they are, the [`Certificate`] made from them
//! is an exact consequence of the rows, and every conclusion is drawn from it in integers.

mod certificate;
mod elimination;
mod factor;
mod matrix;
mod pivot;
mod simplex;
#[cfg(test)]
mod tests;

pub use certificate::{Certificate, Claim, Signed};
pub use simplex::{Simplex, Status};

/// A variable, with its cost in the minimised objective and the widest bounds it will ever have.
#[derive(Clone, Copy, Debug)]
pub struct Column {
    pub cost: i64,
    pub lower: i64,
    pub upper: i64,
}

/// `lower <= sum(weight * column) <= upper`.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Constraint {
    /// `(column, weight)`, on distinct columns, with no weight zero.
    pub terms: Vec<(u32, i64)>,
    pub lower: Option<i64>,
    pub upper: Option<i64>,
}
