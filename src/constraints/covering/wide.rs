//! `nvalue` on domains too wide for an atom on each value.
//!
//! A variable adds to the count if it differs from all before it, which takes O(n²) atoms. The
//! propagator adds Beldiceanu's interval bound in O(n log n): the count is at least the most pairwise
//! disjoint ranges. When that is tight, every value lies within one of those ranges.

use crate::engine::{Atom, Bounds, Context, Int, Outcome, Priority, Propagator, Subscriptions};
use crate::lowering::Builder;

/// A new integer that equals the number of distinct values.
pub fn count(builder: &mut Builder, xs: &[Int]) -> Int {
    let count = builder.new_int(1, xs.len() as i64);
    post(builder, count, xs);
    count
}

pub fn post(builder: &mut Builder, count: Int, xs: &[Int]) {
    let mut is_new = Vec::new();
    for (k, &x) in xs.iter().enumerate() {
        let differs: Vec<Atom> = xs[..k].iter().map(|&earlier| differ(builder, x, earlier)).collect();
        is_new.push((1, builder.all_of(&differs)));
    }
    builder.weighted_count(is_new, count);
    builder.add(Intervals { count, xs: xs.to_vec(), disjoint: Vec::new(), reason: Vec::new() });
}

fn differ(builder: &mut Builder, x: Int, y: Int) -> Atom {
    let difference = builder.sum([(1, x), (-1, y)]);
    let sides = [builder.sum_at_most_atom(&difference, -1), builder.sum_at_most_atom(&difference.negated(), -1)];
    builder.clause(&[!sides[0], !sides[1]]);
    builder.any_of(&sides)
}

struct Intervals {
    count: Int,
    xs: Vec<Int>,
    /// Ascending ranges that share no value, each with its variable.
    disjoint: Vec<(i64, i64, Int)>,
    reason: Vec<Atom>,
}

impl Propagator for Intervals {
    fn name(&self) -> &'static str {
        "nvalue_intervals"
    }

    fn priority(&self) -> Priority {
        Priority::Global
    }

    fn subscribe(&self, subscriptions: &mut Subscriptions) {
        subscriptions.upper_bound(self.count);
        self.xs.iter().for_each(|&x| subscriptions.bounds(x));
    }

    fn propagate(&mut self, context: &mut Context) -> Outcome {
        context.charge(4 * self.xs.len());
        self.xs.sort_unstable_by_key(|&x| (context.ub(x), -context.lb(x)));
        self.disjoint.clear();
        for &x in &self.xs {
            if self.disjoint.last().is_none_or(|&(_, max, _)| max < context.lb(x)) {
                self.disjoint.push((context.lb(x), context.ub(x), x));
            }
        }
        // The bound needs only that each range ends before the next begins.
        self.reason.clear();
        self.reason.extend(
            self.disjoint.windows(2).flat_map(|pair| [pair[0].2.at_most(pair[0].1), pair[1].2.at_least(pair[0].1 + 1)]),
        );
        let size = self.disjoint.len() as i64;
        context.infer(self.count.at_least(size), &self.reason)?;
        if context.ub(self.count) > size {
            return Ok(());
        }
        self.reason.clear();
        self.reason.extend(self.disjoint.iter().flat_map(|&(min, max, x)| [x.at_least(min), x.at_most(max)]));
        self.reason.push(self.count.at_most(size));
        for &x in &self.xs {
            // Each bound moves to the nearest range that it can reach. The greedy choice left one for every variable.
            let (lb, ub) = (context.lb(x), context.ub(x));
            let first = self.disjoint.get(self.disjoint.partition_point(|range| range.1 < lb));
            let last = self.disjoint[..self.disjoint.partition_point(|range| range.0 <= ub)].last();
            let raised = first.map(|range| (x.at_least(lb), x.at_least(range.0)));
            for (premise, bound) in raised.into_iter().chain(last.map(|range| (x.at_most(ub), x.at_most(range.1)))) {
                self.reason.push(premise);
                context.infer(bound, &self.reason)?;
                self.reason.pop();
            }
        }
        Ok(())
    }
}
