//! Float variables and constraints as the model states them.

use super::value::{Kind, Reification, Value};
use crate::algorithms::curve::Curve;
use crate::algorithms::interval::Interval;

/// A sum within this share of the size of its terms counts as zero.
pub const TIE: f64 = 1e-13;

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
    Unary(Curve),
}

impl Function {
    /// Its value on `count` operands. It is not finite where the function is undefined.
    pub fn at(self, count: usize, operand: impl Fn(usize) -> f64) -> f64 {
        let first = operand(0);
        match self {
            Function::Times => first * operand(1),
            Function::Divide => first / operand(1),
            Function::Abs => first.abs(),
            Function::Minimum => (1..count).map(operand).fold(first, f64::min),
            Function::Maximum => (1..count).map(operand).fold(first, f64::max),
            Function::Element if (1.0..count as f64).contains(&first) => operand(first as usize),
            Function::Element => f64::NAN,
            Function::Power => first.powf(operand(1)),
            Function::Unary(curve) => curve.at(first),
        }
    }
}

/// Operands may be floats or integers. A linear constraint compares its sum with zero.
#[derive(Clone, Debug)]
pub enum FloatConstraint {
    Linear { terms: Vec<(f64, Value)>, comparison: Comparison, reification: Reification, control: Value },
    Function { function: Function, operands: Vec<Value>, result: Value },
}

impl FloatConstraint {
    /// Its floats and integers, without its Boolean.
    pub fn numbers(&self) -> Vec<Value> {
        match self {
            FloatConstraint::Linear { terms, .. } => terms.iter().map(|term| term.1).collect(),
            FloatConstraint::Function { operands, result, .. } => [&operands[..], &[*result]].concat(),
        }
    }
}

/// The floats of a model, until they are translated.
#[derive(Clone, Debug, Default)]
pub struct DeclaredFloats {
    /// Each with its name.
    pub vars: Vec<(String, Interval)>,
    pub constraints: Vec<FloatConstraint>,
    pub warm_start: Vec<(Value, f64)>,
}

impl DeclaredFloats {
    pub fn declare(&mut self, name: &str, range: Interval) -> Value {
        self.vars.push((name.into(), range));
        Kind::FloatVar(self.vars.len() as u32 - 1).into()
    }
}
