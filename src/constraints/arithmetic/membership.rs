//! Reified membership of a constant set, as clauses.

use crate::engine::{Atom, Int};
use crate::lowering::Builder;
use crate::model::{Constraint, IntSet, Reification};

pub fn post_membership(builder: &mut Builder, call: &Constraint) {
    let args = builder.problem.model.args(call);
    let (x, set, condition) = (builder.int(&args, 0), args.set(1), builder.atom(&args, 2));
    let by_value = !set.is_range() && builder.size(x) <= builder.parameters().membership_values;
    confine(builder, condition, x, set, by_value);
    if call.reification == Reification::Full {
        confine(builder, !condition, x, &set.complement(), by_value);
    }
}

/// `condition -> x in allowed`.
fn confine(builder: &mut Builder, condition: Atom, x: Int, allowed: &IntSet, by_value: bool) {
    if by_value {
        let mut support = vec![!condition];
        for (value, taken) in builder.encode(x).iter() {
            if allowed.contains(value) { support.push(taken) } else { builder.implies(condition, !taken) }
        }
        return builder.clause(&support);
    }
    for (min, max) in allowed.complement().ranges() {
        builder.clause(&[!condition, x.at_most(min - 1), x.at_least(max + 1)]);
    }
}
