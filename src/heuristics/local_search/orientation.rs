//! Chooses which constraint defines which variable, without a cycle.
//!
//! A constraint defines a variable once all its others are known. Whenever none can, one more variable becomes a
//! decision: first those that nothing could define, then those of the search annotation, then the rest.

use crate::model::definitions::{Arithmetic, Builtin, Extensional, Matching, Relation};
use crate::model::{Args, Constraint, Kind, Model, Predicate, Reification, Value, VarId};

pub enum Step {
    Decide(VarId),
    /// The constraint of this number gives the variable its value.
    Define(usize, VarId),
    /// All variables of the constraint are known, or it is an `inverse` that gives one array from the other.
    Check(usize),
}

/// The terms of a linear builtin, whose sum is compared with zero.
pub fn linear_terms(builtin: Builtin, args: &Args) -> Option<(Relation, Vec<(i64, Value)>)> {
    let values = args.values;
    match builtin {
        Builtin::Compare { relation, gap } => {
            Some((relation, vec![(1, values[0]), (-1, values[1]), (1, Value::int(gap))]))
        }
        Builtin::Plus => Some((Relation::Eq, vec![(1, values[0]), (1, values[1]), (-1, values[2])])),
        Builtin::Linear(relation) => {
            let terms = args.array(0).iter().zip(args.array(1)).map(|(weight, &x)| (weight.term().1, x));
            Some((relation, terms.chain([(-1, values[2])]).collect()))
        }
        _ => None,
    }
}

/// The argument that a function gives.
pub fn result_position(function: Arithmetic) -> usize {
    match function {
        Arithmetic::ArrayIntMinimum | Arithmetic::ArrayIntMaximum => 0,
        Arithmetic::IntAbs => 1,
        Arithmetic::Element2d => 3,
        _ => 2,
    }
}

/// Whether it is a global whose last argument is a function of the others.
pub fn has_total(predicate: Predicate) -> bool {
    matches!(
        predicate,
        Predicate::Matching(Matching::BinLoad | Matching::NetworkFlow)
            | Predicate::Extensional(Extensional::CostAutomaton)
    )
}

/// Whether it is a look-up with a constant result, whose index is then the place of that constant.
pub fn is_search(function: Arithmetic, args: &Args) -> bool {
    let has_variable_cells = || args.array(1).iter().any(|&cell| as_var(cell).is_some());
    function.is_element() && as_var(args.values[2]).is_none() && has_variable_cells()
}

fn as_var(value: Value) -> Option<VarId> {
    if let Kind::Var(var) = value.kind() { Some(var) } else { None }
}

/// The variables that a constraint could define.
fn results(model: &Model, constraint: &Constraint, is_branched: &[bool]) -> Vec<VarId> {
    let args = model.args(constraint);
    let result = match (constraint.reification, constraint.predicate) {
        (Reification::Full | Reification::Half, _) => args.values.last(),
        (_, Predicate::Arithmetic(function)) if is_search(function, &args) => args.values.first(),
        (_, Predicate::Arithmetic(function)) => args.values.get(result_position(function)),
        (_, predicate) => args.values.last().filter(|_| has_total(predicate)),
    };
    let Some((relation, terms)) =
        constraint.predicate.builtin.filter(|_| result.is_none()).and_then(|builtin| linear_terms(builtin, &args))
    else {
        return result.copied().and_then(as_var).into_iter().collect();
    };
    let is_negation = relation == Relation::Ne && matches!(constraint.predicate, Predicate::Logic(_));
    let terms: Vec<(i64, VarId)> = terms.into_iter().filter_map(|(weight, x)| Some((weight, as_var(x)?))).collect();
    let negative = terms.iter().filter(|term| term.0 < 0).count();
    let is_result = |&&(weight, var): &&(i64, VarId)| {
        let is_alone = (if weight < 0 { negative } else { terms.len() - negative }) == 1;
        let is_slack = !is_branched[var.index()] && model.domains[var.index()].len() > 2;
        (relation == Relation::Eq || is_negation) && weight.abs() == 1 && (is_alone || is_slack || terms.len() == 2)
    };
    terms.iter().filter(is_result).map(|term| term.1).collect()
}

