//! Decides when the relaxation may work. It reads counters, never a clock.
//!
//! The relaxation spends from an account that the rest of the search pays into at some rate. The
//! rate doubles after a spell of solves that prune often, and halves after one that does not. Its
//! ceiling depends on how much of the gap the bound at the root closes.

/// What the account starts with: enough to solve a small relaxation at once.
const OPENING_CREDIT: f64 = 4e6;
/// Until it has spent this much, the rate stays at `TRIAL_RATE` or above.
const TRIAL_WORK: f64 = 4e7;
const TRIAL_RATE: f64 = 0.5;
/// Dives are granted this or, if the bound is promising, twice what the root took.
const LEAST_GRANT: f64 = 1e7;
const LEAST_RATE: f64 = 1.0 / 128.0;
const GREATEST_RATE: f64 = 16.0;
/// A bound that closes this many times the gap it leaves may work as much as the rest of the search.
const EVEN_ODDS: f64 = 6.0;
/// The account holds at most this, or four bursts, so that a change of rate soon takes effect.
const MOST_CREDIT: f64 = 2e7;
/// Once the account is empty, work resumes only with enough for this many solves. Neighbouring
/// nodes are much cheaper to solve than scattered ones.
const BURST: f64 = 16.0;
/// The solves in one spell, and the score that they must reach.
const SPELL: u32 = 32;
const GOOD_SCORE: u32 = 16;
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

pub struct Pace {
    credit: f64,
    spent: f64,
    /// What is left of the one-off grant for dives, which is made when the root is solved.
    grant: f64,
    /// The spending at which the trial ends.
    trial_end: f64,
    rate: f64,
    ceiling: f64,
    /// A moving average.
    solve_work: f64,
    is_resting: bool,
    conflicts: u64,
    solves: u32,
    score: u32,
}

impl Default for Pace {
    fn default() -> Pace {
        Pace {
            credit: OPENING_CREDIT,
            spent: 0.0,
            grant: 0.0,
            trial_end: TRIAL_WORK,
            rate: 1.0,
            ceiling: LEAST_RATE,
            solve_work: 0.0,
            is_resting: false,
            conflicts: 0,
            solves: 0,
            score: 0,
        }
    }
}

impl Pace {
    /// Pays in for some new events, and for the conflicts up to this count.
    #[inline]
    pub fn earn(&mut self, events: usize, conflicts: u64) {
        let work = EVENT_WORK * events as f64 + CONFLICT_WORK * (conflicts - self.conflicts) as f64;
        self.conflicts = conflicts;
        let burst = BURST * self.solve_work;
        self.credit = (self.credit + work * self.present_rate()).min(MOST_CREDIT.max(4.0 * burst).max(self.credit));
        self.is_resting &= self.credit < burst.max(OPENING_CREDIT / 4.0);
    }

    fn present_rate(&self) -> f64 {
        self.rate.min(self.ceiling).max(if self.spent < self.trial_end { TRIAL_RATE } else { LEAST_RATE })
    }

    /// Whether it is on trial, or has earned as high a rate.
    pub fn is_favoured(&self) -> bool {
        self.present_rate() >= TRIAL_RATE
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
        (!self.is_resting).then_some(self.credit.max(4.0 * self.solve_work) as usize)
    }

    /// Books work, and what it yielded if it was a solve below the root.
    pub fn spend(&mut self, work: usize, result: Option<Yield>, is_diving: bool) {
        self.spent += work as f64;
        if is_diving && self.grant > 0.0 {
            self.grant -= work as f64;
            return;
        }
        self.credit -= work as f64;
        self.is_resting |= self.credit <= 0.0;
        if let Some(result) = result {
            self.record(work, result);
        }
    }

    /// The root is solved, with a gap as in `set_gap`. If it closes none, the trial ends at once.
    pub fn finish_opening(&mut self, closed: f64, left: f64) {
        if closed < 1.0 {
            self.trial_end = self.trial_end.min(self.spent + OPENING_CREDIT);
        } else {
            self.grant = LEAST_GRANT.max(if closed > 2.0 * left { 2.0 * self.spent } else { 0.0 });
        }
    }

    fn record(&mut self, work: usize, result: Yield) {
        self.solve_work += (work as f64 - self.solve_work) / f64::from(SPELL);
        self.score += result as u32;
        self.solves += 1;
        if self.solves == SPELL {
            let factor = if self.score >= GOOD_SCORE { 2.0 } else { 0.5 };
            self.rate = (self.rate * factor).clamp(LEAST_RATE, GREATEST_RATE);
            (self.solves, self.score) = (0, 0);
        }
    }

    /// The root's bound has `closed` this much of the gap that propagation leaves, and `left` this much.
    /// A bound that `may_rise` further gets the benefit of the doubt.
    pub fn set_gap(&mut self, closed: f64, left: f64, may_rise: bool) {
        let odds = closed.max(0.0) / left.max(0.5);
        let ceiling = if may_rise { (odds / 4.0).powi(2).min(2.0) } else { (odds / EVEN_ODDS).powi(3) };
        self.ceiling = ceiling.clamp(LEAST_RATE, GREATEST_RATE);
    }
}
