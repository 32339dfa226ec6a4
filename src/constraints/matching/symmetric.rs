//! `symmetric_all_different`: the variables pair up, each taking its partner's index, or else its own.
//!
//! The clauses of `inverse` enforce it. The filter sees it as a perfect matching of a general graph. If
//! some nodes may stay alone, the graph is doubled, and such a node is joined to its twin.
//!
//! - With no perfect matching, it fails.
//! - `u` can pair with `v` only if some maximum matching of the graph without `u` misses `v`.
//!
//! That is domain consistency, in O(nm) (Régin, habilitation, 2004). A reason is the missing edges that
//! keep the odd components of the Gallai-Edmonds decomposition apart.

use super::frequency::Frequency;
use super::inverse::inverse;
use crate::algorithms::graph::{Direction, Graph, Matching, Part};
use crate::engine::{Atom, Bounds, Context, Int, Outcome, Past, Priority, Propagator, Subscriptions};
use crate::lowering::Builder;
use crate::model::IntSet;

/// The values are positions, from 0.
pub fn symmetric_all_different(builder: &mut Builder, xs: &[Int], strength: Option<&str>) {
    inverse(builder, xs, xs, strength.filter(|&strength| strength == "value_propagation"));
    let Some(frequency) = Frequency::asked_by(strength) else { return };
    let n = xs.len();
    let is_doubled = (0..n).any(|u| builder.contains(xs[u], u as i64));
    let (mut ends, mut atoms) = (Vec::new(), Vec::new());
    for (u, &x) in xs.iter().enumerate() {
        for v in builder.domain(x).intersection(&IntSet::range(u as i64, n as i64 - 1)).iter() {
            let (atom, v) = (builder.equals(x, v), v as usize);
            ends.push(if u == v { (u, n + u) } else { (u, v) });
            ends.extend((is_doubled && u != v).then_some((n + u, n + v)));
            atoms.resize(ends.len(), atom);
        }
    }
    let nodes = if is_doubled { 2 * n } else { n };
    let pass = 2 * atoms.len() + 4 * nodes;
    let pruned = if n * pass <= builder.parameters().pairing_work { n } else { 0 };
    let filter = Pairing { graph: Graph::new(nodes, ends), atoms, pruned, pass, matching: Matching::new(nodes) };
    frequency.add(builder, filter);
}

struct Pairing {
    graph: Graph,
    atoms: Vec<Atom>,
    /// The nodes below this have their edges filtered.
    pruned: usize,
    /// The work of one repair of the matching.
    pass: usize,
    matching: Matching,
}

fn touches(graph: &Graph, edge: usize, node: Option<usize>) -> bool {
    let (u, v) = graph.ends(edge);
    node == Some(u) || node == Some(v)
}

impl Pairing {
    /// Returns whether the matching is perfect.
    fn match_without(&mut self, node: Option<usize>, bounds: &impl Bounds) -> bool {
        let usable = |edge: usize| !bounds.is_false(self.atoms[edge]) && !touches(&self.graph, edge, node);
        2 * self.matching.run(&self.graph, usable) == self.graph.node_count()
    }
}

impl Propagator for Pairing {
    fn name(&self) -> &'static str {
        "symmetric_all_different"
    }

    fn priority(&self) -> Priority {
        Priority::Graph
    }

    fn subscribe(&self, subscriptions: &mut Subscriptions) {
        self.atoms.iter().for_each(|&atom| subscriptions.when_true(!atom));
    }

    fn propagate(&mut self, context: &mut Context) -> Outcome {
        context.charge(self.pass);
        if !self.match_without(None, context) {
            return context.fail_lazily(0);
        }
        for u in 0..self.pruned {
            if self.graph.around(u, Direction::Undirected).any(|(edge, _)| context.is_true(self.atoms[edge])) {
                continue;
            }
            context.charge(self.pass);
            self.match_without(Some(u), context);
            for (edge, v) in self.graph.around(u, Direction::Undirected) {
                if self.matching.part(v) != Part::Missable {
                    context.infer_lazily(!self.atoms[edge], u as u32)?;
                }
            }
        }
        Ok(())
    }

    /// The payload is the node that lost an edge. It is not read if the past has no perfect matching.
    fn explain(&mut self, payload: u32, _: Atom, past: &Past, out: &mut Vec<Atom>) {
        past.charge(2 * self.pass);
        let node = self.match_without(None, past).then_some(payload as usize);
        if node.is_some() {
            self.match_without(node, past);
        }
        for (edge, &atom) in self.atoms.iter().enumerate() {
            let (u, v) = self.graph.ends(edge);
            if !touches(&self.graph, edge, node) && self.matching.would_break_bound(u, v) {
                out.push(!atom);
            }
        }
    }
}
