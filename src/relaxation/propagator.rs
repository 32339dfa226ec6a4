//! Runs the relaxation within the search. The model's own constraints enforce everything, so any run
//! may be skipped, and `Share` skips most of them where they do not pay.

use fastrand::Rng;

use super::branching::Branching;
use super::column::{LpColumn, WHOLE};
use super::cutting_planes::CuttingPlanes;
use super::dump;
use super::inference::Inference;
use super::lp_model::LpModel;
use super::program::{Program, freedom, is_ready, settle};
use super::share::{Share, Yield};
use super::solver::Solver;
use crate::algorithms::lp::Constraint;
use crate::engine::{
    Atom, Bounds, Context, Domains, Outcome, Past, Priority, Propagator, Subscriptions, TrailedInt, Var,
};
use crate::lowering::Builder;
use crate::lowering::structure::Lead;

/// The simplex's units of work that take as long as one of the engine's.
const WORK_PER_CHARGE: usize = 3;

pub struct Relaxation {
    model: LpModel,
    /// The freedom of the solver's columns when the model was last settled, if it has been.
    settled_freedom: Option<u64>,
    solver: Option<Solver>,
    inference: Inference,
    /// Whether the root has ever been solved.
    has_opened: bool,
    /// The limit on the objective when the root's certificate was last applied at the root.
    applied_limit: i64,
    share: Share,
    gives_hints: bool,
    /// Whether it has been asked for a hint since the last run.
    is_diving: bool,
    /// The length of the trail at the last run.
    seen_events: TrailedInt,
    lead: Option<Lead>,
    branching: Branching,
    rng: Rng,
}

/// Ends the search if a row cuts off the debug solution.
fn audit(context: &Context, columns: &[LpColumn], row: &Constraint, name: &str) {
    let Some(solution) = context.debug_solution() else { return };
    let value = |&(j, weight): &(u32, i64)| i128::from(weight) * i128::from(columns[j as usize].lower(false, solution));
    let sum: i128 = row.terms.iter().map(value).sum();
    if row.lower.is_some_and(|lower| sum < lower.into()) || row.upper.is_some_and(|upper| sum > upper.into()) {
        solution.refute(&format!("a {name}"));
    }
}

impl Relaxation {
    pub fn new(builder: &mut Builder, model: LpModel, lead: Option<Lead>) -> Relaxation {
        Relaxation {
            inference: Inference { cost: model.objective, fixings: builder.new_trailed_vec(), work: 0, explaining: 0 },
            model,
            settled_freedom: None,
            solver: None,
            has_opened: false,
            applied_limit: i64::MAX,
            share: Share::new(builder.parameters()),
            // A global's own hints know more than the rows do.
            gives_hints: lead.is_some() || !builder.engine.has_hints(),
            is_diving: false,
            seen_events: builder.new_trailed_int(0),
            lead,
            branching: Branching::default(),
            rng: builder.rng.fork(),
        }
    }

    /// Makes the program anew, smaller and tighter, once the root has lost enough of its freedom. Only at the root,
    /// where no inference waits to be explained.
    fn settle_if_due(&mut self, context: &Context, leads: bool) {
        let (parameters, columns) = (context.parameters(), &self.model.columns);
        let left = |solver: &Solver| freedom(columns, solver.planes.lp.live(), context);
        let is_due = match (self.settled_freedom, &self.solver) {
            (None, _) => is_ready(&self.model, context),
            (Some(before), Some(solver)) if leads || (!solver.is_opening() && self.share.is_favoured()) => {
                (left(solver) as f64) < parameters.lp_resettling_share * before as f64
            }
            _ => false,
        };
        if !is_due {
            return;
        }
        let legacy = self.solver.take().map(|solver| solver.planes.into_legacy()).unwrap_or_default();
        if let Some(program) = settle(&self.model, context, parameters.lp_most_columns) {
            if self.settled_freedom.is_none() {
                dump::write_if_asked(&program, parameters);
            }
            let Program { columns: ranges, live, rows, offset } = program;
            rows.iter().for_each(|row| audit(context, columns, row, "row of the linear relaxation"));
            let planes = CuttingPlanes::new(ranges, live, rows, legacy, parameters, self.rng.u64(..));
            self.inference.cost = self.model.objective + -offset;
            self.solver = Some(Solver::new(self.inference.cost, planes, parameters));
        }
        self.settled_freedom = Some(self.solver.as_ref().map_or(0, left));
    }

    fn turn(&self, domains: &Domains) -> i64 {
        self.lead.map_or(0, |lead| domains.get(lead.turn))
    }

    /// Whether it was made to lead.
    fn is_leader(&self) -> bool {
        self.lead.is_some_and(|lead| !lead.is_on_probation)
    }

    fn is_solved(&self) -> bool {
        self.solver.as_ref().is_some_and(|solver| !solver.is_opening())
    }

