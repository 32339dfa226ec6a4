//! One root reaches every chosen node along chosen arcs. Domain consistent once the root is fixed, with the
//! clauses that tie an arc to its ends and, in a tree, the rows that give a node one parent.
//!
//! A node that no possible root reaches is removed. The dominator of a chosen node is chosen, and so is the only
//! arc that enters it. In a tree, an arc back to a dominator is removed (Fages and Lorca, CP 2011). While the root is
//! open, each run takes one chosen node in turn and rules out the roots that cannot reach it.
//!
//! Every reason is the cut around the nodes that can still reach the node in question. A run takes O(m log n).

use std::sync::Arc;

use super::connected::Gate;
use crate::algorithms::graph::{Direction, Dominators, Reach};
use crate::engine::{
    Atom, Bounds, Context, GraphVar, Outcome, Past, Priority, Propagator, State, Subscriptions, TrailedVec,
};
use crate::lowering::Builder;

#[derive(Clone, Copy)]
enum Rule {
    /// The node is reached through the gate or not at all.
    Cut(Gate, usize),
    /// The arc leads to a dominator of the node that it leaves.
    BackArc(usize),
    /// The root is among the nodes that reach this one.
    Root(usize),
}

pub struct Reachable {
    graph: Arc<GraphVar>,
    /// From the root to the other nodes.
    direction: Direction,
    roots: Vec<Atom>,
    is_tree: bool,
    dominators: Dominators,
    reach: Reach,
    /// The chosen node that the roots were last tested against.
    tested: usize,
    rules: TrailedVec<Rule>,
}

impl Reachable {
    pub fn post(builder: &mut Builder, graph: &Arc<GraphVar>, direction: Direction, roots: Vec<Atom>, is_tree: bool) {
        let n = graph.nodes.len();
        let reachable = Reachable {
            graph: graph.clone(),
            direction,
            roots,
            is_tree,
            dominators: Dominators::new(n),
            reach: Reach::new(n),
            tested: 0,
            rules: builder.new_trailed_vec(),
        };
        builder.add(reachable);
    }

    fn filter_roots(&mut self, context: &mut Context) -> Outcome {
        let (n, view) = (self.roots.len(), context.graph_view());
        let mut turns = (self.tested + 1..n).chain(0..n);
        let Some(node) = turns.find(|&node| view.node_state(node) == State::Chosen) else { return Ok(()) };
        self.tested = node;
        self.reach.run(view.possible(), self.direction.reversed(), [node], |_| true);
        for root in (0..n).filter(|&root| !self.reach.contains(root)) {
            self.rules.infer(context, !self.roots[root], Rule::Root(node))?;
        }
        Ok(())
    }
}

impl Propagator for Reachable {
    fn name(&self) -> &'static str {
        "reachable"
    }

    fn priority(&self) -> Priority {
        Priority::Graph
    }

    fn subscribe(&self, subscriptions: &mut Subscriptions) {
        subscriptions.graph(&self.graph);
        self.roots.iter().for_each(|&root| subscriptions.when_true(!root));
    }

    fn propagate(&mut self, context: &mut Context) -> Outcome {
        let view = context.graph_view();
        let (GraphVar { nodes, arcs, .. }, graph, direction) = (&*self.graph, view.possible(), self.direction);
        context.charge(4 * graph.node_count() + 3 * graph.arc_count());
        let sources = (0..graph.node_count()).filter(|&node| !context.is_false(self.roots[node]));
        let is_root_open = sources.clone().nth(1).is_some();
        self.dominators.run(graph, direction, sources, |_| true);
        for node in (0..graph.node_count()).filter(|&node| !self.dominators.contains(node)) {
            self.rules.infer(context, !nodes[node], Rule::Cut(Gate::Closed, node))?;
        }
        for node in self.dominators.nodes().rev() {
            if context.is_true(nodes[node]) {
                let entry = self.dominators.only_entry(graph, direction, node, |_| true);
                for gate in
                    [self.dominators.immediate(node).map(Gate::Node), entry.map(Gate::Arc)].into_iter().flatten()
                {
                    self.rules.infer(context, gate.conclusion(&self.graph, node), Rule::Cut(gate, node))?;
                }
            }
            if self.is_tree {
                for (arc, _) in graph.around(node, direction).filter(|&(_, next)| self.dominators.dominates(next, node))
                {
                    self.rules.infer(context, !arcs[arc], Rule::BackArc(arc))?;
                }
            }
        }
        if is_root_open { self.filter_roots(context) } else { Ok(()) }
    }

    fn explain(&mut self, payload: u32, _: Atom, past: &Past, out: &mut Vec<Atom>) {
        let (graph, upstream) = (&*self.graph, self.direction.reversed());
        let rule = self.rules[payload];
        let (gate, start) = match rule {
            Rule::Cut(gate, node) => (gate, node),
            Rule::Root(node) => (Gate::Closed, node),
            Rule::BackArc(arc) if self.direction == Direction::Forward => {
                (Gate::Node(graph.head(arc)), graph.tail(arc))
            }
            Rule::BackArc(arc) => (Gate::Node(graph.tail(arc)), graph.head(arc)),
        };
        if matches!(rule, Rule::Root(_) | Rule::Cut(Gate::Node(_) | Gate::Arc(_), _)) {
            out.push(graph.nodes[start]);
        }
        let (possible, chosen) = (graph.possible_in(past), graph.chosen_in(past));
        let is_free = |arc| !gate.bars(arc, graph.ends(arc));
        self.reach.run(graph, upstream, [start], |arc| is_free(arc) && possible(arc));
        past.charge(2 * self.reach.work);
        for node in self.reach.nodes() {
            let entries = graph.around(node, upstream);
            // In a tree, one chosen arc says more briefly that no other arc enters and that the node is no root.
            if let Some((parent, _)) = entries.clone().find(|&(arc, _)| self.is_tree && chosen(arc)) {
                out.push(graph.arcs[parent]);
                continue;
            }
            if !matches!(rule, Rule::Root(_)) {
                out.push(!self.roots[node]);
            }
            let cut = entries.filter(|&(arc, previous)| is_free(arc) && !self.reach.contains(previous));
            out.extend(cut.map(|(arc, _)| !graph.arcs[arc]));
        }
    }
}
