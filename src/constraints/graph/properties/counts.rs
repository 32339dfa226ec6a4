//! The propagator for all the counts of one subgraph (Beldiceanu, Petit and Rochart, 2006).
//!
//! Each `Estimate` bounds a count from the state of the graph. In the other direction, a change to the graph is
//! refuted if it would take the estimate past the count's other bound. An estimate names the changes that surely
//! do, and those that it only suspects, which are tried one by one within an allowance.
//!
//! One scheme explains it all: take the state at the start of the run, assume the refuted change if there is one,
//! and ask the estimate which facts its value rests on.

use std::sync::Arc;

use super::snapshot::SubgraphSnapshot;
use crate::algorithms::graph::Graph;
use crate::engine::{
    Atom, Bounds, Change, Context, GraphVar, GraphView, Int, Outcome, Past, Priority, Propagator, State, Subscriptions,
    Throttle, TrailedVec,
};
use crate::lowering::Builder;

/// A lower bound on a count. An upper bound is a lower bound on its negation.
pub trait Estimate: Send {
    /// The value depends on the snapshot alone.
    fn evaluate(&mut self, snapshot: &SubgraphSnapshot) -> i64;

    /// Straight after `evaluate` has given `needed` or more: appends facts of the snapshot that imply that much.
    fn justify(&mut self, snapshot: &SubgraphSnapshot, needed: i64, out: &mut Vec<Change>);

    /// Straight after `evaluate`: lists changes that would raise the value by more than `slack`.
    fn refute(&mut self, snapshot: &SubgraphSnapshot, slack: i64, out: &mut Refuted) {
        if slack == 0 {
            out.suspected.extend(snapshot.open_changes());
        }
    }
}

#[derive(Default)]
pub struct Refuted {
    pub sure: Vec<Change>,
    pub suspected: Vec<Change>,
}

/// `count >= estimate`.
pub struct Bound {
    count: Int,
    estimate: Box<dyn Estimate>,
    /// Where the next round of trials starts among the suspects.
    cursor: usize,
}

impl Bound {
    pub fn new(count: Int, estimate: impl Estimate + 'static) -> Bound {
        Bound { count, estimate: Box::new(estimate), cursor: 0 }
    }
}

#[derive(Clone, Copy)]
struct Inference {
    /// The length of the trail when the run began.
    start: usize,
    bound: usize,
    refuted: Option<Change>,
}

pub struct Counts {
    graph: Arc<GraphVar>,
    snapshot: SubgraphSnapshot,
    bounds: Vec<Bound>,
    /// By bound, for its trials.
    throttles: Vec<Throttle>,
    refuted: Refuted,
    inferences: TrailedVec<Inference>,
    facts: Vec<Change>,
}

impl Counts {
    pub fn new(builder: &mut Builder, graph: Arc<GraphVar>, bounds: Vec<Bound>) -> Counts {
        Counts {
            snapshot: SubgraphSnapshot::new(Graph::clone(&graph)),
            graph,
            throttles: vec![
                Throttle::new(builder.parameters())
                    .with_allowance(builder.parameters().count_trial_allowance);
                bounds.len()
            ],
            bounds,
            refuted: Refuted::default(),
            inferences: builder.new_trailed_vec(),
            facts: Vec::new(),
        }
    }

    fn load_present(&mut self, view: &GraphView) {
        self.snapshot.load(|arc| view.arc_state(arc), |node| view.node_state(node));
    }

    /// Moves the suspects that are refuted to the sure ones.
    fn try_suspects(&mut self, context: &mut Context, k: usize) {
        let suspects = self.refuted.suspected.len();
        if suspects == 0 || !self.throttles[k].is_due() {
            return;
        }
        let sure = self.refuted.sure.len();
        let trials = (context.parameters().count_trial_work / self.snapshot.size()).clamp(1, suspects);
        for _ in 0..trials {
            let bound = &mut self.bounds[k];
            bound.cursor = (bound.cursor + 1) % suspects;
            let change = self.refuted.suspected[bound.cursor];
            self.snapshot.assume(change);
            if bound.estimate.evaluate(&self.snapshot) > context.ub(bound.count) {
                self.refuted.sure.push(change);
            }
            self.load_present(context.graph_view());
        }
        let (work, has_refuted) = (3 * trials * self.snapshot.size(), self.refuted.sure.len() > sure);
        context.charge(work);
        self.throttles[k].record(work, f64::from(has_refuted) * context.parameters().throttle_pruning_reward);
    }
}

impl Propagator for Counts {
    fn name(&self) -> &'static str {
        "graph counts"
    }

    fn priority(&self) -> Priority {
        Priority::Graph
    }

    fn subscribe(&self, subscriptions: &mut Subscriptions) {
        subscriptions.graph(&self.graph);
        self.bounds.iter().for_each(|bound| subscriptions.upper_bound(bound.count));
    }

    fn propagate(&mut self, context: &mut Context) -> Outcome {
        self.load_present(context.graph_view());

        let start = context.domains().trail().len();
        for k in 0..self.bounds.len() {
            context.charge(3 * self.snapshot.size());
            let (count, value) = (self.bounds[k].count, self.bounds[k].estimate.evaluate(&self.snapshot));
            self.inferences.infer(context, count.at_least(value), Inference { start, bound: k, refuted: None })?;
            self.refuted.sure.clear();
            self.refuted.suspected.clear();
            self.bounds[k].estimate.refute(&self.snapshot, context.ub(count) - value, &mut self.refuted);
            self.try_suspects(context, k);
            while let Some(change) = self.refuted.sure.pop() {
                self.inferences.infer(
                    context,
                    !self.graph.atom_of(change),
                    Inference { start, bound: k, refuted: Some(change) },
                )?;
            }
        }
        Ok(())
    }

    fn explain(&mut self, payload: u32, needed: Atom, past: &Past, out: &mut Vec<Atom>) {
        let Counts { graph, snapshot, bounds, inferences, facts, .. } = self;
        let Inference { start, bound, refuted } = inferences[payload];
        let Bound { count, estimate, .. } = &mut bounds[bound];
        let then = past.domains().before(start);
        snapshot.load(|arc| State::of(graph.arcs[arc], &then), |node| State::of(graph.nodes[node], &then));
        let needed = match refuted {
            Some(change) => {
                snapshot.assume(change);
                out.push(past.ub_atom(*count));
                past.ub(*count) + 1
            }
            None => count.bound_in(needed),
        };
        past.charge(5 * snapshot.size());
        let value = estimate.evaluate(snapshot);
        debug_assert!(value >= needed);
        estimate.justify(snapshot, needed, facts);
        facts.sort_unstable();
        facts.dedup();
        // The facts that did not hold then follow from the assumption.
        out.extend(facts.drain(..).map(|fact| graph.atom_of(fact)).filter(|&atom| then.is_true(atom)));
    }
}