    /// Solves within `budget` and draws the conclusions. Returns what a solve below the root yielded.
    fn run(&mut self, context: &mut Context, budget: Option<usize>) -> (Option<Yield>, Outcome) {
        let Relaxation { model, solver: Some(solver), inference, share, .. } = self else { return (None, Ok(())) };
        let (domains, mut cuts) = (context.domains(), Vec::new());
        let is_on_root = domains.level() == 0 || solver.is_opening();
        let mut observe = |name, columns: &[LpColumn], cut: &Constraint| {
            audit(context, columns, cut, name);
            cuts.push(name);
        };
        let certificate = if is_on_root {
            // At the root, the present bounds are ahead of the committed ones.
            let root = domains.before(if domains.level() == 0 { domains.trail().len() } else { 0 });
            if let Some(budget) = budget {
                solver.solve_root(model, &root, budget, &mut observe);
            }
            if !self.has_opened || !solver.is_opening() {
                let (closed, left) = solver.gap(&model.columns, &root);
                share.set_gap(closed, left, solver.is_opening());
                if !solver.is_opening() && !std::mem::replace(&mut self.has_opened, true) {
                    share.finish_opening(closed, left);
                }
            }
            solver.root_certificate.clone()
        } else if let Some(budget) = budget.filter(|_| solver.follow(&model.columns, context)) {
            solver.solve_node(model, context.parameters(), budget, &mut observe);
            solver.planes.lp.certify()
        } else {
            return (None, Ok(()));
        };
        for name in cuts {
            [name, "cut", "cut in the tree"][..if is_on_root { 2 } else { 3 }]
                .iter()
                .for_each(|name| context.count(name));
        }
        let (result, outcome) = inference.conclude(context, &model.columns, &certificate);
        ((!is_on_root).then_some(result), outcome)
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
        subscriptions.upper_bound(self.model.objective);
        self.model.columns.iter().for_each(|column| subscriptions.bounds(column.var().into()));
    }

    fn propagate(&mut self, context: &mut Context) -> Outcome {
        let (events, at_root) = (context.domains().trail().len(), context.domains().level() == 0);
        self.share.earn(events.saturating_sub(context.get(self.seen_events) as usize), context.conflicts());
        context.put(self.seen_events, if at_root { 0 } else { events as i64 });
        let is_diving = std::mem::take(&mut self.is_diving) && !at_root;
        let (turn, limit) = (self.turn(context.domains()), context.ub(self.model.objective));
        if turn == 0 && self.is_leader() {
            self.share.trust();
        } else if let Some(lead) = self.lead.filter(|lead| lead.is_on_probation && at_root) {
            context.put(lead.is_opening, (!self.is_solved() || !self.share.is_strong()).into());
        }
        let budget = match turn {
            Lead::LEADING => Some(context.parameters().lp_lead_work),
            // The root is left to the strategy, so that the first solutions do not wait for it.
            Lead::WAITING if self.is_leader() && !self.is_solved() => None,
            _ => self.share.budget(is_diving),
        };
        let has_new_limit = at_root && std::mem::replace(&mut self.applied_limit, limit) != limit;
        if budget.is_none() && !has_new_limit {
            return Ok(());
        } else if at_root && !(turn == Lead::WAITING && self.is_leader()) {
            self.settle_if_due(context, turn == Lead::LEADING);
        }
        let (result, outcome) = self.run(context, budget);
        let solving = self.solver.as_mut().map_or(0, |solver| solver.planes.take_work());
        let work = solving + std::mem::take(&mut self.inference.work);
        context.charge(work / WORK_PER_CHARGE);
        let explaining = std::mem::take(&mut self.inference.explaining);
        match self.lead.filter(|_| turn == Lead::LEADING) {
            None => self.share.spend(work + explaining, result, is_diving),
            Some(lead) if at_root => {
                context.put(lead.is_opening, self.solver.as_ref().is_some_and(Solver::is_opening).into())
            }
            Some(_) => {}
        }
        outcome
    }

    fn explain(&mut self, payload: u32, needed: Atom, past: &Past, out: &mut Vec<Atom>) {
        self.inference.explain_fixing(&self.model.columns, payload, needed, past, out);
    }

    fn has_hints(&self) -> bool {
        self.gives_hints
            && (self.settled_freedom.is_none()
                || (self.is_solved() && (self.is_leader() || self.share.favours_dives())))
    }

    fn dispute(&self, solution: &dyn Bounds, out: &mut Vec<Var>) {
        let Some(lp) = self.solver.as_ref().map(|solver| &solver.planes.lp) else { return };
        let columns = lp.live().iter().map(|&j| (self.model.columns[j as usize], lp.values()[j as usize]));
        let differs = |&(column, value): &(LpColumn, f64)| (column.lower(false, solution) as f64 - value).abs() > WHOLE;
        out.extend(columns.filter(differs).map(|(column, _)| column.var()));
    }

    fn hint(&mut self, domains: &Domains) -> Option<Atom> {
        if self.turn(domains) == Lead::LEADING {
            let Relaxation { model, solver: Some(solver), branching, .. } = self else { return None };
            let resumed = branching.resume(domains, domains.ub(model.objective));
            let decision = resumed.or_else(|| solver.branch(&model.columns, branching, domains));
            domains.charge(solver.planes.take_work() / WORK_PER_CHARGE);
            return decision.inspect(|&atom| branching.note(atom));
        }
        self.is_diving = self.has_hints() && self.share.favours_dives();
        self.solver.as_mut().filter(|_| self.is_diving)?.hint(&self.model.columns, domains)
    }
}
