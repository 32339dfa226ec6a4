//! The value propagation of `all_different`, for variables too wide to have an atom for each value.
//!
//! A value that is taken is removed from the variables that have an atom for it, and the bounds of
//! the others step over it when they get there. Each change of a bound costs O(n).

use crate::engine::{Atom, Bounds, Context, Int, Outcome, Priority, Propagator, Subscriptions, TrailedInt, TrailedVec};
use crate::lowering::Builder;
use crate::model::IntSet;

pub fn wide_values(builder: &mut Builder, xs: &[Int], except: &IntSet) {
    let (taken, has_started) = (builder.new_trailed_vec(), builder.new_trailed_int(0));
    builder.add(WideValues { xs: xs.to_vec(), except: except.clone(), taken, has_started });
}

struct WideValues {
    xs: Vec<Int>,
    except: IntSet,
    /// Each value that is taken, and the position of its owner.
    taken: TrailedVec<(i64, usize)>,
    has_started: TrailedInt,
}

impl WideValues {
    fn visit(&mut self, context: &mut Context, k: usize) -> Outcome {
        let (lb, ub) = (context.lb(self.xs[k]), context.ub(self.xs[k]));
        let taken = self.taken.as_slice(context.domains());
        context.charge(taken.len());
        let mut is_listed = false;
        for &(value, owner) in taken.iter().filter(|&&(value, _)| value == lb || value == ub) {
            if owner == k {
                is_listed = true;
            } else {
                exclude(context, self.xs[k], value, self.xs[owner])?;
            }
        }
        if lb < ub || is_listed || self.except.contains(lb) {
            return Ok(());
        }
        self.taken.push(context, (lb, k));
        context.charge(self.xs.len());
        (0..self.xs.len()).filter(|&j| j != k).try_for_each(|j| exclude(context, self.xs[j], lb, self.xs[k]))
    }
}

/// Removes from `x`, if it can, the value that `owner` has taken.
fn exclude(context: &mut Context, x: Int, value: i64, owner: Int) -> Outcome {
    if value < context.lb(x) || value > context.ub(x) {
        return Ok(());
    }
    let (removal, bound) = match context.values().flag(x, value) {
        Some(flag) => (!flag, Atom::TRUE),
        None if context.lb(x) == value => (x.at_least(value + 1), x.at_least(value)),
        None if context.ub(x) == value => (x.at_most(value - 1), x.at_most(value)),
        None => return Ok(()),
    };
    context.infer(removal, &[bound, owner.at_least(value), owner.at_most(value)])
}

impl Propagator for WideValues {
    fn name(&self) -> &'static str {
        "all_different_wide"
    }

    fn priority(&self) -> Priority {
        Priority::Cheap
    }

    fn subscribe(&self, subscriptions: &mut Subscriptions) {
        for (k, &x) in self.xs.iter().enumerate() {
            subscriptions.tagged_lower_bound(x, k as u32);
            subscriptions.tagged_lower_bound(-x, k as u32);
        }
    }

    fn propagate(&mut self, context: &mut Context) -> Outcome {
        if context.get(self.has_started) == 0 {
            context.put(self.has_started, 1);
            (0..self.xs.len()).try_for_each(|k| self.visit(context, k))?;
        }
        while let Some(k) = context.next_event() {
            self.visit(context, k as usize)?;
        }
        Ok(())
    }
}
