//! Iterated local search, for when no neighbourhood of the best solution improves it.
//!
//! The worker's engine admits only better solutions, so the walk has an engine of its own. It takes
//! a step that is sideways or a little worse, and then searches the neighbourhoods there.

use crate::constraints::lower_without_relaxation;
use crate::heuristics::Lns;
use crate::lowering::Builder;
use crate::search::{Failure, Finish, Leaning, Plan, Strategies, Strategy, Turn, Worker};

const NAME: &str = "iterated local search";

/// Its walk is built at its first turn.
struct IteratedLocalSearch<'a>(Option<Walk<'a>>);

pub fn register<'a>(_: &mut Builder<'a>, _: &Plan, strategies: &mut Strategies<'a>) {
    strategies.push(Box::new(IteratedLocalSearch(None)));
}

impl<'a> Strategy<'a> for IteratedLocalSearch<'a> {
    fn name(&self) -> &'static str {
        NAME
    }

    fn weight(&self, worker: &Worker, leaning: Leaning) -> f64 {
        worker.parameters().ils_weight * leaning.improving * worker.signals.doubt
    }

    fn is_ready(&self, worker: &Worker) -> bool {
        let (parameters, size) = (worker.parameters(), worker.engine.domains().var_count() as u64);
        let delay = parameters.ils_delay + parameters.ils_delay_per_var * size;
        let is_affordable = size <= parameters.ils_most_vars && worker.engine.work() >= delay;
        self.0.is_some() || (is_affordable && worker.signals.failed_neighbourhoods >= parameters.ils_stall)
    }

    fn step(&mut self, worker: &mut Worker<'a>, _: Turn) -> Result<bool, Finish> {
        if self.0.is_none() {
            self.0 = Walk::new(worker).map_err(as_fault)?;
        }
        self.0.as_mut().map_or(Ok(false), |walk| walk.step(worker).map(|()| true).map_err(as_fault))
    }
}

struct Walk<'a> {
    walker: Worker<'a>,
    lns: Lns,
    /// The cost of the best solution, and by how much it beat the one before.
    record: i64,
    last_gain: i64,
    /// How much worse than the best solution a step may be.
    tolerance: i64,
    failures: u32,
    steps_away: u64,
}

/// The walk's engine admits a known solution, so it can never prove that there is none.
fn as_fault(finish: Finish) -> Finish {
    match finish {
        Finish::Exhausted => Finish::Failed(Failure::Internal("the walk refuted a known solution".into())),
        other => other,
    }
}

