//! Large-neighbourhood search around the best solution.

use crate::heuristics::Lns;
use crate::lowering::Builder;
use crate::search::{Finish, Leaning, Plan, Strategies, Strategy, Turn, Worker};

struct NeighbourhoodSearch(Lns);

pub fn register(builder: &mut Builder, plan: &Plan, strategies: &mut Strategies) {
    if let Some(lns) = Lns::new(builder, plan) {
        strategies.push(Box::new(NeighbourhoodSearch(lns)));
    }
}

impl Strategy<'_> for NeighbourhoodSearch {
    fn name(&self) -> &'static str {
        "neighbourhood"
    }

    fn weight(&self, worker: &Worker, leaning: Leaning) -> f64 {
        worker.parameters().lns_weight * leaning.improving * worker.signals.doubt
    }

    fn is_ready(&self, worker: &Worker) -> bool {
        worker.is_improving()
    }

    fn step(&mut self, worker: &mut Worker, _: Turn) -> Result<bool, Finish> {
        self.0.improve(worker, self.name())?;
        worker.signals.failed_neighbourhoods = self.0.stalled;
        Ok(true)
    }

    fn at_root(&mut self, worker: &mut Worker) -> Result<(), Finish> {
        self.0.prepare(&worker.engine);
        Ok(())
    }

    fn after_solution(&mut self, worker: &mut Worker) -> Result<(), Finish> {
        self.0.polish(worker)
    }
}
