//! The cost of a word is at least that of the cheapest path that its values leave, and a value needs a path within the
//! cost's upper bound (Gange, Stuckey and Van Hentenryck, CP 2013).
//!
//! A run is linear in the graph. A reason names only the removed values that would let a cheaper path through.

use crate::engine::{Atom, Bounds, Context, Int, Outcome, Past, Priority, Propagator, Subscriptions};

/// The distance of a node that has no path. Paths cost less than a quarter of it.
const FAR: i64 = 1 << 61;
pub const DEAREST_PATH: i64 = 1 << 58;
/// The payload of a rise of the total. Any other is the number of a choice.
const TOTAL: u32 = u32::MAX;

/// Nodes are numbered across all layers. Node 0 is the start, and the last is the end.
#[derive(Clone, Copy)]
pub struct Edge {
    pub from: usize,
    pub to: usize,
    pub cost: i64,
}

/// One value of one variable.
#[derive(Clone)]
pub struct Choice {
    pub layer: usize,
    pub taken: Atom,
    pub edges: Vec<Edge>,
}

pub struct CheapestPath {
    /// Layers ascend.
    choices: Vec<Choice>,
    total: Int,
    /// By node: the cheapest way there from the start, and from there to the end.
    heads: Vec<i64>,
    tails: Vec<i64>,
    size: usize,
}

impl Choice {
    fn cheapest(&self, heads: &[i64], tails: &[i64]) -> i64 {
        self.edges.iter().map(|edge| heads[edge.from] + edge.cost + tails[edge.to]).min().unwrap_or(FAR)
    }

    fn extend(&self, heads: &mut [i64]) {
        self.edges.iter().for_each(|edge| heads[edge.to] = heads[edge.to].min(heads[edge.from] + edge.cost));
    }
}

impl CheapestPath {
    pub fn new(choices: Vec<Choice>, nodes: usize, total: Int) -> CheapestPath {
        let size = choices.iter().map(|choice| choice.edges.len()).sum();
        CheapestPath { choices, total, heads: vec![0; nodes], tails: vec![0; nodes], size }
    }

    /// Finds the tails, and clears the heads.
    fn look_back(&mut self, is_allowed: impl Fn(usize, &Choice) -> bool) {
        let (tails, last) = (&mut self.tails, self.heads.len() - 1);
        tails[..last].fill(FAR);
        self.heads[1..].fill(FAR);
        for (_, choice) in self.choices.iter().enumerate().rev().filter(|&(k, choice)| is_allowed(k, choice)) {
            choice.edges.iter().for_each(|edge| tails[edge.from] = tails[edge.from].min(edge.cost + tails[edge.to]));
        }
    }
}

impl Propagator for CheapestPath {
    fn name(&self) -> &'static str {
        "cost_automaton"
    }

    fn priority(&self) -> Priority {
        Priority::Global
    }

    fn subscribe(&self, subscriptions: &mut Subscriptions) {
        subscriptions.upper_bound(self.total);
        self.choices.iter().for_each(|choice| subscriptions.when_true(!choice.taken));
    }

    fn propagate(&mut self, context: &mut Context) -> Outcome {
        context.charge(self.size);
        self.look_back(|_, choice| !context.is_false(choice.taken));
        let most = context.ub(self.total);
        context.infer_lazily(self.total.at_least(self.tails[0].min(most + 1)), TOTAL)?;
        for (choice, number) in self.choices.iter().zip(0..) {
            if context.is_false(choice.taken) {
                continue;
            } else if choice.cheapest(&self.heads, &self.tails) > most {
                context.infer_lazily(!choice.taken, number)?;
            } else {
                choice.extend(&mut self.heads);
            }
        }
        Ok(())
    }

    fn explain(&mut self, payload: u32, needed: Atom, past: &Past, out: &mut Vec<Atom>) {
        past.charge(self.size);
        let layer = self.choices.get(payload as usize).map(|refuted| refuted.layer);
        let is_rival = |k: usize, choice: &Choice| Some(choice.layer) == layer && k != payload as usize;
        self.look_back(|k, choice| !is_rival(k, choice) && !past.is_false(choice.taken));
        let goal = if payload == TOTAL { self.total.bound_in(needed) } else { past.ub(self.total) + 1 };
        out.extend((payload != TOTAL).then(|| past.ub_atom(self.total)));
        for (_, choice) in self.choices.iter().enumerate().filter(|&(k, choice)| !is_rival(k, choice)) {
            if past.is_false(choice.taken) && choice.cheapest(&self.heads, &self.tails) < goal {
                out.push(!choice.taken);
            } else {
                choice.extend(&mut self.heads);
            }
        }
    }
}