impl<'a> Walk<'a> {
    fn new(worker: &Worker<'a>) -> Result<Option<Walk<'a>>, Finish> {
        let index = worker.options.threads + worker.index;
        let mut builder = lower_without_relaxation(worker.problem, worker.options.seed_of(index));
        let plan = Plan::new(&mut builder);
        let Some((mut lns, record)) = Lns::new(&builder, &plan).zip(worker.cost()) else { return Ok(None) };
        let mut walker = Worker::new(builder, plan, worker.options, worker.shared, index)?;
        assert_eq!(walker.shared_vars, worker.shared_vars, "all engines number their variables alike");
        walker.incumbent.clone_from(&worker.incumbent);
        worker.plan.assumptions.iter().try_for_each(|&atom| walker.engine.add_fact(atom))?;
        walker.prepare()?;
        walker.engine.keep_few_clauses();
        lns.prepare(&walker.engine);
        let failures = worker.parameters().ils_patience;
        Ok(Some(Walk { walker, lns, record, last_gain: 1, tolerance: 0, failures, steps_away: 0 }))
    }

    /// Searches one neighbourhood. The worker pays for it, and gets any better solution.
    fn step(&mut self, worker: &mut Worker) -> Result<(), Finish> {
        let Some(best) = worker.cost() else { return Ok(()) };
        if best < self.record {
            (self.last_gain, self.record) = (self.record - best, best);
            if self.walker.cost() != Some(best) {
                self.walker.incumbent.clone_from(&worker.incumbent);
            }
        }
        let started = self.walker.engine.work();
        self.walker.engine.backjump(0);
        self.walker.engine.propagate()?;
        let cost = self.walker.cost().unwrap_or(best);
        if self.failures < worker.parameters().ils_patience {
            let improved = self.lns.improve(&mut self.walker, NAME)?;
            self.failures = if improved { 0 } else { self.failures + 1 };
        } else {
            self.step_away(cost, worker)?;
        }
        if self.walker.cost() < Some(best) {
            worker.incumbent.clone_from(&self.walker.incumbent);
        }
        let work = self.walker.engine.work() - started;
        worker.engine.charge(work as usize);
        worker.delegated_work += work;
        self.walker.publish(false);
        Ok(())
    }

    fn step_away(&mut self, cost: i64, worker: &mut Worker) -> Result<(), Finish> {
        self.steps_away += 1;
        if self.steps_away.is_multiple_of(worker.parameters().ils_excursion) && cost > self.record {
            self.walker.incumbent.clone_from(&worker.incumbent);
            return Ok(());
        }
        // Sideways steps alone may only permute what does not matter, so every other excursion climbs.
        let climbs = (self.steps_away / worker.parameters().ils_excursion) % 2 == 1;
        let tolerance = self.tolerance.max(if climbs { self.last_gain } else { 0 });
        let moved = self.lns.step_away(&mut self.walker, cost.max(self.record + tolerance), NAME)?;
        if moved {
            self.tolerance /= 2;
            let is_sideways = self.walker.cost() == Some(cost);
            self.failures = if is_sideways { worker.parameters().ils_patience - 1 } else { 0 };
        } else if self.walker.rng.bool() {
            self.tolerance = (self.tolerance + self.tolerance / 2 + 1).min(1 << 60);
        }
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use std::ops::ControlFlow;

    use super::*;
    use crate::constraints::harness::{FailingCase, seeds};
    use crate::constraints::lower;
    use crate::constraints::random_models::{optimum, random_model};
    use crate::presolve::Problem;
    use crate::search::{Brancher, End, Options, SearchRun, SharedState};

    #[test]
    fn a_walk_leaves_the_best_solution_and_reaches_the_optimum() {
        let (mut walks, mut climbed, mut reached) = (0, 0, 0);
        for seed in seeds(1500) {
            let case = random_model(seed);
            let _named = FailingCase(format!("seed {seed}:\n{}", case.describe()));
            let (problem, options) =
                (Problem::new(&case.model, &Default::default(), true).unwrap(), Options::default());
            let shared = SharedState::new(|_, _| ControlFlow::Continue(()));
            let mut builder = lower(&problem, 0);
            let plan = Plan::new(&mut builder);
            let has_neighbourhoods = Lns::new(&builder, &plan).is_some();
            let Ok(mut worker) = Worker::new(builder, plan, &options, &shared, 0) else { continue };
            let first = has_neighbourhoods.then(|| worker.search(&SearchRun::new(Brancher::SavedPhases, u64::MAX)));
            let Some(Ok(End::Solution)) = first else { continue };
            worker.keep_assignment();
            assert!(worker.announce("first").is_ok());
            let Ok(Some(mut walk)) = Walk::new(&worker) else { panic!("the model has neighbourhoods") };
            let mut has_climbed = false;
            for _ in 0..300 {
                assert!(walk.step(&mut worker).is_ok());
                has_climbed |= walk.walker.cost() > worker.cost();
            }
            walks += 1;
            climbed += u64::from(has_climbed);
            reached += u64::from(shared.progress().objective == optimum(&case.model, &case.enumerate()));
        }
        assert!(walks >= 50 && 4 * climbed >= walks && 20 * reached >= 19 * walks, "{walks}, {climbed}, {reached}");
    }
}
