//! The conditions that set a part apart, on the model's own variables.

use std::ops::Not;

use crate::model::{IntSet, Model, Objective, Value, VarId};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Test {
    AtMost,
    Above,
    Equal,
    Unequal,
}

/// Each test with its symbol.
pub const TESTS: [(Test, &str); 4] =
    [(Test::AtMost, "<="), (Test::Above, ">"), (Test::Equal, "="), (Test::Unequal, "!=")];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Condition {
    pub var: VarId,
    pub test: Test,
    pub value: i64,
}

/// A conjunction.
pub type Cube = Vec<Condition>;

impl Not for Condition {
    type Output = Condition;

    fn not(self) -> Condition {
        let test = match self.test {
            Test::AtMost => Test::Above,
            Test::Above => Test::AtMost,
            Test::Equal => Test::Unequal,
            Test::Unequal => Test::Equal,
        };
        Condition { test, ..self }
    }
}

impl Condition {
    pub fn allowed(self) -> IntSet {
        match self.test {
            Test::AtMost => IntSet::range(IntSet::ALL.min(), self.value),
            Test::Equal => IntSet::range(self.value, self.value),
            Test::Above | Test::Unequal => (!self).allowed().complement(),
        }
    }
}

/// Confines `model` to `cube`, and to objectives that are better than `bound`.
pub fn confine(model: &mut Model, cube: &[Condition], bound: Option<i64>) -> Result<(), String> {
    for &Condition { var, test, value } in cube {
        let (var, value) = (Value::from(var), Value::int(value));
        match test {
            Test::AtMost => model.post("int_le", &[var, value], None),
            Test::Above => model.post("int_lt", &[value, var], None),
            Test::Equal => model.post("int_eq", &[var, value], None),
            Test::Unequal => model.post("int_ne", &[var, value], None),
        }?;
    }
    match (model.goal.objective, bound.map(Value::int)) {
        (Objective::Minimize(objective), Some(bound)) => model.post("int_lt", &[objective, bound], None),
        (Objective::Maximize(objective), Some(bound)) => model.post("int_lt", &[bound, objective], None),
        _ => Ok(()),
    }
}
