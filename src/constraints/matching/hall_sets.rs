//! Each right node is chosen at most, or at least, a given number of times. Domain consistent.
//!
//! - At most: a matching with these capacities must cover the variables, and an edge that is in no
//!   such matching is removed. The reason is a set of values that other variables fill.
//! - At least: a matching with these capacities must fill the values, and a variable that all such
//!   matchings need keeps only their edges. The reason is a set of values with no variable to spare.
//!
//! - A variable count is at least what the other values cannot take, and at most what they can spare. The reason is
//!   the Hall set that one less, or one more, would violate. This takes a repair of the matching for each count.
//!
//! The two together make `global_cardinality` domain consistent. A run repairs the last matching and
//! finds the strong components of its residual graph, in O(live edges) and O(m) more for each lost edge
//! (Régin, habilitation, 2004, on the all-different and cardinality constraints).

use std::sync::Arc;

use super::frequency::Frequency;
use crate::algorithms::flow::{HallSet, Matching, Residual};
use crate::engine::{
    Atom, Bounds, Context, Int, Outcome, Past, Priority, Propagator, Subscriptions, Throttle, TrailedInt,
};
use crate::lowering::Builder;
use crate::lowering::structure::ValueGraph;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Limit {
    AtMost,
    AtLeast,
}

/// `counts` has a limit for each right node, and none of them can be negative.
pub fn hall_sets(
    builder: &mut Builder,
    choices: &Arc<ValueGraph>,
    limit: Limit,
    counts: Vec<Int>,
    frequency: Frequency,
) {
    let graph = &choices.graph;
    let is_large = graph.edge_count() > builder.parameters().late_matching_edges;
    let filter = HallSets {
        choices: choices.clone(),
        limit,
        open_counts: (0..counts.len()).filter(|&right| !builder.is_fixed(counts[right])).collect(),
        count_throttle: Throttle::new(builder.parameters()),
        counts,
        frequency,
        priority: if is_large { Priority::Relaxation } else { Priority::Graph },
        settled: builder.new_trailed_int(-1),
        matching: Matching::new(graph.clone()),
        live: (0..graph.edge_count() as u32).collect(),
        degrees: (0..graph.lefts())
            .map(|left| builder.new_trailed_int(graph.edges_of_left(left).len() as i64))
            .collect(),
        residual: Residual::new(graph),
        hall: HallSet::new(graph),
    };
    frequency.add(builder, filter);
}

/// At most one variable for each right node but the last, which is open to all.
pub fn distinct_choices(builder: &mut Builder, choices: &Arc<ValueGraph>, frequency: Frequency) {
    let mut counts = vec![Int::constant(1); choices.graph.rights() - 1];
    counts.push(Int::constant(choices.xs.len() as i64));
    hall_sets(builder, choices, Limit::AtMost, counts, frequency);
}

struct HallSets {
    choices: Arc<ValueGraph>,
    limit: Limit,
    counts: Vec<Int>,
    /// The right nodes whose counts are variables.
    open_counts: Vec<usize>,
    count_throttle: Throttle,
    frequency: Frequency,
    priority: Priority,
    /// How many live edges the last run on this branch left. Its own removals wake it, but give it nothing new.
    settled: TrailedInt,
    matching: Matching,
    /// The edges of each left node, in its own stretch. All but the first `degree` of them are dead.
    live: Vec<u32>,
    degrees: Vec<TrailedInt>,
    residual: Residual,
    hall: HallSet,
}

impl HallSets {
    /// Moves the edges that have died behind the live ones, and returns how many are alive.
    fn drop_dead_edges(&mut self, context: &mut Context) -> usize {
        let mut alive = 0;
        for (left, &cell) in self.degrees.iter().enumerate() {
            let edges = &mut self.live[self.choices.graph.edges_of_left(left)][..context.get(cell) as usize];
            let mut kept = 0;
            for k in 0..edges.len() {
                if !context.is_false(self.choices.atoms[edges[k] as usize]) {
                    edges.swap(kept, k);
                    kept += 1;
                }
            }
            if kept < edges.len() {
                context.put(cell, kept as i64);
            }
            context.charge(1 + edges.len());
            alive += kept;
        }
        alive
    }

    /// The count of `right`, signed so that its upper bound is the limit.
    fn signed_count(&self, right: usize) -> Int {
        if self.limit == Limit::AtMost { self.counts[right] } else { -self.counts[right] }
    }

    /// Repairs the matching, and returns by how much it fails to cover the variables, or to fill the values. `assumed`
    /// replaces the limit of one right node with an upper bound of its signed count.
    fn shortfall(&mut self, bounds: &impl Bounds, assumed: Option<(usize, i64)>) -> usize {
        let mut demand = 0;
        for right in 0..self.counts.len() {
            let own = assumed.filter(|assumed| assumed.0 == right);
            let limit = own.map_or_else(|| bounds.ub(self.signed_count(right)), |assumed| assumed.1);
            let capacity = if self.limit == Limit::AtMost { limit } else { -limit }.max(0) as usize;
            self.matching.set_capacity(right, capacity);
            demand += capacity;
        }
        let size = self.matching.maximise(self.choices.alive(bounds));
        if self.limit == Limit::AtMost { self.choices.xs.len() - size } else { demand - size }
    }

