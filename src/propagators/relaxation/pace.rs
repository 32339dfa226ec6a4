//! Decides when the relaxation may work. It reads counters, never a clock.
//!
//! The relaxation spends from an account that the rest of the search pays into at some rate. The
//! rate doubles after a spell of solves that prune often, and halves after one that does not. Its
//! ceiling depends on how much of the gap the bound at the root closes.

/// What the account starts with: enough to solve a small relaxation at once.
const OPENING_CREDIT: f64 = 4e6;
/// Until it has spent this much, the rate stays at `TRIAL_RATE` or above.
const TRIAL_WORK: f64 = 5e7;
const TRIAL_RATE: f64 = 0.5;
const LEAST_RATE: f64 = 1.0 / 64.0;
const GREATEST_RATE: f64 = 16.0;
/// The account holds at most this, or four bursts, so that a change of rate soon takes effect.
const MOST_CREDIT: f64 = 2e7;
/// Once the account is empty, work resumes only with enough for this many solves. Neighbouring
/// nodes are much cheaper to solve than scattered ones.
const BURST: f64 = 16.0;
/// The solves in one spell, and the score that they must reach.
const SPELL: u32 = 32;
const GOOD_SCORE: u32 = 16;
/// The work that the rest of the search is taken to do for each event and for each conflict.
const EVENT_WORK: f64 = 30.0;
const CONFLICT_WORK: f64 = 4000.0;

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
        let floor = if self.spent < TRIAL_WORK { TRIAL_RATE } else { LEAST_RATE };
        let burst = BURST * self.solve_work;
        self.credit = (self.credit + work * self.rate.min(self.ceiling).max(floor)).min(MOST_CREDIT.max(4.0 * burst));
        self.is_resting &= self.credit < burst.max(OPENING_CREDIT / 4.0);
    }

    /// The work that may be done now, if any.
    pub fn budget(&self) -> Option<usize> {
        (!self.is_resting).then_some(self.credit.max(4.0 * self.solve_work) as usize)
    }

    pub fn spend(&mut self, work: usize) {
        self.credit -= work as f64;
        self.spent += work as f64;
        self.is_resting |= self.credit <= 0.0;
    }

    /// Books a solve below the root.
    pub fn record(&mut self, work: usize, result: Yield) {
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
    pub fn set_gap(&mut self, closed: f64, left: f64) {
        let odds = closed.max(0.0) / left.max(0.5);
        self.ceiling = (odds * odds / 16.0).clamp(LEAST_RATE, GREATEST_RATE);
    }
}
