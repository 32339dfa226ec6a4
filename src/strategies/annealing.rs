//! Simulated annealing on the model's own decisions, for a first solution and for better ones.

use super::primal::{complete, repair};
use crate::heuristics::LocalSearch;
use crate::lowering::Builder;
use crate::search::{Finish, Leaning, Plan, Strategies, Strategy, Turn, Worker};

const NAME: &str = "annealing";

struct Annealing {
    /// Made at its first turn. The inner `None` means that the model does not suit it.
    search: Option<Option<LocalSearch>>,
    /// It waits for this much work, so that making it adds little to an easy problem.
    delay: u64,
    /// The round in which it last found a solution.
    found_in: u32,
}

pub fn register(builder: &mut Builder, _: &Plan, strategies: &mut Strategies) {
    let delay = builder.parameters().annealing_delay * builder.problem.model.constraints.len() as u64;
    strategies.push(Box::new(Annealing { search: None, delay, found_in: 0 }));
}

impl Strategy<'_> for Annealing {
    fn name(&self) -> &'static str {
        NAME
    }

    fn weight(&self, worker: &Worker, leaning: Leaning) -> f64 {
        let (parameters, rounds) =
            (worker.parameters(), self.search.iter().flatten().map(LocalSearch::rounds).sum::<u32>());
        let hope = parameters.annealing_patience / (parameters.annealing_patience + f64::from(rounds - self.found_in));
        parameters.annealing_weight
            * hope
            * leaning.improving
            * worker.signals.doubt.max(worker.incumbent.is_none().into())
    }

    fn is_ready(&self, worker: &Worker) -> bool {
        let is_wanted = worker.incumbent.is_none() || worker.is_improving();
        is_wanted && worker.engine.work() >= self.delay && !matches!(self.search, Some(None))
    }

    fn step(&mut self, worker: &mut Worker, turn: Turn) -> Result<bool, Finish> {
        let Some(search) = self.search.get_or_insert_with(|| LocalSearch::new(worker)) else { return Ok(false) };
        let Some(atoms) = search.run(worker, turn.until_work) else { return Ok(false) };
        if complete(worker, &atoms, NAME, |_| {})? {
            self.found_in = search.rounds();
        } else {
            worker.engine.count("refused by the engine");
            search.take_back();
            repair(worker, &atoms, NAME)?;
        }
        Ok(true)
    }
}
