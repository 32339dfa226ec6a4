//! A resource forest has at most as many trees as there are fragments with a resource, and if it needs that many,
//! no edge joins two of them (Lorca, 2007, Algorithm 1).
//!
//! The reason is the chosen paths between resources, as many as the bound needs. A run takes O(r log n) for r
//! resources, and O(m log n) while the bound is tight.

use super::fewest_trees::COUNT;
use super::network::{Network, first_open_arc};
use super::undo::Fragments;
use crate::algorithms::graph::{Direction, Reach};
use crate::constraints::graph::view::{GraphView, State};
use crate::engine::{Atom, Bounds, Context, Domains, Int, Outcome, Past, Priority, Propagator, Subscriptions};
use crate::lowering::Builder;

pub struct ResourceTrees {
    view: GraphView,
    count: Int,
    resources: Vec<usize>,
    suggests: bool,
    fragments: Fragments,
    /// By node. A mark is set when it equals `mark`.
    marks: Vec<u64>,
    mark: u64,
    reach: Reach,
}

impl ResourceTrees {
    pub fn post(builder: &mut Builder, network: &Network, count: Int, resources: Vec<usize>, suggests: bool) {
        let n = network.nodes.len();
        builder.fact(count.at_most(resources.len() as i64));
        let propagator = ResourceTrees {
            view: network.view(builder),
            count,
            resources,
            suggests,
            fragments: Fragments::new(builder, n),
            marks: vec![0; n],
            mark: 0,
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
        self.view.subscribe(subscriptions);
        subscriptions.lower_bound(self.count);
    }

    fn propagate(&mut self, context: &mut Context) -> Outcome {
        self.view.update(context);
        self.fragments.update(context, &self.view);
        let (graph, sets) = (self.view.graph(), &self.fragments.sets);
        context.charge(self.resources.len());
        self.mark += 1;
        let is_new = |&&node: &&usize| std::mem::replace(&mut self.marks[sets.find(node)], self.mark) != self.mark;
        let most = self.resources.iter().filter(is_new).count() as i64;
        context.infer_lazily(self.count.at_most(most), COUNT)?;
        if context.lb(self.count) == most && most > 1 {
            context.charge(graph.arc_count());
            for arc in (0..graph.arc_count()).filter(|&arc| self.view.arc_state(arc) == State::Open) {
                let (u, v) = (sets.find(graph.tail(arc)), sets.find(graph.head(arc)));
                if u != v && self.marks[u] == self.mark && self.marks[v] == self.mark {
                    context.infer_lazily(!self.view.arc_atom(arc), arc as u32)?;
                }
            }
        }
        Ok(())
    }

    fn explain(&mut self, payload: u32, needed: Atom, past: &Past, out: &mut Vec<Atom>) {
        let (graph, chosen) = (self.view.graph(), self.view.chosen_in(past));
        let most = if payload == COUNT {
            -(-self.count).bound_in(needed)
        } else {
            out.push(past.lb_atom(self.count));
            past.lb(self.count) - 1
        };
        let mut merges = self.resources.len() as i64 - most;
        self.mark += 1;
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
            while let Some(arc) = self.reach.parent_arc(node).filter(|_| self.marks[node] != self.mark) {
                self.marks[node] = self.mark;
                out.extend((arc != payload as usize).then(|| self.view.arc_atom(arc)));
                node = graph.opposite(arc, node);
            }
        }
    }

    fn has_hints(&self) -> bool {
        self.suggests
    }

    /// The edges that are forced when all others are dropped never join two resources.
    fn hint(&mut self, domains: &Domains) -> Option<Atom> {
        first_open_arc(&self.view, domains).map(|atom| !atom)
    }
}
