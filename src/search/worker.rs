//! One engine on one thread: its life from building to the verdict, and its dealings with the shared.

use std::sync::Arc;
use std::time::Instant;

use fastrand::Rng;

use super::plan::Plan;
use super::restarts::{GlueAverages, Schedule};
use super::run::{Bisection, Brancher, End, SearchRun};
use super::shared::{Found, SharedState, WorkerStatistics};
use super::{Failure, Options, fixed, portfolio};
use crate::constraints::{lower, lower_without_relaxation};
use crate::engine::{Atom, Bounds, Engine, Halt, Int, Var};
use crate::lowering::{Assignment, Builder, Mapping};
use crate::model::{Objective, Restart};
use crate::presolve::Problem;

/// Why a worker ends. Search functions pass it up as their error.
pub enum Finish {
    Exhausted,
    Core(Vec<String>),
    Stopped,
    Failed(Failure),
}

impl From<Halt> for Finish {
    fn from(halt: Halt) -> Finish {
        if halt == Halt::Stopped { Finish::Stopped } else { Finish::Exhausted }
    }
}

impl From<crate::engine::Conflict> for Finish {
    fn from(_: crate::engine::Conflict) -> Finish {
        Finish::Exhausted
    }
}

pub struct Worker<'a> {
    pub problem: &'a Problem<'a>,
    pub options: &'a Options,
    shared: &'a SharedState<'a>,
    pub index: usize,
    pub engine: Engine,
    mapping: Mapping,
    pub plan: Plan,
    pub rng: Rng,
    pub incumbent: Option<Assignment>,
    /// Variables beyond this number are this engine's own.
    shared_vars: usize,
    next_import: usize,
    restarts: u64,
    pub glue: GlueAverages,
    pub bisection: Bisection,
    /// The level of the latest assumption.
    pub assumed_depth: usize,
    /// The part of the engine's work that its twin did, and reports itself.
    pub delegated_work: u64,
}

fn seed_of(options: &Options, index: usize) -> u64 {
    options.seed.wrapping_add((index as u64) << 32)
}

impl<'a> Worker<'a> {
    pub fn run(problem: &'a Problem<'a>, options: &'a Options, shared: &'a SharedState<'a>, index: usize) -> Finish {
        if problem.vars.infeasible {
            return Finish::Exhausted;
        }
        let goal = &problem.model.goal;
        let is_scripted = problem.calls.iter().any(|call| call.predicate.name.starts_with("fzn_on_restart"));
        let has_own_search = !goal.branchings.is_empty() || goal.restart.is_some();
        let is_fixed = is_scripted || !options.learning || (index == 0 && !options.free && has_own_search);
        let mut worker = match Worker::new(lower(problem, seed_of(options, index)), options, shared, index, !is_fixed) {
            Ok(worker) => worker,
            Err(finish) => return finish,
        };
        worker.engine.exports = (options.threads > 1).then(Vec::new);
        shared.lock().progress.search_start.get_or_insert_with(Instant::now);
        let Err(finish) = worker
            .prepare()
            .and_then(|()| if is_fixed { fixed::search(&mut worker) } else { portfolio::search(&mut worker) });
        worker.publish(true);
        if shared.ends_process {
            std::mem::forget(worker);
        }
        finish
    }

