//! Runs the relaxation within the search. The model's own constraints enforce everything, so any run
//! may be skipped, and `Pace` skips most of them where they do not pay.

use super::lp_model::LpModel;
use super::pace::Pace;
use super::program::{freedom, is_ready, settle};
use super::solver::Solver;
use crate::engine::{Atom, Context, Domains, Outcome, Past, Priority, Propagator, Subscriptions, TrailedInt};
use crate::lowering::Builder;

/// The draft is settled anew, smaller and tighter, when the root has this share of its freedom left.
const RESETTLING_SHARE: f64 = 0.6;
/// The simplex's units of work that take as long as one of the engine's.
const WORK_PER_CHARGE: usize = 3;

pub struct Relaxation {
    draft: LpModel,
    /// The freedom of the solver's columns when the draft was last settled, if it has been.
    settled_freedom: Option<u64>,
    solver: Option<Solver>,
    /// Whether the root has ever been solved.
    has_opened: bool,
    pace: Pace,
    suggests: bool,
    /// Whether it has been asked for a suggestion since the last run.
    is_diving: bool,
    /// The length of the trail at the last run.
    seen_events: TrailedInt,
    /// How many of the solver's `fixings` are on the trail.
    fixing_count: TrailedInt,
}

impl Relaxation {
    pub fn new(builder: &mut Builder, draft: LpModel) -> Relaxation {
        Relaxation {
            draft,
            settled_freedom: None,
            solver: None,
            has_opened: false,
            pace: Pace::default(),
            // A global's own witness knows more than the rows do.
            suggests: !builder.engine.has_hints(),
            is_diving: false,
            seen_events: builder.new_trailed_int(0),
            fixing_count: builder.new_trailed_int(0),
        }
    }

    /// Only at the root, where no inference waits to be explained.
    fn settle_if_due(&mut self, context: &Context) {
        let left = |solver: &Solver| freedom(&solver.quantities, context);
        let is_due = match (self.settled_freedom, &self.solver) {
            (None, _) => is_ready(&self.draft, context),
            (Some(before), Some(solver)) if !solver.is_opening && self.pace.is_favoured() => {
                (left(solver) as f64) < RESETTLING_SHARE * before as f64
            }
            _ => false,
        };
        if is_due {
            self.solver = settle(&self.draft, context).map(|program| Solver::new(self.draft.objective, program));
            self.settled_freedom = Some(self.solver.as_ref().map_or(0, left));
        }
    }

    /// Works on the root's relaxation if there is a `budget`, and applies its certificate.
    fn run_from_root(&mut self, context: &mut Context, budget: Option<usize>) -> Outcome {
        let Some(solver) = &mut self.solver else { return Ok(()) };
        // At the root, the present bounds are ahead of the committed ones.
        let domains = context.domains();
        let root = domains.before(if domains.level() == 0 { domains.trail().len() } else { 0 });
        if let Some(budget) = budget {
            solver.solve_root(&root, budget);
        }
        if !self.has_opened || !solver.is_opening {
            let (closed, left) = solver.gap(&root);
            self.pace.set_gap(closed, left, solver.is_opening);
            if !solver.is_opening && !std::mem::replace(&mut self.has_opened, true) {
                self.pace.finish_opening(closed, left);
            }
        }
        solver.conclude(context, true).1
    }
}

impl Propagator for Relaxation {
    fn name(&self) -> &'static str {
        "relaxation"
    }

    fn priority(&self) -> Priority {
        Priority::Relaxation
    }

    fn subscribe(&self, subscriptions: &mut Subscriptions) {
        subscriptions.upper_bound(self.draft.objective);
        self.draft.quantities.iter().for_each(|quantity| subscriptions.bounds(quantity.var().into()));
    }

    fn propagate(&mut self, context: &mut Context) -> Outcome {
        let (events, at_root) = (context.domains().trail().len(), context.domains().level() == 0);
        self.pace.earn(events.saturating_sub(context.get(self.seen_events) as usize), context.conflicts());
        context.put(self.seen_events, if at_root { 0 } else { events as i64 });
        if at_root {
            self.settle_if_due(context);
        }
        let is_diving = std::mem::take(&mut self.is_diving) && !at_root;
        let budget = self.pace.budget(is_diving);
        let Some(solver) = self.solver.as_mut().filter(|_| at_root || budget.is_some()) else { return Ok(()) };
        solver.fixings.truncate(context.get(self.fixing_count) as usize);
        let (result, outcome) = match budget {
            _ if at_root || solver.is_opening => (None, self.run_from_root(context, budget)),
            Some(budget) if solver.follow(context) => {
                solver.solve(budget, false);
                let (result, outcome) = solver.conclude(context, false);
                (Some(result), outcome)
            }
            _ => (None, Ok(())),
        };
        if let Some(solver) = &mut self.solver {
            context.put(self.fixing_count, solver.fixings.len() as i64);
            let work = solver.take_work();
            context.charge(work / WORK_PER_CHARGE);
            self.pace.spend(work, result, is_diving);
        }
        outcome
    }

    fn explain(&mut self, payload: u32, needed: Atom, past: &Past, out: &mut Vec<Atom>) {
        let solver = self.solver.as_mut().expect("only a settled relaxation infers");
        solver.explain_fixing(payload as usize, needed, past, out);
    }

    fn has_hints(&self) -> bool {
        let is_solved = self.solver.as_ref().is_some_and(|solver| !solver.is_opening);
        self.suggests && (self.settled_freedom.is_none() || (is_solved && self.pace.favours_dives()))
    }

    fn hint(&mut self, domains: &Domains) -> Option<Atom> {
        self.is_diving = self.has_hints();
        self.solver.as_mut().filter(|_| self.is_diving)?.hint(domains)
    }
}
