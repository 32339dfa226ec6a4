//! Keeps the linear program of a float system solved during search. It refutes nodes, bounds the cost, fixes integers
//! by their reduced costs, gives hints, and completes solutions.

use super::branching::Branching;
use super::completion::{Completer, Verdict};
use super::program::{Bound, Program, WORK_PER_CHARGE};
use super::real::Real;
use super::system::System;
use super::witness::Leaf;
use crate::algorithms::lp::Status;
use crate::engine::{Atom, Bounds, Completion, Context, Domains, Outcome, Priority, Propagator, Subscriptions};
use crate::lowering::Builder;
use crate::lowering::structure::Lead;

struct FloatRelaxation {
    system: System,
    /// Made at the first fixpoint of the root, whose bounds it needs.
    program: Option<Program>,
    /// How many integers were open when it was made.
    opened_with: usize,
    status: Status,
    /// The limit on the cost when conclusions were last drawn from the present point.
    concluded: Option<f64>,
    /// What `complete` found, for the next run to report.
    nogood: Option<Vec<Atom>>,
    /// The solves since one last gave an inference, and the runs still to be skipped for that.
    fruitless: u32,
    pause: u32,
    lead: Option<Lead>,
    branching: Branching,
    completer: Completer,
}

pub fn post(builder: &mut Builder, system: System) {
    let has_integers = system.columns.iter().any(|x| matches!(x, Real::Integer(_)));
    let leads = has_integers && system.cost.is_some() && builder.structure.lead.is_none();
    let lead = leads.then(|| Lead {
        turn: builder.new_trailed_int(0),
        is_opening: builder.new_trailed_int(0),
        is_on_probation: false,
    });
    builder.structure.lead = builder.structure.lead.or(lead);
    builder.structure.objective_is_bounded |= system.continuous().grades.is_some();
    let completer = Completer::new(builder.rng.fork());
    builder.engine.add_completer(Box::new(FloatRelaxation {
        system,
        program: None,
        opened_with: 0,
        status: Status::Unfinished,
        concluded: None,
        nogood: None,
        fruitless: 0,
        pause: 0,
        lead,
        branching: Branching::default(),
        completer,
    }));
}

/// Draws what follows from a bound on the cost that does not refute the node.
fn tighten(system: &System, program: &Program, bound: &Bound, context: &mut Context) -> Outcome {
    let Some(cost) = system.cost.filter(|_| bound.proof.with_cost && bound.value.is_finite()) else { return Ok(()) };
    let mut atoms = Vec::new();
    let gap = cost.real.range(context).high - bound.value;
    // A little of the gap is given up, so that the reason can do without the bounds that hardly matter.
    let slack = if gap.is_finite() { 1e-3 * gap } else { 0.0 };
    if context.domains().level() == 0 || !cost.real.is_float() {
        atoms.push(cost.real.beyond(bound.value - if context.domains().level() == 0 { 0.0 } else { slack }, false));
    }
    for term in bound.proof.terms.iter().filter(|term| gap.is_finite() && !term.weight.contains(0.0)) {
        let x = system.columns[term.column];
        let (x, rate) = if term.weight.low > 0.0 { (x, term.weight.low) } else { (-x, -term.weight.high) };
        if !x.is_float() {
            atoms.push(!x.beyond(x.low(context) + ((gap + 2.0 * slack) / rate).floor(), true));
        }
    }
    atoms.retain(|&atom| !context.is_true(atom));
    if atoms.is_empty() {
        return Ok(());
    }
    let mut reason = program.reason(system, context.domains(), bound, slack);
    reason.push((-cost.real).low_atom(context));
    let reason = context.share_reason(&reason);
    atoms.into_iter().try_for_each(|atom| context.infer_shared(atom, reason))
}

impl FloatRelaxation {
    fn limit(&self, bounds: &impl Bounds) -> f64 {
        self.system.cost.map_or(f64::INFINITY, |cost| cost.real.range(bounds).high)
    }

    /// Brings the program to the present node.
    fn solve(&mut self, domains: &Domains) {
        let limit = self.limit(domains);
        let Some(program) = &mut self.program else { return };
        if !program.follow(&self.system, domains) || self.status != Status::Optimal {
            // The cutoff leaves room for the rounding of the proof.
            self.status = program.solve(limit + 1e-7 * limit.abs());
            self.concluded = None;
            let cost = if self.status == Status::Infeasible { limit } else { program.lp.objective() };
            self.branching.observe(domains.level(), cost);
        }
    }

