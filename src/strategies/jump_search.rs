//! Violation-guided local search, for a first solution and then from the best one.

use super::primal::{complete, repair};
use crate::heuristics::FeasibilityJump;
use crate::lowering::Builder;
use crate::search::{Finish, Leaning, Plan, Strategies, Strategy, Turn, Worker};

const NAME: &str = "feasibility jump";

struct JumpSearch {
    /// Made at its first turn.
    jump: Option<FeasibilityJump>,
    /// It waits for this much work, so that making it adds little to an easy problem.
    delay: u64,
    /// The assignments that led to no solution since one did.
    failures: u32,
}

pub fn register(builder: &mut Builder, _: &Plan, strategies: &mut Strategies) {
    let size = builder.var_count() + builder.problem.linears.iter().map(|linear| linear.terms.len()).sum::<usize>();
    strategies.push(Box::new(JumpSearch {
        jump: None,
        delay: builder.parameters().jump_delay * size as u64,
        failures: 0,
    }));
}

impl Strategy<'_> for JumpSearch {
    fn name(&self) -> &'static str {
        NAME
    }

    fn weight(&self, worker: &Worker, leaning: Leaning) -> f64 {
        let parameters = worker.parameters();
        let weight = if worker.is_improving() {
            parameters.jump_improving_weight * worker.signals.doubt
        } else {
            parameters.jump_weight
        };
        weight * leaning.improving / f64::from(1 + self.failures)
    }

    fn is_ready(&self, worker: &Worker) -> bool {
        worker.engine.work() >= self.delay && (worker.incumbent.is_none() || worker.is_improving())
    }

    fn step(&mut self, worker: &mut Worker, turn: Turn) -> Result<bool, Finish> {
        let jump = self.jump.get_or_insert_with(|| FeasibilityJump::new(worker));
        let Some(atoms) = jump.run(worker, turn.until_work) else { return Ok(false) };
        let before = worker.cost();
        if !complete(worker, &atoms, NAME, |_| {})? {
            repair(worker, &atoms, NAME)?;
            jump.restart();
        }
        self.failures = if worker.cost() == before { self.failures + 1 } else { 0 };
        Ok(self.failures == 0 && worker.is_improving())
    }
}
