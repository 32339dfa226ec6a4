//! Runs a specialist's algorithms on the part of the model that they know, as it stands at the root.
//!
//! That part is a relaxation of the model. Its solutions are proposals, which the engine completes and checks, and its
//! lower bounds hold whatever else the model says. So its algorithms are free to reduce it by dominance.

use fastrand::Rng;

use crate::algorithms::progress::Progress;
use crate::engine::{Atom, Bounds, Domains, Int};
use crate::lowering::{Builder, HeuristicCall, PrimalHeuristic};

/// A solution of a subproblem, and the atoms that lead to it. It has none if it is known to break a side constraint.
pub struct Candidate {
    pub cost: i64,
    pub atoms: Option<Vec<Atom>>,
}

/// A minimisation that every solution of the model solves. Each search counts its `work` down.
pub trait Subproblem {
    const NAME: &'static str;

    /// The decisions that are still open.
    fn open(&self, root: &Domains) -> usize;

    /// Starts its searches afresh, and returns the work that the first local search deserves.
    fn load(&mut self, root: &Domains, rng: Rng) -> usize;

    /// Local search for a solution that costs at most `limit`.
    fn improve(&mut self, root: &Domains, limit: i64, work: &mut usize) -> Option<Candidate>;

    /// Exhaustive search. Until the next `load`, the limit never rises, and falls below each cost found.
    fn prove(&mut self, root: &Domains, limit: i64, work: &mut usize) -> Progress<Candidate>;

    /// A cost that every solution within the limits of `prove` has at least.
    fn floor(&self) -> i64 {
        i64::MIN
    }

    /// Teaches the local search that not all of `nogood` holds. False if it cannot take that.
    fn forbid(&mut self, _nogood: &[Atom], _root: &Domains) -> bool {
        false
    }
}

/// `total` must be at least the cost of the subproblem in every solution.
pub fn add_specialist(builder: &mut Builder, problem: impl Subproblem + 'static, total: Int) {
    let parameters = builder.parameters();
    builder.add_heuristic(Specialist {
        problem,
        total,
        open: None,
        to_beat: i64::MAX,
        best: i64::MAX,
        floor: i64::MIN,
        proposed: None,
        nogood: None,
        failures: 0,
        leads: builder.objective.is_some_and(|objective| objective.var == total.var),
        work: 0,
        improved_at: 0,
        weight: parameters.specialist_early_weight,
    });
}

struct Specialist<S> {
    problem: S,
    total: Int,
    /// The decisions that were open at the latest `load`.
    open: Option<usize>,
    /// The cost that the local search must beat. It leaves out solutions that it has learnt to avoid.
    to_beat: i64,
    /// The least cost of any solution that has been found since then.
    best: i64,
    floor: i64,
    /// The cost of the latest proposal, and the one that it beat.
    proposed: Option<(i64, i64)>,
    /// Why the engine rejected it.
    nogood: Option<Vec<Atom>>,
    /// The proposals that have failed since one succeeded.
    failures: u32,
    /// The subproblem has so far been the whole problem, and its searches are getting on.
    leads: bool,
    work: usize,
    /// The work at which the local search last found something.
    improved_at: usize,
    weight: f64,
}

impl<S: Subproblem> Specialist<S> {
    /// The most that a solution may cost if it is to beat `cost`, unless there can be none.
    fn limit(&self, root: &Domains, cost: i64) -> Option<i64> {
        let limit = (cost - 1).min(root.ub(self.total));
        (limit >= root.lb(self.total).max(self.floor)).then_some(limit)
    }

    /// The work for the local search and for the exhaustive one. Loads the subproblem if the root has changed much.
    fn slices(&mut self, call: &mut HeuristicCall) -> (usize, usize) {
        let (root, parameters, budget) = (call.domains, call.domains.parameters(), call.budget as usize + 100);
        let open = self.problem.open(root);
        if self.open.is_none_or(|loaded| (open as f64) < parameters.specialist_restart_share * loaded as f64) {
            let opening = self.problem.load(root, call.rng.fork()).min(parameters.specialist_opening_work);
            self.best = i64::MAX;
            if self.open.replace(open).is_none() {
                return (opening, parameters.specialist_opening_proof_work);
            }
        }
        let share = if self.limit(root, self.best).is_none() {
            0.0
        } else if self.work < 2 * self.improved_at || self.work > parameters.specialist_early_work {
            parameters.specialist_late_proof_share
        } else {
            parameters.specialist_early_proof_share
        };
        let proving = (share * budget as f64) as usize;
        (budget.saturating_sub(proving), proving)
    }