    /// Makes the program and cuts it, at first and whenever the root has lost a good share of its open integers.
    fn open(&mut self, root: &Domains) {
        let open = self.system.columns.iter().filter(|x| !x.is_float() && !root.is_fixed(x.int())).count();
        if self.program.is_some() && open as f64 >= root.parameters().float_reopening_share * self.opened_with as f64 {
            return;
        }
        let program = Program::global(&self.system, root, self.program.take());
        (self.program, self.status, self.opened_with) = (Some(program), Status::Unfinished, open);
        self.solve(root);
        if let Some(program) =
            self.program.as_mut().filter(|_| self.status == Status::Optimal && self.system.cost.is_some())
        {
            self.status = program.cut(&self.system, root);
        }
    }

    /// Ends the search if a row of the program, or a cut, rules out the debug solution.
    fn audit(&self, context: &Context) {
        let Some((solution, program)) = context.debug_solution().zip(self.program.as_ref()) else { return };
        let point: Vec<f64> = self.system.columns.iter().map(|x| x.low(solution)).collect();
        for row in &program.lp.rows {
            let activity = row.activity(&point);
            if (row.sides.nearest(activity) - activity).abs() > row.error + 1e-7 * row.unit(&program.lp.units) {
                solution.refute("a row or a cut of the floats' linear program");
            }
        }
    }

    fn charge(&mut self, domains: &Domains) {
        domains.charge(self.program.as_mut().map_or(0, |program| program.lp.take_work()) / WORK_PER_CHARGE);
    }

    fn conclude(&mut self, context: &mut Context) -> Outcome {
        let limit = self.limit(context);
        let Some(program) = self.program.as_mut().filter(|_| self.concluded.replace(limit) != Some(limit)) else {
            return Ok(());
        };
        if self.system.cost.is_none() && self.status != Status::Infeasible {
            return Ok(());
        }
        let bound = program.bound(&self.system, context.domains());
        match program.nogood(&self.system, context.domains(), &bound) {
            Some(nogood) => {
                self.concluded = None;
                context.fail(&nogood)
            }
            None => tighten(&self.system, program, &bound, context),
        }
    }
}

impl Propagator for FloatRelaxation {
    fn name(&self) -> &'static str {
        "float relaxation"
    }

    fn priority(&self) -> Priority {
        Priority::Relaxation
    }

    fn subscribe(&self, subscriptions: &mut Subscriptions) {
        let followed = self.system.columns.iter().filter(|x| self.system.is_split_by_search || !x.is_float());
        followed.for_each(|x| x.subscribe(subscriptions));
        self.system.cost.iter().for_each(|cost| subscriptions.upper_bound(cost.real.int()));
    }

    fn propagate(&mut self, context: &mut Context) -> Outcome {
        if let Some(nogood) = self.nogood.take() {
            return context.fail(&nogood);
        }
        let (domains, events) = (context.domains(), context.domains().trail().len());
        if domains.level() == 0 {
            self.open(domains);
            self.audit(context);
        } else if self.pause > 0 {
            self.pause -= 1;
            return Ok(());
        }
        self.solve(domains);
        let outcome = self.conclude(context);
        self.charge(context.domains());
        let is_fruitful = outcome.is_err() || context.domains().trail().len() > events;
        self.fruitless = if is_fruitful { 0 } else { self.fruitless.saturating_add(1) };
        self.pause = self.fruitless / context.parameters().float_fruitless_solves;
        outcome
    }

    fn has_hints(&self) -> bool {
        true
    }

    fn hint(&mut self, domains: &Domains) -> Option<Atom> {
        self.pause = 0;
        self.solve(domains);
        let leads = self.lead.is_some_and(|lead| domains.get(lead.turn) == Lead::LEADING);
        let program = self.program.as_mut().filter(|_| self.status == Status::Optimal);
        let decision = program.and_then(|program| self.branching.decision(&self.system, program, domains, leads));
        self.charge(domains);
        decision
    }

    fn complete(&mut self, domains: &Domains) -> Completion {
        let mut verdict = None;
        // With an objective, the best values for these integers are wanted, wherever the floats were led.
        self.program.iter_mut().for_each(|program| program.follows_floats = self.system.cost.is_none());
        if self.system.functions.is_empty() {
            self.solve(domains);
            if let Some(program) = &mut self.program {
                let bound = program.bound(&self.system, domains);
                verdict = program.nogood(&self.system, domains, &bound).map(Verdict::Nogood);
                if verdict.is_none() {
                    self.status = program.lp.polish(program.pivot_limit());
                }
            }
            self.charge(domains);
        }
        self.program.iter_mut().for_each(|program| program.follows_floats = self.system.is_split_by_search);
        self.concluded = None;
        let relaxed =
            self.program.as_ref().filter(|_| self.system.functions.is_empty() && self.status == Status::Optimal);
        match verdict.unwrap_or_else(|| self.completer.complete(&Leaf::new(&self.system, domains), relaxed)) {
            Verdict::Proceed(completion) => completion,
            Verdict::Nogood(nogood) => {
                self.nogood = Some(nogood);
                Completion::Refuted
            }
        }
    }
}
