//! Serial schedule generation, and double justification (Valls, Ballestín and Quintanilla).

use super::instance::Instance;
use super::profile::Profile;

#[derive(Default)]
pub struct Generator {
    profiles: Vec<Profile>,
    pub work: usize,
}

impl Generator {
    /// Takes the activities by rising key, and gives each the earliest time at which it fits.
    pub fn schedule(&mut self, instance: &Instance, keys: &[i64]) -> Vec<i64> {
        self.profiles.resize_with(instance.capacities.len(), Profile::default);
        self.profiles.iter_mut().for_each(Profile::clear);
        let mut times = vec![0; keys.len()];
        for a in instance.order_by(keys) {
            let (activity, before) = (&instance.activities[a], &instance.predecessors[a]);
            let mut time = before.iter().fold(activity.release, |time, &(b, lag)| time.max(times[b] + lag));
            // Goes round the uses until all agree.
            let mut agreed = 0;
            for used in activity.uses.iter().cycle() {
                let room = instance.capacities[used.resource] - used.demand;
                let profile = &self.profiles[used.resource];
                let fit = profile.first_fit(time + used.offset, used.duration, room, &mut self.work) - used.offset;
                (agreed, time) = (if fit > time { 1 } else { agreed + 1 }, fit);
                if agreed == activity.uses.len() {
                    break;
                }
            }
            for used in &activity.uses {
                self.profiles[used.resource].add(time + used.offset, used.duration, used.demand);
            }
            times[a] = time;
            self.work += 12 + 2 * before.len() + 10 * activity.uses.len();
        }
        times
    }

    /// Moves every activity as late as it can go, the last first, and then back, which closes gaps.
    pub fn justify(&mut self, instance: &Instance, mirror: &Instance, times: &[i64]) -> Vec<i64> {
        let negated = |times: &[i64]| times.iter().map(|time| -time).collect::<Vec<i64>>();
        let late = self.schedule(mirror, &mirror.starts(&negated(times)));
        self.schedule(instance, &instance.starts(&negated(&late)))
    }
}