    fn adopt(&mut self, candidate: Candidate, proposal: &mut Option<Candidate>) {
        self.best = self.best.min(candidate.cost);
        if candidate.atoms.is_some() {
            self.to_beat = self.to_beat.min(candidate.cost);
            *proposal = Some(candidate);
        }
    }
}

impl<S: Subproblem> PrimalHeuristic for Specialist<S> {
    fn name(&self) -> &'static str {
        S::NAME
    }

    /// It gives way to the other strategies as side constraints reject what it finds.
    fn weight(&self) -> f64 {
        (self.weight / f64::from(1 + self.failures).powi(2)).max(self.weight.min(2.0))
    }

    fn leads(&self) -> bool {
        self.leads
    }

    fn run(&mut self, call: &mut HeuristicCall) -> Option<Vec<Atom>> {
        let (root, parameters) = (call.domains, call.domains.parameters());
        if let Some((cost, beaten)) = self.proposed.take() {
            let is_accepted = call.incumbent.is_some_and(|incumbent| incumbent.lb(self.total) <= cost);
            self.failures = if is_accepted { 0 } else { self.failures + 1 };
            if self.nogood.take().is_some_and(|nogood| self.problem.forbid(&nogood, root)) {
                self.to_beat = beaten;
            }
        }
        let was_leading = std::mem::take(&mut self.leads) && self.failures == 0;
        self.limit(root, self.to_beat)?;
        let (improving, proving) = self.slices(call);
        let (beaten, mut proposal, mut credits) = (self.to_beat, None, [improving + 1, proving]);
        while let Some(limit) = self.limit(root, self.to_beat).filter(|_| credits[0] > 0) {
            let found = self.problem.improve(root, limit, &mut credits[0]);
            let Some(candidate) = found.filter(|candidate| candidate.cost <= limit) else { break };
            self.improved_at = self.work + improving + 1 - credits[0];
            // Atoms or none, it must not be found again.
            self.to_beat = candidate.cost;
            self.adopt(candidate, &mut proposal);
            self.floor = self.floor.max(self.problem.floor().min(limit + 1));
            if self.failures > 0 {
                break;
            }
        }
        while let Some(limit) = self.limit(root, self.best).filter(|_| credits[1] > 0) {
            match self.problem.prove(root, limit, &mut credits[1]) {
                Progress::Found(candidate) => self.adopt(candidate, &mut proposal),
                Progress::Exhausted => self.floor = limit + 1,
                Progress::Unfinished => break,
            }
        }
        let reach = (self.best - 1).min(root.ub(self.total)) + 1;
        self.floor = self.floor.max(self.problem.floor().min(reach));
        let work = improving + 1 + proving - credits[0] - credits[1];
        self.work += work;
        root.charge(work);
        let is_proving = credits[1] < proving && self.limit(root, self.best).is_some();
        let is_improving = self.work < 3 * self.improved_at + 2 * parameters.specialist_opening_work;
        self.leads = was_leading && (is_proving || is_improving) && self.work < parameters.specialist_lead_work;
        let is_early = is_proving && self.work < parameters.specialist_early_work;
        self.weight = if is_early { parameters.specialist_early_weight } else { parameters.specialist_late_weight };
        let Some(Candidate { cost, atoms: Some(mut atoms) }) = proposal else { return None };
        self.proposed = Some((cost, beaten));
        atoms.push(self.total.at_most(cost.max(root.lb(self.total))));
        Some(atoms)
    }

    fn rejected(&mut self, nogood: &[Atom]) {
        self.nogood = Some(nogood.to_vec());
    }

    fn proven(&self) -> Option<Atom> {
        (self.floor > i64::MIN).then(|| self.total.at_least(self.floor))
    }
}
