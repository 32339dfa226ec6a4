//! Searches the cover alone, as it stands at the root.
//!
//! A local search finds covers, beginning with a greedy one. Branch and bound tries to prove that there is no
//! cheaper one, and gets most of the work for as long as a proof seems near.

use super::branch_and_bound::{CoverBranchAndBound, Progress};
use super::problem::Cover;
use crate::algorithms::cover::{Colouring, Instance, State, Status, Weighting};
use crate::engine::{Atom, Bounds, Domains};
use crate::lowering::{HeuristicCall, PrimalHeuristic};
use crate::parameters::Parameters;

enum LocalSearch {
    Sets(Weighting),
    Values(Colouring),
}

pub struct CoverHeuristic {
    cover: Cover,
    /// `None` until the first run.
    search: Option<LocalSearch>,
    branch_and_bound: Option<CoverBranchAndBound>,
    /// The sets that were taken when the searches were made, and the number that were open.
    taken: Vec<usize>,
    open: usize,
    /// The cost of the best cover found, and the atoms that lead to it until they are proposed.
    best: Option<i64>,
    proposal: Option<Vec<Atom>>,
    /// No cover costs less.
    floor: Option<i64>,
    work: usize,
    weight: f64,
    rejected_weight: f64,
    /// One of its covers has broken another constraint.
    is_rejected: bool,
}

impl PrimalHeuristic for CoverHeuristic {
    fn name(&self) -> &'static str {
        "cover search"
    }

    fn weight(&self) -> f64 {
        if self.is_rejected { self.rejected_weight } else { self.weight }
    }

    fn run(&mut self, call: &mut HeuristicCall) -> Option<Vec<Atom>> {
        let (root, parameters, budget) = (call.domains, call.domains.parameters(), call.budget as usize);
        self.limit(root)?;
        let is_early = self.work < parameters.cover_early_work;
        let (improving, proving) = if self.search.is_none() {
            let is_colouring = self.cover.matrix.apart.is_some();
            let opening = if is_colouring { parameters.colouring_opening } else { parameters.cover_opening };
            (
                (opening * self.cover.matrix.holders.size()).min(parameters.cover_opening_work),
                parameters.cover_opening_proof_work,
            )
        } else if self.branch_and_bound.is_none() {
            (budget, 0)
        } else {
            let share = if is_early { parameters.cover_early_proof_share } else { parameters.cover_late_proof_share };
            let proving = (share * budget as f64) as usize;
            (budget.saturating_sub(proving), proving)
        };
        self.refresh(call);
        let work = self.improve(root, improving + 1) + self.prove(root, proving);
        self.work += work;
        if !is_early || self.branch_and_bound.is_none() {
            self.weight = parameters.cover_late_weight;
        }
        root.charge(work + self.cover.live.len());
        self.proposal.take()
    }

    fn rejected(&mut self, _: &[Atom]) {
        self.is_rejected = true;
    }

    fn proven(&self) -> Option<Atom> {
        self.floor.map(|floor| self.cover.total.at_least(floor))
    }
}

impl CoverHeuristic {
    pub fn new(cover: Cover, parameters: &Parameters) -> CoverHeuristic {
        CoverHeuristic {
            cover,
            search: None,
            branch_and_bound: None,
            taken: Vec::new(),
            open: 0,
            best: None,
            proposal: None,
            floor: None,
            work: 0,
            weight: parameters.cover_early_weight,
            rejected_weight: parameters.cover_rejected_weight,
            is_rejected: false,
        }
    }

    /// Starts new searches if there are none, or the root has lost many sets.
    fn refresh(&mut self, call: &mut HeuristicCall) {
        let (root, parameters) = (call.domains, call.domains.parameters());
        let open = self.cover.live.iter().filter(|&&set| self.cover.view(root).status(set) == Status::Open).count();
        let kept = self.cover.live.iter().filter(|&&set| !root.is_false(self.cover.chosen[set])).count();
        if (kept as f64) < parameters.cover_rebound_share * self.cover.live.len() as f64 {
            self.cover.compact(root);
        }
        if self.search.is_some() && open as f64 >= parameters.cover_restart_share * self.open as f64 {
            return;
        }
        self.open = open;
        let (cover, mut instance) = (&self.cover, Instance::default());
        let state = cover.view(root);
        root.charge(4 * cover.matrix.holders.size());
        self.taken = cover.live.iter().copied().filter(|&set| cover.is_taken(&state, set)).collect();
        self.search = Some(if let Some(apart) = &cover.matrix.apart {
            cover.load_all(&state, &mut instance, |set| f64::from(!cover.is_taken(&state, set)));
            LocalSearch::Values(Colouring::new(instance, apart, call.rng.fork(), parameters))
        } else {
            self.branch_and_bound = Some(CoverBranchAndBound::new(cover, root));
            cover.load_uncovered(&state, &mut instance);
            LocalSearch::Sets(Weighting::new(instance, call.rng.fork()))
        });
    }

    /// The most that a better cover may cost, unless there can be none.
    fn limit(&self, root: &Domains) -> Option<i64> {
        let limit = self.best.map_or(i64::MAX, |best| best - 1).min(root.ub(self.cover.total));
        (self.floor.is_none() && limit >= root.lb(self.cover.total)).then_some(limit)
    }

    /// Runs the local search for about `slice` units of work, and returns those used.
    fn improve(&mut self, root: &Domains, slice: usize) -> usize {
        let mut credit = slice;
        while let Some(limit) = self.limit(root).filter(|_| credit > 0) {
            let cover = &self.cover;
            let allowance = (i128::from(limit) - cover.cost_of(&self.taken)) as f64;
            let (mut sets, mut uses) = (self.taken.clone(), Vec::new());
            match &mut self.search {
                Some(LocalSearch::Sets(search)) => {
                    let Some(found) = search.find(allowance, &mut credit) else { break };
                    sets.extend(found);
                }
                Some(LocalSearch::Values(search)) => {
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
            self.adopt(root, &sets, uses);
        }
        slice - credit
    }

    /// Runs branch and bound for about `slice` units of work, and returns those used.
    fn prove(&mut self, root: &Domains, slice: usize) -> usize {
        let mut work = 0;
        while let Some((limit, search)) = self.limit(root).zip(self.branch_and_bound.as_mut()).filter(|_| work < slice)
        {
            match search.step(&self.cover, root, limit, &mut work) {
                Progress::Found(sets) => self.adopt(root, &sets, Vec::new()),
                Progress::Exhausted => self.floor = Some(limit + 1),
                Progress::Onward => {}
            }
        }
        work
    }

    /// Takes a cover that is within the limit. Once its sets are in, the bound on the total puts all others out.
    fn adopt(&mut self, root: &Domains, sets: &[usize], mut atoms: Vec<Atom>) {
        let cover = &self.cover;
        let cost = cover.cost_of(sets).max(root.lb(cover.total).into()) as i64;
        atoms.extend(sets.iter().map(|&set| cover.chosen[set]).chain([cover.total.at_most(cost)]));
        (self.best, self.proposal) = (Some(cost), Some(atoms));
    }
}
