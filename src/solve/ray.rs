//! Proves an objective unbounded, by a solution and an integer ray from it along which the objective improves.
//!
//! Only integers declared without any bound move. Each constraint keeps the case that it is in at the solution, which
//! is a homogeneous linear condition on their steps. Those conditions form a model, and any solution of it is a ray.

use std::cmp::Ordering;
use std::ops::ControlFlow;
use std::sync::Arc;

use hashbrown::HashMap;

use super::threads::run_workers;
use crate::model::definitions::{Arithmetic, Builtin, Matching, Relation, Scheduling};
use crate::model::{Constraint, IntSet, Model, Objective, Predicate, Reification, Value, VarId};
use crate::parameters::Parameters;
use crate::presolve::Problem;
use crate::search::{Failure, Options, SharedState};

struct Ray<'a> {
    model: &'a Model,
    solution: &'a [i64],
    /// The model of the steps, and its variable for each integer that may move.
    conditions: Model,
    steps: HashMap<VarId, Value>,
    longest: i64,
}

impl Ray<'_> {
    fn value(&self, x: Value) -> i64 {
        self.solution[x.term().0.index()] + x.term().1
    }

    fn step(&self, x: Value) -> Value {
        self.steps.get(&x.term().0).copied().unwrap_or(Value::int(0))
    }

    fn new_step(&mut self) -> Value {
        self.conditions.new_int(IntSet::range(-self.longest, self.longest)).into()
    }

    /// Posts `int_lin_le` or `int_lin_eq` on steps.
    fn post(&mut self, name: &str, terms: &[(i64, Value)], right: i64) -> Result<(), String> {
        let (weights, steps): (Vec<Value>, Vec<Value>) =
            terms.iter().map(|&(weight, x)| (Value::int(weight), x)).unzip();
        let arguments = [self.conditions.add_array(&weights)?, self.conditions.add_array(&steps)?, Value::int(right)];
        self.conditions.post(name, &arguments, None)
    }

    /// The sum moves only towards `side`: not at all if that is `Equal`.
    fn steer(&mut self, terms: &[(i64, Value)], side: Ordering) -> Result<(), String> {
        let sign = if side.is_gt() { -1 } else { 1 };
        let terms: Vec<(i64, Value)> = terms.iter().map(|&(weight, x)| (sign * weight, self.step(x))).collect();
        self.post(if side.is_eq() { "int_lin_eq" } else { "int_lin_le" }, &terms, 0)
    }

    fn follow(&mut self, a: Value, b: Value) -> Result<(), String> {
        self.steer(&[(1, a), (-1, b)], Ordering::Equal)
    }

    /// `x` does not change its sign, which is returned.
    fn keep_sign(&mut self, x: Value) -> Result<i64, String> {
        let sign = if self.value(x) < 0 { -1 } else { 1 };
        self.steer(&[(sign, x)], Ordering::Greater).map(|()| sign)
    }

    fn moving_in(&self, values: &[Value]) -> Vec<Value> {
        let mut moving = Vec::new();
        for &value in values {
            self.model
                .visit_vars(value, &mut |var| moving.extend(self.steps.contains_key(&var).then(|| Value::from(var))));
        }
        moving
    }

    fn hold_still(&mut self, values: &[Value]) -> Result<(), String> {
        self.moving_in(values).into_iter().try_for_each(|x| self.steer(&[(1, x)], Ordering::Equal))
    }

    /// `sum relation 0` keeps its truth.
    fn keep_truth(&mut self, terms: &[(i64, Value)], relation: Relation) -> Result<(), String> {
        let sum = terms
            .iter()
            .try_fold(0i128, |sum, &(weight, x)| sum.checked_add(i128::from(weight) * i128::from(self.value(x))));
        let side = sum.ok_or("a sum overflows")?.cmp(&0);
        self.steer(terms, if relation == Relation::Le && side.is_eq() { Ordering::Less } else { side })
    }

    fn keep_extremum(&mut self, result: Value, operands: &[Value], side: Ordering) -> Result<(), String> {
        let leader =
            operands.iter().find(|&&x| self.value(x) == self.value(result)).ok_or("no operand is the result")?;
        self.follow(result, *leader)?;
        operands.iter().try_for_each(|&x| self.steer(&[(1, result), (-1, x)], side))
    }

    fn keep(&mut self, constraint: &Constraint) -> Result<(), String> {
        let args = self.model.args(constraint);
        let values = args.values;
        let is_waived = constraint.reification == Reification::Half && self.value(values[values.len() - 1]) == 0;
        if is_waived || self.moving_in(values).is_empty() {
            return Ok(());
        }
        match (constraint.predicate.builtin, constraint.predicate) {
            (Some(Builtin::Compare { relation, gap }), _) => {
                self.keep_truth(&[(1, values[0]), (-1, values[1]), (1, Value::int(gap))], relation)
            }
            (Some(Builtin::Plus), _) => {
                self.keep_truth(&[(1, values[0]), (1, values[1]), (-1, values[2])], Relation::Eq)
            }
            (Some(Builtin::Linear(relation)), _) => {
                let terms = args.array(0).iter().zip(args.array(1)).map(|(weight, &x)| (weight.term().1, x));
                self.keep_truth(&terms.chain([(-1, values[2])]).collect::<Vec<_>>(), relation)
            }
            _ if constraint.reification != Reification::None => self.hold_still(values),
            (_, Predicate::Arithmetic(Arithmetic::IntTimes)) => {
                let (x, still) = if self.moving_in(&values[..1]).is_empty() {
                    (values[1], values[0])
                } else {
                    (values[0], values[1])
                };
                self.hold_still(&[still])?;
                self.steer(&[(self.value(still), x), (-1, values[2])], Ordering::Equal)
            }
            (_, predicate @ Predicate::Arithmetic(Arithmetic::IntDiv | Arithmetic::IntMod)) => {
                self.hold_still(&values[1..if predicate == Arithmetic::IntDiv { 2 } else { 3 }])?;
                self.keep_sign(values[0])?;
                let quotient = if predicate == Arithmetic::IntDiv { self.step(values[2]) } else { self.new_step() };
                self.post("int_lin_eq", &[(self.value(values[1]), quotient), (-1, self.step(values[0]))], 0)
            }
            (_, Predicate::Arithmetic(Arithmetic::IntAbs)) => {
                let sign = self.keep_sign(values[0])?;
                self.steer(&[(sign, values[0]), (-1, values[1])], Ordering::Equal)
            }
            (_, Predicate::Arithmetic(Arithmetic::IntMax)) => {
                self.keep_extremum(values[2], &values[..2], Ordering::Greater)
            }
            (_, Predicate::Arithmetic(Arithmetic::IntMin)) => {
                self.keep_extremum(values[2], &values[..2], Ordering::Less)
            }
            (_, Predicate::Arithmetic(Arithmetic::ArrayIntMaximum)) => {
                self.keep_extremum(values[0], args.array(1), Ordering::Greater)
            }
            (_, Predicate::Arithmetic(Arithmetic::ArrayIntMinimum)) => {
                self.keep_extremum(values[0], args.array(1), Ordering::Less)
            }
            (_, Predicate::Arithmetic(Arithmetic::ArrayVarIntElement | Arithmetic::ArrayVarIntElementNonshifted)) => {
                self.hold_still(&values[..1])?;
                self.follow(values[2], args.array(1)[self.value(values[0]) as usize - 1])
            }
            (_, Predicate::Matching(Matching::AllDifferent)) => {
                let mut xs = args.array(0).to_vec();
                xs.sort_by_key(|&x| self.value(x));
                xs.windows(2).try_for_each(|pair| self.steer(&[(1, pair[0]), (-1, pair[1])], Ordering::Less))
            }
            (_, Predicate::Scheduling(Scheduling::Disjunctive | Scheduling::Cumulative)) => {
                self.hold_still(&values[1..])?;
                args.array(0).windows(2).try_for_each(|pair| self.follow(pair[0], pair[1]))
            }
            _ => self.hold_still(values),
        }
    }
}

