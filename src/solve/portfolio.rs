//! Free search: strategies take turns on one engine, and those that make progress get more of them.
//!
//! Time is the engine's work counter, so one thread with one seed always searches alike.

use std::convert::Infallible;

use super::profiles::Profile;
use crate::engine::Bounds;
use crate::model::Choice;
use crate::search::{Finish, Strategies, Turn, Worker};
use crate::strategies::fixed::try_warm_start;

/// The work booked for any step, so that a turn of empty steps ends.
const STEP_WORK: usize = 100;

/// The record of one strategy.
#[derive(Clone, Default)]
struct Arm {
    /// From 0 to 1: how often its recent turns made progress.
    success: f64,
    /// Work done, each turn's divided by the share at the time.
    clock: f64,
    turns: u64,
}

/// The factor on the search for better solutions. It starts at 1, and as the incumbent ages it falls if a proof seems
/// near, and otherwise rises. A proof seems near if the bound is close, or if learnt clauses have low glue.
fn doubt(worker: &Worker, improved_at: u64) -> f64 {
    let Some((objective, cost)) = worker.plan.objective.zip(worker.cost()) else { return 1.0 };
    let (parameters, bound) = (worker.parameters(), worker.engine.domains().root().lb(objective));
    let age = (worker.engine.work() - improved_at) as f64 / (worker.engine.work() + parameters.closing_work) as f64;
    let gap = (cost - bound) as f64 / (cost.abs().max(bound.abs()) as f64).max(1.0);
    let glue = worker.signals.activity_glue.mean();
    let nearness = 1.0 / (1.0 + (gap / parameters.closing_gap).powi(2).min((glue / parameters.closing_glue).powi(6)));
    let stale = parameters.least_doubt.powf(nearness) * parameters.most_doubt.powf(1.0 - nearness);
    stale.powf((2.0 * age).min(1.0))
}

pub fn search<'a>(worker: &mut Worker<'a>, strategies: &mut Strategies<'a>) -> Result<Infallible, Finish> {
    seed_order(worker);
    try_warm_start(worker)?;
    let parameters = worker.parameters();
    let profile = Profile::of(worker.index, worker.options);
    worker.signals.restarts_quickly = profile.restarts_quickly;
    let mut arms = vec![Arm::default(); strategies.len()];
    let mut improved = (None, 0);
    loop {
        if let Some(k) = strategies.iter().position(|strategy| strategy.leads(worker)) {
            take_turn(worker, strategies, k, next_turn(worker, 0))?;
            continue;
        }
        let ready = (0..arms.len()).filter(|&k| strategies[k].is_ready(worker));
        let k =
            ready.min_by(|&a, &b| arms[a].clock.total_cmp(&arms[b].clock)).expect("activity search is always ready");
        // An arm that has had to wait does not get to catch up.
        let now = arms[k].clock;
        arms.iter_mut().for_each(|arm| arm.clock = arm.clock.max(now));
        let (arm, started) = (&mut arms[k], worker.engine.work());
        let progress = take_turn(worker, strategies, k, next_turn(worker, arm.turns))?;
        arm.turns += 1;
        arm.success += parameters.turn_learning_rate * (progress.min(1.0) - arm.success);
        let spent = (worker.engine.work() - started).max(parameters.first_turn);
        if worker.cost() != improved.0 {
            improved = (worker.cost(), worker.engine.work());
        }
        worker.signals.doubt = doubt(worker, improved.1);
        let weight = strategies[k].weight(worker, profile.leaning(parameters))
            * profile.favour(strategies[k].name(), parameters);
        arm.clock += spent as f64 / (weight + parameters.success_weight * arm.success);
    }
}

fn next_turn(worker: &Worker, number: u64) -> Turn {
    let (now, parameters) = (worker.engine.work(), worker.parameters());
    let length = (now / parameters.turns_per_doubling).min(parameters.longest_turn).max(parameters.first_turn);
    Turn { until_work: now + length, number }
}

/// Returns the progress that strategy `k` made: 1 for a better solution, and more or less for a better bound.
fn take_turn<'a>(
    worker: &mut Worker<'a>,
    strategies: &mut Strategies<'a>,
    k: usize,
    turn: Turn,
) -> Result<f64, Finish> {
    let range = |worker: &Worker| {
        let root = worker.engine.domains().root();
        worker.plan.objective.map_or((0, 0), |x| (root.lb(x), root.ub(x)))
    };
    worker.engine.count(strategies[k].name());
    let mut progress = 0.0;
    loop {
        worker.restart()?;
        if !strategies[k].leads(worker) {
            strategies.iter_mut().try_for_each(|strategy| strategy.at_root(worker))?;
        }
        let ((lb, ub), cost) = (range(worker), worker.cost());
        worker.engine.attribute_to(strategies[k].name());
        let goes_on = strategies[k].step(worker, turn)?;
        worker.engine.charge(STEP_WORK);
        if worker.cost() != cost {
            progress = 1.0;
            worker.restart()?;
            if !strategies[k].leads(worker) {
                strategies.iter_mut().try_for_each(|strategy| strategy.after_solution(worker))?;
            }
        }
        progress += worker.parameters().bound_reward * (range(worker).0 - lb) as f64 / (ub - lb + 1) as f64;
        if !goes_on || worker.engine.work() >= turn.until_work {
            return Ok(progress);
        }
    }
}

/// Activity search starts on the annotation's variables and values, and with a cheap objective.
fn seed_order(worker: &mut Worker) {
    let Worker { engine, plan, rng, .. } = worker;
    // The model's own order is a good one, so the first worker of each leaning keeps it unless a seed is given.
    if worker.index > 1 || worker.options.seed != 0 {
        engine.order.shuffle_ties(rng);
    }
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
