//! The problem's clauses, linear constraints and `all_different`s, as rows for violation-guided local search.
//!
//! A Boolean that is a bound or a value of an integer is read from that integer. The other constraints are left to the
//! engine, which completes or repairs an assignment once these hold.

use std::collections::BTreeMap;

use crate::algorithms::feasibility_jump::{Domain, Reading, Search, Sense, Sum, Term};
use crate::engine::{Atom, Bounds, Int, Var};
use crate::model::definitions::{Matching, Relation};
use crate::model::{Args, IntSet, VarId};
use crate::presolve::{Linear, Lit};
use crate::search::Worker;

pub struct FeasibilityJump {
    search: Search,
    /// The variables in its rows, each with its domain if that has gaps.
    vars: Vec<(Var, Option<IntSet>)>,
    /// The objective, if only its definition reads it. It then stays at its upper bound, and its definition below that.
    pinned: Option<Var>,
    /// The count of root changes that the variables were last placed for.
    placed_for: Option<usize>,
}

/// A sum in the making.
struct Writer<'w, 'a> {
    worker: &'w Worker<'a>,
    terms: Vec<Term>,
    constant: i128,
    /// No partial sum is further from the constant than this.
    reach: i128,
}

impl<'w, 'a> Writer<'w, 'a> {
    fn new(worker: &'w Worker<'a>, constant: i128) -> Writer<'w, 'a> {
        Writer { worker, terms: Vec::new(), constant, reach: 0 }
    }

    fn push(&mut self, weight: i128, var: Var, reading: Reading) {
        let (engine, x) = (&self.worker.engine, Int::from(var));
        let magnitude = if reading == Reading::Value { engine.lb(x).abs().max(engine.ub(x).abs()) } else { 1 };
        self.reach = self.reach.saturating_add(weight.abs().saturating_mul(magnitude.into()));
        self.terms.push(Term { var: var.number(), reading, weight: weight as i64 });
    }

    fn add(&mut self, weight: i128, times: i64) {
        self.constant = self.constant.saturating_add(weight.saturating_mul(times.into()));
    }

    fn atom(&mut self, weight: i128, atom: Atom) {
        let engine = &self.worker.engine;
        if !engine.is_open(atom) {
            self.add(weight, engine.is_true(atom).into());
        } else if atom.var.is_negated() {
            self.add(weight, 1);
            self.atom(-weight, !atom);
        } else if let Some((var, value)) = engine.values().meaning(atom.var) {
            self.push(weight, var, Reading::Is(value));
        } else {
            self.push(weight, atom.var, Reading::AtLeast(atom.bound));
        }
    }

    fn variable(&mut self, weight: i128, var: VarId) {
        let Worker { problem, mapping, engine, .. } = self.worker;
        let view = problem.vars.view(var);
        self.add(weight, view.offset);
        let weight = weight * i128::from(view.sign);
        match mapping.root(view.var) {
            Ok(var) if engine.is_fixed(var.into()) => self.add(weight, engine.bound(var)),
            Ok(var) => self.push(weight, var, Reading::Value),
            Err(switch) => {
                let domain = problem.vars.domain(view.var);
                self.add(weight, domain.min());
                self.atom(weight * i128::from(domain.max() - domain.min()), switch);
            }
        }
    }

    /// `None` if the sum could overflow.
    fn finish(self) -> Option<Sum> {
        (self.reach.saturating_add(self.constant.saturating_abs()) < 1 << 60)
            .then_some((self.terms, self.constant as i64))
    }
}

/// The number of literals that hold, unless one always does.
fn excuses(worker: &Worker, literals: impl IntoIterator<Item = Lit>) -> Option<Sum> {
    let mut writer = Writer::new(worker, 0);
    for atom in literals.into_iter().map(|lit| worker.mapping.literal(worker.problem, lit)) {
        if worker.engine.is_true(atom) {
            return None;
        }
        writer.atom(1, atom);
    }
    writer.finish()
}

fn negated((terms, constant): &Sum, shift: i64) -> Sum {
    (terms.iter().map(|&term| Term { weight: -term.weight, ..term }).collect(), shift - constant)
}

impl FeasibilityJump {
    /// Call it at a root fixpoint.
    pub fn new(worker: &Worker) -> FeasibilityJump {
        let problem = worker.problem;
        let mut jump = FeasibilityJump {
            search: Search::new(worker.shared_vars),
            vars: Vec::new(),
            pinned: None,
            placed_for: None,
        };
        for excuses in problem.clauses.iter().filter_map(|clause| excuses(worker, clause.iter().copied())) {
            jump.search.add_row(&(Vec::new(), 1), Sense::AtMostZero, &excuses);
        }
        let mut room = worker.parameters().jump_value_terms;
        for call in problem.calls.iter().filter(|call| call.predicate == Matching::AllDifferent) {
            jump.add_all_different(worker, &problem.model.args(call), &mut room);
        }
        let objective = worker.plan.objective.map(|objective| objective.var);
        let is_objective =
            |var: VarId| worker.mapping.root(var).is_ok_and(|own| Some(own) == objective.map(Var::positive));
        let reads_objective = |linear: &&Linear| linear.terms.iter().any(|term| is_objective(term.1));
        problem.linears.iter().filter(|linear| !reads_objective(linear)).for_each(|own| jump.add_linear(worker, own));
        let readers: Vec<&Linear> = problem.linears.iter().filter(reads_objective).collect();
        jump.pinned = objective.filter(|var| readers.len() == 1 && !jump.search.is_used(var.number()));
        readers.into_iter().for_each(|linear| jump.add_linear(worker, linear));
        let roots = problem.vars.ids().filter(|&var| problem.vars.view(var).var == var);
        let gapped = roots.filter(|&root| !problem.vars.domain(root).is_range());
        let gapped: BTreeMap<Var, &IntSet> =
            gapped.filter_map(|root| Some((worker.mapping.root(root).ok()?, problem.vars.domain(root)))).collect();
        let used = (0..worker.shared_vars).filter(|&number| jump.search.is_used(number)).map(Var::from_number);
        jump.vars = used.map(|var| (var, gapped.get(&var).copied().cloned())).collect();
        jump
    }

