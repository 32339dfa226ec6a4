//! `pow(base, exponent) = result`. A small constant exponent becomes products; any other waits
//! until both operands are fixed.

use super::operands::{magnitude, operands};
use super::product;
use crate::engine::{Atom, Bounds, Context, Int, Outcome, Priority, Propagator, Subscriptions};
use crate::lowering::Builder;
use crate::model::{Args, IntSet};

pub fn post(builder: &mut Builder, args: &Args) {
    let [base, exponent, result] = operands(builder, args);
    match builder.lb(exponent) {
        constant @ 1..64 if builder.is_fixed(exponent) => raise(builder, base, constant, result),
        _ => {
            builder.implies(base.at_least(0), result.at_least(0));
            builder.add(Power { base, exponent, result });
        }
    }
}

/// No lower power is greater in magnitude than the result, which bounds the new variables.
fn raise(builder: &mut Builder, base: Int, exponent: i64, result: Int) {
    if exponent == 1 {
        return builder.linear_eq(Atom::TRUE, &[(1, base), (-1, result)], 0);
    }
    let lower = if exponent % 2 == 0 { exponent / 2 } else { exponent - 1 };
    let most = magnitude(builder, result);
    let part = if lower == 1 { base } else { builder.new_int(-most, most) };
    if lower > 1 {
        raise(builder, base, lower, part);
    }
    product(builder, part, if exponent % 2 == 0 { part } else { base }, result);
}

struct Power {
    base: Int,
    exponent: Int,
    result: Int,
}

fn saturated_power(base: i64, exponent: i64) -> i64 {
    base.saturating_pow(if exponent < 64 { exponent } else { 64 + exponent % 2 } as u32)
        .clamp(-IntSet::INFINITY, IntSet::INFINITY)
}

impl Propagator for Power {
    fn name(&self) -> &'static str {
        "int_pow"
    }

    fn priority(&self) -> Priority {
        Priority::Cheap
    }

    fn subscribe(&self, subscriptions: &mut Subscriptions) {
        subscriptions.bounds(self.base);
        subscriptions.bounds(self.exponent);
    }

    fn propagate(&mut self, context: &mut Context) -> Outcome {
        let Power { base, exponent, result } = *self;
        let floors = [context.lb_atom(base), context.lb_atom(exponent)];
        let all = [floors[0], floors[1], context.ub_atom(base), context.ub_atom(exponent)];
        let (a, n) = (context.lb(base), context.lb(exponent));
        if a >= 1 && n >= 0 {
            context.infer(result.at_least(saturated_power(a, n)), &floors)?;
            return context.infer(result.at_most(saturated_power(context.ub(base), context.ub(exponent))), &all);
        }
        if !context.is_fixed(base) || !context.is_fixed(exponent) {
            return Ok(());
        }
        let power = saturated_power(a, n.abs());
        let Some(value) = (if n < 0 { 1i64.checked_div(power) } else { Some(power) }) else {
            return context.fail(&all);
        };
        context.infer(result.at_least(value), &all)?;
        context.infer(result.at_most(value), &all)
    }
}
