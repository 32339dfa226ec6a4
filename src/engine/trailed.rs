//! A list that forgets the entries of undone levels. It has two uses.
//!
//! - What lazy inferences must remember: `infer` stores an entry, and `explain` reads `list[payload]`.
//! - An undo log for a structure of your own: `push` each change, and begin each run by taking back all that
//!   `pop_undone` returns.

use std::ops::Index;

use super::atom::{Atom, Bounds};
use super::domains::{Domains, Outcome, TrailedInt};
use super::propagator::Context;

/// Only the length is on the trail, so a backjump costs nothing for each entry.
pub struct TrailedVec<T> {
    entries: Vec<T>,
    len: TrailedInt,
}

impl<T> TrailedVec<T> {
    /// `len` must be a new cell that holds 0, as in `Builder::new_trailed_vec`.
    pub fn new(len: TrailedInt) -> TrailedVec<T> {
        TrailedVec { entries: Vec::new(), len }
    }

    /// The entries that still stand.
    #[inline]
    pub fn as_slice(&self, domains: &Domains) -> &[T] {
        &self.entries[..domains.get(self.len) as usize]
    }

    /// Appends an entry until the current level is undone, and returns its index. Undone entries are dropped.
    #[inline]
    pub fn push(&mut self, context: &mut Context, entry: T) -> u32 {
        let index = context.get(self.len);
        self.entries.truncate(index as usize);
        self.entries.push(entry);
        context.put(self.len, index + 1);
        index as u32
    }

    /// Makes `atom` true lazily, with the index of `entry` as the payload.
    #[inline]
    pub fn infer(&mut self, context: &mut Context, atom: Atom, entry: T) -> Outcome {
        if context.is_true(atom) {
            return Ok(());
        }
        let payload = self.push(context, entry);
        context.infer_lazily(atom, payload)
    }

    /// Forgets all entries. At the root, no inference is ever explained.
    pub fn clear_at_root(&mut self, context: &mut Context) {
        debug_assert_eq!(context.domains.level(), 0);
        context.put(self.len, 0);
    }

    /// Removes the latest entry, if a backjump has undone it.
    #[inline]
    pub fn pop_undone(&mut self, domains: &Domains) -> Option<T> {
        if self.entries.len() > domains.get(self.len) as usize { self.entries.pop() } else { None }
    }
}

impl<T> Index<u32> for TrailedVec<T> {
    type Output = T;

    #[inline]
    fn index(&self, index: u32) -> &T {
        &self.entries[index as usize]
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::engine::{Engine, Priority, Propagator, Subscriptions, Var};
    use std::sync::mpsc::{Sender, channel};

    /// Logs each lower bound of `x`, and reports at each run what was undone and what stands.
    struct Logger {
        x: Var,
        log: TrailedVec<i64>,
        reports: Sender<(Vec<i64>, Vec<i64>)>,
    }

    impl Propagator for Logger {
        fn name(&self) -> &'static str {
            "logger"
        }

        fn priority(&self) -> Priority {
            Priority::Cheap
        }

        fn subscribe(&self, subscriptions: &mut Subscriptions) {
            subscriptions.lower_bound(self.x.into());
        }

        fn propagate(&mut self, context: &mut Context) -> Outcome {
            let undone = std::iter::from_fn(|| self.log.pop_undone(context.domains())).collect();
            let bound = context.bound(self.x);
            let index = self.log.push(context, bound);
            assert_eq!(self.log[index], bound);
            self.reports.send((undone, self.log.as_slice(context.domains()).to_vec())).unwrap();
            Ok(())
        }
    }

    #[test]
    fn a_backjump_undoes_the_entries_of_its_levels_latest_first() {
        let mut engine = Engine::new(Default::default());
        let (x, (reports, received)) = (engine.new_var(0, 9), channel());
        let log = TrailedVec::new(engine.new_trailed_int(0));
        engine.add_propagator(Box::new(Logger { x, log, reports }));
        engine.propagate().unwrap();
        for (level, bound) in [(0, 2), (1, 4), (2, 6), (1, 3)] {
            engine.backjump(level);
            engine.decide(x.at_least(bound));
            engine.propagate().unwrap();
        }
        assert_eq!(received.try_iter().last(), Some((vec![6, 4], vec![0, 2, 3])));
    }
}
