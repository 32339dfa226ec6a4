//! Lets optional work run about as often as it pays. It reads counters, never a clock.
//!
//! A run leaves a debt of its work, and the next is due once later turns have repaid it. A turn repays a small
//! allowance, or `payoff²` runs if that is more, where the payoff is the mean reward of the latest runs, counted
//! in runs. So what earns its cost runs at every turn, what earns half of it at one turn in four, and what earns
//! nothing adds only the allowance to each turn, but is still tried now and then.
//!
//! - For a whole redundant propagator, call `Builder::add_throttled`, and the queue does the rest.
//! - For a part of one, keep a `Throttle` and wrap that part in `Throttle::run`.
//! - For a heuristic, ask `is_due` or `is_due_after` before a run (or a burst of them), and `record` it afterwards.

use super::domains::Outcome;
use super::propagator::Context;
use crate::parameters::Parameters;

/// What a run costs beside the work that it charges.
const RUN_OVERHEAD: f64 = 80.0;

#[derive(Clone, Copy, Debug)]
pub struct Throttle {
    debt: f64,
    /// The work of the latest run.
    cost: f64,
    payoff: f64,
    allowance: f64,
    pruning_reward: f64,
    conflict_reward: f64,
    memory_runs: f64,
    memory_work: f64,
}

impl Throttle {
    /// A throttle on trial: it runs at every turn until its first payoff has faded.
    pub fn new(parameters: &Parameters) -> Throttle {
        Throttle {
            debt: 0.0,
            cost: 0.0,
            payoff: parameters.throttle_first_payoff,
            allowance: parameters.throttle_allowance as f64,
            pruning_reward: parameters.throttle_pruning_reward,
            conflict_reward: parameters.throttle_conflict_reward,
            memory_runs: parameters.throttle_memory_runs as f64,
            memory_work: parameters.throttle_memory_work as f64,
        }
    }

    /// Sets the work that each turn repays whatever the payoff.
    pub fn with_allowance(self, work: usize) -> Throttle {
        Throttle { allowance: work as f64, ..self }
    }

    /// Sets what `run` takes a pruning and a conflict to be worth, in runs.
    pub fn with_rewards(self, pruning_reward: f64, conflict_reward: f64) -> Throttle {
        Throttle { pruning_reward, conflict_reward, ..self }
    }

    /// Sets the first payoff. At zero there is no trial, and the first run already has to be repaid.
    pub fn with_payoff(self, payoff: f64) -> Throttle {
        Throttle { payoff, ..self }
    }

    /// The share of the turns in which it now runs.
    pub fn rate(&self) -> f64 {
        (self.payoff * self.payoff).max(self.allowance / self.cost.max(1.0)).min(1.0)
    }

    pub fn work_per_turn(&self) -> f64 {
        self.rate() * self.cost
    }

    /// Takes a turn, and says whether to run in it.
    #[inline]
    pub fn is_due(&mut self) -> bool {
        self.is_due_after(self.allowance as usize)
    }

    /// The same, with an allowance for this turn alone: say, a share of the search's work since the last turn.
    #[inline]
    pub fn is_due_after(&mut self, allowance: usize) -> bool {
        self.debt = (self.debt - (self.payoff * self.payoff * self.cost).max(allowance as f64)).max(0.0);
        self.debt == 0.0
    }

    /// Books a run that took `work`, and is thought to have spared `reward` times as much.
    pub fn record(&mut self, work: usize, reward: f64) {
        self.cost = work as f64 + RUN_OVERHEAD;
        self.debt = self.cost;
        self.payoff += (reward - self.payoff) * (self.cost / self.memory_work).clamp(1.0 / self.memory_runs, 1.0);
    }

    /// Books a run of a filter.
    pub fn record_filtering(&mut self, work: usize, outcome: Outcome, has_pruned: bool) {
        let reward = if outcome.is_err() { self.conflict_reward } else { self.pruning_reward * f64::from(has_pruned) };
        self.record(work, reward);
    }

    /// Runs `filter` if it is due, and books what it charges and infers. What holds at the root is always worth finding.
    #[inline]
    pub fn run(&mut self, context: &mut Context, filter: impl FnOnce(&mut Context) -> Outcome) -> Outcome {
        if !self.is_due() && context.domains.level() > 0 {
            return Ok(());
        }
        let (work, events) = (*context.work, context.domains.trail.len());
        let outcome = filter(context);
        self.record_filtering((*context.work - work) as usize, outcome, context.domains.trail.len() > events);
        outcome
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::engine::{Engine, Priority, Propagator, Subscriptions, Var};

    /// The runs in 10,000 turns, if each costs 8,000.
    fn runs(throttle: &mut Throttle, reward: f64) -> usize {
        let mut runs = 0;
        for _ in 0..10_000 {
            if throttle.is_due() {
                throttle.record(8000 - RUN_OVERHEAD as usize, reward);
                runs += 1;
            }
        }
        runs
    }

    #[test]
    fn the_rate_follows_the_payoff_down_to_the_allowance_and_back() {
        let throttle = Throttle::new(&Parameters::default()).with_allowance(8);
        assert_eq!(runs(&mut throttle.clone(), 1.5), 10_000);
        assert_eq!(runs(&mut throttle.with_payoff(0.5), 0.5), 2500);
        let mut idle = throttle.with_payoff(0.0);
        assert_eq!(runs(&mut idle, 0.0), 10);
        assert!(runs(&mut idle, 8.0) > 9000);
    }

    #[test]
    fn one_costly_run_ends_the_trial() {
        let mut throttle = Throttle::new(&Parameters::default());
        throttle.record(100_000_000, 0.0);
        assert!(!throttle.is_due_after(60_000_000));
        assert!(throttle.is_due_after(60_000_000));
    }

    struct Idle(Var);

    impl Propagator for Idle {
        fn name(&self) -> &'static str {
            "idle"
        }

        fn priority(&self) -> Priority {
            Priority::Global
        }

        fn subscribe(&self, subscriptions: &mut Subscriptions) {
            subscriptions.lower_bound(self.0.into());
        }

        fn propagate(&mut self, context: &mut Context) -> Outcome {
            context.charge(1_000_000);
            Ok(())
        }
    }

    #[test]
    fn the_queue_skips_a_fruitless_propagator_except_at_the_root() {
        let mut engine = Engine::new(Default::default());
        let x = engine.new_var(0, 1000);
        engine.add_propagator(Box::new(Idle(x)));
        engine.throttle_last_propagator(Throttle::new(engine.parameters()).with_payoff(0.0));
        engine.propagate().unwrap();
        for bound in 1..100 {
            engine.decide(x.at_least(bound));
            engine.propagate().unwrap();
        }
        assert_eq!(engine.work() / 1_000_000, 1);
        engine.backjump(0);
        engine.add_fact(x.at_least(1)).unwrap();
        engine.propagate().unwrap();
        assert_eq!(engine.work() / 1_000_000, 2);
    }
}
