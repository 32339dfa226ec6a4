//! `total` is at least the cost of a circuit's arcs, by the Held-Karp bound.
//!
//! An arc is removed if its reduced cost would carry the bound past the upper bound of `total`. The reason is
//! the chosen arcs, and those removed arcs that have a negative reduced cost and could join the chosen ones.
//! A failure leaves out the removed arcs that its slack pays for. A run takes a few trees of O(n^2) each, starting
//! from the prices of the last run, and is throttled by the arcs that it removes.

use std::sync::Arc;

use crate::algorithms::graph::Direction;
use crate::algorithms::graph::held_karp::{HeldKarp, LARGEST_COST, SCALE};
use crate::algorithms::slack::{Premise, relax_reason};
use crate::engine::{
    Atom, Bounds, Context, Domains, GraphVar, Int, Outcome, Priority, Propagator, State, Subscriptions, Throttle,
};
use crate::lowering::Builder;

struct TourCost {
    graph: Arc<GraphVar>,
    /// Less the cheapest arc out of each node, which `bound` leaves out too.
    total: Int,
    bound: HeldKarp,
    steps: usize,
    throttle: Throttle,
    is_minimised: bool,
    /// The arc and the head that the hints last gave each node.
    path: Vec<Option<(usize, usize)>>,
    /// The removed arcs that would lower the bound.
    savings: Vec<Premise<i64, usize>>,
    reason: Vec<Atom>,
}

/// Whether the costs, one for each arc, are within what the bound can handle. Their sums must fit in an `Int`.
pub fn can_bound(costs: &[i128]) -> bool {
    costs.iter().all(|cost| cost.unsigned_abs() <= LARGEST_COST as u128 / 2)
}

pub fn post(builder: &mut Builder, graph: &Arc<GraphVar>, costs: &[i64], total: Int, is_minimised: bool) {
    let (n, parameters) = (graph.node_count(), builder.parameters());
    let cheapest = |node| graph.around(node, Direction::Forward).map(|(arc, _)| costs[arc]).min().unwrap_or(0);
    let offsets: Vec<i64> = (0..n).map(cheapest).collect();
    let is_symmetric = graph.triples().zip(costs).all(|((tail, head, _), &cost)| {
        tail == 0 || head == 0 || graph.arc_between(head, tail).is_some_and(|back| costs[back] == cost)
    });
    let reduced: Vec<i64> = graph.triples().zip(costs).map(|(arc, cost)| cost - offsets[arc.0]).collect();
    let tree_work = n * n / 2 + 2 * costs.len();
    builder.add(TourCost {
        total: total + -offsets.iter().sum::<i64>(),
        bound: HeldKarp::new(&reduced, &offsets, is_symmetric),
        steps: parameters.held_karp_root_steps.min(parameters.held_karp_root_work / tree_work).max(1),
        throttle: Throttle::new(parameters),
        is_minimised,
        path: vec![None; n],
        savings: Vec::new(),
        reason: Vec::new(),
        graph: graph.clone(),
    });
}

impl TourCost {
    /// Why the bound holds, less at most `slack`.
    fn explain_bound(&mut self, context: &Context, slack: i64) {
        let (view, graph, root) = (context.graph_view(), &*self.graph, context.domains().root());
        self.reason.clear();
        self.savings.clear();
        for tail in 0..graph.node_count() {
            if view.chosen_degree(tail, Direction::Forward) > 0 {
                let arcs = view.possible().around(tail, Direction::Forward);
                self.reason.extend(arcs.map(|(arc, _)| graph.arcs[arc]).filter(|&atom| context.is_true(atom)));
                continue;
            }
            for (arc, head) in graph.around(tail, Direction::Forward) {
                let saving = -self.bound.reduced_cost(graph, arc);
                if saving > 0 && view.chosen_degree(head, Direction::Backward) == 0 && !root.is_false(graph.arcs[arc]) {
                    self.savings.push(Premise::whole(saving, arc));
                }
            }
        }
        relax_reason(&mut self.savings, slack, |arc, _| self.reason.push(!graph.arcs[arc]));
    }

    fn filter(&mut self, context: &mut Context, has_pruned: &mut bool) -> Outcome {
        let (view, nodes) = (context.graph_view(), self.graph.node_count());
        let limit = context.ub(self.total).clamp(-1, nodes as i64 * LARGEST_COST) * SCALE;
        let steps = std::mem::replace(&mut self.steps, context.parameters().held_karp_steps);
        let is_required = |arc| view.arc_state(arc) == State::Chosen;
        let Some(bound) = self.bound.bound(view.possible(), is_required, steps, limit) else { return Ok(()) };
        let least = (bound + SCALE - 1).div_euclid(SCALE);
        if bound > limit {
            self.explain_bound(context, bound - limit - 1);
            return context.infer(self.total.at_least(limit / SCALE + 1), &self.reason);
        }
        self.explain_bound(context, 0);
        context.infer(self.total.at_least(least), &self.reason)?;
        self.reason.push(context.ub_atom(self.total));
        let (graph, mut shared) = (self.graph.clone(), None);
        for (arc, _) in (0..nodes).flat_map(|node| view.possible().around(node, Direction::Forward)) {
            if view.arc_state(arc) == State::Open && self.bound.reduced_cost(&graph, arc) > limit - bound {
                let reason = *shared.get_or_insert_with(|| context.share_reason(&self.reason));
                *has_pruned = true;
                context.infer_shared(!graph.arcs[arc], reason)?;
            }
        }
        Ok(())
    }
}

impl Propagator for TourCost {
    fn name(&self) -> &'static str {
        "circuit_cost"
    }

    fn priority(&self) -> Priority {
        Priority::Relaxation
    }

    fn subscribe(&self, subscriptions: &mut Subscriptions) {
        subscriptions.graph(&self.graph);
        subscriptions.upper_bound(self.total);
    }

    fn propagate(&mut self, context: &mut Context) -> Outcome {
        if !self.throttle.is_due() && context.domains().level() > 0 {
            return Ok(());
        }
        let mut has_pruned = false;
        let outcome = self.filter(context, &mut has_pruned);
        let work = std::mem::take(&mut self.bound.work) + self.graph.arc_count();
        context.charge(work);
        let parameters = context.parameters();
        let reward = outcome.map_or(parameters.throttle_conflict_reward, |()| {
            f64::from(has_pruned) * parameters.throttle_pruning_reward
        });
        self.throttle.record(work, reward);
        outcome
    }

    fn has_hints(&self) -> bool {
        self.is_minimised
    }

    /// Extends the chain from node 0 by its lightest arc under the prices.
    fn hint(&mut self, domains: &Domains) -> Option<Atom> {
        let (graph, mut node) = (&*self.graph, 0);
        for _ in 0..graph.node_count() {
            // A node whose arc is chosen costs no scan.
            let is_taken = |&(arc, _): &(usize, usize)| domains.is_true(graph.arcs[arc]);
            let (arc, head) = self.path[node].filter(is_taken).or_else(|| {
                domains.charge(graph.degree(node, Direction::Forward));
                let arcs =
                    graph.around(node, Direction::Forward).filter(|&(arc, _)| !domains.is_false(graph.arcs[arc]));
                arcs.min_by_key(|&(arc, head)| self.bound.weight(arc, node, head))
            })?;
            self.path[node] = Some((arc, head));
            domains.charge(1);
            if domains.is_open(graph.arcs[arc]) {
                return Some(graph.arcs[arc]);
            }
            node = head;
        }
        None
    }
}
