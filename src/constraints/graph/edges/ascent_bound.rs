//! A lower bound on the weight of a tree or path that must reach the chosen nodes, by dual ascent.
//!
//! With a fixed root, the bound is exact for a spanning arborescence and, if no weight is negative, for a path
//! with no other chosen node than its ends. Any chosen node serves as the root of an undirected tree. A node that
//! negative weights have moved onto is taken to be chosen unless it is removed.
//!
//! A node or an arc is removed if the reduced cost of getting there, and in a path of going on to the sink, passes the
//! limit. For a path that is the filtering by shortest paths from both ends.
//!
//! The inferences of a run share one reason: the terminals whose cuts were raised, the chosen edges, and the removed
//! arcs that those cuts overload or that would be shortcuts. On large graphs it is throttled.

use std::sync::Arc;

use super::arborescence::Arborescence;
use super::steiner_hints::SteinerHints;
use crate::algorithms::graph::{Direction, DualAscent, ShortestPaths};
use crate::algorithms::slack::{Premise, relax_reason};
use crate::engine::{
    Atom, Bounds, Conflict, Context, Domains, GraphVar, Int, Outcome, Priority, Propagator, Subscriptions, Throttle,
};
use crate::lowering::Builder;
use crate::lowering::structure::EdgeCostRow;

pub struct AscentBound {
    arcs: Arborescence,
    directed: bool,
    roots: Vec<Atom>,
    sinks: Vec<Atom>,
    total: Int,
    /// The root that gave an undirected tree its best bound.
    favourite: usize,
    is_possible: Vec<bool>,
    ascent: DualAscent,
    from_source: ShortestPaths,
    to_sink: ShortestPaths,
    hints: Option<SteinerHints>,
    losses: Vec<Premise<i64, Atom>>,
    reason: Vec<Atom>,
    pruned: Vec<Atom>,
}

impl AscentBound {
    pub fn post(
        builder: &mut Builder,
        graph: &Arc<GraphVar>,
        directed: bool,
        roots: &[Atom],
        sinks: &[Atom],
        row: &EdgeCostRow,
    ) {
        let Some(arcs) = Arborescence::new(graph, directed, roots, &row.weights) else { return };
        let (n, is_spanning, graph) = (graph.node_count(), graph.is_spanning(builder), &arcs.graph);
        let most_work = builder.parameters().ascent_work + builder.parameters().ascent_work_per_arc * graph.arc_count();
        let bound = AscentBound {
            directed,
            roots: roots.to_vec(),
            sinks: sinks.to_vec(),
            total: row.total,
            favourite: 0,
            is_possible: vec![false; graph.arc_count()],
            ascent: DualAscent::new(graph, most_work),
            from_source: ShortestPaths::new(graph),
            to_sink: ShortestPaths::new(graph),
            hints: row.guides_search.then(|| SteinerHints::new(graph, is_spanning)),
            losses: Vec::with_capacity(graph.arc_count() + n),
            reason: Vec::with_capacity(graph.arc_count() + n),
            pruned: Vec::with_capacity(graph.arc_count() + n),
            arcs,
        };
        builder.add_throttled(
            bound,
            Throttle::new(builder.parameters()).with_allowance(builder.parameters().ascent_allowance),
        );
    }

    /// The node that the tree grows from, and the atom that allows it.
    fn source(&self, bounds: &impl Bounds, first_choice: usize) -> Option<(usize, Atom)> {
        let nodes = &self.arcs.nodes;
        if let Some(root) = self.roots.iter().position(|&root| bounds.is_true(root)) {
            Some((root, self.roots[root]))
        } else if self.directed {
            Some((nodes.len(), Atom::TRUE))
        } else {
            let mut turns = (first_choice..nodes.len()).chain(0..first_choice.min(nodes.len()));
            turns.find(|&node| bounds.is_true(nodes[node])).map(|node| (node, nodes[node]))
        }
    }

    /// Whether a tree from `source` could hold `arc`, were it not removed.
    fn is_relevant(&self, source: usize, arc: usize) -> bool {
        let (tail, head) = self.arcs.graph.ends(arc);
        head != source && (tail == source || tail != self.arcs.nodes.len())
    }

    fn ascend(&mut self, bounds: &impl Bounds, source: usize) -> i64 {
        for arc in 0..self.is_possible.len() {
            self.is_possible[arc] = self.is_relevant(source, arc) && !bounds.is_false(self.arcs.atoms[arc]);
        }
        let Arborescence { graph, atoms, nodes, weights, shifts, toll } = &self.arcs;
        let terminals = (0..nodes.len()).filter(|&node| bounds.is_true(nodes[node]));
        let raised = self.ascent.run(graph, source, terminals, |arc| self.arcs.cost(bounds, arc), &self.is_possible);
        let paid =
            weights.iter().zip(atoms).filter(|&(_, &atom)| bounds.is_true(atom)).map(|(&weight, _)| weight.max(0));
        let shifted = (0..nodes.len()).filter(|&v| v != source && !bounds.is_false(nodes[v])).map(|node| shifts[node]);
        raised + paid.chain(shifted).sum::<i64>() - if source == nodes.len() { *toll } else { 0 }
    }

