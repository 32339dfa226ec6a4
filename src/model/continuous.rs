//! What a model with continuous floats means: when a constraint holds, and what a finished search has proved.

use std::sync::{Mutex, MutexGuard, PoisonError};

use super::float_constraint::{Comparison, FloatConstraint, Function, TIE};
use super::value::{Reification, Value};
use crate::algorithms::curve::Curve;
use crate::algorithms::interval::Interval;

/// A greater angle may be off by no more than this one, or the tolerance would come to span whole turns.
const WIDEST_ANGLE: f64 = 1e3;

/// The relative gap within which an optimum is proved.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Tolerance(f64);

impl Default for Tolerance {
    fn default() -> Tolerance {
        Tolerance(1e-6)
    }
}

impl Tolerance {
    pub fn new(gap: f64) -> Result<Tolerance, String> {
        if (1e-9..=0.1).contains(&gap) {
            Ok(Tolerance(gap))
        } else {
            Err("the float tolerance must be from 1e-9 to 0.1".into())
        }
    }

    /// By how much a constraint may be violated, relative to the size of its terms.
    pub fn feasibility(self) -> f64 {
        self.0 / 1000.0
    }

    /// Whether the constraint holds in plain doubles. `value` gives each float, integer and Boolean.
    pub fn accepts(self, constraint: &FloatConstraint, value: &impl Fn(Value) -> f64) -> bool {
        let share = self.feasibility();
        match constraint {
            FloatConstraint::Linear { terms, comparison, reification, control } => {
                let products = terms.iter().map(|&(weight, number)| weight * value(number));
                let (sum, size) = products.fold((0.0, 0.0), |(sum, size), term| (sum + term, size + term.abs()));
                match (comparison, value(*control) > 0.0) {
                    (_, false) if *reification == Reification::Half => true,
                    (Comparison::Le, true) => sum <= share * size,
                    (Comparison::Le, false) => sum > TIE * size,
                    (Comparison::Lt, true) => sum < -TIE * size,
                    (Comparison::Lt, false) => sum >= -share * size,
                    (Comparison::Eq, true) | (Comparison::Ne, false) => sum.abs() <= share * size,
                    (Comparison::Eq, false) | (Comparison::Ne, true) => sum.abs() > TIE * size,
                }
            }
            FloatConstraint::Function { function, operands, result } => {
                // Near a zero of a curve, only an error relative to the argument makes sense.
                let reach = match function {
                    Function::Unary(Curve::Sin | Curve::Cos | Curve::Tan) => {
                        share * (WIDEST_ANGLE / value(operands[0]).abs()).min(1.0)
                    }
                    Function::Unary(_) | Function::Power => share,
                    _ => 0.0,
                };
                let at = |factor: f64| {
                    function.at(operands.len(), |k| value(operands[k]) * if k == 0 { factor } else { 1.0 })
                };
                let values = [1.0, 1.0 - reach, 1.0 + reach].map(at);
                // Across a pole, the values between those on its two sides are never taken.
                let turns = (values[1] - values[0]) * (values[2] - values[0]) > 0.0;
                let taken = if turns { &values[..1] } else { &values[..] };
                let near = Interval::around(taken.iter().copied().filter(|value| value.is_finite()));
                values[0].is_finite() && near.widened(share).contains(value(*result))
            }
        }
    }
}

/// The integer that search optimises in place of a continuous objective. One step of it is a fixed share of the
/// objective, so asking for the next better integer asks for a gain that rounding cannot decide.
#[derive(Clone, Copy, Debug)]
pub struct Grades {
    pub objective: Value,
    step: f64,
    /// Below this magnitude the steps stay as they are.
    floor: f64,
}

impl Grades {
    /// A solution is within half a step of its grade, so a proof leaves at most one and a half.
    pub fn new(objective: Value, magnitude: f64, tolerance: Tolerance) -> Grades {
        Grades { objective, step: tolerance.0 / 1.6, floor: 1e-6 * magnitude.clamp(1e-24, 1.0) }
    }

    pub fn of(&self, value: f64) -> f64 {
        (value / self.floor).asinh() / self.step
    }

    pub fn value(&self, grade: f64) -> f64 {
        (grade * self.step).sinh() * self.floor
    }
}

/// What the search has to add to its verdict. Costs are minimised.
#[derive(Debug, Default)]
pub struct Caveats {
    /// A bound on the cost in all regions that were left with neither a solution nor a refutation.
    pub abandoned: Option<f64>,
    /// Some inference dropped a rounding error on a float with no useful bounds.
    pub is_lenient: bool,
    /// One solution stood for a whole range of an output.
    pub is_sampled: bool,
    /// A solution lies on a ray along which the cost falls without end.
    pub is_unbounded: bool,
    /// The least grade so far, with the cost behind it.
    pub best: Option<(i64, f64)>,
}

#[derive(Debug)]
pub struct Continuous {
    pub tolerance: Tolerance,
    /// Present if the objective is a float.
    pub grades: Option<Grades>,
    pub caveats: Mutex<Caveats>,
}

impl Continuous {
    pub fn caveats(&self) -> MutexGuard<'_, Caveats> {
        self.caveats.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// The minimised cost that a grade stands for.
    pub fn cost_of(&self, grade: i64) -> f64 {
        let best = self.caveats().best.filter(|best| best.0 == grade);
        best.map_or_else(|| self.grades.map_or(grade as f64, |grades| grades.value(grade as f64)), |best| best.1)
    }

    /// Why a search that ended with this minimised cost, or with none, has proved nothing.
    pub fn doubt(&self, best: Option<i64>) -> Option<&'static str> {
        let caveats = self.caveats();
        let wanted = |best: i64| self.grades.map_or(best as f64 - 1.0, |grades| grades.value(best as f64 - 1.0));
        if caveats.abandoned.is_some_and(|bound| best.is_none_or(|best| bound < wanted(best))) {
            Some("some floats could be neither solved nor refuted within rounding error")
        } else if best.is_none() && caveats.is_sampled {
            Some("a continuous float may have more values than can be listed")
        } else if best.is_none() && caveats.is_lenient {
            Some("rounding errors have no bound while some floats have none")
        } else {
            None
        }
    }
}
