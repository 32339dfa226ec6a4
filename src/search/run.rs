//! The conflict-driven loop that every strategy runs: assumptions first, then its own decisions.

use super::outcome::Finish;
use super::tree::NodeStatus;
use super::worker::Worker;
use crate::engine::{Atom, Bounds, Completion, Halt, Int, Outcome, Trial};

/// Counters are published at least once in this many conflicts.
const PUBLISH_EVERY: u64 = 1024;

/// Where decisions come from. Whatever a brancher leaves open is decided by activity.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Brancher {
    Annotation,
    /// The propagators' hints, then the annotation.
    Hints,
    /// Activity, towards the value that each variable last had.
    SavedPhases,
    /// Activity, towards the incumbent.
    BestPhases,
    /// Activity, towards the longest trail that met no conflict.
    TargetPhases,
    /// Bisects the objective from below, and then as `BestPhases`.
    Cheapest,
    /// The run ends once its assumptions hold.
    Nothing,
}

#[derive(Clone, Copy)]
pub struct SearchRun<'a> {
    pub brancher: Brancher,
    /// Assumptions that end the run when one is refuted.
    pub hard: &'a [Atom],
    /// Assumptions that are passed over when refuted. They follow the hard ones.
    pub soft: &'a [Atom],
    /// One more hard assumption, which follows the soft ones.
    pub last: Atom,
    pub conflicts: u64,
    /// The run also ends at the first conflict after the engine's work reaches this.
    pub until_work: u64,
    /// The run also ends when recent clauses have more glue than is usual.
    pub on_rising_glue: bool,
    /// The run goes to the root and on from there whenever other workers have news.
    pub polls: bool,
}

impl SearchRun<'_> {
    pub fn new(brancher: Brancher, conflicts: u64) -> SearchRun<'static> {
        SearchRun {
            brancher,
            hard: &[],
            soft: &[],
            last: Atom::TRUE,
            conflicts,
            until_work: u64::MAX,
            on_rising_glue: false,
            polls: false,
        }
    }
}

pub enum End {
    /// Every variable is fixed, or has its value in `Worker::completed`.
    Solution,
    /// This hard assumption is false, given the earlier ones.
    Refuted(Atom),
    Limit,
}

