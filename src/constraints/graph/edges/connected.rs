//! The chosen nodes of an undirected graph are connected by chosen edges. Domain consistent, with the clauses that
//! tie an edge to its ends.
//!
//! One chosen node is the anchor. Nodes that it cannot reach are removed, and a bridge or an articulation point
//! between it and another chosen node is chosen. The reason is the anchor, that other node, and the removed edges
//! around whichever of the two has fewer. A run takes O(n + m), and only if a new cut can have appeared.

use std::sync::Arc;

use super::fragments::Fragments;
use crate::algorithms::graph::{Blocks, Direction, Reach};
use crate::engine::{
    Atom, Bounds, Change, Context, GraphVar, Outcome, Past, Priority, Propagator, State, Subscriptions, TrailedInt,
    TrailedVec,
};
use crate::lowering::Builder;

/// The one way, if any, through a cut.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Gate {
    Closed,
    Node(usize),
    Arc(usize),
}

impl Gate {
    /// Whether a search that avoids the gate must refuse `arc`, which has these ends.
    pub fn bars(self, arc: usize, (tail, head): (usize, usize)) -> bool {
        [Gate::Arc(arc), Gate::Node(tail), Gate::Node(head)].contains(&self)
    }

    /// What follows if `beyond` can be reached through the gate alone.
    pub fn conclusion(self, graph: &GraphVar, beyond: usize) -> Atom {
        match self {
            Gate::Closed => !graph.nodes[beyond],
            Gate::Node(node) => graph.nodes[node],
            Gate::Arc(arc) => graph.arcs[arc],
        }
    }
}

pub struct Connected {
    graph: Arc<GraphVar>,
    fragments: Fragments,
    /// Negative until a node is chosen.
    anchor: TrailedInt,
    blocks: Blocks,
    /// A chosen node in each node's subtree.
    chosen_below: Vec<Option<usize>>,
    reach: Reach,
    /// Each inference's gate, and the node beyond it.
    cuts: TrailedVec<(Gate, usize)>,
}

impl Connected {
    pub fn post(builder: &mut Builder, graph: &Arc<GraphVar>) {
        let n = graph.nodes.len();
        let connected = Connected {
            graph: graph.clone(),
            fragments: Fragments::new(builder, n),
            anchor: builder.new_trailed_int(-1),
            blocks: Blocks::new(n),
            chosen_below: vec![None; n],
            reach: Reach::new(n),
            cuts: builder.new_trailed_vec(),
        };
        builder.add(connected);
    }

    /// The anchor, unless the latest changes leave nothing to infer.
    fn anchor_if_due(&self, context: &mut Context) -> Option<usize> {
        let view = context.graph_view();
        let mut chosen =
            view.changes().filter_map(|change| if let Change::NodeChosen(node) = change { Some(node) } else { None });
        let Ok(anchor) = usize::try_from(context.get(self.anchor)) else {
            return chosen.next().inspect(|&first| context.put(self.anchor, first as i64));
        };
        (chosen.any(|node| !self.fragments.sets.same(node, anchor)) || self.fragments.lost_a_link(view))
            .then_some(anchor)
    }

    /// Appends the removed nodes and edges that shut `start` in.
    fn explain_side(&mut self, start: usize, gate: Gate, past: &Past, out: &mut Vec<Atom>) {
        let graph = &*self.graph;
        let (possible, is_free) = (graph.possible_in(past), |arc| !gate.bars(arc, graph.ends(arc)));
        self.reach.run(graph, Direction::Undirected, [start], |arc| is_free(arc) && possible(arc));
        past.charge(2 * self.reach.work);
        for (arc, next) in self.reach.cut(graph, Direction::Undirected).filter(|&(arc, _)| is_free(arc)) {
            let removed = if past.is_false(graph.nodes[next]) { graph.nodes[next] } else { graph.arcs[arc] };
            if !past.root().is_false(graph.arcs[arc]) {
                out.push(!removed);
            }
        }
    }
}

impl Propagator for Connected {
    fn name(&self) -> &'static str {
        "connected"
    }

    fn priority(&self) -> Priority {
        Priority::Graph
    }

    fn subscribe(&self, subscriptions: &mut Subscriptions) {
        subscriptions.graph(&self.graph);
    }

    fn propagate(&mut self, context: &mut Context) -> Outcome {
        let view = context.graph_view();
        self.fragments.update(context);
        let Some(anchor) = self.anchor_if_due(context) else { return Ok(()) };
        let graph = view.possible();
        context.charge(graph.node_count() + 2 * graph.arc_count());
        self.blocks.run(graph, [anchor], |_| true);
        let mut infer =
            |gate: Gate, beyond| self.cuts.infer(context, gate.conclusion(&self.graph, beyond), (gate, beyond));
        for node in 0..graph.node_count() {
            self.chosen_below[node] = (view.node_state(node) == State::Chosen).then_some(node);
            if !self.blocks.contains(node) {
                infer(Gate::Closed, node)?;
            }
        }
        for node in self.blocks.nodes().rev() {
            let Some((beyond, parent)) = self.chosen_below[node].zip(self.blocks.parent(node)) else { continue };
            self.chosen_below[parent].get_or_insert(beyond);
            let gates =
                [self.blocks.bridge_above(node).map(Gate::Arc), self.blocks.separator_above(node).map(Gate::Node)];
            gates.into_iter().flatten().try_for_each(|gate| infer(gate, beyond))?;
        }
        Ok(())
    }

    fn explain(&mut self, payload: u32, _: Atom, past: &Past, out: &mut Vec<Atom>) {
        let ((gate, beyond), anchor) = (self.cuts[payload], past.domains().get(self.anchor) as usize);
        out.push(self.graph.nodes[anchor]);
        if gate != Gate::Closed {
            out.push(self.graph.nodes[beyond]);
        }
        let start = out.len();
        self.explain_side(beyond, gate, past, out);
        let middle = out.len();
        if middle - start > 1 {
            self.explain_side(anchor, gate, past, out);
            out.drain(if out.len() - middle < middle - start { start..middle } else { middle..out.len() });
        }
    }
}
