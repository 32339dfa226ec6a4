//! A spanning forest has at least as many trees as the possible edges have components, and if it may have no more,
//! it holds every bridge (Lorca, 2007, chapter 3).
//!
//! The reason is the removed edges between components, less those that the bound can spare. A run takes O(n + m),
//! and only if a new cut can have appeared or the bound has become tight.

use std::sync::Arc;

use super::fragments::Fragments;
use super::hints::first_open;
use crate::algorithms::graph::{Blocks, UnionFind};
use crate::engine::{
    Atom, Bounds, Context, Domains, GraphVar, Int, Outcome, Past, Priority, Propagator, Subscriptions, TrailedInt,
};
use crate::lowering::Builder;

/// The payload of an inference on the number of trees; any other is an edge.
pub const COUNT: u32 = u32::MAX;

pub struct FewestTrees {
    graph: Arc<GraphVar>,
    count: Int,
    has_hints: bool,
    fragments: Fragments,
    /// The greatest count at which there are bridges left to choose.
    due_at: TrailedInt,
    blocks: Blocks,
    groups: UnionFind,
}

impl FewestTrees {
    pub fn post(builder: &mut Builder, graph: &Arc<GraphVar>, count: Int, has_hints: bool) {
        let n = graph.nodes.len();
        let propagator = FewestTrees {
            graph: graph.clone(),
            count,
            has_hints,
            fragments: Fragments::new(builder, n),
            due_at: builder.new_trailed_int(i64::MAX),
            blocks: Blocks::new(n),
            groups: UnionFind::new(n),
        };
        builder.add(propagator);
    }
}

impl Propagator for FewestTrees {
    fn name(&self) -> &'static str {
        "fewest_trees"
    }

    fn priority(&self) -> Priority {
        Priority::Graph
    }

    fn subscribe(&self, subscriptions: &mut Subscriptions) {
        subscriptions.graph(&self.graph);
        subscriptions.upper_bound(self.count);
    }

    fn propagate(&mut self, context: &mut Context) -> Outcome {
        let view = context.graph_view();
        self.fragments.update(context);
        if context.ub(self.count) > context.get(self.due_at) && !self.fragments.lost_a_link(view) {
            return Ok(());
        }
        let graph = view.possible();
        context.charge(graph.node_count() + 2 * graph.arc_count());
        self.blocks.run(graph, 0..graph.node_count(), |_| true);
        let fewest = self.blocks.nodes().filter(|&node| self.blocks.parent(node).is_none()).count() as i64;
        context.infer_lazily(self.count.at_least(fewest), COUNT)?;
        let is_tight = context.ub(self.count) == fewest;
        context.put(self.due_at, fewest - i64::from(is_tight));
        if is_tight {
            for bridge in self.blocks.nodes().filter_map(|node| self.blocks.bridge_above(node)) {
                context.infer_lazily(self.graph.arcs[bridge], bridge as u32)?;
            }
        }
        Ok(())
    }

    fn explain(&mut self, payload: u32, needed: Atom, past: &Past, out: &mut Vec<Atom>) {
        let (graph, possible) = (&self.graph, self.graph.possible_in(past));
        let wanted = if payload == COUNT {
            self.count.bound_in(needed)
        } else {
            out.push(past.ub_atom(self.count));
            past.ub(self.count) + 1
        };
        let others = || (0..graph.arc_count()).filter(|&arc| arc != payload as usize);
        past.charge(2 * graph.size());
        self.groups.undo_to(0);
        for arc in others().filter(|&arc| possible(arc)) {
            self.groups.union(graph.tail(arc), graph.head(arc));
        }
        for arc in others().filter(|&arc| !past.root().is_false(self.graph.arcs[arc])) {
            if wanted < (graph.node_count() - self.groups.unions()) as i64 {
                self.groups.union(graph.tail(arc), graph.head(arc));
            } else if !self.groups.same(graph.tail(arc), graph.head(arc)) {
                out.push(!self.graph.arcs[arc]);
            }
        }
    }

    fn has_hints(&self) -> bool {
        self.has_hints
    }

    /// Any edge that closes no cycle extends to a forest with the fewest trees.
    fn hint(&mut self, domains: &Domains) -> Option<Atom> {
        first_open(self.graph.arcs.iter().copied(), domains)
    }
}
