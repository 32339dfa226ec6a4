//! `tree(count, succ)`, to domain consistency (Lorca 2007, chapter 4, with the dominators of Fages and Lorca).
//!
//! A linear row makes `count` the number of loops. Beyond that:
//! 1. Every node reaches a possible root.
//! 2. No arc leads to a node that its tail dominates, on the way to the possible roots.
//! 3. `count` is at least the number of sink components. If it can be no more, there is no root outside them.
//! 4. If `count` has only its least and greatest values left, a possible root takes an arc only in a forest with
//!    the fewest trees. The paper overlooks this case.
//!
//! Rules 1 to 3 are explained by cuts. A full pass costs O(m log n), and `Probe` avoids most of them.

use super::bookkeeping::{Journal, Marks};
use super::digraph::Digraph;
use super::probe::{Probe, Role};
use super::sinks::Sinks;
use super::walk::Walk;
use crate::algorithms::graph::{Direction, Dominators, Reach};
use crate::constraints::graph::view::{Change, GraphView};
use crate::engine::{
    Atom, Bounds, Conflict, Context, Domains, Int, Outcome, Past, Priority, Propagator, Subscriptions, TrailedInt,
};
use crate::lowering::{Builder, Encoded};

#[derive(Clone, Copy)]
enum Rule {
    Stranded(usize),
    DeadEnd(usize),
    Sinks,
    RootOutsideSinks(usize),
    Gap,
}

struct Tree {
    view: GraphView,
    walk: Walk,
    count: Encoded,
    sinks: Sinks,
    dominators: Dominators,
    reach: Reach,
    probe: Probe,
    touched: Marks,
    journal: Journal<Rule>,
    /// `probe` describes an ancestor of the present state exactly when `last_pass` holds `passes`.
    passes: i64,
    last_pass: TrailedInt,
    sink_count: TrailedInt,
    /// How many anchors are not yet sure roots.
    open_anchors: TrailedInt,
    /// The nodes by distance from the anchors, and how far `suggest` has come.
    order: Vec<usize>,
    cursor: usize,
    suggests: bool,
}

/// `suggests` offers free search a spanning forest, which suits a forest with no further structure.
pub fn post(builder: &mut Builder, digraph: &Digraph, count: Int, suggests: bool) {
    let n = digraph.node_count();
    let roots: Vec<Atom> = digraph.loops.iter().copied().filter(|&atom| !builder.is_false(atom)).collect();
    builder.restrict(count, n.min(1) as i64, roots.len() as i64);
    builder.weighted_count(roots.iter().map(|&atom| (1, atom)), count);
    if n == 0 || builder.lb(count) < 1 || builder.ub(count) > n as i64 {
        return;
    }
    let tree = Tree {
        view: digraph.view(builder),
        walk: Walk::to_ends(Direction::Forward, &digraph.loops),
        count: builder.encode(count),
        sinks: Sinks::new(n),
        dominators: Dominators::new(n),
        reach: Reach::new(n),
        probe: Probe::new(n),
        touched: Marks::new(n),
        journal: Journal::new(builder),
        passes: 1,
        last_pass: builder.new_trailed_int(0),
        sink_count: builder.new_trailed_int(0),
        open_anchors: builder.new_trailed_int(0),
        order: Vec::with_capacity(n),
        cursor: 0,
        suggests,
    };
    builder.add(tree);
}

impl Tree {
    fn size(&self) -> usize {
        self.view.graph().node_count() + self.view.graph().arc_count()
    }

    /// Whether `count` has `least` and one other value left, with a gap between them.
    fn has_gap_after(&self, context: &Context, least: i64) -> bool {
        let most = context.ub(self.count.int);
        let Some(position) = self.count.position(least) else { return false };
        let mut between = self.count.iter().skip(position + 1).take_while(|&(value, _)| value < most);
        context.lb(self.count.int) == least && most > least + 1 && between.all(|(_, atom)| context.is_false(atom))
    }

