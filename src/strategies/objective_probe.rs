//! Assumes that the objective lies in the lower part of its range.

use crate::engine::Bounds;
use crate::lowering::Builder;
use crate::model::Restart;
use crate::search::{Brancher, End, Finish, Leaning, Plan, Schedule, SearchRun, Strategies, Strategy, Turn, Worker};

struct ObjectiveProbe {
    /// The share of the gap, from the lower bound up, that is assumed.
    share: f64,
    schedule: Schedule,
}

pub fn register(builder: &mut Builder, _: &Plan, strategies: &mut Strategies) {
    let schedule = Schedule::new(Restart::Luby(builder.parameters().luby_scale));
    strategies.push(Box::new(ObjectiveProbe { share: 0.5, schedule }));
}

impl Strategy<'_> for ObjectiveProbe {
    fn name(&self) -> &'static str {
        "objective probe"
    }

    fn weight(&self, worker: &Worker, _: Leaning) -> f64 {
        worker.parameters().objective_probe_weight
    }

    fn is_ready(&self, worker: &Worker) -> bool {
        // Where cores can raise the bound, probing only takes their time.
        worker.is_improving() && !worker.signals.has_cores
    }

    fn step(&mut self, worker: &mut Worker, Turn { until_work, .. }: Turn) -> Result<bool, Finish> {
        let Some(objective) = worker.plan.objective else { return Ok(true) };
        let (lb, ub) = (worker.engine.lb(objective), worker.engine.ub(objective));
        let hard = [objective.at_most(lb + ((ub - lb) as f64 * self.share) as i64)];
        let brancher = if worker.rng.bool() { Brancher::SavedPhases } else { Brancher::Hints };
        match worker.search(&SearchRun {
            hard: &hard,
            until_work,
            ..SearchRun::new(brancher, self.schedule.next_limit())
        })? {
            End::Solution => worker.accept(self.name())?,
            End::Refuted(_) => self.share = (self.share * 2.0).min(0.5),
            End::Limit if self.share * ((ub - lb) as f64) < 1.0 => self.share = 0.5,
            End::Limit => self.share /= 2.0,
        }
        Ok(true)
    }
}
