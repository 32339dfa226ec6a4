//! `circuit` and `subcircuit`: a permutation has at most one cycle that is not a loop.
//!
//! 1. A chain of chosen arcs may not close while some node outside it has no loop.
//! 2. Once it has closed, every node outside takes its loop.
//! 3. On a graph too large for `all_different`, a node that is entered loses its other ways in.
//!
//! The reason is the chain. A run costs the length of the chains that have grown, and O(n) when a node
//! has lost its loop. These are the `check` and `prevent` rules; `DominatorReachability` adds the reasoning on cuts.

use std::sync::Arc;

use crate::algorithms::graph::{Direction, Marks};
use crate::engine::{Atom, Bounds, Change, Context, GraphVar, Outcome, Priority, Propagator, Subscriptions};

pub struct Subtours {
    graph: Arc<GraphVar>,
    keeps_heads_distinct: bool,
    /// The arc last chosen out of, and into, each node. It counts only while its atom is true.
    leaving: Vec<Option<u32>>,
    entering: Vec<Option<u32>>,
    grown: Vec<usize>,
    in_chain: Marks,
    done: Marks,
    reason: Vec<Atom>,
}

impl Subtours {
    pub fn new(graph: &Arc<GraphVar>, keeps_heads_distinct: bool) -> Subtours {
        let n = graph.node_count();
        Subtours {
            graph: graph.clone(),
            keeps_heads_distinct,
            leaving: vec![None; n],
            entering: vec![None; n],
            grown: Vec::with_capacity(n),
            in_chain: Marks::new(n),
            done: Marks::new(n),
            reason: Vec::with_capacity(n + 1),
        }
    }

    /// Rule 3, once `arc` or else its loop enters `node`.
    fn enter(&self, context: &mut Context, node: usize, arc: Option<usize>) -> Outcome {
        if !self.keeps_heads_distinct {
            return Ok(());
        }
        let (graph, possible) = (&*self.graph, context.graph_view().possible());
        let reason = context.share_reason(&[arc.map_or(!graph.nodes[node], |arc| graph.arcs[arc])]);
        context.charge(possible.degree(node, Direction::Backward));
        let others = possible
            .around(node, Direction::Backward)
            .filter(|link| Some(link.0) != arc)
            .map(|link| !graph.arcs[link.0]);
        others.chain(arc.map(|_| graph.nodes[node])).try_for_each(|atom| context.infer_shared(atom, reason))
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
        subscriptions.graph(&self.graph);
    }

    fn propagate(&mut self, context: &mut Context) -> Outcome {
        self.grown.clear();
        let mut has_lost_loop = false;
        for change in context.graph_view().changes() {
            match change {
                Change::NodeChosen(_) => has_lost_loop = true,
                Change::NodeRemoved(node) => self.enter(context, node, None)?,
                Change::ArcRemoved(_) => {}
                Change::ArcChosen(arc) => {
                    let (tail, head) = self.graph.ends(arc);
                    self.enter(context, head, Some(arc))?;
                    self.leaving[tail] = Some(arc as u32);
                    // Of two arcs into one node the older stays, as the newer is the one that will be undone.
                    if self.entering[head].is_none_or(|arc| !context.is_true(self.graph.arcs[arc as usize])) {
                        self.entering[head] = Some(arc as u32);
                    }
                    self.grown.push(tail);
                }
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
