//! `circuit` and `subcircuit`: a permutation has at most one cycle that is not a loop.
//!
//! 1. A chain of chosen arcs may not close while some node outside it has no loop.
//! 2. Once it has closed, every node outside takes its loop.
//!
//! The reason is the chain. A run costs the length of the chains that have grown, and O(n) when a node
//! has lost its loop. These are the `check` and `prevent` rules; `DominatorReachability` adds the reasoning on cuts.

use std::sync::Arc;

use crate::algorithms::graph::Marks;
use crate::engine::{Atom, Bounds, Context, GraphVar, Outcome, Priority, Propagator, Subscriptions};

/// The tag of a lost loop. Any other tag is a chosen arc.
const LOOP_LOST: u32 = u32::MAX;

pub struct Subtours {
    graph: Arc<GraphVar>,
    /// The arc last chosen out of, and into, each node. It counts only while its atom is true.
    leaving: Vec<Option<u32>>,
    entering: Vec<Option<u32>>,
    grown: Vec<usize>,
    in_chain: Marks,
    done: Marks,
    reason: Vec<Atom>,
}

impl Subtours {
    pub fn new(graph: &Arc<GraphVar>) -> Subtours {
        let n = graph.node_count();
        Subtours {
            graph: graph.clone(),
            leaving: vec![None; n],
            entering: vec![None; n],
            grown: Vec::with_capacity(n),
            in_chain: Marks::new(n),
            done: Marks::new(n),
            reason: Vec::with_capacity(n + 1),
        }
    }

    fn inspect_chain(&mut self, context: &mut Context, mut start: usize) -> Outcome {
        let chosen =
            |arc: Option<u32>| arc.map(|arc| arc as usize).filter(|&arc| context.is_true(self.graph.arcs[arc]));
        self.in_chain.clear();
        while let Some(arc) = chosen(self.entering[start]).filter(|_| self.in_chain.insert(start)) {
            start = self.graph.tail(arc);
        }
        self.in_chain.clear();
        self.reason.clear();
        let mut end = start;
        while self.in_chain.insert(end)
            && let Some(arc) = chosen(self.leaving[end])
        {
            self.done.insert(end);
            self.reason.push(self.graph.arcs[arc]);
            end = self.graph.head(arc);
        }
        context.charge(2 * self.reason.len());
        let mut outside =
            (0..self.graph.node_count()).filter(|&node| !self.in_chain.contains(node)).map(|k| !self.graph.nodes[k]);
        if end == start && !self.reason.is_empty() {
            let reason = context.share_reason(&self.reason);
            return outside.try_for_each(|atom| context.infer_shared(atom, reason));
        }
        if let Some(closing) = self.graph.arc_between(end, start).map(|arc| self.graph.arcs[arc])
            && !context.is_false(closing)
            && let Some(lost) = outside.find(|&atom| context.is_false(atom))
        {
            self.reason.push(!lost);
            context.infer(!closing, &self.reason)?;
        }
        Ok(())
    }
}

impl Propagator for Subtours {
    fn name(&self) -> &'static str {
        "circuit"
    }

    fn priority(&self) -> Priority {
        Priority::Cheap
    }

    fn subscribe(&self, subscriptions: &mut Subscriptions) {
        self.graph.arcs.iter().enumerate().for_each(|(arc, &atom)| subscriptions.tagged(atom, arc as u32));
        self.graph.nodes.iter().for_each(|&atom| subscriptions.tagged(atom, LOOP_LOST));
    }

    fn propagate(&mut self, context: &mut Context) -> Outcome {
        self.grown.clear();
        let mut has_lost_loop = false;
        while let Some(tag) = context.next_event() {
            if tag == LOOP_LOST {
                has_lost_loop = true;
            } else {
                let (tail, head) = self.graph.ends(tag as usize);
                self.leaving[tail] = Some(tag);
                // Of two arcs into one node the older stays, as the newer is the one that will be undone.
                if self.entering[head].is_none_or(|arc| !context.is_true(self.graph.arcs[arc as usize])) {
                    self.entering[head] = Some(tag);
                }
                self.grown.push(tail);
            }
        }
        if has_lost_loop {
            self.grown.clear();
            self.grown.extend(0..self.graph.node_count());
        }
        self.done.clear();
        for k in 0..self.grown.len() {
            let node = self.grown[k];
            let is_linked = self.leaving[node].is_some_and(|arc| context.is_true(self.graph.arcs[arc as usize]));
            if is_linked && !self.done.contains(node) {
                self.inspect_chain(context, node)?;
            }
        }
        Ok(())
    }
}