    fn narrow_counts(&mut self, context: &mut Context) -> Outcome {
        for k in 0..self.open_counts.len() {
            let right = self.open_counts[k];
            let (count, load) = (self.signed_count(right), self.matching.holders(right).len() as i64);
            let lb = context.lb(count);
            if context.is_fixed(count) || self.limit == Limit::AtMost && load <= lb {
                continue;
            }
            let shortfall = self.shortfall(context, Some((right, lb))) as i64;
            context.infer_lazily(count.at_least(lb + shortfall), (self.choices.atoms.len() + right) as u32)?;
            // The next load is read from a matching that covers the variables.
            if self.limit == Limit::AtMost && self.shortfall(context, None) > 0 {
                return context.fail_lazily(0);
            }
            context.charge(2 * self.counts.len() + self.matching.take_work());
        }
        Ok(())
    }
}

impl Propagator for HallSets {
    fn name(&self) -> &'static str {
        "hall_sets"
    }

    fn priority(&self) -> Priority {
        self.priority
    }

    fn subscribe(&self, subscriptions: &mut Subscriptions) {
        self.choices.subscribe(subscriptions, self.frequency);
        for &count in &self.counts {
            subscriptions.lower_bound(if self.limit == Limit::AtMost { -count } else { count });
        }
    }

    fn propagate(&mut self, context: &mut Context) -> Outcome {
        let mut alive = self.drop_dead_edges(context);
        if self.open_counts.is_empty() && context.get(self.settled) == alive as i64 {
            return Ok(());
        }
        let is_feasible = self.shortfall(context, None) == 0;
        context.charge(self.matching.take_work() + 8 * (self.degrees.len() + self.counts.len()));
        if !is_feasible {
            return context.fail_lazily(0);
        }
        context.charge(2 * alive);
        let live = |left: usize, degree: i64| &self.live[self.choices.graph.edges_of_left(left)][..degree as usize];
        self.residual.compute_from_lists(&self.matching, |left| live(left, context.get(self.degrees[left])));
        for (left, &degree) in self.degrees.iter().enumerate() {
            if context.get(degree) == 1 || !self.residual.always_matches(&self.matching, left) {
                continue;
            }
            for &edge in live(left, context.get(degree)) {
                if !self.residual.supports(&self.matching, edge as usize) {
                    context.infer_lazily(!self.choices.atoms[edge as usize], edge)?;
                    alive -= 1;
                }
            }
        }
        context.put(self.settled, alive as i64);
        if self.frequency == Frequency::Always || self.open_counts.is_empty() {
            return self.narrow_counts(context);
        }
        let mut throttle = self.count_throttle;
        let outcome = throttle.run(context, |context| self.narrow_counts(context));
        self.count_throttle = throttle;
        outcome
    }

    /// The payload is the edge that was removed, which is not read if the past has no matching at all. Beyond the
    /// edges, it is the right node whose count was narrowed.
    fn explain(&mut self, payload: u32, needed: Atom, past: &Past, out: &mut Vec<Atom>) {
        let narrowed = (payload as usize).checked_sub(self.choices.atoms.len()).filter(|_| needed != Atom::FALSE);
        let assumed = narrowed.map(|right| (right, self.signed_count(right).bound_in(needed) - 1));
        let removed = (self.shortfall(past, assumed) == 0).then_some(payload as usize);
        let is_limited = |right: &&usize| Some(**right) != narrowed;
        let HallSets { choices, matching, hall, counts, .. } = self;
        let (graph, alive) = (&choices.graph, choices.alive(past));
        past.charge(matching.take_work() + graph.lefts() + graph.rights());
        if self.limit == Limit::AtMost {
            hall.close_forward(matching, matching.unmatched().take(1), removed.map(|edge| graph.right(edge)), alive);
            for &left in hall.lefts.members() {
                let leaving = graph.edges_of_left(left).filter(|&edge| !hall.rights.contains(graph.right(edge)));
                choices.explain_dead(left, leaving, matching.mate(left), past, out);
            }
            out.extend(hall.rights.members().iter().filter(is_limited).map(|&right| past.ub_atom(counts[right])));
        } else {
            let start = match removed {
                Some(edge) => matching.mate(graph.left(edge)).map(|mate| graph.right(mate)),
                None => (0..graph.rights()).find(|&right| matching.has_room(right)),
            };
            hall.close_backward(matching, start, alive);
            past.charge(hall.rights.members().iter().map(|&right| graph.edges_of_right(right).len()).sum());
            out.extend(hall.entering(graph).map(|edge| !choices.atoms[edge]));
            out.extend(hall.rights.members().iter().filter(is_limited).map(|&right| past.lb_atom(counts[right])));
        }
    }
}
