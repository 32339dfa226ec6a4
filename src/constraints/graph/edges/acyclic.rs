//! The chosen edges of an undirected graph form no cycle. Domain consistent.
//!
//! When a chosen edge joins two fragments, every other edge between them is removed. The reason is the chosen path
//! between that edge's ends. Only the smaller fragment is scanned, so a whole branch costs O(m log² n).

use std::sync::Arc;

use super::fragments::Fragments;
use crate::algorithms::graph::{Direction, Reach};
use crate::engine::{Atom, Context, GraphVar, Outcome, Past, Priority, Propagator, Subscriptions};
use crate::lowering::Builder;

pub struct Acyclic {
    graph: Arc<GraphVar>,
    fragments: Fragments,
    reach: Reach,
}

impl Acyclic {
    pub fn post(builder: &mut Builder, graph: &Arc<GraphVar>) {
        forbid_loops(builder, graph);
        let n = graph.nodes.len();
        let acyclic = Acyclic { graph: graph.clone(), fragments: Fragments::new(builder, n), reach: Reach::new(n) };
        builder.add(acyclic);
    }
}

impl Propagator for Acyclic {
    fn name(&self) -> &'static str {
        "acyclic"
    }

    fn priority(&self) -> Priority {
        Priority::Cheap
    }

    fn subscribe(&self, subscriptions: &mut Subscriptions) {
        subscriptions.graph(&self.graph);
    }

    fn propagate(&mut self, context: &mut Context) -> Outcome {
        let view = context.graph_view();
        self.fragments.rewind(context);
        for chosen in view.newly_chosen() {
            let (sets, (u, v)) = (&self.fragments.sets, self.graph.ends(chosen));
            let (small, large) = if sets.size(u) <= sets.size(v) { (u, sets.find(v)) } else { (v, sets.find(u)) };
            for node in sets.members(small) {
                context.charge(view.possible().degree(node, Direction::Undirected));
                for (arc, next) in view.possible().around(node, Direction::Undirected) {
                    if arc != chosen && sets.find(next) == large {
                        context.infer_lazily(!self.graph.arcs[arc], arc as u32)?;
                    }
                }
            }
            self.fragments.join(context, (u, v));
        }
        Ok(())
    }

    fn explain(&mut self, payload: u32, _: Atom, past: &Past, out: &mut Vec<Atom>) {
        explain_cycle(&self.graph, &mut self.reach, Direction::Undirected, payload as usize, past, out);
    }
}

pub fn forbid_loops(builder: &mut Builder, graph: &GraphVar) {
    graph.triples().filter(|arc| arc.0 == arc.1).for_each(|arc| builder.fact(!arc.2));
}

/// Appends a shortest chosen path from the head of `closing` to its tail.
pub fn explain_cycle(
    graph: &GraphVar,
    reach: &mut Reach,
    direction: Direction,
    closing: usize,
    past: &Past,
    out: &mut Vec<Atom>,
) {
    let ((tail, head), chosen) = (graph.ends(closing), graph.chosen_in(past));
    reach.find(graph, direction, [head], |arc| arc != closing && chosen(arc), |node| node == tail);
    past.charge(reach.work);
    out.extend(reach.path(graph, tail).map(|arc| graph.arcs[arc]));
}