impl Worker<'_> {
    fn rewind(&mut self) {
        self.engine.backjump(0);
        self.engine.put(self.plan.assumed, 0);
        self.bisection.is_active = false;
        self.assumed_depth = 0;
        self.tree.iter_mut().for_each(|tree| tree.restart());
    }

    fn resolve_conflict(&mut self) -> Outcome {
        let Some(tree) = &mut self.tree else { return self.engine.resolve_conflict() };
        tree.leaf(&self.engine, NodeStatus::Failed);
        let flipped =
            Some(self.engine.level()).filter(|&level| level > 0).map(|level| !self.engine.domains().decision(level));
        self.engine.resolve_conflict()?;
        let implied = if self.engine.learning { self.engine.last_clause().first().copied() } else { flipped };
        tree.backjumped(&self.engine, implied);
        Ok(())
    }

    /// Searches from the root.
    pub fn search(&mut self, run: &SearchRun) -> Result<End, Finish> {
        self.rewind();
        self.resume(run)
    }

    /// Tries all of `atoms` at once, from a root fixpoint. `resume` may go on from a trial that holds.
    pub fn try_all(&mut self, atoms: &[Atom]) -> Result<Trial, Finish> {
        self.rewind();
        let trial = self.engine.try_all(atoms).ok_or(Finish::Stopped)?;
        self.assumed_depth = self.engine.level();
        Ok(trial)
    }

    /// Tries to refute `hard` by propagation and at most `conflicts` conflicts, deciding nothing else.
    pub fn refute(&mut self, hard: &[Atom], conflicts: u64) -> Result<End, Finish> {
        self.search(&SearchRun { hard, ..SearchRun::new(Brancher::Nothing, conflicts) })
    }

    /// Searches on from the present state, which the same run must have led to.
    pub fn resume(&mut self, run: &SearchRun) -> Result<End, Finish> {
        let parameters = self.parameters();
        let (mut conflicts, mut is_stale) = (0, false);
        loop {
            match self.engine.propagate() {
                Err(Halt::Stopped) => return Err(Finish::Stopped),
                Err(Halt::Conflict) => {
                    if run.brancher == Brancher::TargetPhases {
                        self.targets.note_conflict(&mut self.engine, &mut self.rng);
                    }
                    self.resolve_conflict()?;
                    self.assumed_depth = self.assumed_depth.min(self.engine.level());
                    self.plan.annotation.note_conflict(&self.engine);
                    conflicts += 1;
                    self.check_work_limit()?;
                    if self.bisection.is_active {
                        self.bisection.conflicts += 1;
                        if self.bisection.conflicts == parameters.bisection_conflicts {
                            self.engine.backjump(0);
                        }
                    }
                    if run.on_rising_glue {
                        is_stale = self.glue.rises(self.engine.last_glue, parameters)
                            && conflicts >= parameters.fewest_glue_conflicts;
                    }
                    if conflicts % PUBLISH_EVERY == 0 {
                        self.publish(false);
                    }
                    if run.polls && self.has_news() {
                        self.engine.remember_position();
                        self.engine.count("exchange in fixed search");
                        self.exchange()?;
                        self.rewind();
                    }
                }
                Ok(())
                    if is_stale
                        || conflicts >= run.conflicts
                        || (conflicts > 0 && self.engine.work() >= run.until_work) =>
                {
                    return Ok(End::Limit);
                }
                Ok(()) => match self.next_assumption(run) {
                    Err(refuted) => return Ok(End::Refuted(refuted)),
                    Ok(None) if run.brancher == Brancher::Nothing => return Ok(End::Limit),
                    Ok(assumption) => match assumption.or_else(|| self.next_decision(run.brancher)) {
                        Some(atom) => self.branch(atom),
                        None => match self.engine.completion() {
                            Completion::Values(values) => {
                                self.completed = values;
                                self.tree.iter_mut().for_each(|tree| tree.leaf(&self.engine, NodeStatus::Solved));
                                return Ok(End::Solution);
                            }
                            Completion::Split(atom) => self.branch(atom),
                            Completion::Refuted => {}
                        },
                    },
                },
            }
        }
    }

    fn branch(&mut self, atom: Atom) {
        self.tree.iter_mut().for_each(|tree| tree.branch(&self.engine, atom));
        self.engine.decide(atom);
    }

    fn next_assumption(&mut self, run: &SearchRun) -> Result<Option<Atom>, Atom> {
        let mut next = self.engine.domains().get(self.plan.assumed) as usize;
        let mut open = None;
        while let Some(&atom) = run.hard.get(next).or_else(|| run.soft.get(next - run.hard.len())) {
            if self.engine.is_open(atom) {
                open = Some(atom);
                break;
            } else if next < run.hard.len() && self.engine.is_false(atom) {
                return Err(atom);
            }
            next += 1;
        }
        self.engine.put(self.plan.assumed, next as i64);
        if open.is_some() {
            self.assumed_depth = self.engine.level() + 1;
        } else if self.engine.is_false(run.last) {
            return Err(run.last);
        }
        Ok(open.or(Some(run.last).filter(|&last| self.engine.is_open(last))))
    }

    fn next_decision(&mut self, brancher: Brancher) -> Option<Atom> {
        let parameters = self.parameters();
        let Worker { engine, plan, rng, incumbent, bisection, targets, .. } = self;
        if let Some(var) = engine.creeping_var() {
            return lower_half(engine, var.into()).map(|atom| !atom);
        }
        let guided = match brancher {
            Brancher::Annotation => plan.annotation.decision(engine, rng),
            Brancher::Hints => engine.hinted_decision().or_else(|| plan.annotation.decision(engine, rng)),
            Brancher::Cheapest => {
                plan.objective.filter(|x| !engine.order.is_continuous(x.var)).and_then(|x| lower_half(engine, x))
            }
            Brancher::TargetPhases => return engine.active_decision(&targets.values),
            Brancher::SavedPhases | Brancher::BestPhases | Brancher::Nothing => None,
        };
        let may_bisect =
            brancher == Brancher::Annotation && engine.learning && bisection.conflicts < parameters.bisection_conflicts;
        bisection.is_active =
            may_bisect && guided.is_none() && plan.objective.is_some_and(|x| !engine.order.is_continuous(x.var));
        if let Some(atom) = plan.objective.filter(|_| bisection.is_active).and_then(|x| lower_half(engine, x)) {
            return Some(atom);
        }
        let near = incumbent.as_ref().filter(|_| matches!(brancher, Brancher::BestPhases | Brancher::Cheapest));
        guided.or_else(|| engine.active_decision(near.map_or(&[], |best| &best.values)))
    }
}

fn lower_half(bounds: &impl Bounds, x: Int) -> Option<Atom> {
    (!bounds.is_fixed(x)).then(|| x.at_most(bounds.lb(x) + (bounds.ub(x) - bounds.lb(x)) / 2))
}
