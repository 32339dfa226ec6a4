//! Filtering by dominators, for any number of walks over one digraph (see `Walk`).
//!
//! 1. A node that cannot reach a goal is not active.
//! 2. A dominator of an active node is active, and is its ancestor (Lorca, Algorithm 14).
//! 3. A walk never goes from a node to one that it dominates.
//! 4. Where nodes have one child at most, the child of such a dominator is a node that it dominates
//!    (Lorca, section 6.2.2).
//!
//! Each is explained by the cut around what a node can reach without the dominator. A walk costs O(m log n).
//! Other propagators decide the constraint, so each walk has a throttle.

use std::sync::Arc;

use super::ancestry::Ancestors;
use super::walk::{Goal, Walk};
use crate::algorithms::graph::{Dominators, Marks, Reach};
use crate::engine::{
    Atom, Bounds, Context, GraphVar, Outcome, Past, Priority, Propagator, Subscriptions, Throttle, TrailedVec,
};
use crate::lowering::Builder;

/// What the walks of one propagator have in common.
#[derive(Default)]
pub struct WalkOptions {
    pub has_single_children: bool,
    /// Every active node may serve as the goal, as in a tour.
    pub goal_moves: bool,
    pub ancestors: Option<Arc<Ancestors>>,
}

#[derive(Clone, Copy)]
struct Trap {
    walk: usize,
    /// The goal at the time, if it moves.
    goal: usize,
    start: usize,
    gate: Option<usize>,
    /// Why a walk passes through `start`, beside the opposite of the inference.
    premise: Atom,
}

pub struct DominatorReachability {
    graph: Arc<GraphVar>,
    walks: Vec<(Walk, Throttle)>,
    options: WalkOptions,
    dominators: Dominators,
    reach: Reach,
    /// The dominators to which rule 4 has been applied.
    gates: Marks,
    inferences: TrailedVec<Trap>,
    pivot: usize,
    next_walk: usize,
}

pub fn post(builder: &mut Builder, graph: &Arc<GraphVar>, walks: Vec<Walk>, options: WalkOptions) {
    let n = graph.node_count();
    let mut throttle = Throttle::new(builder.parameters());
    if options.goal_moves {
        throttle = throttle.with_payoff(builder.parameters().circuit_dominator_payoff);
    }
    let propagator = DominatorReachability {
        graph: graph.clone(),
        walks: walks.into_iter().map(|walk| (walk, throttle)).collect(),
        options,
        dominators: Dominators::new(n),
        reach: Reach::new(n),
        gates: Marks::new(n),
        inferences: builder.new_trailed_vec(),
        pivot: 0,
        next_walk: 0,
    };
    builder.add(propagator);
}

impl DominatorReachability {
    /// Moves the goal to the next active node, since each shows other dominators.
    fn move_goal(&mut self, context: &Context, k: usize) -> bool {
        let walk = &mut self.walks[k].0;
        let mut nodes = (self.pivot + 1..walk.active.len()).chain(0..walk.active.len());
        let Some(pivot) = nodes.find(|&node| context.is_true(walk.active[node])) else { return false };
        (self.pivot, walk.goal) = (pivot, Goal::Node(pivot));
        true
    }

    fn filter(&mut self, context: &mut Context, k: usize, work: &mut usize) -> Outcome {
        let DominatorReachability { graph: whole, dominators, inferences, gates, options, .. } = self;
        let (walk, graph) = (&self.walks[k].0, context.graph_view().possible());
        let nodes = 0..graph.node_count();
        let trap = |start, gate, premise| Trap { walk: k, goal: self.pivot, start, gate, premise };
        let goals =
            nodes.clone().filter(|&node| !context.is_false(walk.goal(node)) && !context.is_false(walk.active[node]));
        dominators.run(graph, walk.direction.reversed(), goals, |arc| {
            *work += 1;
            !context.is_false(walk.active[walk.ends(whole, arc).0])
        });
        *work += 4 * nodes.len();
        for node in nodes.filter(|&node| !dominators.contains(node)) {
            inferences.infer(context, !walk.active[node], trap(node, None, Atom::TRUE))?;
        }
        gates.clear();
        for node in dominators.nodes().rev() {
            let is_active = context.is_true(walk.active[node]);
            if (is_active || walk.arcs_activate) && walk.goal(node) != Atom::TRUE {
                let premise = if walk.arcs_activate { Atom::TRUE } else { walk.active[node] };
                for (arc, next) in graph.around(node, walk.direction) {
                    if dominators.dominates(node, next) {
                        inferences.infer(context, !whole.arcs[arc], trap(next, Some(node), premise))?;
                    }
                }
            }
            let Some(gate) = dominators.immediate(node).filter(|_| is_active) else { continue };
            let through = |gate| trap(node, Some(gate), walk.active[node]);
            inferences.infer(context, walk.active[gate], through(gate))?;
            if let Some(ancestors) = options.ancestors.as_ref().filter(|ancestors| ancestors.is_landmark(node)) {
                let mut chain = std::iter::successors(Some(gate), |&gate| dominators.immediate(gate));
                if let Some(landmark) = chain.find(|&gate| ancestors.is_landmark(gate)) {
                    inferences.infer(context, ancestors.above(node, landmark), through(landmark))?;
                }
            }
            if options.has_single_children && gates.insert(gate) {
                for (arc, child) in graph.around(gate, walk.direction.reversed()) {
                    let is_outside = !dominators.dominates(gate, child);
                    if is_outside && dominators.contains(child) {
                        inferences.infer(context, !whole.arcs[arc], through(gate))?;
                    }
                }
            }
        }
        Ok(())
    }
}

impl Propagator for DominatorReachability {
    fn name(&self) -> &'static str {
        "successor_dominators"
    }

    fn priority(&self) -> Priority {
        Priority::Graph
    }

    fn subscribe(&self, subscriptions: &mut Subscriptions) {
        subscriptions.graph(&self.graph);
        for (walk, _) in &self.walks {
            for (node, &active) in walk.active.iter().enumerate() {
                subscriptions.when_decided(active);
                if let Goal::Marked(goals) = &walk.goal {
                    subscriptions.when_true(!goals[node]);
                }
            }
        }
    }

    /// Stops after the first walk that prunes, so that the cheaper rules follow it up first.
    fn propagate(&mut self, context: &mut Context) -> Outcome {
        let (before, mut total) = (context.domains().trail().len(), 0);
        for _ in 0..self.walks.len() {
            let k = self.next_walk;
            self.next_walk = (k + 1) % self.walks.len();
            let (mut throttle, mut work) = (self.walks[k].1, 0);
            let outcome = throttle.run(context, |context| {
                let has_goal = !self.options.goal_moves || self.move_goal(context, k);
                let outcome = if has_goal { self.filter(context, k, &mut work) } else { Ok(()) };
                context.charge(2 * work);
                outcome
            });
            (self.walks[k].1, total) = (throttle, total + work);
            if outcome.is_err()
                || context.domains().trail().len() > before
                || total > context.parameters().dominator_work
            {
                return outcome;
            }
        }
        Ok(())
    }

    fn explain(&mut self, payload: u32, _needed: Atom, past: &Past, out: &mut Vec<Atom>) {
        let Trap { walk, goal, start, gate, premise } = self.inferences[payload];
        let walk = &mut self.walks[walk].0;
        if self.options.goal_moves {
            walk.goal = Goal::Node(goal);
        }
        out.push(premise);
        walk.explain_trap((&self.graph, &mut self.reach), (start, gate), past, out);
    }
}
