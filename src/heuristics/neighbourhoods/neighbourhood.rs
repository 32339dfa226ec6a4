//! What a neighbourhood is: a rule for which variables of the best solution are set free.

use fastrand::Rng;

use super::space::{Pool, SearchSpace};
use crate::engine::{Engine, Int, Var};
use crate::lowering::Assignment;

pub trait Neighbourhood {
    fn name(&self) -> &'static str;

    fn applies(&self, _space: &SearchSpace) -> bool {
        true
    }

    /// Whether it is also worth searching with only the order, or only the upper bounds, of the other variables kept.
    fn suits_schedules(&self) -> bool {
        false
    }

    /// Frees about `freed.wanted` variables of the pool. Random ones make up for any that are missing.
    fn relax(&self, freed: &mut Freed, rng: &mut Rng);
}

/// A neighbourhood of `best` in the making.
pub struct Freed<'a> {
    pub space: &'a SearchSpace,
    pub pool: &'a Pool,
    pub best: &'a Assignment,
    /// At the root.
    pub engine: &'a Engine,
    pub wanted: usize,
    pub missing: usize,
    /// By variable number. Variables outside the pool may be marked too.
    pub marks: Vec<bool>,
}

impl Freed<'_> {
    pub fn add(&mut self, var: Var) {
        if !std::mem::replace(&mut self.marks[var.number()], true) && self.pool.holds[var.number()] {
            self.missing = self.missing.saturating_sub(1);
        }
    }

    pub fn random_var(&self, rng: &mut Rng) -> Int {
        self.pool.vars[rng.usize(..self.pool.vars.len())]
    }

    /// The marks, after random variables have made up the number.
    pub fn filled(mut self, rng: &mut Rng) -> Vec<bool> {
        for _ in 0..4 * self.pool.vars.len() {
            if self.missing == 0 {
                break;
            }
            self.add(self.random_var(rng).var);
        }
        self.marks
    }
}
