//! Runs optional filtering less often while it finds nothing.

/// After this many fruitless attempts, one more turn is skipped between attempts.
const MISSES_PER_REST: u32 = 8;
const LONGEST_REST: u32 = 64;

#[derive(Default)]
pub struct Pace {
    misses: u32,
    rest: u32,
}

impl Pace {
    /// Whether to make an attempt in this turn.
    pub fn is_due(&mut self) -> bool {
        let is_due = self.rest == 0;
        self.rest = self.rest.saturating_sub(1);
        is_due
    }

    pub fn record(&mut self, was_fruitful: bool) {
        self.misses = if was_fruitful { 0 } else { self.misses.saturating_add(1) };
        self.rest = (self.misses / MISSES_PER_REST).min(LONGEST_REST);
    }
}
