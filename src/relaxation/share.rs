//! The relaxation's share of the work, which a `Throttle` then holds it to.
//!
//! It works in bursts, as neighbouring nodes are much cheaper to solve than scattered ones, and the rest of the
//! search repays each burst at some rate. The rate doubles after a spell of solves that prune often, and halves
//! after one that does not. Its ceiling depends on how much of the gap the bound at the root closes.

use crate::engine::Throttle;
use crate::parameters::Parameters;

/// The work that the rest of the search is taken to do for each event and for each conflict.
const EVENT_WORK: f64 = 100.0;
const CONFLICT_WORK: f64 = 5000.0;

/// What a solve achieved, and its score.
#[derive(Clone, Copy)]
pub enum Yield {
    Nothing = 0,
    Pruning = 1,
    Conflict = 4,
}

pub struct Share {
    throttle: Throttle,
    /// The work that the present burst was given, and what is left of it.
    burst: f64,
    left: f64,
    spent: f64,
    /// What is left of the one-off grant for dives, which is made when the root is solved.
    grant: f64,
    /// The spending at which the trial ends.
    trial_end: f64,
    rate: f64,
    ceiling: f64,
    is_trusted: bool,
    /// A moving average.
    solve_work: f64,
    conflicts: u64,
    solves: u32,
    score: u32,
    parameters: Parameters,
}

impl Share {
    pub fn new(parameters: &Parameters) -> Share {
        Share {
            throttle: Throttle::new(parameters).with_payoff(0.0),
            burst: 0.0,
            left: parameters.lp_opening_work as f64,
            spent: 0.0,
            grant: 0.0,
            trial_end: parameters.lp_trial_work as f64,
            rate: 1.0,
            ceiling: parameters.lp_least_rate,
            is_trusted: false,
            solve_work: 0.0,
            conflicts: 0,
            solves: 0,
            score: 0,
            parameters: parameters.clone(),
        }
    }

    /// Lifts the ceiling for good, so that only the spells decide the rate.
    pub fn trust(&mut self) {
        self.is_trusted = true;
    }

    /// Takes a turn, after some new events and the conflicts up to this count.
    #[inline]
    pub fn earn(&mut self, events: usize, conflicts: u64) {
        let work = EVENT_WORK * events as f64 + CONFLICT_WORK * (conflicts - self.conflicts) as f64;
        let (earned, opening) = (work * self.present_rate(), self.parameters.lp_opening_work as f64);
        let burst = (self.parameters.lp_burst as f64 * self.solve_work).max(opening / 4.0);
        self.conflicts = conflicts;
        if self.left > 0.0 {
            // Savings are capped, so that a change of rate soon takes effect.
            self.left = (self.left + earned).min((5.0 * opening).max(4.0 * burst));
        } else if self.throttle.is_due_after(earned.ceil() as usize) {
            (self.burst, self.left) = (burst, burst);
        }
    }

    fn present_rate(&self) -> f64 {
        let Parameters { lp_trial_rate, lp_least_rate, .. } = self.parameters;
        let rate = if self.is_trusted { self.rate } else { self.rate.min(self.ceiling) };
        rate.max(if self.spent < self.trial_end { lp_trial_rate } else { lp_least_rate })
    }

    /// Whether it is on trial, or has earned as high a rate.
    pub fn is_favoured(&self) -> bool {
        self.present_rate() >= self.parameters.lp_trial_rate
    }

    /// Whether its bound at the root closes most of the gap.
    pub fn is_strong(&self) -> bool {
        self.ceiling >= self.parameters.lp_strong_rate
    }

    /// Whether dives are worth the search's time.
    pub fn favours_dives(&self) -> bool {
        self.grant > 0.0 || self.is_favoured()
    }

    /// The work that may be done now, if any.
    pub fn budget(&self, is_diving: bool) -> Option<usize> {
        if is_diving && self.grant > 0.0 {
            return Some(self.grant as usize);
        }
        (self.left > 0.0).then_some(self.left.max(4.0 * self.solve_work) as usize)
    }

    /// Books work, and what it yielded if it was a solve below the root.
    pub fn spend(&mut self, work: usize, result: Option<Yield>, is_diving: bool) {
        self.spent += work as f64;
        if is_diving && self.grant > 0.0 {
            self.grant -= work as f64;
            return;
        }
        if self.left > 0.0 {
            self.left -= work as f64;
            if self.left <= 0.0 {
                self.throttle.record((self.burst - self.left) as usize, 0.0);
            }
        }
        if let Some(result) = result {
            self.record(work, result);
        }
    }

    /// The root is solved, with a gap as in `set_gap`. If it closes none, the trial ends at once. Otherwise dives
    /// get a grant, which is twice what the root took if the bound is promising.
    pub fn finish_opening(&mut self, closed: f64, left: f64) {
        if closed < 1.0 {
            self.trial_end = self.trial_end.min(self.spent + self.parameters.lp_opening_work as f64);
        } else {
            let earned = if closed > 2.0 * left { 2.0 * self.spent } else { 0.0 };
            self.grant = earned.max(self.parameters.lp_dive_work as f64);
        }
    }

    fn record(&mut self, work: usize, result: Yield) {
        let Parameters { lp_spell, lp_good_score, lp_least_rate, lp_greatest_rate, .. } = self.parameters;
        self.solve_work += (work as f64 - self.solve_work) / f64::from(lp_spell);
        self.score += result as u32;
        self.solves += 1;
        if self.solves == lp_spell {
            let factor = if f64::from(self.score) >= lp_good_score * f64::from(lp_spell) { 2.0 } else { 0.5 };
            let greatest = if self.is_trusted { self.parameters.lp_leading_rate } else { lp_greatest_rate };
            self.rate = (self.rate * factor).clamp(lp_least_rate, greatest);
            (self.solves, self.score) = (0, 0);
        }
    }

    /// The root's bound has `closed` this much of the gap that propagation leaves, and `left` this much.
    /// A bound that `may_rise` further gets the benefit of the doubt.
    pub fn set_gap(&mut self, closed: f64, left: f64, may_rise: bool) {
        let Parameters { lp_even_odds, lp_least_rate, lp_greatest_rate, .. } = self.parameters;
        let odds = closed.max(0.0) / left.max(0.5) / lp_even_odds;
        let ceiling = if may_rise { (1.5 * odds).powi(2).min(2.0) } else { odds.powi(3) };
        self.ceiling = ceiling.clamp(lp_least_rate, lp_greatest_rate);
    }
}