    fn add_linear(&mut self, worker: &Worker, linear: &Linear) {
        let mut writer = Writer::new(worker, -linear.right);
        linear.terms.iter().for_each(|&(weight, var)| writer.variable(weight.into(), var));
        let Some(sum) = writer.finish() else { return };
        // The definition of a Boolean that is read from its integer says nothing.
        let condition = worker.mapping.literal(worker.problem, linear.condition).var;
        let owner = worker.engine.values().meaning(condition).map_or(condition, |(owner, _)| owner);
        if linear.equivalent && matches!(sum.0[..], [only] if only.var == owner.number()) {
            return;
        }
        let pinned = self.pinned.and_then(|var| Some((var, sum.0.iter().find(|term| term.var == var.number())?)));
        let (direct, converse) = match (linear.relation, pinned) {
            (Relation::Eq, Some((var, term))) if linear.condition == Lit::TRUE => {
                let sum = if (term.weight < 0) != var.is_negated() { sum } else { negated(&sum, 0) };
                return self.search.add_row(&sum, Sense::AtMostZero, &Sum::default());
            }
            (Relation::Le, _) => (Sense::AtMostZero, Sense::AtMostZero),
            (Relation::Eq, _) => (Sense::Zero, Sense::NotZero),
            (Relation::Ne, _) => (Sense::NotZero, Sense::Zero),
        };
        if let Some(excuses) = excuses(worker, [!linear.condition]) {
            self.search.add_row(&sum, direct, &excuses);
        }
        if let Some(excuses) = excuses(worker, [linear.condition]).filter(|_| linear.equivalent) {
            self.search.add_row(&negated(&sum, (linear.relation == Relation::Le).into()), converse, &excuses);
        }
    }

    /// A row for each value, unless that takes more than `room` terms.
    fn add_all_different(&mut self, worker: &Worker, args: &Args, room: &mut u64) {
        let (vars, engine) = (&worker.problem.vars, &worker.engine);
        let views: Vec<_> = args.array(0).iter().map(|&value| vars.view_of(value)).collect();
        let size = views.iter().fold(0u64, |size, view| size.saturating_add(vars.domain(view.var).len()));
        let Some(left) = room.checked_sub(size) else { return };
        *room = left;
        let mut rows: BTreeMap<i64, Writer> = BTreeMap::new();
        for view in views {
            let domain = vars.domain(view.var);
            for value in domain.iter() {
                let shown = i64::from(view.sign) * value + view.offset;
                let row = rows.entry(shown).or_insert_with(|| Writer::new(worker, -1));
                match worker.mapping.root(view.var) {
                    Ok(var) if engine.is_fixed(var.into()) => row.add(1, (engine.bound(var) == value).into()),
                    Ok(var) => row.push(1, var, Reading::Is(value)),
                    Err(switch) => row.atom(1, if value == domain.max() { switch } else { !switch }),
                }
            }
        }
        for sum in rows.into_values().filter_map(Writer::finish) {
            self.search.add_row(&sum, Sense::AtMostZero, &Sum::default());
        }
    }

    /// Narrows the domains to the root's. The saved phases are the first values.
    fn place(&mut self, worker: &Worker) {
        let engine = &worker.engine;
        let now = engine.domains().root_changes(0).0;
        let before = self.placed_for.replace(now);
        for (var, gapped) in self.vars.iter().filter(|_| before != Some(now)) {
            let (x, number) = (Int::from(*var), var.number());
            let (lb, ub) = (engine.lb(x), engine.ub(x));
            let is_listed = (2..worker.parameters().jump_listed_values).contains(&(ub - lb));
            let domain = match self.pinned.filter(|pinned| pinned.number() == number) {
                Some(pinned) if pinned.is_negated() => Domain::Range(lb, lb),
                Some(_) => Domain::Range(ub, ub),
                None if is_listed => {
                    let values = engine.values().remaining(engine.domains(), x);
                    let is_kept = |&value: &i64| value == lb || gapped.as_ref().is_none_or(|own| own.contains(value));
                    self.search.work += (ub - lb) as usize;
                    Domain::List(values.filter(is_kept).collect())
                }
                None => Domain::Range(lb, ub),
            };
            let value = if before.is_some() { self.search.value(number) } else { engine.order.phase(*var) };
            self.search.place(number, domain, value);
        }
    }

    /// Searches from a root fixpoint until the engine's work reaches `until_work`, or until all rows hold. Then it returns
    /// the atoms of its assignment.
    pub fn run(&mut self, worker: &mut Worker, until_work: u64) -> Option<Vec<Atom>> {
        self.place(worker);
        let budget = until_work.saturating_sub(worker.engine.work()) as usize;
        let is_solved = self.search.run(self.search.work + budget, worker.parameters(), &mut worker.rng);
        worker.engine.charge(std::mem::take(&mut self.search.work));
        let moving = self.vars.iter().map(|own| own.0).filter(|&var| Some(var) != self.pinned.map(Var::positive));
        is_solved.then(|| {
            let mut atoms = Vec::new();
            moving.for_each(|var| {
                worker.engine.values().push_value(var.into(), self.search.value(var.number()), &mut atoms)
            });
            atoms
        })
    }

    /// Has the next run start from the saved phases again.
    pub fn restart(&mut self) {
        self.placed_for = None;
    }
}
