//! The propagator for all the counts of one subgraph (Beldiceanu, Petit and Rochart, 2006).
//!
//! Each `Estimate` bounds a count from the state of the graph. In the other direction, a change to the graph is
//! refuted if it would take the estimate past the count's other bound. An estimate names the changes that surely
//! do, and those that it only suspects, which are tried one by one within an allowance.
//!
//! One scheme explains it all: take the state at the start of the run, assume the refuted change if there is one,
//! and ask the estimate which facts its value rests on.

use std::sync::Arc;

use super::pace::Pace;
use super::snapshot::SubgraphSnapshot;
use crate::algorithms::graph::Graph;
use crate::engine::{
    Atom, Bounds, Change, Context, GraphVar, GraphView, Int, Outcome, Past, Priority, Propagator, State, Subscriptions,
    TrailedInt,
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
    pace: Pace,
}

impl Bound {
    pub fn new(count: Int, estimate: impl Estimate + 'static) -> Bound {
        Bound { count, estimate: Box::new(estimate), cursor: 0, pace: Pace::default() }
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
    refuted: Refuted,
    /// By payload. `standing` tells how many have not been undone.
    inferences: Vec<Inference>,
    standing: TrailedInt,
    facts: Vec<Change>,
}

impl Counts {
    pub fn new(builder: &mut Builder, graph: Arc<GraphVar>, bounds: Vec<Bound>) -> Counts {
        Counts {
            snapshot: SubgraphSnapshot::new(Graph::clone(&graph)),
            graph,
            bounds,
            refuted: Refuted::default(),
            inferences: Vec::new(),
            standing: builder.new_trailed_int(0),
            facts: Vec::new(),
        }
    }

    fn load_present(&mut self, view: &GraphView) {
        self.snapshot.load(|arc| view.arc_state(arc), |node| view.node_state(node));
    }

    fn infer(&mut self, context: &mut Context, atom: Atom, inference: Inference) -> Outcome {
        if context.is_true(atom) {
            return Ok(());
        }
        self.inferences.push(inference);
        context.put(self.standing, self.inferences.len() as i64);
        context.infer_lazily(atom, self.inferences.len() as u32 - 1)
    }

    /// Moves the suspects that are refuted to the sure ones.
    fn try_suspects(&mut self, context: &mut Context, k: usize) {
        let suspects = self.refuted.suspected.len();
        if suspects == 0 || !self.bounds[k].pace.is_due() {
            return;
        }
        let sure = self.refuted.sure.len();
        for _ in 0..(context.parameters().count_trial_work / self.snapshot.size()).clamp(1, suspects) {
            let bound = &mut self.bounds[k];
            bound.cursor = (bound.cursor + 1) % suspects;
            let change = self.refuted.suspected[bound.cursor];
            self.snapshot.assume(change);
            if bound.estimate.evaluate(&self.snapshot) > context.ub(bound.count) {
                self.refuted.sure.push(change);
            }
            self.load_present(context.graph_view());
            context.charge(3 * self.snapshot.size());
        }
        self.bounds[k].pace.record(self.refuted.sure.len() > sure);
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
        self.inferences.truncate(context.get(self.standing) as usize);
        let start = context.domains().trail().len();
        for k in 0..self.bounds.len() {
            context.charge(3 * self.snapshot.size());
            let (count, value) = (self.bounds[k].count, self.bounds[k].estimate.evaluate(&self.snapshot));
            self.infer(context, count.at_least(value), Inference { start, bound: k, refuted: None })?;
            self.refuted.sure.clear();
            self.refuted.suspected.clear();
            self.bounds[k].estimate.refute(&self.snapshot, context.ub(count) - value, &mut self.refuted);
            self.try_suspects(context, k);
            while let Some(change) = self.refuted.sure.pop() {
                self.infer(context, !self.graph.atom_of(change), Inference { start, bound: k, refuted: Some(change) })?;
            }
        }
        Ok(())
    }

    fn explain(&mut self, payload: u32, needed: Atom, past: &Past, out: &mut Vec<Atom>) {
        let Counts { graph, snapshot, bounds, inferences, facts, .. } = self;
        let Inference { start, bound, refuted } = inferences[payload as usize];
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
