//! The chosen edges of an undirected graph form no cycle. Domain consistent.
//!
//! When a chosen edge joins two fragments, every other edge between them is removed. The reason is the chosen path
//! between that edge's ends. Only the smaller fragment is scanned, so a whole branch costs O(m log² n).

use super::network::Network;
use super::undo::Fragments;
use crate::algorithms::graph::{Direction, Reach};
use crate::constraints::graph::view::{Change, GraphView};
use crate::engine::{Atom, Context, Outcome, Past, Priority, Propagator, Subscriptions};
use crate::lowering::Builder;

pub struct Acyclic {
    view: GraphView,
    fragments: Fragments,
    reach: Reach,
}

impl Acyclic {
    pub fn post(builder: &mut Builder, network: &Network) {
        network.forbid_loops(builder);
        let n = network.nodes.len();
        let acyclic =
            Acyclic { view: network.view(builder), fragments: Fragments::new(builder, n), reach: Reach::new(n) };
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
        self.view.subscribe(subscriptions);
    }

    fn propagate(&mut self, context: &mut Context) -> Outcome {
        self.view.update(context);
        self.fragments.rewind(context);
        for change in self.view.changes() {
            let Change::ArcChosen(chosen) = change else { continue };
            let (sets, (u, v)) = (&self.fragments.sets, self.view.graph().ends(chosen));
            let (small, large) = if sets.size(u) <= sets.size(v) { (u, sets.find(v)) } else { (v, sets.find(u)) };
            for node in sets.members(small) {
                context.charge(self.view.possible().degree(node, Direction::Undirected));
                for (arc, next) in self.view.possible().around(node, Direction::Undirected) {
                    if arc != chosen && sets.find(next) == large {
                        context.infer_lazily(!self.view.arc_atom(arc), arc as u32)?;
                    }
                }
            }
            self.fragments.join(context, (u, v));
        }
        Ok(())
    }

    fn explain(&mut self, payload: u32, _: Atom, past: &Past, out: &mut Vec<Atom>) {
        explain_cycle(&self.view, &mut self.reach, Direction::Undirected, payload as usize, past, out);
    }
}

/// Appends a shortest chosen path from the head of `closing` to its tail.
pub fn explain_cycle(
    view: &GraphView,
    reach: &mut Reach,
    direction: Direction,
    closing: usize,
    past: &Past,
    out: &mut Vec<Atom>,
) {
    let ((tail, head), chosen) = (view.graph().ends(closing), view.chosen_in(past));
    reach.find(view.graph(), direction, [head], |arc| arc != closing && chosen(arc), |node| node == tail);
    view.explain_path(reach, tail, out);
}
