//! One engine on one thread: its solutions, and its dealings with the other threads.

use std::sync::Arc;

use fastrand::Rng;

use super::options::Options;
use super::outcome::{Failure, Finish};
use super::plan::Plan;
use super::restarts::{GlueAverages, MeanGlue};
use super::shared::{Found, SharedState, WorkerStatistics};
use super::targets::Targets;
use super::tree::Tree;
use crate::engine::{Atom, Bounds, Engine, Int, Var};
use crate::lowering::{Assignment, Builder, Mapping};
use crate::model::Objective;
use crate::parameters::Parameters;
use crate::presolve::Problem;

/// Where the annotation leaves the objective open, it is bisected for a limited number of conflicts for each solution.
#[derive(Default)]
pub struct Bisection {
    pub is_active: bool,
    pub conflicts: u64,
}

/// What strategies tell one another.
#[derive(Default)]
pub struct Signals {
    /// How much better than the incumbent the next solution is asked to be, if that is more than 1.
    pub stride: i64,
    /// Core-guided search is raising the bound.
    pub has_cores: bool,
    /// Neighbourhoods searched since one last improved.
    pub failed_neighbourhoods: u64,
    /// The factor on the weights of the strategies that only look for better solutions.
    pub doubt: f64,
    /// What activity search has learnt.
    pub activity_glue: MeanGlue,
    /// The thread's profile asks for a restart after every few conflicts.
    pub restarts_quickly: bool,
    /// The assumption that breaks the problem's symmetries.
    pub lex_leader: Option<Atom>,
}

pub struct Worker<'a> {
    pub problem: &'a Problem<'a>,
    pub options: &'a Options,
    pub shared: &'a SharedState<'a>,
    pub index: usize,
    pub engine: Engine,
    pub mapping: Mapping,
    pub plan: Plan,
    pub rng: Rng,
    pub incumbent: Option<Assignment>,
    /// The values of the continuous variables in the latest solution.
    pub(super) completed: Vec<(Int, i64)>,
    /// Variables beyond this number are this engine's own.
    pub shared_vars: usize,
    next_import: usize,
    /// The count of news, and of its own conflicts, at the latest exchange.
    known_news: u64,
    exchanged_at: u64,
    pub(super) restarts: u64,
    pub signals: Signals,
    pub(super) glue: GlueAverages,
    pub(super) targets: Targets,
    pub(super) bisection: Bisection,
    /// The level of the latest assumption.
    pub assumed_depth: usize,
    /// The part of the engine's work that a helper engine did, and reports itself.
    pub delegated_work: u64,
    /// Present if a profiler follows this worker.
    pub tree: Option<Box<Tree>>,
}

