//! Covers, from `set_cover`, from `nvalue` or written plainly.

use crate::algorithms::cover::Lists;
use crate::engine::{Atom, Int};

/// Each row is covered by a chosen set, and `total` is at least the cost of the chosen sets.
#[derive(Clone)]
pub struct Covering {
    pub chosen: Vec<Atom>,
    pub costs: Vec<i64>,
    pub total: Int,
    /// By row: its sets, ascending.
    pub holders: Lists,
    /// If the sets are values, the variable of each row, with no repeats. Otherwise empty.
    pub variables: Vec<Int>,
    /// If the sets are values, `[x = v]` for each item of `holders`. Otherwise empty.
    pub uses: Vec<Atom>,
    /// The annotation that picks a bound.
    pub strength: Option<String>,
    /// Whether cheap covers are what the search is after.
    pub guides_search: bool,
}

impl Covering {
    /// A cover by plain sets, with no annotation, that does not guide the search.
    pub fn new(chosen: Vec<Atom>, costs: Vec<i64>, total: Int, holders: Lists) -> Covering {
        let (variables, uses) = (Vec::new(), Vec::new());
        Covering { chosen, costs, total, holders, variables, uses, strength: None, guides_search: false }
    }
}
