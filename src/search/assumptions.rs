//! What comes before any strategy: the root's propagation, and the model's own assumptions.

use super::outcome::Finish;
use super::restarts::Schedule;
use super::run::{Brancher, End, SearchRun};
use super::worker::Worker;
use crate::engine::{Atom, Bounds};
use crate::model::Restart;

impl Worker<'_> {
    pub fn prepare(&mut self) -> Result<(), Finish> {
        self.engine.propagate()?;
        self.plan.annotation.prepare(&mut self.engine);
        self.settle_assumptions()?;
        if let Some(objective) = self.plan.objective {
            self.engine.order.mark_cost(objective.var);
        }
        self.plan.costs.iter().for_each(|&var| self.engine.order.mark_cost(var));
        for &(x, value) in &self.plan.warm_start {
            self.engine.order.set_phase(x.var, value - x.offset);
        }
        Ok(())
    }

    /// Finds a core of the model's assumptions, or else a solution, after which they are facts.
    fn settle_assumptions(&mut self) -> Result<(), Finish> {
        let assumptions = self.plan.assumptions.clone();
        let learning = std::mem::replace(&mut self.engine.learning, true);
        let mut schedule = Schedule::new(Restart::Luby(self.parameters().luby_scale));
        while assumptions.iter().any(|&atom| !self.engine.domains().root().is_true(atom)) {
            let brancher = if self.restarts.is_multiple_of(2) { Brancher::Annotation } else { Brancher::SavedPhases };
            match self.search(&SearchRun { hard: &assumptions, ..SearchRun::new(brancher, schedule.next_limit()) })? {
                End::Limit => self.restarts += 1,
                End::Solution => {
                    self.engine.backjump(0);
                    assumptions.iter().try_for_each(|&atom| self.engine.add_fact(atom))?;
                    self.engine.propagate()?;
                }
                End::Refuted(failed) => {
                    let mut core = self.engine.decisions_behind(&[!failed]);
                    core.push(failed);
                    let is_behind =
                        |atom: &Atom| core.iter().any(|needed| needed.var == atom.var && needed.bound <= atom.bound);
                    let named = self.problem.model.goal.assumptions.iter().zip(&assumptions);
                    return Err(Finish::Core(
                        named.filter(|(_, atom)| is_behind(atom)).map(|((_, name), _)| name.clone()).collect(),
                    ));
                }
            }
        }
        self.engine.learning = learning;
        Ok(())
    }
}