    /// Sets `reason` to why the latest bound holds, but for `slack`.
    fn explain_bound(&mut self, bounds: &Domains, (source, anchor): (usize, Atom), slack: i64) {
        let Arborescence { atoms, nodes, weights, shifts, .. } = &self.arcs;
        for (node, &atom) in nodes.iter().enumerate() {
            let loss = if bounds.is_false(atom) {
                Premise::whole(-shifts[node], !atom)
            } else {
                Premise::whole(self.ascent.share(node), atom)
            };
            self.losses.push(loss);
        }
        for (arc, &atom) in atoms.iter().enumerate() {
            if bounds.is_false(atom) && self.is_relevant(source, arc) {
                self.losses.push(Premise::whole(-self.ascent.reduced(arc), !atom));
            } else if bounds.is_true(atom) && arc < weights.len() {
                self.losses.push(Premise::whole(weights[arc], atom));
            }
        }
        self.losses.retain(|premise| premise.loss > 0 && !bounds.root().is_true(premise.item));
        self.reason.clear();
        self.reason.push(anchor);
        relax_reason(&mut self.losses, slack, |atom, _| self.reason.push(atom));
        self.losses.clear();
    }

    /// Fills `pruned`, and adds to `reason` the removed arcs that the distances rely on.
    fn find_costly(&mut self, bounds: &Domains, source: usize, gap: i64) {
        let mut pruned = std::mem::take(&mut self.pruned);
        let Arborescence { graph, atoms, nodes, weights, .. } = &self.arcs;
        let is_from_end = self.directed || self.roots.get(source).is_some_and(|&root| bounds.is_true(root));
        let sink = self.sinks.iter().position(|&sink| is_from_end && bounds.is_true(sink));
        let cost = |arc: usize| self.is_possible[arc].then(|| self.ascent.reduced(arc));
        self.from_source.run(graph, Direction::Forward, source, gap + 1, cost);
        if let Some(sink) = sink {
            self.to_sink.run(graph, Direction::Backward, sink, gap + 1, cost);
            self.reason.push(self.sinks[sink]);
        }
        let (before, after) = (|node| self.from_source.to(node), |node| sink.map_or(0, |_| self.to_sink.to(node)));
        let is_costly = |arc: usize| {
            !self.is_relevant(source, arc)
                || before(graph.tail(arc)) + self.ascent.reduced(arc) + after(graph.head(arc)) > gap
        };
        let (m, costly_nodes) = (weights.len(), (0..nodes.len()).filter(|&node| before(node) + after(node) > gap));
        let costly_arcs = (0..if source == nodes.len() { atoms.len() } else { m })
            .filter(|&arc| is_costly(arc) && (self.directed || is_costly(arc + m)));
        let candidates = costly_nodes.map(|node| !nodes[node]).chain(costly_arcs.map(|arc| !atoms[arc]));
        pruned.extend(candidates.filter(|&atom| !bounds.is_true(atom)));
        for arc in (0..atoms.len()).filter(|&arc| !pruned.is_empty() && !self.is_possible[arc]) {
            let ((tail, head), reduced) = (graph.ends(arc), self.ascent.reduced(arc));
            let is_shortcut = before(tail) + reduced < before(head) || after(head) + reduced < after(tail);
            if reduced >= 0 && is_shortcut && self.is_relevant(source, arc) && !bounds.root().is_false(atoms[arc]) {
                self.reason.push(!atoms[arc]);
            }
        }
        self.pruned = pruned;
    }

    /// Bounds the total and prunes, from one source. Returns the bound.
    fn bound_from(&mut self, context: &mut Context, source: (usize, Atom)) -> Result<i64, Conflict> {
        let bound = self.ascend(context, source.0);
        context.charge(self.ascent.work() + 6 * self.is_possible.len());
        let gap = (context.ub(self.total) - bound).min(2 * self.arcs.toll);
        self.explain_bound(context.domains(), source, (-gap - 1).max(0));
        let needed = self.reason.len();
        self.pruned.clear();
        if gap >= 0 && gap < self.arcs.toll {
            self.find_costly(context.domains(), source.0, gap);
            self.reason.push(context.ub_atom(self.total));
        }
        context.infer(self.total.at_least(bound.min(context.ub(self.total) + 1)), &self.reason[..needed])?;
        if !self.pruned.is_empty() {
            let reason = context.share_reason(&self.reason);
            self.pruned.iter().try_for_each(|&atom| context.infer_shared(atom, reason))?;
        }
        Ok(bound)
    }
}

impl Propagator for AscentBound {
    fn name(&self) -> &'static str {
        "ascent_bound"
    }

    fn priority(&self) -> Priority {
        Priority::Relaxation
    }

    fn subscribe(&self, subscriptions: &mut Subscriptions) {
        self.arcs.atoms.iter().chain(&self.arcs.nodes).for_each(|&atom| subscriptions.when_decided(atom));
        self.roots.iter().chain(&self.sinks).for_each(|&atom| subscriptions.when_true(atom));
        subscriptions.upper_bound(self.total);
    }

    fn propagate(&mut self, context: &mut Context) -> Outcome {
        let is_root = context.domains().level() == 0;
        let Some(first) = self.source(context, self.favourite) else { return Ok(()) };

        let (mut source, mut best) = (first, i64::MIN);
        for trial in 1.. {
            let bound = self.bound_from(context, source)?;
            if bound > best {
                (best, self.favourite) = (bound, source.0);
            }
            let is_last = !is_root
                || trial >= context.parameters().ascent_roots
                || trial * self.ascent.work() > context.parameters().ascent_root_work;
            match self.source(context, source.0 + 1).filter(|&next| !is_last && next != first && next != source) {
                Some(next) => source = next,
                None => break,
            }
        }
        if let Some(hints) = &mut self.hints {
            hints.renew(source.0);
        }
        Ok(())
    }

    fn has_hints(&self) -> bool {
        self.hints.is_some()
    }

    fn hint(&mut self, domains: &Domains) -> Option<Atom> {
        self.hints.as_mut()?.hint(&self.arcs, &self.ascent, domains)
    }
}
