//! What a primal heuristic is. It only proposes: the engine completes and checks each proposal.

use std::sync::Arc;

use fastrand::Rng;

use crate::engine::{Atom, Bounds, Domains, Var};

/// A solution, as engines see it: its cost is minimised.
#[derive(Clone)]
pub struct Assignment {
    pub cost: i64,
    /// By number, for the variables that all engines have.
    pub values: Arc<[i64]>,
}

impl Bounds for Assignment {
    fn bound(&self, var: Var) -> i64 {
        if var.is_negated() { -self.values[var.number()] } else { self.values[var.number()] }
    }
}

/// What a heuristic sees in one run.
pub struct HeuristicCall<'a> {
    /// A root fixpoint. It admits only solutions that beat the incumbent.
    pub domains: &'a Domains,
    pub incumbent: Option<&'a Assignment>,
    pub rng: &'a mut Rng,
    /// The work left in this turn. The heuristic books what it does with `Domains::charge`.
    pub budget: u64,
}

/// A search for solutions that knows part of the model. A handler registers it with `Builder::add_heuristic`.
///
/// Free search asks it before all else, and later gives it turns by its weight and by how often it improves.
pub trait PrimalHeuristic {
    /// Shown by `-v` beside its solutions.
    fn name(&self) -> &'static str;

    /// Its share of the work while nothing improves. The other strategies weigh about 12 together.
    fn weight(&self) -> f64 {
        3.0
    }

    /// Whether it is on its way to a proof for the whole model, so that the other strategies should wait.
    fn leads(&self) -> bool {
        false
    }

    /// Atoms that lead to a better solution, the most trusted first. `None` ends the turn.
    ///
    /// The engine first tries them all at once. If they cannot be completed, it takes them one by one and
    /// passes over those that conflict, so the next incumbent may be a repair of the proposal.
    fn run(&mut self, call: &mut HeuristicCall) -> Option<Vec<Atom>>;

    /// No solution that beats the incumbent has all of `nogood`, which the latest proposal implies.
    fn rejected(&mut self, _nogood: &[Atom]) {}

    /// Whether the latest proposal, which could not be completed, is worth repairing.
    fn wants_repair(&self) -> bool {
        true
    }

    /// A bound that an exhaustive search has certified in integers, for all solutions that beat the incumbent.
    fn proven(&self) -> Option<Atom> {
        None
    }
}
