//! `total` is at least the cost of a circuit's arcs, by the Held-Karp bound.
//!
//! An arc is removed if its reduced cost would carry the bound past the upper bound of `total`. The reason is
//! the chosen arcs, and those removed arcs that have a negative reduced cost and could join the chosen ones.
//! A failure leaves out the removed arcs that its slack pays for. A run takes a few trees of O(n^2) each, starting
//! from the prices of the last run, and is paced by what it prunes.

use super::digraph::{Digraph, arc_between};
use crate::algorithms::graph::Direction;
use crate::algorithms::graph::held_karp::{HeldKarp, LARGEST_COST, SCALE};
use crate::constraints::graph::view::{GraphView, State};
use crate::constraints::matching::Pace;
use crate::engine::{Atom, Bounds, Context, Domains, Int, Outcome, Priority, Propagator, Subscriptions};
use crate::lowering::Builder;

/// Subgradient steps in the first run, as far as `MOST_WORK` allows, and in later ones.
const FIRST_STEPS: usize = 400;
const LATER_STEPS: usize = 6;
const MOST_WORK: usize = 40_000_000;

struct TourCost {
    view: GraphView,
    /// Less the cheapest arc out of each node, which `bound` leaves out too.
    total: Int,
    bound: HeldKarp,
    steps: usize,
    pace: Pace,
    is_minimised: bool,
    /// The removed arcs that would lower the bound, each after how much.
    savings: Vec<(i64, usize)>,
    reason: Vec<Atom>,
}

/// Whether the costs, one for each arc, are within what the bound can handle. Their sums must fit in an `Int`.
pub fn can_bound(costs: &[i128]) -> bool {
    costs.iter().all(|cost| cost.unsigned_abs() <= LARGEST_COST as u128 / 2)
}

pub fn post(builder: &mut Builder, digraph: &Digraph, costs: &[i64], total: Int, is_minimised: bool) {
    let (view, n) = (digraph.view(builder), digraph.node_count());
    let graph = view.graph();
    let cheapest = |node| graph.around(node, Direction::Forward).map(|(arc, _)| costs[arc]).min().unwrap_or(0);
    let offsets: Vec<i64> = (0..n).map(cheapest).collect();
    let is_symmetric = digraph.arcs.iter().zip(costs).all(|(&(tail, head, _), &cost)| {
        tail == 0 || head == 0 || arc_between(graph, head, tail).is_some_and(|back| costs[back] == cost)
    });
    let reduced: Vec<i64> = digraph.arcs.iter().zip(costs).map(|(arc, cost)| cost - offsets[arc.0]).collect();
    let tree_work = n * n / 2 + 2 * costs.len();
    builder.add(TourCost {
        total: total + -offsets.iter().sum::<i64>(),
        bound: HeldKarp::new(&reduced, &offsets, is_symmetric),
        steps: FIRST_STEPS.min(MOST_WORK / tree_work),
        pace: Pace::new(LATER_STEPS * tree_work),
        is_minimised,
        savings: Vec::new(),
        reason: Vec::new(),
        view,
    });
}

impl TourCost {
    /// Why the bound holds, less at most `slack`.
    fn explain_bound(&mut self, context: &Context, mut slack: i64) {
        let (view, graph, root) = (&self.view, self.view.graph(), context.domains().root());
        self.reason.clear();
        self.savings.clear();
        for tail in 0..graph.node_count() {
            if view.chosen_degree(tail, Direction::Forward) > 0 {
                let arcs = view.possible().around(tail, Direction::Forward);
                self.reason.extend(arcs.map(|(arc, _)| view.arc_atom(arc)).filter(|&atom| context.is_true(atom)));
                continue;
            }
            for (arc, head) in graph.around(tail, Direction::Forward) {
                let saving = -self.bound.reduced_cost(graph, arc);
                if saving > 0
                    && view.chosen_degree(head, Direction::Backward) == 0
                    && !root.is_false(view.arc_atom(arc))
                {
                    self.savings.push((saving, arc));
                }
            }
        }
        self.savings.sort_unstable();
        for &(saving, arc) in &self.savings {
            if saving <= slack {
                slack -= saving;
            } else {
                self.reason.push(!view.arc_atom(arc));
            }
        }
    }

    fn filter(&mut self, context: &mut Context, has_pruned: &mut bool) -> Outcome {
        let nodes = self.view.graph().node_count();
        let limit = context.ub(self.total).clamp(-1, nodes as i64 * LARGEST_COST) * SCALE;
        let steps = std::mem::replace(&mut self.steps, LATER_STEPS);
        let is_required = |arc| self.view.arc_state(arc) == State::Chosen;
        let Some(bound) = self.bound.bound(self.view.possible(), is_required, steps, limit) else { return Ok(()) };
        let least = (bound + SCALE - 1).div_euclid(SCALE);
        if bound > limit {
            self.explain_bound(context, bound - limit - 1);
            return context.infer(self.total.at_least(limit / SCALE + 1), &self.reason);
        }
        self.explain_bound(context, 0);
        context.infer(self.total.at_least(least), &self.reason)?;
        self.reason.push(context.ub_atom(self.total));
        let (view, mut shared) = (&self.view, None);
        for (arc, _) in (0..nodes).flat_map(|node| view.possible().around(node, Direction::Forward)) {
            if view.arc_state(arc) == State::Open && self.bound.reduced_cost(view.graph(), arc) > limit - bound {
                let reason = *shared.get_or_insert_with(|| context.share_reason(&self.reason));
                *has_pruned = true;
                context.infer_shared(!view.arc_atom(arc), reason)?;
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
        self.view.subscribe(subscriptions);
        subscriptions.upper_bound(self.total);
    }

    fn propagate(&mut self, context: &mut Context) -> Outcome {
        self.view.update(context);
        if !self.pace.allows(context) {
            return Ok(());
        }
        let mut has_pruned = false;
        let outcome = self.filter(context, &mut has_pruned);
        let work = std::mem::take(&mut self.bound.work) + self.view.graph().arc_count();
        context.charge(work);
        self.pace.book(work, has_pruned, outcome);
        outcome
    }

    fn has_hints(&self) -> bool {
        self.is_minimised
    }

    /// Extends the chain from node 0 by its lightest arc under the prices.
    fn hint(&mut self, domains: &Domains) -> Option<Atom> {
        self.view.rewind(domains);
        let (view, mut node) = (&self.view, 0);
        for _ in 0..view.graph().node_count() {
            let arcs = view.possible().around(node, Direction::Forward);
            let (arc, head) = arcs.min_by_key(|&(arc, head)| self.bound.weight(arc, node, head))?;
            if view.arc_state(arc) == State::Open {
                return Some(view.arc_atom(arc));
            }
            node = head;
        }
        None
    }
}
