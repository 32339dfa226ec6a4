//! The cheapest cover as a subproblem.

use fastrand::Rng;

use super::problem::Cover;
use crate::algorithms::cover::{Colouring, CoverSearch, Instance, State, Status, Weighting};
use crate::algorithms::knapsacks::{Knapsack, Knapsacks};
use crate::algorithms::progress::Progress;
use crate::constraints::specialist::{Candidate, Subproblem};
use crate::engine::{Atom, Domains};
use crate::lowering::Selection;

enum LocalSearch {
    /// With the sets that it takes for granted, and the size of its instance.
    Sets(Box<Weighting>, Vec<usize>, usize),
    /// For variables of which some must differ.
    Values(Box<Colouring>),
}

pub struct Cheapest {
    cover: Cover,
    selection: Selection,
    /// What side constraints are known to ask of the sets.
    limits: Vec<Knapsack>,
    /// The sets that were taken at the latest load, and the rest of the problem.
    taken: Vec<usize>,
    rest: Instance,
    local: Option<LocalSearch>,
    exact: Option<CoverSearch>,
    rng: Rng,
}

impl Cheapest {
    pub fn new(cover: Cover, selection: Selection, limits: Vec<Knapsack>) -> Cheapest {
        let (taken, rest, rng) = (Vec::new(), Instance::default(), Rng::with_seed(0));
        Cheapest { cover, selection, limits, taken, rest, local: None, exact: None, rng }
    }

    fn cost_of(&self, sets: &[usize]) -> i64 {
        self.cover.cost_of(sets).clamp((i64::MIN / 4).into(), (i64::MAX / 4).into()) as i64
    }

    /// Once its sets are in, the bound on the total puts all others out.
    fn candidate(&self, sets: &[usize], mut atoms: Vec<Atom>) -> Candidate {
        atoms.extend(sets.iter().map(|&set| self.cover.chosen[set]));
        Candidate { cost: self.cost_of(sets), atoms: Some(atoms) }
    }

    fn weighting(&mut self, instance: Instance, taken: Vec<usize>) -> LocalSearch {
        let (size, mut search) = (instance.size(), Weighting::new(instance, self.rng.fork()));
        let is_taken = |set: usize| self.taken.binary_search(&set).is_ok();
        self.limits.iter().for_each(|limit| search.limit(&limit.restricted(is_taken, Some)));
        LocalSearch::Sets(Box::new(search), taken, size)
    }

    /// Moves the local search to the core of the exact one, if that is much smaller. Side constraints may need the rest.
    fn follow_core(&mut self) {
        if let (Some(LocalSearch::Sets(.., size)), Some(exact)) = (&self.local, &self.exact)
            && self.limits.is_empty()
            && 3 * exact.core.instance.size() < 2 * size
        {
            let (instance, taken) = (exact.core.instance.clone(), [&self.taken[..], &exact.core.taken].concat());
            self.local = Some(self.weighting(instance, taken));
        }
    }
}

impl Subproblem for Cheapest {
    const NAME: &'static str = "cover search";

    fn open(&self, root: &Domains) -> usize {
        root.charge(self.cover.live.len());
        self.cover.live.iter().filter(|&&set| self.cover.view(root).status(set) == Status::Open).count()
    }

    fn load(&mut self, root: &Domains, rng: Rng) -> usize {
        self.cover.compact(root);
        let (cover, parameters, size) = (&self.cover, root.parameters(), self.cover.matrix.holders.size());
        let state = cover.view(root);
        root.charge(8 * size);
        self.taken = cover.live.iter().copied().filter(|&set| cover.is_taken(&state, set)).collect();
        self.rng = rng;
        if let Some(apart) = &cover.matrix.apart {
            cover.load_all(&state, &mut self.rest, |set| f64::from(!cover.is_taken(&state, set)));
            let search = Colouring::new(self.rest.clone(), apart, self.rng.fork(), parameters);
            self.local = Some(LocalSearch::Values(Box::new(search)));
            return parameters.value_cover_opening * size;
        }
        cover.load_uncovered(&state, &mut self.rest);
        // A set that is taken because it is free might better be left out of a knapsack, so it fills none.
        let is_open = |set: usize| self.taken.binary_search(&set).is_err().then_some(set);
        let limits = self.limits.iter().map(|limit| limit.restricted(|set| state.status(set) == Status::In, is_open));
        self.exact = CoverSearch::new(&self.rest, Knapsacks::new(limits), self.rng.fork());
        self.local = Some(self.weighting(self.rest.clone(), self.taken.clone()));
        parameters.cover_opening * self.rest.rows()
    }

    fn improve(&mut self, _: &Domains, limit: i64, work: &mut usize) -> Option<Candidate> {
        self.follow_core();
        let allowance = |taken: &[usize]| (i128::from(limit) - self.cover.cost_of(taken)) as f64;
        let (mut sets, mut uses) = (self.taken.clone(), Vec::new());
        match self.local.as_mut()? {
            LocalSearch::Sets(search, taken, _) => {
                sets = search.find(allowance(taken), work)?.chain(taken.iter().copied()).collect();
            }
            LocalSearch::Values(search) => {
                for (row, used) in search.find(allowance(&self.taken), work)?.enumerate() {
                    let entry = self.cover.matrix.row(row).find(|&(_, set)| set == used);
                    uses.push(entry.map_or(Atom::FALSE, |(entry, _)| self.cover.uses[entry]));
                    sets.push(used);
                }
                sets.sort_unstable();
                sets.dedup();
            }
        }
        Some(self.candidate(&sets, uses))
    }

    fn prove(&mut self, root: &Domains, limit: i64, work: &mut usize) -> Progress<Candidate> {
        let allowance = limit - self.cost_of(&self.taken);
        let Some(exact) = &mut self.exact else { return Progress::Unfinished };
        let progress = exact.run(allowance, work, root.parameters());
        progress.map(|sets| self.candidate(&[sets, self.taken.clone()].concat(), Vec::new()))
    }

    fn floor(&self) -> i64 {
        self.exact.as_ref().map_or(i64::MIN, |exact| exact.floor + self.cost_of(&self.taken))
    }

    fn forbid(&mut self, nogood: &[Atom], root: &Domains) -> bool {
        let limit = self.selection.forbidding(nogood.iter().copied(), root);
        let (Some(limit), Some(LocalSearch::Sets(search, ..))) = (limit, &mut self.local) else { return false };
        search.limit(&limit);
        self.limits.push(limit);
        if self.limits.len() == 1 {
            self.local = Some(self.weighting(self.rest.clone(), self.taken.clone()));
        }
        true
    }
}
