//! `condition -> x = y` and `condition -> x != y`.
//!
//! Small domains get clauses for each value, and are then domain consistent. Otherwise equality is
//! two rows, and disequality waits for a variable to be fixed.

use crate::engine::{Atom, Bounds, Context, Int, Outcome, Priority, Propagator, Subscriptions};
use crate::lowering::Builder;

/// Uses clauses if one side has at most `by_value` values.
pub fn equal(builder: &mut Builder, condition: Atom, x: Int, y: Int, by_value: u64) {
    if builder.is_false(condition) {
        return;
    }
    let (narrow, wide) = (builder.size(x).min(builder.size(y)), builder.size(x).max(builder.size(y)));
    if wide <= by_value {
        for (x, y) in [(x, y), (y, x)] {
            for (value, taken) in builder.encode(x).iter() {
                let matched = builder.equals(y, value);
                builder.clause(&[!condition, !taken, matched]);
            }
        }
    }
    if narrow > 2 || wide > by_value {
        builder.linear_eq(condition, &[(1, x), (-1, y)], 0);
    }
}

pub fn different(builder: &mut Builder, condition: Atom, x: Int, y: Int, by_value: u64) {
    if builder.is_false(condition) {
        return;
    }
    let common = builder.domain(x).intersection(&builder.domain(y));
    if common.len() <= by_value {
        for value in common.iter() {
            let clause = [!condition, !builder.equals(x, value), !builder.equals(y, value)];
            builder.clause(&clause);
        }
        return;
    }
    for side in [x, y] {
        if builder.size(side) <= builder.parameters().disequality_values {
            builder.ensure_encoded(side);
        }
    }
    builder.add(Different { condition, x, y });
}

struct Different {
    condition: Atom,
    x: Int,
    y: Int,
}

/// Atoms that together say `x = value`.
fn taking(context: &Context, x: Int, value: i64) -> [Atom; 2] {
    context
        .values()
        .flag(x, value)
        .filter(|&flag| context.is_true(flag))
        .map_or([x.at_least(value), x.at_most(value)], |flag| [flag, Atom::TRUE])
}

impl Propagator for Different {
    fn name(&self) -> &'static str {
        "int_ne"
    }

    fn priority(&self) -> Priority {
        Priority::Cheap
    }

    fn subscribe(&self, subscriptions: &mut Subscriptions) {
        subscriptions.when_true(self.condition);
        subscriptions.bounds(self.x);
        subscriptions.bounds(self.y);
    }

    fn propagate(&mut self, context: &mut Context) -> Outcome {
        let (fixed, other) = if context.is_fixed(self.x) { (self.x, self.y) } else { (self.y, self.x) };
        let value = context.lb(fixed);
        if !context.is_fixed(fixed)
            || value < context.lb(other)
            || value > context.ub(other)
            || context.is_false(self.condition)
        {
            return Ok(());
        }
        let [a, b] = taking(context, fixed, value);
        if context.is_fixed(other) {
            let [c, d] = taking(context, other, value);
            context.infer(!self.condition, &[a, b, c, d])
        } else if !context.is_true(self.condition) {
            Ok(())
        } else if let Some(flag) = context.values().flag(other, value) {
            context.infer(!flag, &[a, b, self.condition])
        } else if context.lb(other) == value {
            context.infer(other.at_least(value + 1), &[a, b, self.condition, other.at_least(value)])
        } else if context.ub(other) == value {
            context.infer(other.at_most(value - 1), &[a, b, self.condition, other.at_most(value)])
        } else {
            Ok(())
        }
    }
}
