//! Activities with time windows, time lags between them, and renewable resources.

/// An activity at time `t` takes `demand` of a resource over `t + offset..t + offset + duration`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Use {
    pub resource: usize,
    pub offset: i64,
    /// Positive, as is the demand.
    pub duration: i64,
    pub demand: i64,
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Activity {
    /// The earliest and the latest time. Schedules keep to the first, and try to keep to the second.
    pub release: i64,
    pub deadline: i64,
    pub uses: Vec<Use>,
}

impl Activity {
    /// When it first uses a resource, counted from its own time.
    pub(super) fn lead(&self) -> i64 {
        self.uses.iter().map(|used| used.offset).min().unwrap_or(0)
    }
}

/// The lags form no cycle, and no single demand exceeds its capacity.
#[derive(Clone, PartialEq, Eq)]
pub struct Instance {
    pub activities: Vec<Activity>,
    pub capacities: Vec<i64>,
    /// By activity: another one, and the least time from the earlier of the two to the later.
    pub(super) predecessors: Vec<Vec<(usize, i64)>>,
    pub(super) successors: Vec<Vec<(usize, i64)>>,
}

impl Instance {
    /// Each of `lags` is `(a, b, lag)`, for `time[a] + lag <= time[b]`. If they form a cycle, the negative ones are left
    /// out. `None` means that a cycle remains, or that some demand can never be met.
    pub fn new(activities: Vec<Activity>, capacities: Vec<i64>, lags: &[(usize, usize, i64)]) -> Option<Instance> {
        if activities.iter().flat_map(|activity| &activity.uses).any(|used| used.demand > capacities[used.resource]) {
            return None;
        }
        let n = activities.len();
        [i64::MIN, 0].into_iter().find_map(|least| {
            let (mut predecessors, mut successors) = (vec![Vec::new(); n], vec![Vec::new(); n]);
            for &(a, b, lag) in lags.iter().filter(|&&(a, b, lag)| a != b && lag >= least) {
                predecessors[b].push((a, lag));
                successors[a].push((b, lag));
            }
            let instance =
                Instance { activities: activities.clone(), capacities: capacities.clone(), predecessors, successors };
            (instance.order_by(&vec![0; n]).len() == n).then_some(instance)
        })
    }

    /// The same with time running backwards: `-times` is a schedule of one if `times` is one of the other.
    pub(super) fn mirrored(&self) -> Instance {
        let mirror = |activity: &Activity| Activity {
            release: -activity.deadline,
            deadline: -activity.release,
            uses: activity.uses.iter().map(|&used| Use { offset: -used.offset - used.duration, ..used }).collect(),
        };
        Instance {
            activities: self.activities.iter().map(mirror).collect(),
            capacities: self.capacities.clone(),
            predecessors: self.successors.clone(),
            successors: self.predecessors.clone(),
        }
    }

    /// The activities by rising key, except that each waits for its predecessors.
    pub(super) fn order_by(&self, keys: &[i64]) -> Vec<usize> {
        let n = keys.len();
        let mut sorted: Vec<usize> = (0..n).collect();
        sorted.sort_unstable_by_key(|&a| (keys[a], a));
        // An activity also waits for its own turn.
        let mut waiting: Vec<usize> = self.predecessors.iter().map(|list| list.len() + 1).collect();
        let mut order = Vec::with_capacity(n);
        for a in sorted {
            let mut next = order.len();
            waiting[a] -= 1;
            order.extend((waiting[a] == 0).then_some(a));
            while let Some(&listed) = order.get(next) {
                next += 1;
                for &(b, _) in &self.successors[listed] {
                    waiting[b] -= 1;
                    order.extend((waiting[b] == 0).then_some(b));
                }
            }
        }
        order
    }

    /// By how much the latest activity misses its deadline. Search minimises this.
    pub fn lateness(&self, times: &[i64]) -> i64 {
        self.activities.iter().zip(times).map(|(activity, time)| time - activity.deadline).max().unwrap_or(0)
    }

    /// The earliest times that the releases and lags allow.
    pub(super) fn earliest(&self) -> Vec<i64> {
        let mut times: Vec<i64> = self.activities.iter().map(|activity| activity.release).collect();
        for a in self.order_by(&times) {
            times[a] = self.predecessors[a].iter().fold(times[a], |time, &(b, lag)| time.max(times[b] + lag));
        }
        times
    }

    /// When each activity first uses a resource.
    pub(super) fn starts(&self, times: &[i64]) -> Vec<i64> {
        self.activities.iter().zip(times).map(|(activity, time)| time + activity.lead()).collect()
    }
}
