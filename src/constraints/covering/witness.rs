//! What free search gains from looking at the cover alone, as it stands at the root.
//!
//! A local search finds covers, beginning with a greedy one, and free search is led to them. Branch
//! and bound tries to prove that there is no cheaper one. Both work in slices that they earn from the
//! work of the propagator, so the search stays deterministic.

use super::branch_and_bound::{CoverBranchAndBound, Progress};
use super::problem::Cover;
use crate::algorithms::cover::{Colouring, Instance, State, Status, Weighting};
use crate::engine::{Atom, Bounds, Domains};

/// The local search's first slice, for each entry of the cover, and at most.
const OPENING: usize = 1_000;
const COLOURING_OPENING: usize = 4_000;
const LARGEST_OPENING: usize = 10_000_000;
/// The least and the most work of the propagator that is paid out at once.
const EARNINGS: (usize, usize) = (100_000, 2_000_000);

/// A proof is hoped for until the propagator has done this much work. Then better covers matter more.
const HOPEFUL_WORK: usize = 80_000_000;

enum Search {
    Sets(Weighting),
    Values(Colouring),
}

#[derive(Default)]
pub struct Witness {
    /// `None` until free search first asks for a suggestion.
    search: Option<Search>,
    exhaustion: Option<CoverBranchAndBound>,
    /// The sets that were taken when the searches were made, and the number that were open.
    taken: Vec<usize>,
    open: usize,
    /// The cost of the best cover found, and atoms that lead to it.
    best: Option<i64>,
    plan: Vec<Atom>,
    /// No cover costs less.
    pub floor: Option<i64>,
    /// The level and atom of the latest decision from the plan.
    followed: Option<(usize, Atom)>,
    earnings: usize,
    paid_out: usize,
}

impl Witness {
    /// Bounds are wasted on the way to a known cover.
    pub fn is_being_followed(&self, domains: &Domains) -> bool {
        self.followed.is_some_and(|(level, atom)| level == domains.level() && domains.decision(level) == atom)
    }

    /// Earns from the propagator's `work`, and spends what has added up. Returns the work done.
    pub fn advance(&mut self, cover: &Cover, root: &impl Bounds, work: usize) -> usize {
        self.earnings = (self.earnings + work).min(EARNINGS.1);
        if self.search.is_none() || self.floor.is_some() || self.earnings < EARNINGS.0 {
            return 0;
        }
        let earned = std::mem::take(&mut self.earnings);
        self.paid_out = self.paid_out.saturating_add(earned);
        let (improving, proving) = match self.exhaustion {
            None => (earned, 0),
            Some(_) if self.paid_out < HOPEFUL_WORK => (earned / 2, 4 * earned),
            Some(_) => (2 * earned, earned / 2),
        };
        self.refresh(cover, root);
        self.improve(cover, root, improving) + self.prove(cover, root, proving)
    }

    pub fn hint(&mut self, cover: &Cover, domains: &Domains) -> Option<Atom> {
        if self.search.is_none() {
            self.refresh(cover, &domains.root());
            let opening = if cover.matrix.apart.is_some() { COLOURING_OPENING } else { OPENING };
            self.improve(cover, &domains.root(), (opening * cover.matrix.holders.size()).min(LARGEST_OPENING) + 1);
        }
        let is_useful = self.best.is_some_and(|best| best <= domains.ub(cover.total))
            && !self.plan.iter().any(|&atom| domains.is_false(atom));
        let next = self.plan.iter().copied().filter(|_| is_useful).find(|&atom| !domains.is_true(atom));
        self.followed = next.map(|atom| (domains.level() + 1, atom));
        next
    }

    /// Starts new searches if there are none, or the root has lost many sets.
    fn refresh(&mut self, cover: &Cover, root: &impl Bounds) {
        let state = cover.view(root);
        let open = cover.live.iter().filter(|&&set| state.status(set) == Status::Open).count();
        if self.search.is_some() && 3 * open >= 2 * self.open {
            return;
        }
        self.open = open;
        self.taken = cover.live.iter().copied().filter(|&set| cover.is_taken(&state, set)).collect();
        let (mut instance, seed) = (Instance::default(), open as u64);
        self.search = Some(if let Some(apart) = &cover.matrix.apart {
            cover.load_all(&state, &mut instance, |set| f64::from(!cover.is_taken(&state, set)));
            Search::Values(Colouring::new(instance, apart, seed))
        } else {
            self.exhaustion = Some(CoverBranchAndBound::new(cover, root));
            cover.load_uncovered(&state, &mut instance);
            Search::Sets(Weighting::new(instance, seed))
        });
    }

    /// The most that a better cover may cost, unless there can be none.
    fn limit(&self, cover: &Cover, root: &impl Bounds) -> Option<i64> {
        let limit = self.best.map_or(i64::MAX, |best| best - 1).min(root.ub(cover.total));
        (limit >= root.lb(cover.total)).then_some(limit)
    }

    /// Runs the local search for about `slice` units of work, and returns those used.
    fn improve(&mut self, cover: &Cover, root: &impl Bounds, slice: usize) -> usize {
        let mut credit = slice;
        while let Some(limit) = self.limit(cover, root).filter(|_| credit > 0) {
            let allowance = (i128::from(limit) - cover.cost_of(&self.taken)) as f64;
            let (mut sets, mut uses) = (self.taken.clone(), Vec::new());
            match &mut self.search {
                Some(Search::Sets(search)) => {
                    let Some(found) = search.find(allowance, &mut credit) else { break };
                    sets.extend(found);
                }
                Some(Search::Values(search)) => {
                    let Some(found) = search.find(allowance, &mut credit) else { break };
                    for (row, used) in found.enumerate() {
                        let entry = cover.matrix.row(row).find(|&(_, set)| set == used);
                        uses.push(entry.map_or(Atom::FALSE, |(entry, _)| cover.uses[entry]));
                        sets.push(used);
                    }
                    sets.sort_unstable();
                    sets.dedup();
                }
                None => break,
            }
            // The search adds its costs in floating point.
            if cover.cost_of(&sets) > limit.into() {
                break;
            }
            self.adopt(cover, root, &sets, uses);
        }
        slice - credit
    }

    /// Runs branch and bound for about `slice` units of work, and returns those used.
    fn prove(&mut self, cover: &Cover, root: &impl Bounds, slice: usize) -> usize {
        let mut credit = slice;
        while let Some((limit, exhaustion)) = self.limit(cover, root).zip(self.exhaustion.as_mut()) {
            match exhaustion.resume(cover, root, limit, &mut credit) {
                Progress::Found(sets) => self.adopt(cover, root, &sets, Vec::new()),
                Progress::Exhausted => (self.floor, self.exhaustion) = (Some(limit + 1), None),
                Progress::Paused => break,
            }
        }
        slice - credit
    }

    /// Plans a cover that is within the limit. Once its sets are in, the bound on the total puts all others out.
    fn adopt(&mut self, cover: &Cover, root: &impl Bounds, sets: &[usize], uses: Vec<Atom>) {
        let cost = cover.cost_of(sets).max(root.lb(cover.total).into()) as i64;
        self.plan = uses;
        self.plan.extend(sets.iter().map(|&set| cover.chosen[set]).chain([cover.total.at_most(cost)]));
        self.best = Some(cost);
    }
}
