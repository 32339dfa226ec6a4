//! Floats in terms of integers: how they are computed in `f64`, and the check of a solution.

use std::collections::BTreeSet;
use std::sync::atomic::AtomicBool;

use super::continuous::Continuous;
use super::float_constraint::{Comparison, FloatConstraint, Function, TIE};
use super::ordinal;
use super::value::{Kind, Reification, Value};

/// The relative tolerance for the check of floats that are functions of integers.
const CHECK_TOLERANCE: f64 = 1e-11;
/// A rounded objective keeps this many significant bits, which make nine digits.
pub const OBJECTIVE_BITS: u32 = 31;

impl Comparison {
    fn holds(self, sum: f64) -> bool {
        match self {
            Comparison::Le => sum <= 0.0,
            Comparison::Lt => sum < 0.0,
            Comparison::Eq => sum == 0.0,
            Comparison::Ne => sum.abs() > 0.0,
        }
    }
}

/// Where a float's value comes from.
#[derive(Clone, Copy, Debug)]
pub enum Source {
    Constant(f64),
    /// Exactly this integer over this denominator.
    Fraction(Value, f64),
    /// An index into `Floats::steps`.
    Step(u32),
    /// A continuous float, with this integer for its ordinal.
    Ordinal(Value),
}

/// A float that is no exact fraction. It reads only earlier steps.
#[derive(Clone, Debug)]
pub enum Step {
    Sum(Vec<(f64, Source)>),
    Apply(Function, Vec<Source>),
}

/// How an integer is read off a float.
#[derive(Clone, Copy, Debug)]
pub enum Reading {
    /// 1 if it compares so with zero, or else 0.
    Sign(Comparison),
    /// The float times `scale`, to `OBJECTIVE_BITS`; only zero reads as zero. The constraint's
    /// estimate is within `error` of that product.
    Rounded { scale: f64, error: f64 },
    /// A number that tells it from other floats.
    Identity,
}

/// What a `float_reading` constraint means.
#[derive(Clone, Debug)]
pub struct Gauge {
    pub source: Source,
    pub reading: Reading,
    /// The steps behind `source`, in order.
    pub steps: Vec<u32>,
}

/// A value, and the magnitude of the terms that went into it, to which its rounding error is relative.
#[derive(Clone, Copy)]
struct Computed {
    value: f64,
    size: f64,
}

impl Computed {
    fn plain(value: f64) -> Computed {
        Computed { value, size: value.abs() }
    }

    fn sum(terms: impl Iterator<Item = (f64, Computed)>) -> Computed {
        terms.fold(Computed::plain(0.0), |sum, (weight, term)| Computed {
            value: sum.value + weight * term.value,
            size: sum.size + weight.abs() * term.size,
        })
    }

    fn apply(function: Function, count: usize, operand: impl Fn(usize) -> Computed) -> Computed {
        let (a, b) = (operand(0), operand(1.min(count - 1)));
        let by_value = |a: &Computed, b: &Computed| a.value.total_cmp(&b.value);
        match function {
            Function::Times => {
                Computed { value: a.value * b.value, size: (a.size * b.value.abs()).max(b.size * a.value.abs()) }
            }
            Function::Divide => {
                let value = a.value / b.value;
                Computed { value, size: a.size.max(value.abs() * b.size) / b.value.abs() }
            }
            Function::Abs => Computed { value: a.value.abs(), ..a },
            Function::Minimum => (0..count).map(operand).min_by(by_value).unwrap_or(a),
            Function::Maximum => (0..count).map(operand).max_by(by_value).unwrap_or(a),
            Function::Element if (1.0..count as f64).contains(&a.value) => operand(a.value as usize),
            Function::Element | Function::Power | Function::Unary(_) => {
                Computed::plain(function.at(count, |k| operand(k).value))
            }
        }
    }

    fn snapped(self, tolerance: f64) -> f64 {
        if self.value.is_finite() && self.value.abs() <= tolerance * self.size { 0.0 } else { self.value }
    }
}

/// `value` to `OBJECTIVE_BITS` significant bits. It never falls as `value` rises.
pub fn to_objective_bits(value: i64) -> i64 {
    let dropped = (64 - value.unsigned_abs().leading_zeros()).saturating_sub(OBJECTIVE_BITS);
    value.signum() * ((value.abs() + (1 << dropped >> 1)) >> dropped << dropped)
}

#[derive(Debug, Default)]
pub struct Floats {
    /// For each float variable, its source and an integer that is different for different values.
    pub vars: Vec<(Source, Value)>,
    pub steps: Vec<Step>,
    pub gauges: Vec<Gauge>,
    /// The translation of floats added the variables from this one on, each a function of earlier ones or an ordinal.
    pub first_added: u32,
    /// Kept for the check. The solver sees their translation.
    pub constraints: Vec<FloatConstraint>,
    /// Set once the tolerance for ties has ruled out what plain `f64` would have let through.
    pub is_in_doubt: AtomicBool,
    /// Present unless all floats are functions of integers.
    pub continuous: Option<Continuous>,
}

/// The values of some steps, under one assignment of the integers behind them.
pub struct Evaluation<'a, F> {
    constants: &'a [f64],
    floats: &'a Floats,
    integer: F,
    /// By ascending step.
    values: Vec<(u32, Computed)>,
}

