//! Lower bounds on the weight of the violated constraints in a network of soft ones: Max-CSP (Régin, habilitation,
//! 2004, 4.4).

mod bound;
mod condition;
mod conflicts;

pub use bound::{HARD, ViolationBound};
pub use condition::{Comparison, Condition, Domain};
