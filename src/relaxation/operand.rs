//! A value of the model as the engine has it already, so that reading it adds no variable.

use std::ops::Neg;

use crate::engine::{Atom, Bounds, Int};
use crate::lowering::Builder;
use crate::model::Value;

/// `base + step * [switch]`. Either `base` is constant or `step` is zero.
#[derive(Clone, Copy)]
pub struct Operand {
    pub base: Int,
    pub step: i64,
    pub switch: Atom,
}

impl Operand {
    pub fn of(builder: &Builder, value: Value) -> Operand {
        let view = builder.problem.vars.view_of(value);
        let sign = if view.sign > 0 { 1 } else { -1 };
        if let Some(root) = builder.existing_int(view.var) {
            return ((if sign > 0 { root } else { -root }) + view.offset).into();
        }
        let (domain, switch) = (builder.problem.vars.domain(view.var), builder.switch_of(view.var));
        let (low, step) = (view.offset + sign * domain.min(), sign * (domain.max() - domain.min()));
        let x = Int::from(switch.var);
        if !builder.is_open(switch) {
            Int::constant(low + step * i64::from(builder.is_true(switch))).into()
        } else if step.abs() == 1 && builder.ub(x) - builder.lb(x) == 1 {
            let unit = x + -builder.lb(x);
            ((if step > 0 { unit } else { -unit }) + low).into()
        } else {
            Operand { base: Int::constant(low), step, switch }
        }
    }

    /// Nothing if it is only an atom.
    pub fn as_int(self) -> Option<Int> {
        (self.step == 0).then_some(self.base)
    }

    pub fn lb(self, bounds: &impl Bounds) -> i64 {
        bounds.lb(self.base) + self.step.min(0)
    }

    pub fn is_fixed(self, bounds: &impl Bounds) -> bool {
        self.step == 0 && bounds.is_fixed(self.base)
    }
}

impl From<Int> for Operand {
    fn from(base: Int) -> Operand {
        Operand { base, step: 0, switch: Atom::FALSE }
    }
}

impl Neg for Operand {
    type Output = Operand;
    fn neg(self) -> Operand {
        Operand { base: -self.base, step: -self.step, ..self }
    }
}
