//! The number of cycles of a permutation, in O(n + m).
//!
//! 1. Each sink component holds a cycle. If there can be no other, a chain closes only when it fills its sink.
//! 2. A chain that cannot close shares its cycle with another chain. If the count needs every cycle that this
//!    leaves, and such chains pair off, all other chains close.
//!
//! A chain is a maximal path of chosen arcs, possibly a single node.

use std::sync::Arc;

use super::sinks::{Sinks, present};
use crate::algorithms::graph::{Direction, Marks};
use crate::engine::{
    Atom, Bounds, Context, GraphVar, GraphView, Int, Outcome, Priority, Propagator, State, Subscriptions,
};

struct Chain {
    start: usize,
    /// Where its arcs lie in `links`.
    arcs: std::ops::Range<usize>,
    closing: Atom,
}

pub struct CycleCount {
    graph: Arc<GraphVar>,
    count: Int,
    sinks: Sinks,
    seen: Marks,
    /// A closed cycle is a chain whose closing atom is true.
    chains: Vec<Chain>,
    links: Vec<Atom>,
    reason: Vec<Atom>,
}

impl CycleCount {
    pub fn new(graph: &Arc<GraphVar>, count: Int) -> CycleCount {
        let n = graph.node_count();
        CycleCount {
            graph: graph.clone(),
            count,
            sinks: Sinks::new(n),
            seen: Marks::new(n),
            chains: Vec::with_capacity(n),
            links: Vec::with_capacity(n),
            reason: Vec::new(),
        }
    }

    fn find_chains(&mut self, view: &GraphView) {
        let CycleCount { graph, seen, chains, links, .. } = self;
        seen.clear();
        chains.clear();
        links.clear();
        let nodes = 0..graph.node_count();
        let sources = nodes.clone().filter(|&node| view.chosen_degree(node, Direction::Backward) == 0);
        for start in sources.chain(nodes) {
            if !seen.insert(start) {
                continue;
            }
            let (mut end, from) = (start, links.len());
            while let Some((arc, head)) =
                view.possible().around(end, Direction::Forward).find(|&(arc, _)| view.arc_state(arc) == State::Chosen)
                && seen.insert(head)
            {
                links.push(graph.arcs[arc]);
                end = head;
            }
            let back = graph.arc_between(end, start).map_or(Atom::FALSE, |arc| graph.arcs[arc]);
            let closing = if end == start { !graph.nodes[start] } else { back };
            chains.push(Chain { start, arcs: from..links.len(), closing });
        }
    }

    fn bound_below(&mut self, context: &mut Context) -> Outcome {
        self.sinks.find(context.graph_view().possible(), |_| true);
        let least = self.sinks.list().len();
        if context.lb(self.count) >= least as i64 && context.ub(self.count) > least as i64 {
            return Ok(());
        }
        self.reason.clear();
        self.sinks.explain(&self.graph, &present(context.domains()), least, &mut self.reason);
        context.infer(self.count.at_least(least as i64), &self.reason)?;
        if context.ub(self.count) == least as i64 {
            self.reason.push(context.ub_atom(self.count));
            let (shared, components) = (self.reason.len(), &self.sinks.components);
            for chain in &self.chains {
                let fills_component = components.size(components.of(chain.start)) == chain.arcs.len() + 1;
                if !(fills_component && self.sinks.contains(chain.start)) {
                    self.reason.truncate(shared);
                    self.reason.extend(&self.links[chain.arcs.clone()]);
                    context.infer(!chain.closing, &self.reason)?;
                }
            }
        }
        Ok(())
    }

    fn bound_above(&mut self, context: &mut Context) -> Outcome {
        self.reason.clear();
        self.reason.extend(self.chains.iter().map(|chain| !chain.closing).filter(|&atom| context.is_true(atom)));
        let unclosable = self.reason.len();
        let most = (self.chains.len() - unclosable.div_ceil(2)) as i64;
        self.reason.extend(&self.links);
        context.infer(self.count.at_most(most), &self.reason)?;
        if context.lb(self.count) == most && unclosable.is_multiple_of(2) {
            self.reason.push(context.lb_atom(self.count));
            let reason = context.share_reason(&self.reason);
            for chain in &self.chains {
                if !context.is_false(chain.closing) {
                    context.infer_shared(chain.closing, reason)?;
                }
            }
        }
        Ok(())
    }
}

impl Propagator for CycleCount {
    fn name(&self) -> &'static str {
        "cycle"
    }

    fn priority(&self) -> Priority {
        Priority::Graph
    }

    fn subscribe(&self, subscriptions: &mut Subscriptions) {
        subscriptions.graph(&self.graph);
        subscriptions.bounds(self.count);
    }

    fn propagate(&mut self, context: &mut Context) -> Outcome {
        let view = context.graph_view();
        context.charge(self.graph.size());
        if (0..self.graph.node_count()).any(|node| view.chosen_degree(node, Direction::Backward) > 1) {
            // `all_different` is about to fail.
            return Ok(());
        }
        self.find_chains(view);
        self.bound_below(context)?;
        self.bound_above(context)
    }
}
