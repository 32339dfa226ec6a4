//! The temperature of simulated annealing. No time limit is known, so it falls in rounds that double in length.

use fastrand::Rng;

pub struct Schedule {
    /// The temperature at the start of a round, and the share of it that is left at the end.
    hottest: f64,
    cooling: f64,
    /// The steps taken in this round, its length, and the greatest length.
    steps: u64,
    length: u64,
    longest: u64,
    /// How many rounds have ended.
    pub rounds: u64,
}

impl Schedule {
    pub fn new(hottest: f64, cooling: f64, length: u64, longest: u64) -> Schedule {
        Schedule { hottest, cooling, steps: 0, length, longest, rounds: 0 }
    }

    /// How much worse the next step may make things.
    pub fn tolerance(&mut self, rng: &mut Rng) -> f64 {
        if self.steps >= self.length {
            (self.steps, self.length, self.rounds) = (0, (2 * self.length).min(self.longest), self.rounds + 1);
        }
        self.steps += 1;
        -self.hottest * self.cooling.powf(self.steps as f64 / self.length as f64) * (1.0 - rng.f64()).ln()
    }
}
