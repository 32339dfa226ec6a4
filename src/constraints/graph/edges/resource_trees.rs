//! A resource forest has at most as many trees as there are fragments with a resource, and if it needs that many,
//! no edge joins two of them (Lorca, 2007, Algorithm 1).
//!
//! The reason is the chosen paths between resources, as many as the bound needs. A run takes O(r log n) for r
//! resources, and O(m log n) while the bound is tight.

use std::sync::Arc;

use super::fewest_trees::COUNT;
use super::fragments::Fragments;
use super::hints::first_open;
use crate::algorithms::graph::{Direction, Marks, Reach};
use crate::engine::{
    Atom, Bounds, Context, Domains, GraphVar, Int, Outcome, Past, Priority, Propagator, State, Subscriptions,
};
use crate::lowering::Builder;

pub struct ResourceTrees {
    graph: Arc<GraphVar>,
    count: Int,
    resources: Vec<usize>,
    has_hints: bool,
    fragments: Fragments,
    marks: Marks,
    reach: Reach,
}

impl ResourceTrees {
    pub fn post(builder: &mut Builder, graph: &Arc<GraphVar>, count: Int, resources: Vec<usize>, has_hints: bool) {
        let n = graph.nodes.len();
        builder.fact(count.at_most(resources.len() as i64));
        let propagator = ResourceTrees {
            graph: graph.clone(),
            count,
            resources,
            has_hints,
            fragments: Fragments::new(builder, n),
            marks: Marks::new(n),
            reach: Reach::new(n),
        };
        builder.add(propagator);
    }
}

impl Propagator for ResourceTrees {
    fn name(&self) -> &'static str {
        "resource_trees"
    }

    fn priority(&self) -> Priority {
        Priority::Global
    }

    fn subscribe(&self, subscriptions: &mut Subscriptions) {
        subscriptions.graph(&self.graph);
        subscriptions.lower_bound(self.count);
    }

    fn propagate(&mut self, context: &mut Context) -> Outcome {
        let view = context.graph_view();
        self.fragments.update(context);
        let (graph, sets) = (&self.graph, &self.fragments.sets);
        context.charge(self.resources.len());
        self.marks.clear();
        let most = self.resources.iter().filter(|&&node| self.marks.insert(sets.find(node))).count() as i64;
        context.infer_lazily(self.count.at_most(most), COUNT)?;
        if context.lb(self.count) == most && most > 1 {
            context.charge(graph.arc_count());
            for arc in (0..graph.arc_count()).filter(|&arc| view.arc_state(arc) == State::Open) {
                let (u, v) = (sets.find(graph.tail(arc)), sets.find(graph.head(arc)));
                if u != v && self.marks.contains(u) && self.marks.contains(v) {
                    context.infer_lazily(!self.graph.arcs[arc], arc as u32)?;
                }
            }
        }
        Ok(())
    }

    fn explain(&mut self, payload: u32, needed: Atom, past: &Past, out: &mut Vec<Atom>) {
        let (graph, chosen) = (&self.graph, self.graph.chosen_in(past));
        let most = if payload == COUNT {
            -(-self.count).bound_in(needed)
        } else {
            out.push(past.lb_atom(self.count));
            past.lb(self.count) - 1
        };
        let mut merges = self.resources.len() as i64 - most;
        self.marks.clear();
        self.reach.clear();
        for &resource in &self.resources {
            if merges <= 0 {
                break;
            } else if !self.reach.contains(resource) {
                self.reach
                    .extend(graph, Direction::Undirected, [resource], |arc| arc == payload as usize || chosen(arc));
                continue;
            }
            merges -= 1;
            let mut node = resource;
            while let Some(arc) = self.reach.parent_arc(node).filter(|_| self.marks.insert(node)) {
                out.extend((arc != payload as usize).then(|| self.graph.arcs[arc]));
                node = graph.opposite(arc, node);
            }
        }
        past.charge(self.resources.len() + self.reach.work);
    }

    fn has_hints(&self) -> bool {
        self.has_hints
    }

    /// The edges that are forced when all others are dropped never join two resources.
    fn hint(&mut self, domains: &Domains) -> Option<Atom> {
        first_open(self.graph.arcs.iter().map(|&atom| !atom), domains)
    }
}
