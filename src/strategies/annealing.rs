//! Simulated annealing on the model's own decisions, for a first solution and for better ones.

use super::primal::{complete, repair};
use crate::heuristics::LocalSearch;
use crate::lowering::Builder;
use crate::search::{Finish, Leaning, Strategies, Strategy, Turn, Worker};

const NAME: &str = "annealing";

struct Annealing {
    /// Made at its first turn. The inner `None` means that the model does not suit it.
    search: Option<Option<LocalSearch>>,
    /// It waits for this much work, so that making it adds little to an easy problem.
    delay: u64,
    /// The setbacks that it is charged with until it finds a solution.
    handicap: u32,
}

pub fn register(builder: &mut Builder, has_heuristics: bool, strategies: &mut Strategies) {
    let delay = builder.parameters().annealing_delay * builder.problem.model.constraints.len() as u64;
    let handicap = if has_heuristics { builder.parameters().annealing_handicap } else { 0 };
    strategies.push(Box::new(Annealing { search: None, delay: delay * u64::from(1 + handicap), handicap }));
}

impl Strategy<'_> for Annealing {
    fn name(&self) -> &'static str {
        NAME
    }

    fn weight(&self, worker: &Worker, leaning: Leaning) -> f64 {
        let setbacks = self.search.iter().flatten().map(LocalSearch::setbacks).sum::<u32>();
        let hope = (1.0 / f64::from(1 + setbacks + self.handicap)).max(worker.parameters().annealing_least_hope);
        worker.parameters().annealing_weight * hope * leaning.improving * worker.signals.doubt
    }

    fn is_ready(&self, worker: &Worker) -> bool {
        let is_wanted = worker.incumbent.is_none() || worker.is_improving();
        is_wanted && worker.engine.work() >= self.delay && !matches!(self.search, Some(None))
    }

    fn step(&mut self, worker: &mut Worker, turn: Turn) -> Result<bool, Finish> {
        let Some(search) = self.search.get_or_insert_with(|| LocalSearch::new(worker)) else { return Ok(false) };
        let Some(atoms) = search.run(worker, turn.until_work) else { return Ok(false) };
        if complete(worker, &atoms, NAME, |_| {})? {
            self.handicap = 0;
        } else {
            search.take_back();
            repair(worker, &atoms, NAME)?;
        }
        Ok(true)
    }
}
