//! Violation-guided local search, for a first solution.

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
    /// The assignments that led to no solution.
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
        worker.parameters().jump_weight * leaning.improving / f64::from(1 + self.failures)
    }

    fn is_ready(&self, worker: &Worker) -> bool {
        worker.engine.work() >= self.delay && worker.incumbent.is_none()
    }

    fn step(&mut self, worker: &mut Worker, turn: Turn) -> Result<bool, Finish> {
        let jump = self.jump.get_or_insert_with(|| FeasibilityJump::new(worker));
        let Some(atoms) = jump.run(worker, turn.until_work) else { return Ok(false) };
        if !complete(worker, &atoms, NAME, |_| {})? {
            repair(worker, &atoms, NAME)?;
            jump.restart();
            self.failures += 1;
        }
        Ok(false)
    }
}
