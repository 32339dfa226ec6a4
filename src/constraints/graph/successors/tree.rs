//! `tree(count, succ)`, to domain consistency (Lorca 2007, chapter 4, with the dominators of Fages and Lorca).
//!
//! A linear row makes `count` the number of loops. Beyond that:
//! 1. Every node reaches a possible root.
//! 2. No arc leads to a node that its tail dominates, on the way to the possible roots.
//! 3. `count` is at least the number of sink components. If it can be no more, there is no root outside them.
//! 4. If `count` has only its least and greatest values left, a possible root takes an arc only in a forest with
//!    the fewest trees. The paper overlooks this case.
//!
//! Rules 1 to 3 are explained by cuts. A full pass costs O(m log n), and `PathRepair` avoids most of them.

use std::sync::Arc;

use super::digraph::loops;
use super::path_repair::{PathRepair, Role};
use super::sinks::Sinks;
use super::walk::Walk;
use crate::algorithms::graph::{Direction, Dominators, Marks, Reach};
use crate::engine::{
    Atom, Bounds, Change, Conflict, Context, Domains, GraphVar, Int, Outcome, Past, Priority, Propagator,
    Subscriptions, TrailedInt, TrailedVec,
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
    graph: Arc<GraphVar>,
    walk: Walk,
    count: Encoded,
    sinks: Sinks,
    dominators: Dominators,
    reach: Reach,
    paths: PathRepair,
    touched: Marks,
    inferences: TrailedVec<Rule>,
    /// `paths` describes an ancestor of the present state exactly when `last_pass` holds `passes`.
    passes: i64,
    last_pass: TrailedInt,
    /// The work of the repairs since then. A pass shortens their paths, so one is made whenever they have cost as much.
    repair_work: usize,
    /// Whether the count was at its least in that pass. Repairs then follow which nodes leave the sinks.
    follows_sinks: bool,
    leavers: TrailedVec<usize>,
    sink_count: TrailedInt,
    /// How many anchors are not yet sure roots.
    open_anchors: TrailedInt,
    /// The nodes by distance from the anchors, and how far `hint` has come.
    order: Vec<usize>,
    cursor: usize,
    has_hints: bool,
}

/// `has_hints` offers free search a spanning forest, which suits a forest with no further structure.
pub fn post(builder: &mut Builder, graph: &Arc<GraphVar>, count: Int, has_hints: bool) {
    let n = graph.node_count();
    let roots: Vec<Atom> = loops(graph).into_iter().filter(|&atom| !builder.is_false(atom)).collect();
    builder.restrict(count, n.min(1) as i64, roots.len() as i64);
    builder.weighted_count(roots.iter().map(|&atom| (1, atom)), count);
    if n == 0 || builder.lb(count) < 1 || builder.ub(count) > n as i64 {
        return;
    }
    let tree = Tree {
        graph: graph.clone(),
        walk: Walk::to_ends(Direction::Forward, &loops(graph)),
        count: builder.encode(count),
        sinks: Sinks::new(n),
        dominators: Dominators::new(n),
        reach: Reach::new(n),
        paths: PathRepair::new(n),
        touched: Marks::new(n),
        inferences: builder.new_trailed_vec(),
        passes: 1,
        last_pass: builder.new_trailed_int(0),
        repair_work: 0,
        follows_sinks: false,
        leavers: builder.new_trailed_vec(),
        sink_count: builder.new_trailed_int(0),
        open_anchors: builder.new_trailed_int(0),
        order: Vec::with_capacity(n),
        cursor: 0,
        has_hints,
    };
    builder.add(tree);
}

