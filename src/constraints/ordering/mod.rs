//! `lex_less`, `lex_lesseq`, `value_precede_chain`, `arg_max` and `arg_min`, as clauses and rows.

#[cfg(test)]
mod tests;

use crate::constraints::arithmetic::maximum;
use crate::constraints::handler::ConstraintHandler;
use crate::engine::{Atom, Bounds, Int};
use crate::lowering::Builder;
use crate::model::Args;
use crate::model::definitions::Ordering;

impl ConstraintHandler for Ordering {
    fn lower(self, builder: &mut Builder, args: &Args) {
        match self {
            Self::LexLess => post_lex(builder, args, true),
            Self::LexLesseq => post_lex(builder, args, false),
            Self::ValuePrecedeChain => post_precede_chain(builder, args),
            Self::ArgMax => post_first_greatest(builder, args, |x| x),
            Self::ArgMin => post_first_greatest(builder, args, |x| -x),
        }
    }
}

/// One Boolean for each position says that the order is still to be settled there. Domain consistent
/// on distinct variables.
fn post_lex(builder: &mut Builder, args: &Args, is_strict: bool) {
    let (xs, ys) = (builder.ints(args, 0), builder.ints(args, 1));
    let tie_is_allowed = xs.len() + usize::from(is_strict) <= ys.len();
    let pairs: Vec<(Int, Int)> = xs.into_iter().zip(ys).filter(|(x, y)| x != y).collect();
    let mut unsettled = Atom::TRUE;
    for (k, &(x, y)) in pairs.iter().enumerate() {
        if builder.ub(x) < builder.lb(y) {
            return;
        }
        let next = if k + 1 == pairs.len() { Atom::constant(tie_is_allowed) } else { builder.new_bool() };
        let (low, high) = (builder.lb(x).max(builder.lb(y)), builder.ub(x).min(builder.ub(y) + 1));
        if high - low <= builder.parameters().lex_clause_values {
            for value in low.min(high)..=high {
                builder.clause(&[!unsettled, !x.at_least(value), y.at_least(value)]);
                builder.clause(&[!unsettled, next, !x.at_least(value), y.at_least(value + 1)]);
            }
        } else {
            let tie = builder.as_int(next);
            builder.linear_le(unsettled, &[(1, x), (-1, y), (-1, tie)], -1);
        }
        if k + 1 < pairs.len() {
            builder.implies(next, unsettled);
        }
        unsettled = next;
    }
    if pairs.is_empty() && !tie_is_allowed {
        builder.clause(&[]);
    }
}

/// A Boolean for each value and position says that the value has appeared before that position.
fn post_precede_chain(builder: &mut Builder, args: &Args) {
    let (chain, xs) = (args.ints(0), builder.ints(args, 1));
    let mut allowed = vec![Atom::TRUE; xs.len()];
    for (rank, &value) in chain.iter().enumerate() {
        let mut seen = Atom::FALSE;
        for (&x, allowed) in xs.iter().zip(&mut allowed) {
            let taken = builder.equals(x, value);
            builder.implies(taken, *allowed);
            if rank + 1 < chain.len() {
                let seen_next = builder.any_of(&[seen, taken]);
                builder.implies(seen_next, *allowed);
                (*allowed, seen) = (seen, seen_next);
            }
        }
    }
}

/// The greatest `key` is reached at the index, and not before it.
fn post_first_greatest(builder: &mut Builder, args: &Args, key: fn(Int) -> Int) {
    let xs: Vec<Int> = builder.ints(args, 0).into_iter().map(key).collect();
    let index = builder.int(args, 1);
    builder.restrict(index, 1, xs.len() as i64);
    let (Some(floor), Some(ceiling)) =
        (xs.iter().map(|&x| builder.lb(x)).max(), xs.iter().map(|&x| builder.ub(x)).max())
    else {
        return;
    };
    let greatest = builder.new_int(floor, ceiling);
    maximum(builder, greatest, &xs);
    for (place, &x) in (1..).zip(&xs) {
        let chosen = builder.equals(index, place);
        builder.at_most(chosen, greatest, x);
        builder.at_most(index.at_least(place + 1), x + 1, greatest);
    }
}