impl<'a> Worker<'a> {
    pub fn new(
        mut builder: Builder<'a>,
        plan: Plan,
        options: &'a Options,
        shared: &'a SharedState<'a>,
        index: usize,
    ) -> Result<Worker<'a>, Finish> {
        let problem = builder.problem;
        if let Some(cause) = builder.refusal.take() {
            return Err(Finish::Failed(Failure::Refused(cause)));
        }
        let (mut engine, mapping) = builder.finish();
        engine.learning = options.learning;
        engine.timed = options.profile;
        engine.stop = shared.halt.clone();
        if let Some(known) = shared.debug_solution.get() {
            engine.set_debug_solution(known.values.to_vec());
        }
        Ok(Worker {
            problem,
            options,
            shared,
            index,
            shared_vars: engine.domains().var_count(),
            engine,
            mapping,
            plan,
            rng: Rng::with_seed(options.seed_of(index)),
            incumbent: None,
            completed: Vec::new(),
            next_import: 0,
            known_news: 0,
            exchanged_at: 0,
            signals: Signals::default(),
            restarts: 0,
            glue: GlueAverages::default(),
            targets: Targets::default(),
            bisection: Bisection::default(),
            assumed_depth: 0,
            delegated_work: 0,
            tree: None,
        })
    }

    pub fn parameters(&self) -> &'a Parameters {
        &self.problem.parameters
    }

    /// Returns to the root, takes in what the other workers have found, and propagates.
    pub fn restart(&mut self) -> Result<(), Finish> {
        self.check_work_limit()?;
        self.restarts += 1;
        self.exchange()?;
        self.engine.propagate()?;
        self.publish(false);
        Ok(())
    }

    pub(super) fn check_work_limit(&self) -> Result<(), Finish> {
        if self.engine.work() < self.options.work_limit { Ok(()) } else { Err(Finish::Stopped) }
    }

    /// Whether a search that does not restart by itself should go to the root and `exchange`.
    pub(super) fn has_news(&self) -> bool {
        let Some(exports) = &self.engine.exports else { return false };
        let parameters = self.parameters();
        self.shared.news() != self.known_news
            || exports.len() >= parameters.most_unsent_clauses
            || self.engine.statistics.conflicts >= self.exchanged_at + parameters.exchange_conflicts
    }

    /// Returns to the root, and trades clauses, bounds and solutions with the other workers.
    pub(super) fn exchange(&mut self) -> Result<(), Finish> {
        self.engine.backjump(0);
        let (mut imports, mut bound) = (Vec::new(), None);
        let capacity = self.parameters().most_shared_clauses;
        if let Some(exports) = &mut self.engine.exports {
            let mut state = self.shared.lock();
            let shareable =
                exports.drain(..).filter(|clause| clause.atoms.iter().all(|atom| atom.var.number() < self.shared_vars));
            imports = state.exchange_clauses(self.index, shareable, &mut self.next_import, capacity);
            bound = state.progress.bound;
            self.incumbent.clone_from(&state.incumbent);
            (self.known_news, self.exchanged_at) = (self.shared.news(), self.engine.statistics.conflicts);
        }
        // Without an objective every cost is 0, so any solution ends the checks.
        if self.cost().zip(self.shared.debug_solution.get()).is_some_and(|(cost, known)| cost <= known.cost) {
            self.engine.drop_debug_solution();
        }
        self.engine.attribute_to("another thread");
        for clause in imports {
            self.engine.count("imported clause");
            self.engine.add_learnt_clause(&clause.atoms, clause.glue);
        }
        if let Some((objective, bound)) = self.plan.objective.zip(bound) {
            self.engine.add_fact(objective.at_least(self.signed(bound)))?;
        }
        self.engine.attribute_to("search");
        if let Some((objective, cost)) = self.plan.objective.zip(self.cost()) {
            self.engine.add_fact(objective.at_most(cost - 1))?;
        }
        Ok(())
    }

    /// Converts between the model's objective and the minimised cost.
    fn signed(&self, value: i64) -> i64 {
        if matches!(self.problem.model.goal.objective, Objective::Maximize(_)) { -value } else { value }
    }

    pub fn publish(&self, with_profile: bool) {
        let engine = &self.engine;
        let statistics = WorkerStatistics {
            engine: engine.statistics,
            restarts: self.restarts.saturating_sub(1),
            work: engine.work() - self.delegated_work,
            variables: self.shared_vars - 1,
            propagators: engine.propagator_count(),
            counts: if with_profile { engine.counts().clone() } else { Default::default() },
            profile: if with_profile && self.options.profile { engine.profile() } else { Default::default() },
        };
        let mut state = self.shared.lock();
        if let Some(objective) = self.plan.objective {
            // The root's bound holds for better solutions only, so the incumbent caps it.
            let proved =
                engine.domains().root().lb(objective).min(state.incumbent.as_ref().map_or(i64::MAX, |best| best.cost));
            let known = state.progress.bound.map_or(i64::MIN, |bound| self.signed(bound));
            if proved > known {
                state.progress.bound = Some(self.signed(proved));
                self.shared.note_news();
            }
        }
        let workers = &mut state.progress.workers;
        workers.resize_with(workers.len().max(self.index + 1), WorkerStatistics::default);
        workers[self.index] = statistics;
    }

    /// Checks and reports the engine's full assignment, and rules it out.
    pub fn accept(&mut self, strategy: &'static str) -> Result<(), Finish> {
        self.keep_assignment();
        self.announce(strategy)?;
        if self.plan.on_restart.is_complete(&self.engine) {
            return Err(Finish::Exhausted);
        }
        if self.plan.objective.is_some() { self.restart() } else { self.forbid_outputs() }
    }

    /// Makes the engine's full assignment the incumbent.
    pub fn keep_assignment(&mut self) {
        self.bisection = Bisection::default();
        let mut values: Vec<i64> =
            (0..self.shared_vars).map(|number| self.engine.bound(Var::from_number(number))).collect();
        for &(x, value) in self.completed.iter().filter(|entry| entry.0.var != Var::ZERO) {
            values[x.var.number()] = if x.var.is_negated() { x.offset - value } else { value - x.offset };
        }
        let solution = Assignment { cost: 0, values: Arc::from(values) };
        self.incumbent = Some(Assignment { cost: self.plan.objective.map_or(0, |x| solution.lb(x)), ..solution });
    }

    /// Checks and reports the incumbent, unless one that costs no more is known.
    pub fn announce(&self, strategy: &'static str) -> Result<(), Finish> {
        let cost = self.plan.objective.and(self.cost());
        let is_matched = cost.zip(self.shared.lock().incumbent.as_ref()).is_some_and(|(cost, best)| best.cost <= cost);
        let Some(incumbent) = self.incumbent.as_ref().filter(|_| !is_matched) else { return Ok(()) };
        let assignment = self.mapping.assignment(self.problem, incumbent);
        if !self.shared.is_relaxation {
            let failed = |cause| Finish::Failed(Failure::Internal(format!("a solution failed its check: {cause}")));
            self.problem.model.check(&assignment).map_err(failed)?;
        }
        self.publish(false);
        self.report(&Found { assignment: &assignment, objective: cost.map(|cost| self.signed(cost)), strategy }, cost)
    }

    fn report(&self, found: &Found, cost: Option<i64>) -> Result<(), Finish> {
        let mut state = self.shared.lock();
        if state.is_closed {
            return Err(Finish::Stopped);
        }
        let is_new = match cost {
            Some(cost) => state.incumbent.as_ref().is_none_or(|best| cost < best.cost),
            None => {
                (self.options.threads == 1 && self.completed.is_empty())
                    || state.seen.insert(self.plan.outputs.iter().map(|var| found.assignment[var.index()]).collect())
            }
        };
        if is_new {
            state.incumbent.clone_from(&self.incumbent);
            if cost.is_some() {
                self.shared.note_news();
            }
            state.progress.solutions += 1;
            state.progress.objective = found.objective;
            let wanted = self.options.solutions_wanted(cost.is_some());
            state.is_closed =
                (self.shared.observer)(found, &state.progress).is_break() || state.progress.solutions >= wanted;
        }
        if state.is_closed { Err(Finish::Stopped) } else { Ok(()) }
    }

    /// Forbids the present values of the output variables. If only decisions on those variables led
    /// to them, the decisions say the same more briefly.
    fn forbid_outputs(&mut self) -> Result<(), Finish> {
        let mut nogood = Vec::new();
        for &var in &self.plan.outputs {
            self.mapping.fixing_atoms(self.problem, &self.engine, var, &mut nogood);
        }
        let domains = self.engine.domains();
        let deepest = nogood.iter().map(|&atom| domains.level_of(atom)).max().unwrap_or(0);
        let decisions: Vec<Atom> = (1..=deepest).map(|level| domains.decision(level)).collect();
        nogood.sort_unstable();
        let holds = |atom: Atom| {
            nogood.get(nogood.partition_point(|&held| held < atom)).is_some_and(|held| held.var == atom.var)
        };
        let is_output = |var: Var| holds(domains.lb_atom(var.into())) && holds(domains.ub_atom(var.into()));
        let follows =
            |&atom: &Atom| holds(atom) || self.engine.values().meaning(atom.var).is_some_and(|(var, _)| is_output(var));
        let is_brief = self.engine.learning && decisions.iter().all(follows);
        if self.engine.debug_solution().is_some_and(|known| nogood.iter().all(|&atom| known.is_true(atom))) {
            self.engine.drop_debug_solution();
        }
        Ok(self.engine.forbid(if is_brief { &decisions } else { &nogood })?)
    }

    /// Whether there is a solution to improve on.
    pub fn is_improving(&self) -> bool {
        self.plan.objective.is_some() && self.incumbent.is_some()
    }

    /// The incumbent's cost.
    pub fn cost(&self) -> Option<i64> {
        self.incumbent.as_ref().map(|best| best.cost)
    }
}
