//! Restart schedules.

use crate::engine::Statistics;
use crate::model::Restart;
use crate::parameters::Parameters;

pub struct Schedule {
    policy: Restart,
    count: u64,
}

impl Schedule {
    pub fn new(policy: Restart) -> Schedule {
        Schedule { policy, count: 0 }
    }

    /// The number of conflicts before the next restart.
    pub fn next_limit(&mut self) -> u64 {
        self.count += 1;
        match self.policy {
            Restart::Never => u64::MAX,
            Restart::Constant(scale) => scale,
            Restart::Linear(scale) => scale.saturating_mul(self.count),
            Restart::Geometric(base, scale) => (scale as f64 * base.powf((self.count - 1) as f64)) as u64,
            Restart::Luby(scale) => scale.saturating_mul(luby(self.count)),
        }
    }
}

/// A quick and a slow moving average of the glue of learnt clauses (Biere and Fröhlich, POS 2015).
#[derive(Default)]
pub struct GlueAverages {
    quick: f64,
    slow: f64,
    count: f64,
}

impl GlueAverages {
    /// Takes in one more clause, and says whether a restart is due.
    pub fn rises(&mut self, glue: u32, parameters: &Parameters) -> bool {
        self.count += 1.0;
        self.quick += (f64::from(glue) - self.quick) / self.count.min(parameters.quick_glue_window);
        self.slow += (f64::from(glue) - self.slow) / self.count.min(parameters.slow_glue_window);
        self.quick > parameters.glue_margin * self.slow
    }
}

/// The mean glue of the clauses that one way of searching has learnt.
#[derive(Default)]
pub struct MeanGlue {
    total: u64,
    clauses: u64,
}

impl MeanGlue {
    pub fn add(&mut self, before: &Statistics, after: &Statistics) {
        self.total += after.glue - before.glue;
        self.clauses += after.learnt_clauses - before.learnt_clauses;
    }

    /// Few clauses say little, so it starts from a hundred of glue 10.
    pub fn mean(&self) -> f64 {
        (self.total + 1000) as f64 / (self.clauses + 100) as f64
    }
}

/// 1, 1, 2, 1, 1, 2, 4, ... from `position` 1.
fn luby(mut position: u64) -> u64 {
    while !(position + 1).is_power_of_two() {
        position -= (1 << position.ilog2()) - 1;
    }
    position.div_ceil(2)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn schedules_give_their_sequences() {
        let first = |policy| {
            let mut schedule = Schedule::new(policy);
            [(); 7].map(|()| schedule.next_limit())
        };
        assert_eq!(first(Restart::Luby(10)), [10, 10, 20, 10, 10, 20, 40]);
        assert_eq!(first(Restart::Linear(3)), [3, 6, 9, 12, 15, 18, 21]);
        assert_eq!(first(Restart::Geometric(2.0, 5)), [5, 10, 20, 40, 80, 160, 320]);
    }
}
