//! The load of one resource over time.

/// The times at which the load changes, each with the load from then on. The first and the last load are zero.
#[derive(Clone, Default)]
pub struct Profile(Vec<(i64, i64)>);

impl Profile {
    pub fn clear(&mut self) {
        self.0.clear();
        self.0.push((i64::MIN, 0));
    }

    fn step_at(&self, time: i64) -> usize {
        self.0.partition_point(|step| step.0 <= time) - 1
    }

    /// The first time from `start` on at which the load stays within `room`, which is not negative, for `duration`.
    pub fn first_fit(&self, mut start: i64, duration: i64, room: i64, work: &mut usize) -> i64 {
        let first = self.step_at(start);
        let mut k = first;
        while k + 1 < self.0.len() && self.0[k].0 < start + duration {
            if self.0[k].1 > room {
                start = self.0[k + 1].0;
            }
            k += 1;
        }
        *work += 6 + k - first;
        start
    }

    pub fn add(&mut self, start: i64, duration: i64, demand: i64) {
        let (steps, end) = (&mut self.0, start + duration);
        let mut first = steps.partition_point(|step| step.0 <= start) - 1;
        if steps[first].0 < start {
            first += 1;
            steps.insert(first, (start, steps[first - 1].1));
        }
        let mut last = first;
        while steps.get(last).is_some_and(|step| step.0 < end) {
            steps[last].1 += demand;
            last += 1;
        }
        if steps.get(last).is_none_or(|step| step.0 > end) {
            steps.insert(last, (end, steps[last - 1].1 - demand));
        } else if steps[last].1 == steps[last - 1].1 {
            steps.remove(last);
        }
        if steps[first].1 == steps[first - 1].1 {
            steps.remove(first);
        }
    }
}
