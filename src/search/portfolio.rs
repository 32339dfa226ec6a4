//! Free search: strategies take turns on one engine, and those that make progress get more of them.
//!
//! Time is the engine's work counter, so one thread with one seed always searches alike.

use std::convert::Infallible;

use super::cores::Cores;
use super::fixed::try_warm_start;
use super::lns::Lns;
use super::probing::Probing;
use super::restarts::Schedule;
use super::run::{Brancher, End, SearchRun};
use super::vivify;
use super::wander::IteratedLocalSearch;
use super::worker::{Finish, Worker};
use crate::engine::Bounds;
use crate::model::{Choice, Restart};

/// A turn lasts this much work at first, and grows with the work done, up to the second figure.
const FIRST_TURN: u64 = 200_000;
const LONGEST_TURN: u64 = 20_000_000;
const TURNS_PER_DOUBLING: u64 = 40;
/// The weight that an arm gains when every turn of it makes progress.
const SUCCESS_WEIGHT: f64 = 8.0;
const LEARNING_RATE: f64 = 0.25;
/// Closing a tenth of the gap from below is worth as much as a better solution.
const BOUND_REWARD: f64 = 10.0;
const LUBY_SCALE: u64 = 100;
/// A solution that takes fewer conflicts than this came easily.
const EASY: u64 = 50;
/// The walk starts once this many neighbourhoods have failed, and the search has done this much work.
const STALLED: u64 = 20;
const WORK_BEFORE_WALK: u64 = 20_000_000;
/// It waits this much longer for each variable, which dwarfs building its engine. Larger models do without.
const TWIN_WORK: u64 = 3_000;
const LARGEST_TWIN: u64 = 500_000;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Strategy {
    Witness,
    Annotation,
    /// Activity search around the incumbent.
    Activity,
    /// Activity search with saved phases, which is better at proofs.
    Proof,
    Cores,
    /// Assumes that the objective lies in the lower part of its range.
    ObjectiveProbe,
    Neighbourhoods,
    Probing,
    Vivification,
    IteratedLocalSearch,
}

struct Arm {
    strategy: Strategy,
    /// Its share of the work when nothing makes progress.
    weight: f64,
    /// From 0 to 1: how often its recent turns made progress.
    success: f64,
    /// Work done, each turn's divided by the share at the time.
    clock: f64,
    schedule: Schedule,
    turns: u64,
}

struct Portfolio<'a> {
    arms: Vec<Arm>,
    cores: Option<Cores>,
    lns: Option<Lns>,
    /// Built at its first turn.
    wander: Option<IteratedLocalSearch<'a>>,
    probing: Probing,
    /// How much better than the incumbent the next solution is asked to be.
    stride: i64,
    /// The share of the gap, from the lower bound up, that the objective probe assumes.
    probe_share: f64,
}

/// The strategies of a worker, with their weights. With several workers, even ones lean towards
/// proofs and odd ones towards solutions.
fn weights(worker: &Worker) -> [(Strategy, f64); 10] {
    let (proving, improving) = match (worker.options.threads, worker.index % 2) {
        (1, _) => (1.0, 1.0),
        (_, 0) => (1.0, 0.1),
        _ => (0.15, 1.0),
    };
    [
        (Strategy::Witness, 3.0),
        (Strategy::Annotation, 2.0 * proving),
        (Strategy::Activity, 2.0 * (proving + improving) / 2.0),
        (Strategy::Proof, 2.0 * proving),
        (Strategy::Cores, proving),
        (Strategy::ObjectiveProbe, 0.5),
        (Strategy::Neighbourhoods, 2.0 * improving),
        (Strategy::IteratedLocalSearch, 1.5 * improving),
        (Strategy::Vivification, 0.4 * proving),
        (Strategy::Probing, 0.4 * proving),
    ]
}

pub fn search(worker: &mut Worker) -> Result<Infallible, Finish> {
    seed_order(worker);
    try_warm_start(worker)?;
    let arms = weights(worker).into_iter().map(|(strategy, weight)| Arm {
        strategy,
        weight,
        success: 0.0,
        clock: 0.0,
        turns: 0,
        schedule: Schedule::new(Restart::Luby(LUBY_SCALE)),
    });
    let mut portfolio = Portfolio {
        arms: arms.collect(),
        cores: worker.plan.objective_sum.as_ref().filter(|sum| sum.terms.len() > 1).map(Cores::new),
        lns: worker.plan.structure.take().map(|structure| Lns::new(structure, &worker.engine)),
        wander: None,
        probing: Probing::default(),
        stride: 1,
        probe_share: 0.5,
    };
    loop {
        portfolio.take_turn(worker)?;
    }
}

