//! What a search is asked to do.

use std::sync::Arc;

use super::tree::TreeObserver;
use crate::model::VarId;
use crate::parameters::Parameters;

#[derive(Clone, Debug)]
pub struct Options {
    /// Report every solution of a satisfaction problem.
    pub all_solutions: bool,
    pub solution_limit: Option<u64>,
    /// How many optimal solutions to report.
    pub optima: u64,
    /// Do not keep to the search annotation.
    pub free: bool,
    pub threads: usize,
    pub seed: u64,
    pub learning: bool,
    pub presolve: bool,
    /// Time each kind of constraint.
    pub profile: bool,
    pub parameters: Arc<Parameters>,
    /// Each worker stops at its first conflict or restart after this much work.
    pub work_limit: u64,
    /// Values that some solution has. The search checks that no step cuts that solution off.
    pub debug_solution: Option<Vec<(VarId, i64)>>,
    /// Is shown the first worker's search.
    pub tree: Option<Arc<dyn TreeObserver>>,
}

impl Default for Options {
    fn default() -> Options {
        Options {
            all_solutions: false,
            solution_limit: None,
            optima: 1,
            free: false,
            threads: 1,
            seed: 0,
            learning: true,
            presolve: true,
            profile: false,
            parameters: Arc::default(),
            debug_solution: None,
            tree: None,
            work_limit: u64::MAX,
        }
    }
}

impl Options {
    pub fn solutions_wanted(&self, has_objective: bool) -> u64 {
        self.solution_limit.unwrap_or(if has_objective || self.all_solutions { u64::MAX } else { 1 })
    }

    /// The seed of all random choices of the worker with this index.
    pub fn seed_of(&self, worker: usize) -> u64 {
        self.seed.wrapping_add((worker as u64) << 32)
    }
}
