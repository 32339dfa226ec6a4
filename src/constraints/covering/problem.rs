//! A cover as its algorithms see it under the engine's bounds.

use crate::algorithms::cover::{Fact, Instance, Lists, Matrix, State, Status};
use crate::algorithms::graph::BitMatrix;
use crate::engine::{Atom, Bounds, Int};
use crate::lowering::structure::Covering;

/// A working copy of a `Covering`, which shrinks with the root.
#[derive(Clone)]
pub struct Cover {
    pub chosen: Vec<Atom>,
    pub costs: Vec<i64>,
    pub total: Int,
    pub matrix: Matrix,
    /// By entry: the row uses this set, which implies that it is chosen. Each row uses one of its
    /// sets. Empty if a chosen set covers all its rows.
    pub uses: Vec<Atom>,
    /// At least the sets that are not out at the root.
    pub live: Vec<usize>,
}

/// A cover under some bounds.
pub struct View<'a, B> {
    pub cover: &'a Cover,
    pub bounds: &'a B,
}

impl<B: Bounds> State for View<'_, B> {
    #[inline]
    fn status(&self, set: usize) -> Status {
        match self.cover.chosen[set] {
            chosen if self.bounds.is_false(chosen) => Status::Out,
            chosen if self.bounds.is_true(chosen) => Status::In,
            _ => Status::Open,
        }
    }

    #[inline]
    fn has(&self, entry: usize) -> bool {
        self.cover.uses.get(entry).is_none_or(|&used| !self.bounds.is_false(used))
    }
}

/// A view whose statuses have been read once, and may be changed to try a set.
pub struct Snapshot<'a, B> {
    pub view: View<'a, B>,
    pub statuses: &'a [Status],
}

impl<B: Bounds> State for Snapshot<'_, B> {
    #[inline]
    fn status(&self, set: usize) -> Status {
        self.statuses[set]
    }

    #[inline]
    fn has(&self, entry: usize) -> bool {
        self.view.has(entry)
    }
}

impl Cover {
    pub fn new(covering: &Covering, apart: Option<BitMatrix>) -> Cover {
        let Covering { chosen, costs, total, holders, uses, .. } = covering.clone();
        Cover {
            live: (0..chosen.len()).collect(),
            matrix: Matrix::new(holders, &costs, apart),
            chosen,
            costs,
            total,
            uses,
        }
    }

    pub fn view<'a, B>(&'a self, bounds: &'a B) -> View<'a, B> {
        View { cover: self, bounds }
    }

    pub fn snapshot<'a, B>(&'a self, bounds: &'a B, statuses: &'a [Status]) -> Snapshot<'a, B> {
        Snapshot { view: self.view(bounds), statuses }
    }

    pub fn atom(&self, fact: Fact) -> Atom {
        match fact {
            Fact::In(set) => self.chosen[set],
            Fact::Out(set) => !self.chosen[set],
            Fact::Gone(entry) => !self.uses[entry],
        }
    }

    /// Whether a cheapest cover has this set: it is in, or it is open and costs nothing or less.
    #[inline]
    pub fn is_taken(&self, state: &impl State, set: usize) -> bool {
        match state.status(set) {
            Status::Open => self.costs[set] <= 0,
            status => status == Status::In,
        }
    }

    pub fn cost_of(&self, sets: &[usize]) -> i128 {
        sets.iter().map(|&set| i128::from(self.costs[set])).sum()
    }

    pub fn taken_cost(&self, state: &impl State) -> i128 {
        self.live.iter().filter(|&&set| self.is_taken(state, set)).map(|&set| i128::from(self.costs[set])).sum()
    }

    fn holders<'a>(&'a self, state: &'a impl State, row: usize) -> impl Iterator<Item = usize> + 'a {
        self.matrix
            .row(row)
            .filter(|&(entry, set)| state.status(set) != Status::Out && state.has(entry))
            .map(|(_, set)| set)
    }

    /// The rows that the taken sets leave uncovered, with their open sets.
    pub fn load_uncovered(&self, state: &impl State, instance: &mut Instance) {
        instance.clear(self.chosen.len());
        for row in 0..self.matrix.holders.len() {
            if !self.matrix.row(row).any(|(entry, set)| self.is_taken(state, set) && state.has(entry)) {
                instance.add_row(row, self.holders(state, row));
            }
        }
        instance.finish(|set| self.costs[set] as f64);
    }

    /// Every row, so that its number is its label, with the sets that it may still use.
    pub fn load_all(&self, state: &impl State, instance: &mut Instance, cost: impl Fn(usize) -> f64) {
        instance.clear(self.chosen.len());
        (0..self.matrix.holders.len()).for_each(|row| instance.add_row(row, self.holders(state, row)));
        instance.finish(cost);
    }

    /// Forgets what is out at the root. Rows and sets keep their numbers, and entries do not.
    pub fn compact(&mut self, root: &impl Bounds) {
        let (mut holders, mut uses) = (Lists::default(), Vec::new());
        let state = self.view(root);
        for row in 0..self.matrix.holders.len() {
            let kept =
                self.matrix.row(row).filter(|&(entry, set)| state.status(set) != Status::Out && state.has(entry));
            uses.extend(kept.clone().filter_map(|(entry, _)| self.uses.get(entry)));
            holders.push(kept.map(|(_, set)| set));
        }
        self.live.retain(|&set| !root.is_false(self.chosen[set]));
        self.uses = uses;
        self.matrix = Matrix::new(holders, &self.costs, self.matrix.apart.take());
    }
}
