//! The variables take at least `count` distinct values. Domain consistent on distinct variables.
//!
//! `count` is at most the size of a maximum matching of variables with values. When it must reach
//! that size, a variable that every maximum matching needs keeps only the values that one gives it.
//! Both rules are explained by the values lost from a Hall set. The matching is repaired between
//! runs, and filtering takes O(values in all domains).

use crate::algorithms::flow::{Bipartite, HallSet, Matching, Residual};
use crate::engine::{Atom, Bounds, Context, Int, Outcome, Priority, Propagator, Subscriptions};
use crate::lowering::Builder;
use crate::lowering::structure::Covering;

pub fn add_matching_bound(builder: &mut Builder, covering: &Covering) {
    let Covering { holders: values, uses: takes, chosen: is_used, .. } = covering;
    let count = covering.total;
    builder.fact(count.at_most(values.len() as i64));
    if builder.ub(count) > 1 {
        let graph = Bipartite::new((0..values.len()).map(|x| values.of(x)), is_used.len());
        let (residual, hall) = (Residual::new(&graph), HallSet::new(&graph));
        let (takes, matching) = (takes.clone(), Matching::new(graph));
        builder.add(AtLeast { count, takes, matching, residual, hall, useless: Vec::new(), reason: Vec::new() });
    }
}

struct AtLeast {
    count: Int,
    /// By edge.
    takes: Vec<Atom>,
    matching: Matching,
    residual: Residual,
    hall: HallSet,
    useless: Vec<usize>,
    reason: Vec<Atom>,
}

impl AtLeast {
    /// Explains why no matching is larger, or with `value`, why none that is as large takes it from its Hall set.
    fn gather_reason(&mut self, context: &mut Context, position: usize, value: Option<usize>) {
        let past = context.domains().before(position);
        self.hall
            .close_forward(&self.matching, self.matching.unmatched(), value, |edge| !past.is_false(self.takes[edge]));
        self.reason.clear();
        self.reason.extend(self.hall.leaving(self.matching.graph()).map(|edge| !self.takes[edge]));
        context.charge(self.reason.len() + self.hall.lefts.members().len() * self.hall.rights.members().len());
    }

    fn remove_useless(&mut self, context: &mut Context, position: usize, size: i64) -> Outcome {
        let (graph, past) = (self.matching.graph(), context.domains().before(position));
        let is_alive = |edge: usize| !past.is_false(self.takes[edge]);
        self.residual.compute(&self.matching, is_alive);
        self.useless.clear();
        for value in 0..graph.rights() {
            self.useless.extend(graph.edges_of_right(value).filter(|&edge| {
                self.residual.always_matches(&self.matching, graph.left(edge))
                    && !self.residual.supports(&self.matching, edge)
                    && is_alive(edge)
            }));
        }
        context.charge(2 * self.takes.len());
        let mut shared = None;
        for k in 0..self.useless.len() {
            let (edge, value) = (self.useless[k], self.matching.graph().right(self.useless[k]));
            let reason = match shared {
                Some((explained, reason)) if explained == value => reason,
                _ => {
                    self.gather_reason(context, position, Some(value));
                    self.reason.push(self.count.at_least(size));
                    context.share_reason(&self.reason)
                }
            };
            shared = Some((value, reason));
            context.infer_shared(!self.takes[edge], reason)?;
        }
        Ok(())
    }
}

impl Propagator for AtLeast {
    fn name(&self) -> &'static str {
        "at_least_nvalue"
    }

    fn priority(&self) -> Priority {
        Priority::Global
    }

    fn subscribe(&self, subscriptions: &mut Subscriptions) {
        subscriptions.lower_bound(self.count);
        self.takes.iter().for_each(|&takes| subscriptions.when_true(!takes));
    }

    fn propagate(&mut self, context: &mut Context) -> Outcome {
        let position = context.domains().trail().len();
        let size = self.matching.maximise(|edge| !context.is_false(self.takes[edge])) as i64;
        context.charge(self.matching.take_work());
        if size < context.ub(self.count) {
            self.gather_reason(context, position, None);
            context.infer(self.count.at_most(size), &self.reason)?;
        }
        if size == context.lb(self.count) { self.remove_useless(context, position, size) } else { Ok(()) }
    }
}
