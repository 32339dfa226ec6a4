//! Watch lists. A long list on an integer is split by threshold, so that a bound change scans only
//! the watches that it may have crossed.

use std::ops::RangeInclusive;

use thin_vec::ThinVec;

use super::atom::{Atom, Packed, Var};
use crate::parameters::Parameters;

/// What stands for the clause in the watch of a binary one: the model's own; a learnt one that is new or has
/// propagated since the last reduction; any other learnt one.
pub(super) const BINARY: u32 = u32::MAX;
pub(super) const USED_BINARY: u32 = BINARY - 1;
pub(super) const LEARNT_BINARY: u32 = BINARY - 2;
const UNSPLIT: u32 = u32::MAX;

/// Fires when the variable's lower bound reaches `threshold`.
#[derive(Clone, Copy)]
pub(super) struct Watch {
    /// Clamped to 32 bits, so a wide atom's watch may fire early.
    pub threshold: i32,
    /// At least `LEARNT_BINARY` when `blocker` is all the rest of the clause.
    pub clause: u32,
    pub blocker: Packed,
}

const _: () = assert!(size_of::<Watch>() == 16);

#[inline]
pub(super) fn clamp(bound: i64) -> i32 {
    bound.clamp(i32::MIN.into(), i32::MAX.into()) as i32
}

struct Buckets {
    base: i64,
    shift: u32,
    lists: Vec<ThinVec<Watch>>,
    /// How many watches there were when the buckets were laid out.
    planned_for: usize,
}

impl Buckets {
    #[inline]
    fn of(&self, threshold: i32) -> usize {
        (((i64::from(threshold) - self.base).max(0) >> self.shift) as usize).min(self.lists.len() - 1)
    }
}

struct Head {
    list: ThinVec<Watch>,
    split: u32,
}

#[derive(Default)]
pub(super) struct Watches {
    heads: Vec<Head>,
    buckets: Vec<Buckets>,
    /// Signed variables with more than two values: the only ones worth splitting.
    integers: Vec<Var>,
}

impl Watches {
    pub fn add_var(&mut self, var: Var, is_boolean: bool) {
        self.heads.extend([(); 2].map(|()| Head { list: ThinVec::new(), split: UNSPLIT }));
        if !is_boolean {
            self.integers.extend([var, -var]);
        }
    }

    /// Makes `clause` wake when `atom` becomes false.
    #[inline]
    pub fn watch(&mut self, atom: Atom, clause: u32, blocker: Packed) {
        let trigger = !atom;
        let threshold = clamp(trigger.bound);
        let head = &mut self.heads[trigger.var.index()];
        let list = match self.buckets.get_mut(head.split as usize) {
            Some(buckets) => {
                let bucket = buckets.of(threshold);
                &mut buckets.lists[bucket]
            }
            None => &mut head.list,
        };
        list.push(Watch { threshold, clause, blocker });
    }

    /// The buckets that hold the thresholds from `low` to `high`.
    #[inline]
    pub fn span(&self, var: Var, low: i32, high: i32) -> RangeInclusive<usize> {
        match self.buckets.get(self.heads[var.index()].split as usize) {
            Some(buckets) => buckets.of(low)..=buckets.of(high),
            None => 0..=0,
        }
    }

    #[inline]
    pub fn list(&mut self, var: Var, bucket: usize) -> &mut ThinVec<Watch> {
        let head = &mut self.heads[var.index()];
        match self.buckets.get_mut(head.split as usize) {
            Some(buckets) => &mut buckets.lists[bucket],
            None => &mut head.list,
        }
    }

    pub fn retain(&mut self, var: Var, keep: impl Fn(&Watch) -> bool) {
        for bucket in self.span(var, i32::MIN, i32::MAX) {
            self.list(var, bucket).retain(&keep);
        }
    }

    /// Watches pass through every list in time, so lists that kept their greatest size would creep up.
    pub fn release_slack(&mut self, var: Var, spare: usize) {
        for bucket in self.span(var, i32::MIN, i32::MAX) {
            let list = self.list(var, bucket);
            if list.capacity() > 4 * list.len() + spare {
                list.shrink_to_fit();
            }
        }
    }

    /// Splits the lists that have grown long, and lays out again those that have doubled.
    pub fn rebalance(&mut self, parameters: &Parameters) {
        for &var in &self.integers {
            let head = &mut self.heads[var.index()];
            let all: Vec<Watch> = match self.buckets.get(head.split as usize) {
                Some(old) if old.lists.iter().map(ThinVec::len).sum::<usize>() > 2 * old.planned_for => {
                    old.lists.iter().flatten().copied().collect()
                }
                None if head.list.len() >= parameters.shortest_split_watches => std::mem::take(&mut head.list).to_vec(),
                _ => continue,
            };
            let thresholds = || all.iter().map(|watch| i64::from(watch.threshold));
            let base = thresholds().min().unwrap_or(0);
            let width = (thresholds().max().unwrap_or(0) - base) as usize;
            let most = (all.len() / 2).min(parameters.most_watch_buckets);
            let shift = (0..33).find(|&shift| width >> shift < most).unwrap_or(33);
            let lists = vec![ThinVec::new(); (width >> shift) + 1];
            let mut buckets = Buckets { base, shift, lists, planned_for: all.len() };
            for watch in all {
                let bucket = buckets.of(watch.threshold);
                buckets.lists[bucket].push(watch);
            }
            if head.split == UNSPLIT {
                head.split = self.buckets.len() as u32;
                self.buckets.push(buckets);
            } else {
                self.buckets[head.split as usize] = buckets;
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_list_that_has_emptied_gives_back_its_room_and_keeps_its_watches() {
        let mut watches = Watches::default();
        let var = Atom::TRUE.var;
        watches.add_var(var, true);
        let blocker = Packed { var: 0, bound: 0 };
        watches.list(var, 0).extend((0..1000).map(|clause| Watch { threshold: 1, clause, blocker }));
        watches.retain(var, |watch| watch.clause % 400 == 0);
        watches.release_slack(var, 32);
        let list = watches.list(var, 0);
        assert_eq!(Vec::from_iter(list.iter().map(|watch| watch.clause)), [0, 400, 800]);
        assert!(list.capacity() <= 32);
    }
}
