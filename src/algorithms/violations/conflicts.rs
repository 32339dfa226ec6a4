//! Finds a *conflict set*: conditions that propagation shows cannot all hold.

use std::collections::VecDeque;

use super::condition::{Condition, Domain};
use crate::algorithms::graph::Marks;

pub struct Conflicts {
    pub conditions: Vec<Condition>,
    /// By variable: the conditions on it.
    pub occurrences: Vec<Vec<usize>>,
    /// A search finds nothing once this is spent.
    pub work_left: usize,
    domains: Vec<Domain>,
    active: Marks,
    is_queued: Vec<bool>,
    queue: VecDeque<usize>,
    /// Each narrowing, as a variable and the condition that narrowed it.
    steps: Vec<(usize, usize)>,
    needed: Marks,
}

impl Conflicts {
    pub fn new(conditions: Vec<Condition>, variables: usize) -> Conflicts {
        let mut occurrences = vec![Vec::new(); variables];
        for (k, condition) in conditions.iter().enumerate() {
            condition.scope().for_each(|x| occurrences[x].push(k));
        }
        Conflicts {
            occurrences,
            work_left: 0,
            domains: vec![Domain::default(); variables],
            active: Marks::new(conditions.len()),
            is_queued: vec![false; conditions.len()],
            queue: VecDeque::new(),
            steps: Vec::new(),
            needed: Marks::new(variables),
            conditions,
        }
    }

    /// A conflict set among `candidates`, ascending. It is minimal unless the work runs out.
    pub fn find(&mut self, candidates: impl Iterator<Item = usize>, domains: &[Domain]) -> Option<Vec<usize>> {
        let mut set = self.refute(candidates, domains)?;
        let mut kept = 0;
        while kept < set.len() && self.work_left > 0 {
            let dropped = set[kept];
            match self.refute(set.iter().copied().filter(|&k| k != dropped), domains) {
                Some(smaller) => set = smaller,
                None => kept += 1,
            }
        }
        Some(set)
    }

    /// Propagates the candidates. If a domain empties, returns those that took part, ascending.
    fn refute(&mut self, candidates: impl Iterator<Item = usize>, start: &[Domain]) -> Option<Vec<usize>> {
        let Conflicts { conditions, occurrences, work_left, domains, active, is_queued, queue, steps, .. } = self;
        queue.drain(..).for_each(|k| is_queued[k] = false);
        active.clear();
        steps.clear();
        for k in candidates {
            active.insert(k);
            is_queued[k] = true;
            queue.push_back(k);
            conditions[k].scope().for_each(|x| domains[x] = start[x]);
        }
        *work_left = work_left.saturating_sub(2 * queue.len() + 1);
        while *work_left > 0 {
            let k = queue.pop_front()?;
            is_queued[k] = false;
            for &(_, x) in &conditions[k].terms {
                let revised = conditions[k].revised(x, domains);
                *work_left = work_left.saturating_sub(4 * conditions[k].terms.len());
                if revised == domains[x] {
                    continue;
                }
                domains[x] = revised;
                steps.push((x, k));
                if revised.is_empty() {
                    return Some(self.trace(x));
                }
                *work_left = work_left.saturating_sub(occurrences[x].len());
                for &other in occurrences[x].iter().filter(|&&other| active.contains(other)) {
                    if !std::mem::replace(&mut is_queued[other], true) {
                        queue.push_back(other);
                    }
                }
            }
        }
        None
    }

    fn trace(&mut self, emptied: usize) -> Vec<usize> {
        self.needed.clear();
        self.needed.insert(emptied);
        let mut set = Vec::new();
        for &(x, k) in self.steps.iter().rev() {
            if self.needed.contains(x) {
                set.push(k);
                self.conditions[k].scope().for_each(|y| _ = self.needed.insert(y));
            }
        }
        set.sort_unstable();
        set.dedup();
        set
    }
}