impl Tree {
    fn pass_work(&self) -> usize {
        4 * self.graph.size()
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
        let view = context.graph_view();
        let (mut sinks, mut open_anchors) = (context.get(self.sink_count), context.get(self.open_anchors));
        for change in view.changes() {
            match change {
                Change::NodeChosen(node) if self.paths.roles[node] == Role::Anchor => return Ok(false),
                Change::NodeRemoved(root) => match self.paths.roles[root] {
                    Role::Anchor => open_anchors -= 1,
                    Role::InSink => return Ok(false),
                    Role::Other => sinks += 1,
                },
                _ => {}
            }
        }
        let confines_roots = open_anchors > 0 && context.ub(self.count.int) <= sinks;
        if (confines_roots && !self.follows_sinks) || self.has_gap_after(context, sinks) {
            return Ok(false);
        }
        let Some(budget) = self.pass_work().checked_sub(self.repair_work) else { return Ok(false) };
        self.touched.clear();
        self.paths.dead_ends.clear();
        let is_local = view.changes().all(|change| {
            let node = match change {
                Change::ArcRemoved(arc) => self.graph.tail(arc),
                Change::NodeChosen(node) => node,
                _ => return true,
            };
            !self.touched.insert(node) || self.paths.inspect(view, node, budget)
        });
        let lost =
            view.changes().filter_map(|change| if let Change::ArcRemoved(arc) = change { Some(arc) } else { None });
        let leavers = if is_local && confines_roots { self.paths.find_leavers(view, lost) } else { Vec::new() };
        leavers.iter().for_each(|&node| _ = self.leavers.push(context, node));
        let work = self.paths.take_work();
        self.repair_work += work;
        context.charge(work);
        if is_local {
            context.put(self.sink_count, sinks);
            context.put(self.open_anchors, open_anchors);
            self.inferences.infer(context, self.count.int.at_least(sinks), Rule::Sinks)?;
            for &arc in &self.paths.dead_ends {
                self.inferences.infer(context, !self.graph.arcs[arc], Rule::DeadEnd(arc))?;
            }
            for node in leavers {
                self.inferences.infer(context, !self.walk.goal(node), Rule::RootOutsideSinks(node))?;
            }
        }
        Ok(is_local)
    }

    /// Chooses an anchor in each sink, and points every node towards one.
    fn anchor_sinks(&mut self, context: &mut Context) -> Outcome {
        let view = context.graph_view();
        let Tree { graph, sinks, paths, reach, walk, .. } = self;
        let nodes = 0..graph.node_count();
        sinks.find(view.possible(), |_| true);
        nodes
            .clone()
            .for_each(|node| paths.roles[node] = if sinks.contains(node) { Role::InSink } else { Role::Other });
        let mut open_anchors = 0;
        for &sink in sinks.list() {
            let members = sinks.components.members(sink);
            let Some(anchor) = members.clone().find(|&node| !context.is_false(walk.goal(node))) else {
                return self.inferences.infer(context, Atom::FALSE, Rule::Stranded(members.min().unwrap_or(0)));
            };
            paths.roles[anchor] = Role::Anchor;
            open_anchors += i64::from(!context.is_true(walk.goal(anchor)));
        }
        let anchors = nodes.clone().filter(|&node| paths.roles[node] == Role::Anchor);
        reach.run(view.possible(), Direction::Backward, anchors, |_| true);
        nodes.for_each(|node| paths.to_anchor.supports[node] = reach.parent_arc(node).map(|arc| arc as u32));
        paths.to_root.supports.copy_from_slice(&paths.to_anchor.supports);
        self.order.clear();
        self.order.extend(reach.nodes());
        self.cursor = 0;
        context.put(self.sink_count, sinks.list().len() as i64);
        context.put(self.open_anchors, open_anchors);
        Ok(())
    }

