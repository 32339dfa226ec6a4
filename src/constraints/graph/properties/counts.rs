//! The propagator for all the counts of one subgraph (Beldiceanu, Petit and Rochart, 2006).
//!
//! Each `Estimate` bounds a count from the state of the graph. In the other direction, a change to the graph is
//! refuted if it would take the estimate past the count's other bound. An estimate names the changes that surely
//! do, and those that it only suspects, which are tried one by one within an allowance.
//!
//! One scheme explains it all: take the state at the start of the run, assume the refuted change if there is one,
//! and ask the estimate which facts its value rests on.

use super::pace::Pace;
use super::snapshot::SubgraphSnapshot;
use crate::constraints::graph::view::{Change, GraphView, State};
use crate::engine::{Atom, Bounds, Context, Int, Outcome, Past, Priority, Propagator, Subscriptions, TrailedInt};
use crate::lowering::Builder;

/// How many arcs and nodes one estimate may visit in a run to try suspects. It covers graphs of about 100.
const TRIAL_WORK: usize = 20_000;

/// A lower bound on a count. An upper bound is a lower bound on its negation.
pub trait Estimate: Send {
    /// The value depends on the picture alone.
    fn evaluate(&mut self, picture: &SubgraphSnapshot) -> i64;

    /// Straight after `evaluate` has given `needed` or more: appends facts of the picture that imply that much.
    fn justify(&mut self, picture: &SubgraphSnapshot, needed: i64, out: &mut Vec<Change>);

    /// Straight after `evaluate`: lists changes that would raise the value by more than `slack`.
    fn refute(&mut self, picture: &SubgraphSnapshot, slack: i64, out: &mut Refuted) {
        if slack == 0 {
            out.suspected.extend(picture.open_changes());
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
    view: GraphView,
    picture: SubgraphSnapshot,
    bounds: Vec<Bound>,
    refuted: Refuted,
    /// By payload. `standing` tells how many have not been undone.
    inferences: Vec<Inference>,
    standing: TrailedInt,
    facts: Vec<Change>,
}

impl Counts {
    pub fn new(builder: &mut Builder, view: GraphView, bounds: Vec<Bound>) -> Counts {
        Counts {
            picture: SubgraphSnapshot::new(view.graph().clone()),
            view,
            bounds,
            refuted: Refuted::default(),
            inferences: Vec::new(),
            standing: builder.new_trailed_int(0),
            facts: Vec::new(),
        }
    }

    fn load_present(&mut self) {
        self.picture.load(|arc| self.view.arc_state(arc), |node| self.view.node_state(node));
    }

    fn infer(&mut self, context: &mut Context, atom: Atom, inference: Inference) -> Outcome {
        if context.is_true(atom) {
            return Ok(());
        }
        self.inferences.push(inference);
        context.put(self.standing, self.inferences.len() as i64);
        context.infer_lazily(atom, self.inferences.len() as u32 - 1)
    }

    /// Moves the suspects that prove guilty to the sure ones.
    fn try_suspects(&mut self, context: &mut Context, k: usize) {
        let suspects = self.refuted.suspected.len();
        if suspects == 0 || !self.bounds[k].pace.is_due() {
            return;
        }
        let sure = self.refuted.sure.len();
        for _ in 0..(TRIAL_WORK / self.picture.size()).clamp(1, suspects) {
            let bound = &mut self.bounds[k];
            bound.cursor = (bound.cursor + 1) % suspects;
            let change = self.refuted.suspected[bound.cursor];
            self.picture.assume(change);
            if bound.estimate.evaluate(&self.picture) > context.ub(bound.count) {
                self.refuted.sure.push(change);
            }
            self.load_present();
            context.charge(3 * self.picture.size());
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
        self.view.subscribe(subscriptions);
        self.bounds.iter().for_each(|bound| subscriptions.upper_bound(bound.count));
    }

    fn propagate(&mut self, context: &mut Context) -> Outcome {
        self.view.update(context);
        self.load_present();
        self.inferences.truncate(context.get(self.standing) as usize);
        let start = context.domains().trail().len();
        for k in 0..self.bounds.len() {
            context.charge(3 * self.picture.size());
            let (count, value) = (self.bounds[k].count, self.bounds[k].estimate.evaluate(&self.picture));
            self.infer(context, count.at_least(value), Inference { start, bound: k, refuted: None })?;
            self.refuted.sure.clear();
            self.refuted.suspected.clear();
            self.bounds[k].estimate.refute(&self.picture, context.ub(count) - value, &mut self.refuted);
            self.try_suspects(context, k);
            while let Some(change) = self.refuted.sure.pop() {
                self.infer(context, !self.view.atom_of(change), Inference { start, bound: k, refuted: Some(change) })?;
            }
        }
        Ok(())
    }

    fn explain(&mut self, payload: u32, needed: Atom, past: &Past, out: &mut Vec<Atom>) {
        let Counts { view, picture, bounds, inferences, facts, .. } = self;
        let Inference { start, bound, refuted } = inferences[payload as usize];
        let Bound { count, estimate, .. } = &mut bounds[bound];
        let then = past.domains().before(start);
        picture.load(|arc| State::of(view.arc_atom(arc), &then), |node| State::of(view.node_atom(node), &then));
        let needed = match refuted {
            Some(change) => {
                picture.assume(change);
                out.push(past.ub_atom(*count));
                past.ub(*count) + 1
            }
            None => count.bound_in(needed),
        };
        let value = estimate.evaluate(picture);
        debug_assert!(value >= needed);
        estimate.justify(picture, needed, facts);
        facts.sort_unstable();
        facts.dedup();
        // The facts that did not hold then follow from the assumption.
        out.extend(facts.drain(..).map(|fact| view.atom_of(fact)).filter(|&atom| then.is_true(atom)));
    }
}