    /// Deals with the latest changes without a full pass, if it can.
    fn repair(&mut self, context: &mut Context) -> Result<bool, Conflict> {
        let (mut sinks, mut open_anchors) = (context.get(self.sink_count), context.get(self.open_anchors));
        for change in self.view.changes() {
            match change {
                Change::NodeChosen(node) if self.probe.roles[node] == Role::Anchor => return Ok(false),
                Change::NodeRemoved(root) => match self.probe.roles[root] {
                    Role::Anchor => open_anchors -= 1,
                    Role::InSink => return Ok(false),
                    Role::Other => sinks += 1,
                },
                _ => {}
            }
        }
        if (open_anchors > 0 && context.ub(self.count.int) <= sinks) || self.has_gap_after(context, sinks) {
            return Ok(false);
        }
        let budget = self.size();
        self.touched.clear();
        self.probe.dead_ends.clear();
        let is_local = self.view.changes().all(|change| {
            let node = match change {
                Change::ArcRemoved(arc) => self.view.graph().tail(arc),
                Change::NodeChosen(node) => node,
                _ => return true,
            };
            !self.touched.insert(node) || self.probe.inspect(&self.view, node, budget)
        });
        context.charge(self.probe.take_work());
        if is_local {
            context.put(self.sink_count, sinks);
            context.put(self.open_anchors, open_anchors);
            self.journal.infer(context, self.count.int.at_least(sinks), Rule::Sinks)?;
            for &arc in &self.probe.dead_ends {
                self.journal.infer(context, !self.view.arc_atom(arc), Rule::DeadEnd(arc))?;
            }
        }
        Ok(is_local)
    }

    /// Chooses an anchor in each sink, and points every node towards one.
    fn anchor_sinks(&mut self, context: &mut Context) -> Outcome {
        let Tree { view, sinks, probe, reach, walk, .. } = self;
        let nodes = 0..view.graph().node_count();
        sinks.find(view.possible(), |_| true);
        nodes
            .clone()
            .for_each(|node| probe.roles[node] = if sinks.contains(node) { Role::InSink } else { Role::Other });
        let mut open_anchors = 0;
        for &sink in sinks.list() {
            let members = sinks.components.members(sink);
            let Some(anchor) = members.clone().find(|&node| !context.is_false(walk.goal(node))) else {
                return self.journal.infer(context, Atom::FALSE, Rule::Stranded(members.min().unwrap_or(0)));
            };
            probe.roles[anchor] = Role::Anchor;
            open_anchors += i64::from(!context.is_true(walk.goal(anchor)));
        }
        let anchors = nodes.clone().filter(|&node| probe.roles[node] == Role::Anchor);
        reach.run(view.possible(), Direction::Backward, anchors, |_| true);
        nodes.for_each(|node| probe.to_anchor.hints[node] = reach.parent_arc(node).map(|arc| arc as u32));
        probe.to_root.hints.copy_from_slice(&probe.to_anchor.hints);
        self.order.clear();
        self.order.extend(reach.nodes());
        self.cursor = 0;
        context.put(self.sink_count, sinks.list().len() as i64);
        context.put(self.open_anchors, open_anchors);
        Ok(())
    }