/// Activity search starts on the annotation's variables and values, and with a cheap objective.
fn seed_order(worker: &mut Worker) {
    let Worker { engine, plan, rng, .. } = worker;
    let vars = plan.annotation.vars();
    for (k, &(x, choice)) in vars.iter().enumerate() {
        let rank = if worker.index == 0 && worker.options.seed == 0 { k as f64 / vars.len() as f64 } else { rng.f64() };
        engine.order.raise(x.var, 1e-6 * (2.0 - rank));
        let toward =
            if matches!(choice, Choice::Max | Choice::ReverseSplit | Choice::ExcludeMin) { -x.var } else { x.var };
        if plan.warm_start.is_empty() && engine.bound(toward).abs() < 1 << 40 {
            engine.order.set_phase(toward, engine.bound(toward));
        }
    }
    for &(_, var) in plan.objective_sum.iter().flat_map(|sum| &sum.terms).filter(|_| plan.warm_start.is_empty()) {
        engine.order.set_phase(var, engine.bound(var));
    }
}

impl<'a> Portfolio<'a> {
    fn is_ready(&self, strategy: Strategy, worker: &Worker) -> bool {
        let is_improving = worker.plan.objective.is_some() && worker.incumbent.is_some();
        match strategy {
            Strategy::Witness => worker.engine.has_hints(),
            Strategy::Annotation => !worker.plan.annotation.is_empty(),
            Strategy::Proof | Strategy::Probing => true,
            Strategy::Vivification => !worker.engine.vivify_candidates.is_empty(),
            Strategy::Activity => is_improving || worker.index % 2 == 1,
            // Where cores can raise the bound, probing only takes their time.
            Strategy::ObjectiveProbe => is_improving && !self.is_ready(Strategy::Cores, worker),
            Strategy::Cores => self.cores.as_ref().is_some_and(|cores| !cores.is_spent()),
            Strategy::Neighbourhoods => is_improving && self.lns.is_some(),
            Strategy::IteratedLocalSearch => {
                let size = worker.engine.domains().var_count() as u64;
                let is_affordable = size <= LARGEST_TWIN && worker.engine.work() >= WORK_BEFORE_WALK + TWIN_WORK * size;
                self.wander.is_some() || (is_affordable && self.lns.as_ref().is_some_and(|lns| lns.stalled >= STALLED))
            }
        }
    }

    fn take_turn(&mut self, worker: &mut Worker<'a>) -> Result<(), Finish> {
        let ready = (0..self.arms.len()).filter(|&k| self.is_ready(self.arms[k].strategy, worker));
        let k = ready
            .min_by(|&a, &b| self.arms[a].clock.total_cmp(&self.arms[b].clock))
            .expect("the proof strategy is always ready");
        // An arm that has had to wait does not get to catch up.
        let now = self.arms[k].clock;
        self.arms.iter_mut().for_each(|arm| arm.clock = arm.clock.max(now));
        let started = worker.engine.work();
        let until_work = started + (started / TURNS_PER_DOUBLING).clamp(FIRST_TURN, LONGEST_TURN);
        let mut progress: f64 = 0.0;
        while worker.engine.work() < until_work {
            worker.restart()?;
            if let Some((cores, objective)) = self.cores.as_ref().zip(worker.plan.objective) {
                cores.exchange_bounds(&mut worker.engine, objective)?;
            }
            let gap = |worker: &Worker| {
                worker
                    .plan
                    .objective
                    .map_or((0, 0), |x| (worker.engine.domains().root().lb(x), worker.engine.domains().root().ub(x)))
            };
            let (before, cost) = (gap(worker), worker.cost());
            let goes_on = self.step(k, worker, until_work)?;
            worker.engine.charge(100);
            if worker.cost() != cost {
                progress = 1.0;
                worker.restart()?;
                self.lns.iter_mut().try_for_each(|lns| lns.polish(worker))?;
            } else if let Some((cores, objective)) =
                self.cores.as_ref().zip(worker.plan.objective).filter(|_| self.arms[k].strategy == Strategy::Cores)
            {
                worker.restart()?;
                cores.exchange_bounds(&mut worker.engine, objective)?;
            }
            let rise = (gap(worker).0 - before.0) as f64 / (before.1 - before.0 + 1) as f64;
            progress += BOUND_REWARD * rise;
            if !goes_on {
                break;
            }
        }
        let arm = &mut self.arms[k];
        arm.turns += 1;
        arm.success += LEARNING_RATE * (progress.min(1.0) - arm.success);
        let spent = (worker.engine.work() - started).max(FIRST_TURN);
        arm.clock += spent as f64 / (arm.weight + SUCCESS_WEIGHT * arm.success);
        Ok(())
    }

