//! The value propagation of `all_different`, for variables too wide to have an atom for each value.
//!
//! A value that is taken is removed from the variables that have an atom for it, and the bounds of
//! the others step over it when they get there. A change of a bound costs O(1), and a value that is
//! taken costs the number of variables that are still open.

use hashbrown::HashMap;

use crate::engine::{Atom, Bounds, Context, Int, Outcome, Priority, Propagator, Subscriptions, TrailedInt, TrailedVec};
use crate::lowering::Builder;
use crate::model::IntSet;

pub fn wide_values(builder: &mut Builder, xs: &[Int], except: &IntSet) {
    let (taken, has_started) = (builder.new_trailed_vec(), builder.new_trailed_int(0));
    builder.add(WideValues { xs: xs.to_vec(), except: except.clone(), taken, owners: HashMap::new(), has_started });
}

struct WideValues {
    xs: Vec<Int>,
    except: IntSet,
    /// Each value that is taken, and the position of its owner.
    taken: TrailedVec<(i64, usize)>,
    /// The same by value.
    owners: HashMap<i64, usize>,
    has_started: TrailedInt,
}

impl WideValues {
    fn visit(&mut self, context: &mut Context, k: usize) -> Outcome {
        let (lb, ub) = (context.lb(self.xs[k]), context.ub(self.xs[k]));
        context.charge(4);
        for value in [lb, ub] {
            if let Some(&owner) = self.owners.get(&value).filter(|&&owner| owner != k) {
                exclude(context, self.xs[k], value, self.xs[owner])?;
            }
        }
        if lb == ub && !self.except.contains(lb) && self.owners.try_insert(lb, k).is_ok() {
            self.taken.push(context, (lb, k));
        }
        Ok(())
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
        while let Some((value, _)) = self.taken.pop_undone(context.domains()) {
            self.owners.remove(&value);
        }
        let known = self.owners.len();
        if context.get(self.has_started) == 0 {
            context.put(self.has_started, 1);
            (0..self.xs.len()).try_for_each(|k| self.visit(context, k))?;
        }
        while let Some(k) = context.next_event() {
            self.visit(context, k as usize)?;
        }
        // A variable that is fixed has been visited since, or will be.
        let new = &self.taken.as_slice(context.domains())[known..];
        if !new.is_empty() {
            context.charge(self.xs.len());
            for &x in &self.xs {
                if !context.is_fixed(x) {
                    context.charge(new.len());
                    new.iter().try_for_each(|&(value, owner)| exclude(context, x, value, self.xs[owner]))?;
                }
            }
        }
        Ok(())
    }
}