    fn full_pass(&mut self, context: &mut Context) -> Outcome {
        context.charge(4 * self.size());
        self.passes += 1;
        self.anchor_sinks(context)?;
        let least = context.get(self.sink_count);
        self.journal.infer(context, self.count.int.at_least(least), Rule::Sinks)?;
        let has_gap = self.has_gap_after(context, least);
        let Tree { view, sinks, dominators, walk, journal, .. } = self;
        let nodes = 0..view.graph().node_count();
        if context.ub(self.count.int) == least {
            for node in nodes.clone().filter(|&node| !sinks.contains(node)) {
                journal.infer(context, !walk.goal(node), Rule::RootOutsideSinks(node))?;
            }
        }
        let may_be_root = |context: &Context, node| !context.is_false(walk.goal(node));
        let roots = nodes.clone().filter(|&node| may_be_root(context, node));
        let has_gap = has_gap && roots.clone().count() as i64 == context.ub(self.count.int);
        dominators.run(view.possible(), Direction::Backward, roots, |_| true);
        for node in nodes.clone() {
            self.probe.dominator[node] = dominators.immediate(node).map(|dominator| dominator as u32);
            for (arc, head) in view.possible().around(node, Direction::Forward) {
                if dominators.dominates(node, head) {
                    journal.infer(context, !view.arc_atom(arc), Rule::DeadEnd(arc))?;
                }
            }
        }
        if has_gap {
            let roots = nodes.clone().filter(|&node| sinks.contains(node) && may_be_root(context, node));
            dominators.run(view.possible(), Direction::Backward, roots, |_| true);
            for node in nodes {
                for (arc, head) in view.possible().around(node, Direction::Forward) {
                    if may_be_root(context, node) && dominators.dominates(node, head) {
                        journal.infer(context, !view.arc_atom(arc), Rule::Gap)?;
                    }
                }
            }
        }
        context.put(self.last_pass, self.passes);
        Ok(())
    }
}

impl Propagator for Tree {
    fn name(&self) -> &'static str {
        "tree"
    }

    fn priority(&self) -> Priority {
        Priority::Graph
    }

    fn subscribe(&self, subscriptions: &mut Subscriptions) {
        self.view.subscribe(subscriptions);
        subscriptions.bounds(self.count.int);
        self.count.atoms.iter().for_each(|&atom| subscriptions.when_true(!atom));
    }

    fn propagate(&mut self, context: &mut Context) -> Outcome {
        self.view.update(context);
        if context.get(self.last_pass) == self.passes && self.repair(context)? {
            Ok(())
        } else {
            self.full_pass(context)
        }
    }

    fn explain(&mut self, payload: u32, needed: Atom, past: &Past, out: &mut Vec<Atom>) {
        let Tree { view, sinks, walk, reach, count, .. } = self;
        match self.journal.entry(payload) {
            Rule::Stranded(node) => walk.explain_trap((view, reach), (node, None), past, out),
            Rule::DeadEnd(arc) => {
                let (tail, head) = view.graph().ends(arc);
                walk.explain_trap((view, reach), (head, Some(tail)), past, out);
            }
            Rule::Sinks => {
                sinks.find(view.graph(), view.possible_in(past));
                sinks.explain(view, past, count.int.bound_in(needed) as usize, out);
            }
            Rule::RootOutsideSinks(node) => {
                sinks.find(view.graph(), view.possible_in(past));
                sinks.retain(|components, sink| components.of(node) != sink);
                sinks.explain(view, past, past.ub(count.int) as usize, out);
                out.push(past.ub_atom(count.int));
            }
            Rule::Gap => {
                let arcs = (0..view.graph().arc_count()).map(|arc| view.arc_atom(arc));
                let loops = (0..view.graph().node_count()).map(|node| walk.goal(node));
                let atoms = arcs.chain(loops).chain(count.atoms.iter().copied());
                out.extend(atoms.filter(|&atom| past.is_false(atom)).map(|atom| !atom));
                out.extend([past.lb_atom(count.int), past.ub_atom(count.int)]);
            }
        }
    }

    fn has_hints(&self) -> bool {
        self.suggests
    }

    /// Grows the forest outwards from the anchors, which keeps every search of the probe short.
    fn hint(&mut self, domains: &Domains) -> Option<Atom> {
        for _ in 0..self.order.len() {
            let node = self.order[self.cursor];
            let hint = self.probe.to_anchor.hints[node].filter(|_| self.probe.roles[node] != Role::Anchor);
            let atom = hint.map_or(self.walk.goal(node), |arc| self.view.arc_atom(arc as usize));
            if domains.is_open(atom) {
                return Some(atom);
            }
            self.cursor = (self.cursor + 1) % self.order.len();
        }
        None
    }
}
