//! Leads free search to the covers that a local search finds, beginning with a greedy one.
//!
//! The local search sees only the cover as it stands at the root. It works in slices, and earns them
//! from the work of the propagator, so that it is deterministic and leaves time for the proof.

use super::problem::Cover;
use crate::cover::{Colouring, Instance, State, Status, Weighting};
use crate::engine::{Atom, Bounds, Domains};

/// The first slice, for each entry of the cover, and the limits on any slice.
const OPENING: usize = 2_000;
const LEAST_SLICE: usize = 200_000;
const LARGEST_SLICE: usize = 20_000_000;
/// Its share of the work falls to a third after this much work without a better cover.
const PATIENCE: usize = 400_000_000;

enum Search {
    Sets(Weighting),
    Values(Colouring),
}

#[derive(Default)]
pub struct Witness {
    search: Option<Search>,
    /// The sets that were taken when the search was made, and the number that were open.
    taken: Vec<usize>,
    open: usize,
    /// The cost of the best cover found, and atoms that lead to it.
    best: Option<i128>,
    plan: Vec<Atom>,
    /// The level and atom of the latest decision from the plan.
    followed: Option<(usize, Atom)>,
    credit: usize,
    uncharged: usize,
    fruitless: usize,
}

impl Witness {
    /// Bounds are wasted on the way to a known cover.
    pub fn is_being_followed(&self, domains: &Domains) -> bool {
        self.followed.is_some_and(|(level, atom)| level == domains.level() && domains.decision(level) == atom)
    }

    /// Earns from the propagator's work. Returns its own work since the last call.
    pub fn settle(&mut self, work: usize) -> usize {
        self.credit = (self.credit + if self.fruitless < PATIENCE { work } else { work / 3 }).min(LARGEST_SLICE);
        std::mem::take(&mut self.uncharged)
    }

    pub fn suggest(&mut self, cover: &Cover, domains: &Domains) -> Option<Atom> {
        let root = domains.root();
        if self.search.is_none() {
            self.credit = (OPENING * cover.matrix.holders.size()).min(LARGEST_SLICE);
        }
        if self.search.is_none() || (self.credit >= LEAST_SLICE && self.followed.is_none()) {
            self.uncharged += self.credit;
            self.fruitless += self.credit;
            self.refresh(cover, &root);
            while self.credit > 0 && self.improve(cover, &root) {
                self.fruitless = 0;
            }
            self.uncharged -= std::mem::take(&mut self.credit);
        }
        let is_useful = self.best.is_some_and(|best| best <= domains.ub(cover.total).into())
            && !self.plan.iter().any(|&atom| domains.is_false(atom));
        let next = self.plan.iter().copied().filter(|_| is_useful).find(|&atom| !domains.is_true(atom));
        self.followed = next.map(|atom| (domains.level() + 1, atom));
        next
    }

    /// Starts a new search if there is none, or the root has lost many sets.
    fn refresh(&mut self, cover: &Cover, root: &impl Bounds) {
        let state = cover.view(root);
        let open = cover.live.iter().filter(|&&set| state.status(set) == Status::Open).count();
        if self.search.is_some() && 5 * open >= 4 * self.open {
            return;
        }
        self.open = open;
        self.taken = cover.live.iter().copied().filter(|&set| cover.is_taken(&state, set)).collect();
        let (mut instance, seed) = (Instance::default(), open as u64);
        self.search = Some(if let Some(apart) = &cover.matrix.apart {
            cover.load_all(&state, &mut instance, |set| f64::from(!cover.is_taken(&state, set)));
            Search::Values(Colouring::new(instance, apart, seed))
        } else {
            cover.load_uncovered(&state, &mut instance);
            Search::Sets(Weighting::new(instance, seed))
        });
    }

    /// Spends credit on finding a better cover, and plans it. False if there was none.
    fn improve(&mut self, cover: &Cover, root: &impl Bounds) -> bool {
        let cost_of = |sets: &[usize]| sets.iter().map(|&set| i128::from(cover.costs[set])).sum::<i128>();
        let limit = self.best.map_or(i128::MAX, |best| best - 1).min(root.ub(cover.total).into());
        if limit < root.lb(cover.total).into() {
            return false;
        }
        let allowance = (limit - cost_of(&self.taken)) as f64;
        let (mut sets, mut plan) = (self.taken.clone(), Vec::new());
        match &mut self.search {
            Some(Search::Sets(search)) => {
                let Some(found) = search.find(allowance, &mut self.credit) else { return false };
                sets.extend(found);
            }
            Some(Search::Values(search)) => {
                let Some(found) = search.find(allowance, &mut self.credit) else { return false };
                for (row, used) in found.enumerate() {
                    let entry = cover.matrix.row(row).find(|&(_, set)| set == used);
                    plan.push(entry.map_or(Atom::FALSE, |(entry, _)| cover.uses[entry]));
                    sets.push(used);
                }
                sets.sort_unstable();
                sets.dedup();
            }
            None => return false,
        }
        let cost = cost_of(&sets);
        if cost > limit {
            return false;
        }
        // Once its sets are in, the bound on the total puts all others out.
        plan.extend(sets.iter().map(|&set| cover.chosen[set]));
        plan.push(cover.total.at_most(cost.max(root.lb(cover.total).into()) as i64));
        (self.best, self.plan) = (Some(cost), plan);
        true
    }
}