/// Whether a short search finds such a ray. A float's rounding error grows along a ray, so a model with one has none.
pub fn has_improving_ray(
    model: &Model,
    solution: &[i64],
    parameters: &Arc<Parameters>,
    shared: &SharedState,
) -> Result<bool, Failure> {
    let (sign, objective) = match model.goal.objective {
        Objective::Minimize(x) if model.floats.vars.is_empty() => (1, x),
        Objective::Maximize(x) if model.floats.vars.is_empty() => (-1, x),
        _ => return Ok(false),
    };
    let mut ray =
        Ray { model, solution, conditions: Model::default(), steps: HashMap::new(), longest: parameters.ray_step };
    for &var in model.without_domain.iter().filter(|var| model.domains[var.index()] == IntSet::ALL) {
        let step = ray.new_step();
        ray.steps.insert(var, step);
    }
    let posted = model.constraints.iter().try_for_each(|constraint| ray.keep(constraint));
    let posted = posted.and_then(|()| ray.post("int_lin_le", &[(sign, ray.step(objective))], -1));
    let (Ok(()), Ok(problem)) = (posted, Problem::new(&ray.conditions, parameters, true)) else { return Ok(false) };
    let side = shared.for_side_search(|_, _| ControlFlow::Break(()));
    let options =
        Options { free: true, parameters: parameters.clone(), work_limit: parameters.ray_work, ..Options::default() };
    match run_workers(&problem, &options, &side) {
        Err(fault @ Failure::Internal(_)) => Err(fault),
        _ => Ok(side.progress().solutions > 0),
    }
}
