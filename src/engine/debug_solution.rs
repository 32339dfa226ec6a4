//! A known solution, against which every inference can be checked, as in SCIP and CP-SAT.

use super::atom::{Atom, Bounds, Var};
use crate::presolve::CutOff;

pub struct DebugSolution {
    /// By variable number.
    pub(super) values: Vec<i64>,
    /// Who is adding facts and clauses at the root.
    pub(super) author: &'static str,
    /// The events before this position of the trail have been checked.
    pub(super) checked: usize,
}

impl Bounds for DebugSolution {
    fn bound(&self, var: Var) -> i64 {
        if var.is_negated() { -self.values[var.number()] } else { self.values[var.number()] }
    }
}

impl DebugSolution {
    /// Ends the search with a fault that names `what`, such as "a cover cut".
    pub fn refute(&self, what: &str) -> ! {
        CutOff::raise(what)
    }

    pub(super) fn check_clause(&self, kind: &str, atoms: &[Atom]) {
        if !atoms.iter().any(|&atom| self.is_true(atom)) {
            self.refute(&format!("{kind} of {}, {atoms:?},", self.author));
        }
    }
}