    fn full_pass(&mut self, context: &mut Context) -> Outcome {
        context.charge(self.pass_work());
        self.repair_work = 0;
        self.passes += 1;
        self.anchor_sinks(context)?;
        let least = context.get(self.sink_count);
        self.inferences.infer(context, self.count.int.at_least(least), Rule::Sinks)?;
        let has_gap = self.has_gap_after(context, least);
        let view = context.graph_view();
        let Tree { graph, sinks, dominators, walk, inferences, .. } = self;
        let nodes = 0..graph.node_count();
        self.follows_sinks = context.ub(self.count.int) == least;
        if self.follows_sinks {
            let anchors = nodes.clone().filter(|&node| self.paths.roles[node] == Role::Anchor);
            self.reach.run(view.possible(), Direction::Forward, anchors, |_| true);
            for node in nodes.clone() {
                self.paths.from_anchor.supports[node] = self.reach.parent_arc(node).map(|arc| arc as u32);
            }
            for node in nodes.clone().filter(|&node| !sinks.contains(node)) {
                inferences.infer(context, !walk.goal(node), Rule::RootOutsideSinks(node))?;
            }
        }
        let may_be_root = |context: &Context, node| !context.is_false(walk.goal(node));
        let roots = nodes.clone().filter(|&node| may_be_root(context, node));
        let has_gap = has_gap && roots.clone().count() as i64 == context.ub(self.count.int);
        dominators.run(view.possible(), Direction::Backward, roots, |_| true);
        for node in nodes.clone() {
            self.paths.dominator[node] = dominators.immediate(node).map(|dominator| dominator as u32);
            for (arc, head) in view.possible().around(node, Direction::Forward) {
                if dominators.dominates(node, head) {
                    inferences.infer(context, !graph.arcs[arc], Rule::DeadEnd(arc))?;
                }
            }
        }
        if has_gap {
            let roots = nodes.clone().filter(|&node| sinks.contains(node) && may_be_root(context, node));
            dominators.run(view.possible(), Direction::Backward, roots, |_| true);
            for node in nodes {
                for (arc, head) in view.possible().around(node, Direction::Forward) {
                    if may_be_root(context, node) && dominators.dominates(node, head) {
                        inferences.infer(context, !graph.arcs[arc], Rule::Gap)?;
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
        subscriptions.graph(&self.graph);
        subscriptions.bounds(self.count.int);
        self.count.atoms.iter().for_each(|&atom| subscriptions.when_true(!atom));
    }

    fn propagate(&mut self, context: &mut Context) -> Outcome {
        while let Some(node) = self.leavers.pop_undone(context.domains()) {
            self.paths.roles[node] = Role::InSink;
        }
        if context.get(self.last_pass) == self.passes && self.repair(context)? {
            Ok(())
        } else {
            self.full_pass(context)
        }
    }

    fn explain(&mut self, payload: u32, needed: Atom, past: &Past, out: &mut Vec<Atom>) {
        let Tree { graph, sinks, walk, reach, count, .. } = self;
        match self.inferences[payload] {
            Rule::Stranded(node) => walk.explain_trap((graph, reach), (node, None), past, out),
            Rule::DeadEnd(arc) => {
                let (tail, head) = graph.ends(arc);
                walk.explain_trap((graph, reach), (head, Some(tail)), past, out);
            }
            Rule::Sinks => {
                past.charge(2 * graph.size());
                sinks.find(graph, graph.possible_in(past));
                sinks.explain(graph, past, count.int.bound_in(needed) as usize, out);
            }
            Rule::RootOutsideSinks(node) => {
                past.charge(2 * graph.size());
                sinks.find(graph, graph.possible_in(past));
                sinks.retain(|components, sink| components.of(node) != sink);
                sinks.explain(graph, past, past.ub(count.int) as usize, out);
                out.push(past.ub_atom(count.int));
            }
            Rule::Gap => {
                past.charge(graph.size());
                let arcs = graph.arcs.iter().copied();
                let loops = (0..graph.node_count()).map(|node| walk.goal(node));
                let atoms = arcs.chain(loops).chain(count.atoms.iter().copied());
                out.extend(atoms.filter(|&atom| past.is_false(atom)).map(|atom| !atom));
                out.extend([past.lb_atom(count.int), past.ub_atom(count.int)]);
            }
        }
    }

    fn has_hints(&self) -> bool {
        self.has_hints
    }

    /// Grows the forest outwards from the anchors, which keeps every path search short.
    fn hint(&mut self, domains: &Domains) -> Option<Atom> {
        for _ in 0..self.order.len() {
            domains.charge(1);
            let node = self.order[self.cursor];
            let hint = self.paths.to_anchor.supports[node].filter(|_| self.paths.roles[node] != Role::Anchor);
            let atom = hint.map_or(self.walk.goal(node), |arc| self.graph.arcs[arc as usize]);
            if domains.is_open(atom) {
                return Some(atom);
            }
            self.cursor = (self.cursor + 1) % self.order.len();
        }
        None
    }
}
