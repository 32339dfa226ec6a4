//! `diffn` on too many rectangles for Booleans on each pair.
//!
//! When two rectangles have only one way left to lie apart, they take it. A rectangle that changes is compared with all
//! others, in O(n).

use crate::engine::{Atom, Bounds, Context, Int, Outcome, Priority, Propagator, Subscriptions, TrailedInt};
use crate::lowering::Builder;
use crate::lowering::structure::Task;

/// A rectangle is exempt if one of its `is_flat` holds.
pub fn add(builder: &mut Builder, [across, up]: [&[Task]; 2], is_flat: Vec<[Atom; 2]>) {
    let (has_started, is_changed) = (builder.new_trailed_int(0), vec![false; across.len()]);
    builder.add(NoOverlap { across: across.to_vec(), up: up.to_vec(), is_flat, has_started, is_changed });
}

struct NoOverlap {
    across: Vec<Task>,
    up: Vec<Task>,
    is_flat: Vec<[Atom; 2]>,
    has_started: TrailedInt,
    is_changed: Vec<bool>,
}

impl NoOverlap {
    fn compare(&self, context: &mut Context, a: usize, b: usize) -> Outcome {
        let (across, up) = (&self.across, &self.up);
        let orders = [
            (across[a].end, across[b].start),
            (across[b].end, across[a].start),
            (up[a].end, up[b].start),
            (up[b].end, up[a].start),
        ];
        let is_possible = |&(end, start): &(Int, Int)| context.lb(end) <= context.ub(start);
        let mut possible = orders.iter().copied().filter(is_possible);
        let only = possible.next();
        let excuses = [self.is_flat[a], self.is_flat[b]];
        let is_met = |(end, start)| context.lb(end) <= context.lb(start) && context.ub(end) <= context.ub(start);
        if only.is_some_and(is_met)
            || possible.next().is_some()
            || !excuses.as_flattened().iter().all(|&excuse| context.is_false(excuse))
        {
            return Ok(());
        }
        let mut reason: Vec<Atom> = excuses.as_flattened().iter().map(|&excuse| !excuse).collect();
        for &(end, start) in orders.iter().filter(|order| !is_possible(order)) {
            reason.extend([context.lb_atom(end), start.at_most(context.lb(end) - 1)]);
        }
        let Some((end, start)) = only else { return context.fail(&reason) };
        for (from, to) in [(end, start), (-start, -end)] {
            reason.push(context.lb_atom(from));
            context.infer(to.at_least(context.lb(from)), &reason)?;
            reason.pop();
        }
        Ok(())
    }
}

impl Propagator for NoOverlap {
    fn name(&self) -> &'static str {
        "diffn"
    }

    fn priority(&self) -> Priority {
        Priority::Global
    }

    fn subscribe(&self, subscriptions: &mut Subscriptions) {
        for (k, excuses) in self.is_flat.iter().enumerate() {
            for task in [&self.across[k], &self.up[k]] {
                subscriptions.tagged_lower_bound(task.end, k as u32);
                subscriptions.tagged_lower_bound(-task.start, k as u32);
            }
            excuses.iter().for_each(|&excuse| subscriptions.tagged(!excuse, k as u32));
        }
    }

    fn propagate(&mut self, context: &mut Context) -> Outcome {
        let n = self.across.len();
        self.is_changed.fill(context.get(self.has_started) == 0);
        context.put(self.has_started, 1);
        while let Some(k) = context.next_event() {
            self.is_changed[k as usize] = true;
        }
        for a in (0..n).filter(|&a| self.is_changed[a]) {
            context.charge(2 * n);
            (0..n).filter(|&b| b < a || !self.is_changed[b]).try_for_each(|b| self.compare(context, a, b))?;
        }
        Ok(())
    }
}