impl Floats {
    /// How many integers stand for continuous floats, or for the grade of the objective.
    pub fn ordinal_count(&self) -> usize {
        let grades = self.continuous.as_ref().and_then(|continuous| continuous.grades);
        self.vars.iter().filter(|var| matches!(var.0, Source::Ordinal(_))).count() + usize::from(grades.is_some())
    }

    /// The steps that `source` rests on, in order, and the integer variables that they read.
    pub fn support(&self, source: Source) -> (Vec<u32>, Vec<Value>) {
        let (mut steps, mut inputs, mut pending) = (BTreeSet::new(), BTreeSet::new(), vec![source]);
        while let Some(source) = pending.pop() {
            match source {
                Source::Fraction(numerator, _) if matches!(numerator.kind(), Kind::Var(_)) => {
                    inputs.insert(numerator.term().0);
                }
                Source::Step(step) if steps.insert(step) => match &self.steps[step as usize] {
                    Step::Sum(terms) => pending.extend(terms.iter().map(|term| term.1)),
                    Step::Apply(_, operands) => pending.extend(operands),
                },
                _ => {}
            }
        }
        (steps.into_iter().collect(), inputs.into_iter().map(Value::from).collect())
    }

    /// Computes `steps`. `integer` gives the value of an integer variable.
    pub fn evaluate<'a, F: Fn(Value) -> i64>(
        &'a self,
        steps: impl Iterator<Item = u32>,
        constants: &'a [f64],
        integer: F,
    ) -> Evaluation<'a, F> {
        let mut known = Evaluation { constants, floats: self, integer, values: Vec::new() };
        for step in steps {
            let value = match &self.steps[step as usize] {
                Step::Sum(terms) => Computed::sum(terms.iter().map(|&(weight, term)| (weight, known.source(term)))),
                Step::Apply(function, operands) => {
                    Computed::apply(*function, operands.len(), |k| known.source(operands[k]))
                }
            };
            known.values.push((step, value));
        }
        known
    }

    /// What a gauge reads, and what it would without the tolerance for ties. Nothing, if its float is undefined.
    pub fn read(&self, gauge: usize, integer: impl Fn(Value) -> i64) -> Option<[i64; 2]> {
        let Gauge { source, reading, steps } = &self.gauges[gauge];
        let float = self.evaluate(steps.iter().copied(), &[], integer).source(*source);
        let read = |value: f64| match *reading {
            Reading::Sign(comparison) => comparison.holds(value).into(),
            _ if value == 0.0 => 0,
            Reading::Rounded { scale, .. } => {
                value.signum() as i64 * to_objective_bits((value.abs() * scale).round().clamp(1.0, 2e18) as i64)
            }
            Reading::Identity => value.signum() as i64 * ((value.abs().to_bits() + (1 << 9)) >> 10) as i64,
        };
        float.value.is_finite().then(|| [float.snapped(TIE), float.value].map(read))
    }
}

impl<F: Fn(Value) -> i64> Evaluation<'_, F> {
    fn source(&self, source: Source) -> Computed {
        match source {
            Source::Constant(value) => Computed::plain(value),
            Source::Fraction(numerator, denominator) => {
                let is_var = matches!(numerator.kind(), Kind::Var(_));
                let numerator = if is_var { (self.integer)(numerator) } else { numerator.term().1 };
                Computed::plain(numerator as f64 / denominator)
            }
            Source::Ordinal(x) => Computed::plain(ordinal::value((self.integer)(x))),
            Source::Step(step) => self.values[self.values.partition_point(|known| known.0 < step)].1,
        }
    }

    fn number(&self, number: Value) -> Computed {
        self.source(match number.kind() {
            Kind::Float(index) => Source::Constant(self.constants[index as usize]),
            Kind::FloatVar(index) => self.floats.vars[index as usize].0,
            _ => Source::Fraction(number, 1.0),
        })
    }

    /// The value of a float or an integer.
    pub fn value(&self, number: Value) -> f64 {
        self.number(number).snapped(TIE)
    }

    /// The place of a constraint that does not hold within the tolerance.
    pub fn first_violated(&self) -> Option<usize> {
        self.floats.constraints.iter().position(|constraint| match &self.floats.continuous {
            Some(continuous) => !continuous.tolerance.accepts(constraint, &|number| self.value(number)),
            None => !self.holds(constraint),
        })
    }

    fn holds(&self, constraint: &FloatConstraint) -> bool {
        match constraint {
            FloatConstraint::Linear { terms, comparison, reification, control } => {
                let sum = Computed::sum(terms.iter().map(|&(weight, number)| (weight, self.number(number))));
                let is_true = self.value(*control) > 0.0;
                sum.snapped(CHECK_TOLERANCE) == 0.0
                    || comparison.holds(sum.value) == is_true
                    || (!is_true && *reification == Reification::Half)
            }
            FloatConstraint::Function { function, operands, result } => {
                let computed = Computed::apply(*function, operands.len(), |k| self.number(operands[k]));
                Computed::sum([(1.0, computed), (-1.0, self.number(*result))].into_iter()).snapped(CHECK_TOLERANCE)
                    == 0.0
            }
        }
    }
}
