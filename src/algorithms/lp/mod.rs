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
mod cuts;
mod elimination;
mod factor;
mod matrix;
mod pivot;
mod simplex;
#[cfg(test)]
mod tests;
mod vector;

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

impl Constraint {
    fn activity(&self, point: &[f64]) -> f64 {
        self.terms.iter().map(|&(column, weight)| weight as f64 * point[column as usize]).sum()
    }

    /// The distance from `point` to the side that it violates, or zero.
    pub fn depth(&self, point: &[f64]) -> f64 {
        let activity = self.activity(point);
        let above = self.upper.map_or(0.0, |upper| activity - upper as f64);
        let excess = self.lower.map_or(above, |lower| above.max(lower as f64 - activity));
        if excess <= 0.0 {
            return 0.0;
        }
        excess / self.terms.iter().map(|term| (term.1 as f64).powi(2)).sum::<f64>().sqrt()
    }
}
