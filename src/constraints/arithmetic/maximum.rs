//! `result = max(xs)`, bounds consistent.
//!
//! Rows give `x <= result`. The propagator gives the rest: `result` is at most the greatest upper
//! bound, and the only operand that can reach `lb(result)` must do so. Each run takes O(n).

use crate::engine::{
    Atom, Bounds, Context, Domains, Int, LinearReason, Outcome, Past, Priority, Propagator, Subscriptions, Var,
};
use crate::lowering::Builder;

/// The payload of an inference on the result; any other is the index of an operand.
const RESULT: u32 = u32::MAX;

pub fn maximum(builder: &mut Builder, result: Int, xs: &[Int]) {
    let Some(floor) = xs.iter().map(|&x| builder.lb(x)).max() else { return builder.clause(&[]) };
    builder.fact(result.at_least(floor));
    xs.iter().for_each(|&x| builder.at_most(Atom::TRUE, x, result));
    let mut xs: Vec<Int> = xs.iter().copied().filter(|&x| builder.ub(x) >= builder.lb(result)).collect();
    xs.sort_unstable();
    xs.dedup();
    match xs[..] {
        [] => builder.clause(&[]),
        [only] => builder.at_most(Atom::TRUE, result, only),
        _ if builder.ub(result) - builder.lb(result) <= 1 => {
            for value in [builder.lb(result), builder.ub(result)] {
                builder
                    .clause(&xs.iter().map(|x| x.at_least(value)).chain([!result.at_least(value)]).collect::<Vec<_>>());
            }
        }
        _ => builder.add(Maximum { result, xs, leaders: [0, 1] }),
    }
}

struct Maximum {
    result: Int,
    xs: Vec<Int>,
    /// The two operands with the greatest upper bounds in the last scan.
    leaders: [usize; 2],
}

impl Propagator for Maximum {
    fn name(&self) -> &'static str {
        "maximum"
    }

    fn priority(&self) -> Priority {
        Priority::Cheap
    }

    fn subscribe(&self, subscriptions: &mut Subscriptions) {
        subscriptions.lower_bound(self.result);
        self.xs.iter().for_each(|&x| subscriptions.upper_bound(x));
    }

    fn propagate(&mut self, context: &mut Context) -> Outcome {
        let (lb, ub) = (context.lb(self.result), context.ub(self.result));
        let [mut first, mut second] = self.leaders.map(|k| (context.ub(self.xs[k]), k));
        if first.0 >= ub && (second.0 >= lb || context.lb(self.xs[first.1]) >= lb) {
            return Ok(());
        }
        context.charge(self.xs.len());
        (first, second) = ((i64::MIN, 0), (i64::MIN, 0));
        for (k, &x) in self.xs.iter().enumerate() {
            let entry = (context.ub(x), k);
            if entry > first {
                (first, second) = (entry, first);
            } else if entry > second {
                second = entry;
            }
        }
        self.leaders = [first.1, second.1];
        context.infer_lazily(self.result.at_most(first.0), RESULT)?;
        if second.0 < lb { context.infer_lazily(self.xs[first.1].at_least(lb), first.1 as u32) } else { Ok(()) }
    }

    fn explain(&mut self, payload: u32, needed: Atom, past: &Past, out: &mut Vec<Atom>) {
        past.charge(self.xs.len());
        if payload == RESULT {
            let ceiling = -(-self.result).bound_in(needed);
            return out.extend(self.xs.iter().map(|x| x.at_most(ceiling)));
        }
        let others = || self.xs.iter().enumerate().filter(|&(k, _)| k != payload as usize).map(|(_, &x)| x);
        let floor = others().map(|x| past.ub(x) + 1).fold(self.xs[payload as usize].bound_in(needed), i64::max);
        out.push(self.result.at_least(floor));
        out.extend(others().map(|x| x.at_most(floor - 1)));
    }

    /// The result is the leader, once no other operand can reach it.
    fn linear_reason(&self, _: Var, domains: &Domains) -> Option<LinearReason> {
        let leader = self.xs[self.leaders[0]];
        let others = || self.xs.iter().filter(|&&x| x != leader);
        let floor = others().map(|&x| domains.ub(x) + 1).max().filter(|&floor| floor <= domains.lb(self.result))?;
        let conditions = others().map(|x| x.at_most(floor - 1)).chain([self.result.at_least(floor)]).collect();
        Some(LinearReason::new(conditions, [(1, self.result), (-1, leader)]))
    }

    fn least_of(&self, pushed: Var, _: &Domains, _: &mut Vec<Atom>) -> Vec<Int> {
        self.xs.iter().filter(|_| pushed == -self.result.var).map(|&x| -x + self.result.offset).collect()
    }
}