    pub fn new(
        mut builder: Builder<'a>,
        options: &'a Options,
        shared: &'a SharedState<'a>,
        index: usize,
        with_structure: bool,
    ) -> Result<Worker<'a>, Finish> {
        let (problem, plan) = (builder.problem, Plan::new(&mut builder, with_structure));
        if let Some(cause) = builder.refusal.take() {
            return Err(Finish::Failed(Failure::Refused(cause)));
        }
        let (mut engine, mapping) = builder.finish();
        engine.learning = options.learning;
        engine.timed = options.profile;
        engine.stop = shared.halt.clone();
        Ok(Worker {
            problem,
            options,
            shared,
            index,
            shared_vars: engine.domains().var_count(),
            engine,
            mapping,
            plan,
            rng: Rng::with_seed(seed_of(options, index)),
            incumbent: None,
            next_import: 0,
            restarts: 0,
            glue: GlueAverages::default(),
            bisection: Bisection::default(),
            assumed_depth: 0,
            delegated_work: 0,
        })
    }

    /// A worker with the same incumbent, whose engine still admits solutions that are no better.
    pub fn twin(&self) -> Result<Worker<'a>, Finish> {
        let index = self.options.threads + self.index;
        let mut twin = Worker::new(
            lower_without_relaxation(self.problem, seed_of(self.options, index)),
            self.options,
            self.shared,
            index,
            true,
        )?;
        assert_eq!(twin.shared_vars, self.shared_vars, "all engines number their variables alike");
        twin.incumbent.clone_from(&self.incumbent);
        self.plan.assumptions.iter().try_for_each(|&atom| twin.engine.add_fact(atom))?;
        twin.prepare()?;
        Ok(twin)
    }

    fn prepare(&mut self) -> Result<(), Finish> {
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
        let mut schedule = Schedule::new(Restart::Luby(100));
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

    /// Returns to the root, takes in what the other workers have found, and propagates.
    pub fn restart(&mut self) -> Result<(), Finish> {
        self.engine.backjump(0);
        self.restarts += 1;
        if let Some(exports) = &mut self.engine.exports {
            let mut state = self.shared.lock();
            let shareable =
                exports.drain(..).filter(|clause| clause.iter().all(|atom| atom.var.number() < self.shared_vars));
            let imports = state.exchange_clauses(self.index, shareable, &mut self.next_import);
            let bound = state.progress.bound;
            self.incumbent.clone_from(&state.incumbent);
            drop(state);
            imports.iter().for_each(|clause| self.engine.add_learnt_clause(clause));
            if let Some((objective, bound)) = self.plan.objective.zip(bound) {
                self.engine.add_fact(objective.at_least(self.signed(bound)))?;
            }
        }
        if let Some((objective, incumbent)) = self.plan.objective.zip(self.incumbent.as_ref()) {
            self.engine.add_fact(objective.at_most(incumbent.cost - 1))?;
        }
        self.engine.propagate()?;
        self.publish(false);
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
            profile: if with_profile && self.options.profile { engine.profile() } else { Default::default() },
        };
        let mut state = self.shared.lock();
        if let Some(objective) = self.plan.objective {
            // The root's bound holds for better solutions only, so the incumbent caps it.
            let proved =
                engine.domains().root().lb(objective).min(state.incumbent.as_ref().map_or(i64::MAX, |best| best.cost));
            let known = state.progress.bound.map_or(i64::MIN, |bound| self.signed(bound));
            state.progress.bound = Some(self.signed(proved.max(known)));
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
        let cost = self.plan.objective.map_or(0, |objective| self.engine.lb(objective));
        let values: Arc<[i64]> =
            (0..self.shared_vars).map(|number| self.engine.bound(Var::from_number(number))).collect();
        self.incumbent = Some(Assignment { cost, values });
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
                self.options.threads == 1
                    || state.seen.insert(self.plan.outputs.iter().map(|var| found.assignment[var.index()]).collect())
            }
        };
        if is_new {
            state.incumbent.clone_from(&self.incumbent);
            state.progress.solutions += 1;
            state.progress.objective = found.objective;
            let wanted = self.options.solution_limit.unwrap_or(if cost.is_some() || self.options.all_solutions {
                u64::MAX
            } else {
                1
            });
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
        Ok(self.engine.forbid(if is_brief { &decisions } else { &nogood })?)
    }

    /// The incumbent's cost.
    pub fn cost(&self) -> Option<i64> {
        self.incumbent.as_ref().map(|best| best.cost)
    }

    /// The value of `x` in the incumbent.
    pub fn best_value(&self, x: Int) -> Option<i64> {
        let value = *self.incumbent.as_ref()?.values.get(x.var.number())?;
        Some(if x.var.is_negated() { x.offset - value } else { x.offset + value })
    }

    /// Appends atoms that give `x` the value `value`.
    pub fn push_value(&self, x: Int, value: i64, out: &mut Vec<Atom>) {
        match self.engine.values().flag(x, value) {
            Some(flag) => out.push(flag),
            None => out.extend([x.at_least(value), x.at_most(value)]),
        }
    }
}