    /// One restart's worth of the arm's strategy. Returns whether it has more to do in this turn.
    fn step(&mut self, k: usize, worker: &mut Worker<'a>, until_work: u64) -> Result<bool, Finish> {
        let arm = &mut self.arms[k];
        let (brancher, name) = match (arm.strategy, &mut self.cores, &mut self.lns) {
            (Strategy::Cores, Some(cores), _) => return cores.step(worker, until_work).map(|()| !cores.is_spent()),
            (Strategy::Neighbourhoods, _, Some(lns)) => return lns.improve(worker, "neighbourhood").map(|_| true),
            (Strategy::IteratedLocalSearch, ..) => {
                if self.wander.is_none() {
                    self.wander = IteratedLocalSearch::new(worker)?;
                }
                return self.wander.as_mut().map_or(Ok(false), |wander| wander.step(worker).map(|()| true));
            }
            (Strategy::Vivification, ..) => return vivify::step(worker, until_work).map(|()| false),
            (Strategy::Probing, ..) => {
                let passes = self.probing.passes;
                self.probing.step(worker, until_work)?;
                if self.probing.passes > passes {
                    arm.weight /= 4.0;
                }
                return Ok(false);
            }
            (Strategy::ObjectiveProbe, ..) => return self.probe_objective(k, worker, until_work).map(|()| true),
            (Strategy::Witness, ..) => (Brancher::Witness, "witness"),
            (Strategy::Annotation, ..) => (Brancher::Annotation, "annotation"),
            (Strategy::Activity, ..) => (Brancher::BestPhases, "activity"),
            _ => (Brancher::SavedPhases, "activity"),
        };
        self.descend(k, worker, brancher, name, until_work).map(|()| true)
    }

    /// A run with no assumption, except that while solutions come easily, each is asked to gain
    /// twice as much as the last.
    fn descend(
        &mut self,
        k: usize,
        worker: &mut Worker,
        brancher: Brancher,
        name: &'static str,
        until_work: u64,
    ) -> Result<(), Finish> {
        let (arm, engine) = (&mut self.arms[k], &worker.engine);
        let ambitious = worker.plan.objective.filter(|_| self.stride > 1);
        let ambition = ambitious.map(|x| x.at_most((engine.ub(x) + 1 - self.stride).max(engine.lb(x))));
        let is_systematic = matches!(brancher, Brancher::Annotation | Brancher::Witness) && ambition.is_none();
        let endless = SearchRun { until_work, ..SearchRun::new(brancher, u64::MAX) };
        // Activity search restarts on glue and on the Luby sequence by turns: each proves what the other does not.
        let run = match ambition {
            Some(_) => SearchRun { hard: ambition.as_slice(), conflicts: EASY, ..endless },
            None if is_systematic => endless,
            None if arm.turns.is_multiple_of(2) => SearchRun { on_rising_glue: true, ..endless },
            None => SearchRun {
                conflicts: arm.schedule.next_limit(),
                until_work: until_work + LONGEST_TURN / 10,
                ..endless
            },
        };
        let (conflicts, before) = (engine.statistics.conflicts, worker.cost());
        let mut end = worker.search(&run)?;
        while let End::Solution = end {
            worker.accept(name)?;
            if worker.plan.objective.is_some() {
                let gain = before.zip(worker.cost()).filter(|_| worker.engine.statistics.conflicts - conflicts < EASY);
                self.stride = gain.map_or(1, |(before, after)| (before - after).min(1 << 60) * 2);
                return Ok(());
            }
            end = worker.resume(&run)?;
        }
        if is_systematic {
            worker.engine.remember_position();
        }
        self.stride = (self.stride / 8).max(1);
        Ok(())
    }

    fn probe_objective(&mut self, k: usize, worker: &mut Worker, until_work: u64) -> Result<(), Finish> {
        let Some(objective) = worker.plan.objective else { return Ok(()) };
        let (lb, ub) = (worker.engine.lb(objective), worker.engine.ub(objective));
        let hard = [objective.at_most(lb + ((ub - lb) as f64 * self.probe_share) as i64)];
        let brancher = if worker.rng.bool() { Brancher::SavedPhases } else { Brancher::Witness };
        match worker.search(&SearchRun {
            hard: &hard,
            until_work,
            ..SearchRun::new(brancher, self.arms[k].schedule.next_limit())
        })? {
            End::Solution => worker.accept("objective probe")?,
            End::Refuted(_) => self.probe_share = (self.probe_share * 2.0).min(0.5),
            End::Limit if self.probe_share * ((ub - lb) as f64) < 1.0 => self.probe_share = 0.5,
            End::Limit => self.probe_share /= 2.0,
        }
        Ok(())
    }
}
