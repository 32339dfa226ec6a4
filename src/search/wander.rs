//! Iterated local search, for when no neighbourhood of the best solution improves it.
//!
//! The worker's engine admits only better solutions, so the walk has an engine of its own. It takes
//! a step that is sideways or a little worse, and then searches the neighbourhoods there.

use super::Failure;
use super::lns::Lns;
use super::worker::{Finish, Worker};

const NAME: &str = "walk";
/// The neighbourhoods that must fail in a row before the next step away.
const PATIENCE: u32 = 4;
/// After this many steps away, a walk that is worse than the best solution returns to it.
const EXCURSION: u64 = 64;

pub struct IteratedLocalSearch<'a> {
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

impl<'a> IteratedLocalSearch<'a> {
    pub fn new(worker: &Worker<'a>) -> Result<Option<IteratedLocalSearch<'a>>, Finish> {
        let mut walker = worker.twin().map_err(as_fault)?;
        walker.engine.keep_few_clauses();
        let lns = walker.plan.structure.take().map(|structure| Lns::new(structure, &walker.engine));
        Ok(lns.zip(worker.cost()).map(|(lns, record)| IteratedLocalSearch {
            walker,
            lns,
            record,
            last_gain: 1,
            tolerance: 0,
            failures: PATIENCE,
            steps_away: 0,
        }))
    }

    /// Searches one neighbourhood. The worker pays for it, and gets any better solution.
    pub fn step(&mut self, worker: &mut Worker) -> Result<(), Finish> {
        self.search(worker).map_err(as_fault)
    }

    fn search(&mut self, worker: &mut Worker) -> Result<(), Finish> {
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
        if self.failures < PATIENCE {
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
        if self.steps_away.is_multiple_of(EXCURSION) && cost > self.record {
            self.walker.incumbent.clone_from(&worker.incumbent);
            return Ok(());
        }
        // Sideways steps alone may only permute what does not matter, so every other excursion climbs.
        let climbs = (self.steps_away / EXCURSION) % 2 == 1;
        let tolerance = self.tolerance.max(if climbs { self.last_gain } else { 0 });
        let moved = self.lns.step_away(&mut self.walker, cost.max(self.record + tolerance), NAME)?;
        if moved {
            self.tolerance /= 2;
            let is_sideways = self.walker.cost() == Some(cost);
            self.failures = if is_sideways { PATIENCE - 1 } else { 0 };
        } else if self.walker.rng.bool() {
            self.tolerance = (self.tolerance + self.tolerance / 2 + 1).min(1 << 60);
        }
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use std::ops::ControlFlow;

    use super::super::random_models::{optimum, random_model};
    use super::super::run::{Brancher, End, SearchRun};
    use super::super::{Options, SharedState};
    use super::*;
    use crate::constraints::harness::{FailingCase, seeds};
    use crate::constraints::lower;
    use crate::presolve::Problem;

    #[test]
    fn a_walk_leaves_the_best_solution_and_reaches_the_optimum() {
        let (mut walks, mut climbed, mut reached) = (0, 0, 0);
        for seed in seeds(1500) {
            let case = random_model(seed);
            let _named = FailingCase(format!("seed {seed}:\n{}", case.describe()));
            let (problem, options) =
                (Problem::new(&case.model, &Default::default(), true).unwrap(), Options::default());
            let shared = SharedState::new(|_, _| ControlFlow::Continue(()));
            let Ok(mut worker) = Worker::new(lower(&problem, 0), &options, &shared, 0, true) else { continue };
            let first = worker
                .plan
                .structure
                .is_some()
                .then(|| worker.search(&SearchRun::new(Brancher::SavedPhases, u64::MAX)));
            let Some(Ok(End::Solution)) = first else { continue };
            worker.keep_assignment();
            assert!(worker.announce("first").is_ok());
            let Ok(Some(mut wander)) = IteratedLocalSearch::new(&worker) else {
                panic!("the model has neighbourhoods")
            };
            let mut has_climbed = false;
            for _ in 0..300 {
                assert!(wander.step(&mut worker).is_ok());
                has_climbed |= wander.walker.cost() > worker.cost();
            }
            walks += 1;
            climbed += u64::from(has_climbed);
            reached += u64::from(shared.progress().objective == optimum(&case.model, &case.enumerate()));
        }
        assert!(walks >= 50 && 4 * climbed >= walks && 20 * reached >= 19 * walks, "{walks}, {climbed}, {reached}");
    }
}
