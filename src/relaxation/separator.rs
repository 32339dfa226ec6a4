//! What a separator is.

use super::cut_pool::CutPool;
use crate::algorithms::lp::{Point, Range};

/// Finds rows that hold in every solution and that the relaxation's point violates.
///
/// It joins a relaxation through `Writer::add_separator`, and gets the columns of its atoms from `Writer::term`.
pub trait Separator: Send {
    /// Such as "Gomory cut". It is counted under this name, and named if it cuts off the debug solution.
    fn name(&self) -> &'static str;

    /// Whether its cuts describe a constraint that the rows leave out, as subtour cuts do. They are then sought at
    /// every node, and taken in any number. Other cuts only tighten the rows, and are sought now and then.
    fn is_structural(&self) -> bool {
        false
    }

    /// Offers cuts to the pool, and charges its work there.
    ///
    /// The point may be that of any node, but `bounds` are the root's, and a cut must hold in every solution
    /// within them. The pool discards what is known already or not violated.
    fn separate(&mut self, point: &mut Point, bounds: &[Range], cuts: &mut CutPool);
}
