//! Binary search among the events of a variable that has many.
//!
//! Events link only to their predecessors, which is all that most looks into the past need. A variable gets
//! a list of its events once a look goes far back, and the list grows when it is next searched.

use hashbrown::HashMap;

use super::atom::Var;

/// Invariant: each list is not empty, and holds the trail positions of the first events of its signed variable.
#[derive(Default)]
pub(super) struct EventLists(HashMap<Var, Vec<u32>>);

impl EventLists {
    /// The latest event on `var` that `is_early`, which holds for the first few. `events` yields all, latest first.
    pub fn search(
        &mut self,
        var: Var,
        events: impl Iterator<Item = u32>,
        is_early: &dyn Fn(u32) -> bool,
    ) -> Option<u32> {
        let list = self.0.entry(var).or_default();
        let (known, last) = (list.len(), list.last().copied());
        list.extend(events.take_while(|&event| Some(event) != last));
        list[known..].reverse();
        list[..list.partition_point(|&event| is_early(event))].last().copied()
    }

    /// Forgets the events from trail position `len` on.
    #[inline]
    pub fn truncate(&mut self, len: u32) {
        if !self.0.is_empty() {
            self.0.retain(|_, list| {
                list.truncate(list.partition_point(|&event| event < len));
                !list.is_empty()
            });
        }
    }
}
