//! The number of trees with two or more nodes (Lorca 2007, section 4.3).
//!
//! A node is *engaged* if it has a parent or a child, and a *proper root* if it is an engaged root. Clauses define
//! both, and a row counts the proper roots. Beyond that:
//! 1. Each sink component with an engaged node holds a proper root. If there can be no other, there is none
//!    outside them, and `DominatorReachability` then filters by the dominators of those that remain (Algorithm 7).
//! 2. Proper roots and one child of each form a matching, so a maximum matching bounds the count. If the bound is
//!    needed, a node that no maximum matching misses is a proper root or the child of one. This is the sound part
//!    of Algorithm 8.
//!
//! Rule 1 is explained by cuts and rule 2 by the Tutte-Berge barrier. The rules are throttled.

use std::sync::Arc;

use super::dominator_reachability::{self, WalkOptions};
use super::sinks::{Sinks, present};
use super::walk::{Goal, Walk};
use crate::algorithms::graph::{Direction, Matching, Part};
use crate::engine::{
    Atom, Bounds, Context, GraphVar, Int, Outcome, Priority, Propagator, State, Subscriptions, Throttle,
};
use crate::lowering::Builder;

struct ProperCount {
    graph: Arc<GraphVar>,
    count: Int,
    engaged: Vec<Atom>,
    proper: Vec<Atom>,
    sinks: Sinks,
    matching: Matching,
    reason: Vec<Atom>,
}

/// Returns whether each node is engaged. The caller posts that the digraph is a forest of `trees` trees.
pub fn post(builder: &mut Builder, graph: &Arc<GraphVar>, has_child: &[Atom], trees: Int, count: Int) -> Vec<Atom> {
    let n = graph.node_count();
    let pairs = || graph.nodes.iter().map(|&node| !node).zip(has_child);
    let engaged: Vec<Atom> = pairs().map(|(is_root, &has_child)| builder.any_of(&[!is_root, has_child])).collect();
    let proper: Vec<Atom> = pairs().map(|(is_root, &has_child)| builder.all_of(&[is_root, has_child])).collect();
    for node in 0..n {
        builder.implies(proper[node], engaged[node]);
        builder.clause(&[!engaged[node], graph.nodes[node], proper[node]]);
    }
    builder.restrict(count, 0, n as i64 / 2);
    builder.weighted_count(proper.iter().map(|&atom| (1, atom)), count);
    builder.at_most(Atom::TRUE, count, trees);
    builder.linear_le(Atom::TRUE, &[(1, count), (1, trees)], n as i64);
    let counter = ProperCount {
        graph: graph.clone(),
        count,
        engaged: engaged.clone(),
        proper: proper.clone(),
        sinks: Sinks::new(n),
        matching: Matching::new(n),
        reason: Vec::new(),
    };
    builder.add_throttled(counter, Throttle::new(builder.parameters()));
    let (active, goal) = (engaged.clone(), Goal::Marked(proper));
    let walk = Walk { direction: Direction::Forward, active, goal, arcs_activate: true };
    dominator_reachability::post(builder, graph, vec![walk], WalkOptions::default());
    engaged
}

impl ProperCount {
    fn bound_below(&mut self, context: &mut Context) -> Outcome {
        let ProperCount { graph, sinks, reason, engaged, .. } = self;
        reason.clear();
        sinks.find(context.graph_view().possible(), |_| true);
        sinks.retain(|components, sink| {
            let member = components.members(sink).map(|node| engaged[node]).find(|&atom| context.is_true(atom));
            reason.extend(member);
            member.is_some()
        });
        let least = reason.len();
        if context.lb(self.count) >= least as i64 && context.ub(self.count) > least as i64 {
            return Ok(());
        }
        sinks.explain(graph, &present(context.domains()), least, reason);
        context.infer(self.count.at_least(least as i64), reason)?;
        if context.ub(self.count) > least as i64 {
            return Ok(());
        }
        reason.push(context.ub_atom(self.count));
        let reason = context.share_reason(reason);
        let mut outside = (0..engaged.len()).filter(|&node| !sinks.contains(node));
        outside.try_for_each(|node| context.infer_shared(!self.proper[node], reason))
    }

    fn bound_above(&mut self, context: &mut Context) -> Outcome {
        let ProperCount { graph, matching, reason, proper, .. } = self;
        let view = context.graph_view();
        let is_usable = |arc| view.arc_state(arc) != State::Removed && !context.is_false(proper[graph.head(arc)]);
        let most = matching.run(view.possible(), is_usable) as i64;
        if context.ub(self.count) <= most && context.lb(self.count) < most {
            return Ok(());
        }
        reason.clear();
        for arc in (0..graph.arc_count()).filter(|&arc| !is_usable(arc)) {
            let (tail, head) = graph.ends(arc);
            if matching.would_break_bound(tail, head) {
                reason.push(if context.is_false(proper[head]) { !proper[head] } else { !graph.arcs[arc] });
            }
        }
        reason.sort_unstable();
        reason.dedup();
        context.infer(self.count.at_most(most), reason)?;
        if context.lb(self.count) < most {
            return Ok(());
        }
        reason.push(context.lb_atom(self.count));
        for node in (0..proper.len()).filter(|&node| matching.part(node) != Part::Missable) {
            context.infer(self.engaged[node], reason)?;
            for (arc, head) in view.possible().around(node, Direction::Forward) {
                if context.is_false(proper[head]) {
                    reason.push(!proper[head]);
                    context.infer(!graph.arcs[arc], reason)?;
                    reason.pop();
                }
            }
        }
        Ok(())
    }
}

impl Propagator for ProperCount {
    fn name(&self) -> &'static str {
        "proper_tree"
    }

    fn priority(&self) -> Priority {
        Priority::Graph
    }

    fn subscribe(&self, subscriptions: &mut Subscriptions) {
        subscriptions.graph(&self.graph);
        subscriptions.bounds(self.count);
        self.engaged.iter().for_each(|&atom| subscriptions.when_true(atom));
        self.proper.iter().for_each(|&atom| subscriptions.when_true(!atom));
    }

    fn propagate(&mut self, context: &mut Context) -> Outcome {
        context.charge(3 * self.graph.size());
        self.bound_below(context)?;
        self.bound_above(context)
    }
}
