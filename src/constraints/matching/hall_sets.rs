//! Each right node is chosen at most, or at least, a given number of times. Domain consistent.
//!
//! - At most: a matching with these capacities must cover the variables, and an edge that is in no
//!   such matching is removed. The reason is a set of values that other variables fill.
//! - At least: a matching with these capacities must fill the values, and a variable that all such
//!   matchings need keeps only their edges. The reason is a set of values with no variable to spare.
//!
//! The two together make `global_cardinality` domain consistent. A run repairs the last matching and
//! finds the strong components of its residual graph, in O(m) and O(m) more for each lost edge
//! (Régin, habilitation, 2004, on the all-different and cardinality constraints).

use std::sync::Arc;

use super::frequency::Frequency;
use crate::algorithms::flow::{HallSet, Matching, Residual};
use crate::engine::{Atom, Bounds, Context, Int, Outcome, Past, Priority, Propagator, Subscriptions};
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
    let filter = HallSets {
        choices: choices.clone(),
        limit,
        counts,
        frequency,
        matching: Matching::new(graph.clone()),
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
    frequency: Frequency,
    matching: Matching,
    residual: Residual,
    hall: HallSet,
}

impl HallSets {
    fn cost(&self) -> usize {
        let graph = &self.choices.graph;
        2 * graph.edge_count() + 8 * (graph.lefts() + graph.rights())
    }

    /// Repairs the matching. Returns whether it covers the variables, or fills the values.
    fn repair(&mut self, bounds: &impl Bounds) -> bool {
        let mut demand = 0;
        for (right, &count) in self.counts.iter().enumerate() {
            let capacity = if self.limit == Limit::AtMost { bounds.ub(count) } else { bounds.lb(count) } as usize;
            self.matching.set_capacity(right, capacity);
            demand += capacity;
        }
        let size = self.matching.maximise(self.choices.alive(bounds));
        size == if self.limit == Limit::AtMost { self.choices.xs.len() } else { demand }
    }
}

impl Propagator for HallSets {
    fn name(&self) -> &'static str {
        "hall_sets"
    }

    fn priority(&self) -> Priority {
        Priority::Graph
    }

    fn subscribe(&self, subscriptions: &mut Subscriptions) {
        self.choices.subscribe(subscriptions, self.frequency);
        for &count in &self.counts {
            subscriptions.lower_bound(if self.limit == Limit::AtMost { -count } else { count });
        }
    }

    fn propagate(&mut self, context: &mut Context) -> Outcome {
        let is_feasible = self.repair(context);
        context.charge(self.matching.take_work() + self.cost());
        if !is_feasible {
            return context.fail_lazily(0);
        }
        let xs = &self.choices.xs;
        let fixed = (0..xs.len()).filter(|&left| context.is_fixed(xs[left]));
        self.residual.compute_without(&self.matching, self.choices.alive(context), fixed);
        for (left, &x) in xs.iter().enumerate() {
            if !self.residual.always_matches(&self.matching, left) || context.is_fixed(x) {
                continue;
            }
            for edge in self.choices.graph.edges_of_left(left) {
                if !self.residual.supports(&self.matching, edge) {
                    context.infer_lazily(!self.choices.atoms[edge], edge as u32)?;
                }
            }
        }
        Ok(())
    }

    /// The payload is the edge that was removed. It is not read if the past has no matching at all.
    fn explain(&mut self, payload: u32, _: Atom, past: &Past, out: &mut Vec<Atom>) {
        let removed = self.repair(past).then_some(payload as usize);
        let HallSets { choices, matching, hall, counts, .. } = self;
        let (graph, alive) = (&choices.graph, choices.alive(past));
        past.charge(matching.take_work() + graph.lefts() + graph.rights());
        if self.limit == Limit::AtMost {
            hall.close_forward(matching, matching.unmatched().take(1), removed.map(|edge| graph.right(edge)), alive);
            for &left in hall.lefts.members() {
                let leaving = graph.edges_of_left(left).filter(|&edge| !hall.rights.contains(graph.right(edge)));
                choices.explain_dead(left, leaving, matching.mate(left), past, out);
            }
            out.extend(hall.rights.members().iter().map(|&right| past.ub_atom(counts[right])));
        } else {
            let start = match removed {
                Some(edge) => matching.mate(graph.left(edge)).map(|mate| graph.right(mate)),
                None => (0..graph.rights()).find(|&right| matching.has_room(right)),
            };
            hall.close_backward(matching, start, alive);
            past.charge(hall.rights.members().iter().map(|&right| graph.edges_of_right(right).len()).sum());
            out.extend(hall.entering(graph).map(|edge| !choices.atoms[edge]));
            out.extend(hall.rights.members().iter().map(|&right| past.lb_atom(counts[right])));
        }
    }
}
