//! Float variables, each a function of integers, and the float constraints as the model gave them.

use super::{Kind, Model, Reification, Value};

/// `numerator / denominator`, which is within `error` of the real value.
#[derive(Clone, Copy, Debug)]
pub struct Fraction {
    pub numerator: Value,
    pub denominator: i64,
    pub error: f64,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Comparison {
    Le,
    Lt,
    Eq,
    Ne,
}

#[derive(Clone, Copy, Debug)]
pub enum Function {
    Times,
    Divide,
    Abs,
    Minimum,
    Maximum,
    /// The first operand is an integer that picks one of the others, counting from 1.
    Element,
    Power,
    Unary(fn(f64) -> f64),
}

/// Operands may be floats or integers.
#[derive(Clone, Debug)]
pub enum FloatConstraint {
    Linear { terms: Vec<(f64, Value)>, comparison: Comparison, reification: Reification, control: Value },
    Function { function: Function, operands: Vec<Value>, result: Value },
}

/// The relative error allowed for the check's own floating-point arithmetic.
const SLOP: f64 = 1e-9;

impl Model {
    pub fn float_value(&self, number: Value, assignment: &[i64]) -> f64 {
        match number.kind() {
            Kind::Float(index) => self.floats[index as usize],
            Kind::FloatVar(index) => {
                let fraction = self.float_vars[index as usize];
                self.float_value(fraction.numerator, assignment) / fraction.denominator as f64
            }
            _ => (assignment[number.term().0.index()] + number.term().1) as f64,
        }
    }

    /// The least and greatest reals that `number` may stand for.
    fn float_interval(&self, number: Value, assignment: &[i64]) -> [f64; 2] {
        let value = self.float_value(number, assignment);
        let error = if let Kind::FloatVar(index) = number.kind() { self.float_vars[index as usize].error } else { 0.0 };
        [-1.0, 1.0].map(|side| value + side * (2.0 * error + SLOP * value.abs().max(1.0)))
    }

    /// Whether the constraint holds to within the stated precision.
    pub(super) fn float_holds(&self, constraint: &FloatConstraint, assignment: &[i64]) -> bool {
        let interval = |number: Value| self.float_interval(number, assignment);
        match constraint {
            FloatConstraint::Linear { terms, comparison, reification, control } => {
                let (mut low, mut high) = (0.0, 0.0);
                for &(weight, number) in terms {
                    let [a, b] = interval(number).map(|end| weight * end);
                    let slop = SLOP * (1.0 + self.float_value(number, assignment).abs());
                    (low, high) = (low + a.min(b) - slop, high + a.max(b) + slop);
                }
                let may_be_zero = low <= 0.0 && 0.0 <= high;
                let (may_hold, may_fail) = match comparison {
                    Comparison::Le | Comparison::Lt => (low <= 0.0, high >= 0.0),
                    Comparison::Eq => (may_be_zero, true),
                    Comparison::Ne => (true, may_be_zero),
                };
                if self.float_value(*control, assignment) > 0.0 {
                    may_hold
                } else {
                    *reification != Reification::Full || may_fail
                }
            }
            FloatConstraint::Function { function, operands, result } => {
                let values: Vec<f64> = operands.iter().map(|&operand| self.float_value(operand, assignment)).collect();
                let exact = match function {
                    Function::Times => values[0] * values[1],
                    Function::Divide => values[0] / values[1],
                    Function::Abs => values[0].abs(),
                    Function::Minimum => values.iter().copied().fold(f64::INFINITY, f64::min),
                    Function::Maximum => values.iter().copied().fold(f64::NEG_INFINITY, f64::max),
                    Function::Element => {
                        values.get(values[0] as usize).copied().filter(|_| values[0] >= 1.0).unwrap_or(f64::NAN)
                    }
                    Function::Power => values[0].powf(values[1]),
                    Function::Unary(function) => function(values[0]),
                };
                let [low, high] = interval(*result);
                let slop = SLOP * values.iter().map(|value| value.abs()).fold(0.0, f64::max);
                low - slop <= exact && exact <= high + slop
            }
        }
    }

    /// A value of the objective variable, as the model means it.
    pub fn show_objective(&self, value: i64) -> String {
        self.goal
            .denominator
            .map_or_else(|| value.to_string(), |denominator| format!("{:?}", value as f64 / denominator as f64))
    }
}