struct Orientation<'a> {
    model: &'a Model,
    /// By variable: its constraints, once for each occurrence.
    occurrences: Vec<Vec<u32>>,
    /// By constraint: its occurrences of unknown variables, and the variables that it could define.
    unknowns: Vec<u32>,
    results: Vec<Vec<VarId>>,
    is_used: Vec<bool>,
    is_known: Vec<bool>,
    steps: Vec<Step>,
}

impl Orientation<'_> {
    fn decide(&mut self, var: VarId) {
        if !std::mem::replace(&mut self.is_known[var.index()], true) {
            self.steps.push(Step::Decide(var));
            let mut fresh = vec![var];
            while let Some(var) = fresh.pop() {
                for k in std::mem::take(&mut self.occurrences[var.index()]) {
                    self.unknowns[k as usize] -= 1;
                    self.examine(k as usize, &mut fresh);
                }
            }
        }
    }

    fn examine(&mut self, k: usize, fresh: &mut Vec<VarId>) {
        let (constraint, is_known) = (&self.model.constraints[k], &mut self.is_known);
        if self.is_used[k] {
            return;
        }
        if constraint.predicate == Matching::Inverse {
            let args = self.model.args(constraint);
            let arrays = [0, 2].map(|k| args.array(k).iter().copied().filter_map(as_var));
            if arrays.iter().any(|array| array.clone().all(|var| is_known[var.index()])) {
                fresh.extend(
                    arrays.into_iter().flatten().filter(|var| !std::mem::replace(&mut is_known[var.index()], true)),
                );
                self.is_used[k] = true;
                self.steps.push(Step::Check(k));
            }
        } else if self.unknowns[k] == 1
            && let Some(&var) = self.results[k].iter().find(|var| !is_known[var.index()])
        {
            (is_known[var.index()], self.is_used[k]) = (true, true);
            self.steps.push(Step::Define(k, var));
            fresh.push(var);
        }
    }
}

/// Each variable is decided or defined before it is read, and each constraint is used once.
pub fn orient(model: &Model) -> Vec<Step> {
    let (count, constraints) = (model.domains.len(), &model.constraints);
    let (mut branched, mut is_branched) = (Vec::new(), vec![false; count]);
    model.goal.branchings.iter().for_each(|step| step.visit_vars(&mut |value| branched.extend(as_var(value))));
    branched.iter().for_each(|var| is_branched[var.index()] = true);
    let mut orientation = Orientation {
        model,
        occurrences: vec![Vec::new(); count],
        unknowns: vec![0; constraints.len()],
        results: constraints.iter().map(|constraint| results(model, constraint, &is_branched)).collect(),
        is_used: vec![false; constraints.len()],
        is_known: vec![false; count],
        steps: Vec::new(),
    };
    let mut is_definable = vec![false; count];
    orientation.results.iter().flatten().for_each(|var| is_definable[var.index()] = true);
    for (k, constraint) in constraints.iter().enumerate() {
        for &argument in model.args(constraint).values {
            model.visit_vars(argument, &mut |var| {
                orientation.occurrences[var.index()].push(k as u32);
                orientation.unknowns[k] += 1;
                is_definable[var.index()] |= constraint.predicate == Matching::Inverse;
            });
        }
    }
    let is_given = |var: &VarId| !is_definable[var.index()] || model.domains[var.index()].single().is_some();
    model.var_ids().filter(is_given).chain(branched).chain(model.var_ids()).for_each(|var| orientation.decide(var));
    let Orientation { mut steps, is_used, .. } = orientation;
    steps.extend((0..constraints.len()).filter(|&k| !is_used[k]).map(Step::Check));
    steps
}
