//! Translates floats that are not all functions of integers. Each becomes an integer that holds its ordinal, and one
//! call of `float_system` stands for all their constraints.

use std::sync::Mutex;

use super::polarity::halve_reifications;
use crate::algorithms::interval::{Interval, sum_error};
use crate::model::{
    Comparison, Continuous, DeclaredFloats, FloatConstraint, Floats, Grades, IntSet, Kind, LIMIT, Model, Objective,
    Reification, Source, Tolerance, Value, ordinal,
};

/// How often the linear constraints are read for the bounds of integers that have none.
const BOUNDING_ROUNDS: usize = 5;

/// The terms of a comparison that always holds, and whether it is an equation.
fn required_row(constraint: &FloatConstraint) -> Option<(&[(f64, Value)], bool)> {
    match constraint {
        FloatConstraint::Linear { terms, comparison, control, .. } if *control == Value::bool(true) => {
            (*comparison != Comparison::Ne).then_some((terms, *comparison == Comparison::Eq))
        }
        _ => None,
    }
}

fn range_of(model: &Model, declared: &[(String, Interval)], number: Value) -> Interval {
    let end = |end: i64| if end.abs() > LIMIT { end as f64 * f64::INFINITY } else { end as f64 };
    match number.kind() {
        Kind::FloatVar(index) => declared[index as usize].1,
        Kind::Var(var) => Interval::new(end(model.domains[var.index()].min()), end(model.domains[var.index()].max())),
        _ => Interval::point(model.constant_number(number).unwrap_or_default()),
    }
}

/// Keeps an integer variable within a range that may be a hair too tight.
fn confine(model: &mut Model, x: Value, range: Interval) {
    let range = range.widened(sum_error(0, 1.0));
    let [low, high] =
        [range.low.ceil(), range.high.floor()].map(|end| (end as i64).clamp(-IntSet::INFINITY, IntSet::INFINITY));
    let domain = &mut model.domains[x.term().0.index()];
    if low <= LIMIT && high >= -LIMIT {
        *domain = domain.intersection(&IntSet::range(low, high));
    }
}

/// Presolve cannot read float constraints, and nothing is proved about an integer that it leaves without bounds.
fn bound_integers(model: &mut Model, DeclaredFloats { vars, constraints, .. }: &DeclaredFloats) {
    let mut vars = vars.clone();
    for _ in 0..if model.unbounded_names.is_empty() { 0 } else { BOUNDING_ROUNDS } {
        for (terms, is_equation) in constraints.iter().filter_map(required_row) {
            for sign in [1.0, -1.0].into_iter().take(1 + usize::from(is_equation)) {
                let least =
                    |&(weight, x): &(f64, Value)| Interval::point(sign * weight).product(range_of(model, &vars, x)).low;
                let lows: Vec<f64> = terms.iter().map(least).collect();
                let finite = || lows.iter().filter(|low| low.is_finite());
                let (sum, error) = (finite().sum::<f64>(), sum_error(lows.len(), finite().map(|low| low.abs()).sum()));
                let infinite = lows.len() - finite().count();
                for (&(weight, x), &low) in terms.iter().zip(&lows) {
                    if infinite != usize::from(!low.is_finite()) || weight == 0.0 {
                        continue;
                    }
                    let room = Interval::at_most(error - sum + if low.is_finite() { low } else { 0.0 });
                    let range = room.product(Interval::point(sign / weight));
                    match x.kind() {
                        Kind::Var(_) => confine(model, x, range),
                        Kind::FloatVar(index) if !vars[index as usize].1.intersection(range).is_empty() => {
                            vars[index as usize].1 = vars[index as usize].1.intersection(range)
                        }
                        _ => {}
                    }
                }
            }
        }
    }
}

/// The ends of `range` that are too great or too small for the ordinals of `x` to keep it within them, as constraints.
fn lost_bounds(x: Value, range: Interval) -> impl Iterator<Item = FloatConstraint> {
    let is_lost = |&(_, end): &(f64, f64)| {
        end.is_finite() && (ordinal::of(end) == ordinal::TOP || ordinal::value(ordinal::of(end)) > end)
    };
    [(1.0, range.high), (-1.0, -range.low)].into_iter().filter(is_lost).map(move |(sign, end)| {
        FloatConstraint::Linear {
            terms: vec![(sign, x), (-end, Value::int(1))],
            comparison: Comparison::Le,
            reification: Reification::None,
            control: Value::bool(true),
        }
    })
}

pub fn translate(model: &mut Model, mut declared: DeclaredFloats, tolerance: Tolerance) -> Result<(), String> {
    halve_reifications(model, &mut declared.constraints);
    bound_integers(model, &declared);
    let mut integers = vec![None; declared.vars.len()];
    for (terms, _) in declared.constraints.iter().filter_map(required_row).filter(|row| row.1) {
        if let &[(1.0, x), (-1.0, float)] = terms
            && let (Kind::Var(_), Kind::FloatVar(index)) = (x.kind(), float.kind())
        {
            integers[index as usize] = Some(x);
        }
    }
    let mut floats = Floats { first_added: model.domains.len() as u32, ..Floats::default() };
    for (index, (&(_, range), integer)) in declared.vars.iter().zip(integers).enumerate() {
        let (low, high) = (ordinal::of(range.low), ordinal::of(range.high));
        floats.vars.push(if let Some(x) = integer {
            confine(model, x, range);
            (Source::Fraction(x, 1.0), x)
        } else if range.is_bounded() && range.low <= range.high && range.high <= range.low.next_up() {
            (Source::Constant(range.low), Value::int(0))
        } else {
            declared.constraints.extend(lost_bounds(Kind::FloatVar(index as u32).into(), range));
            let x = model.new_int(if range.is_empty() { IntSet::EMPTY } else { IntSet::range(low, high) }).into();
            (Source::Ordinal(x), x)
        });
    }
    let mut grades = None;
    if let Objective::Minimize(objective) | Objective::Maximize(objective) = model.goal.objective
        && matches!(objective.kind(), Kind::Float(_) | Kind::FloatVar(_))
    {
        let scale =
            *grades.insert(Grades::new(objective, range_of(model, &declared.vars, objective).magnitude(), tolerance));
        let top = scale.of(ordinal::value(ordinal::TOP)) as i64 + 2;
        let grade = model.new_int(IntSet::range(-top, top)).into();
        if let Objective::Minimize(objective) | Objective::Maximize(objective) = &mut model.goal.objective {
            *objective = grade;
        }
    }
    let mut scope: Vec<Value> = floats.vars.iter().map(|var| var.1).collect();
    for constraint in &declared.constraints {
        scope.extend(constraint.numbers());
        if let FloatConstraint::Linear { control, .. } = constraint {
            scope.push(*control);
        }
    }
    if let (Objective::Minimize(grade) | Objective::Maximize(grade), Some(_)) = (model.goal.objective, grades) {
        scope.push(grade);
    }
    scope.retain(|value| matches!(value.kind(), Kind::Var(_)));
    scope.sort_unstable_by_key(|value| value.term().0);
    scope.dedup();
    model.post_float_system(&scope)?;
    floats.constraints = declared.constraints;
    floats.continuous = Some(Continuous { tolerance, grades, caveats: Mutex::default() });
    model.floats = floats.into();
    Ok(())
}
