//! `map(cycles, trees, succ)`: any function, as a permutation with a forest that hangs from it.
//!
//! A Boolean puts each node on a cycle or off. The arcs of the nodes on cycles form a permutation, in which the others
//! are loops. The arcs of the others form a forest, whose roots are the nodes on cycles. `CycleCount` and `Tree`
//! enforce the two, and so determine the Booleans. `MapSinks` adds what needs both kinds of arc:
//!
//! 1. Each sink component holds a cycle.
//! 2. If there can be no other, the nodes outside them are on no cycle.

use std::sync::Arc;

use super::cycle_count::CycleCount;
use super::digraph::{entering, loops};
use super::sinks::{Sinks, present};
use super::tree;
use crate::constraints::matching::count_within;
use crate::engine::{Atom, Bounds, Context, GraphVar, Int, Outcome, Priority, Propagator, Subscriptions, Throttle};
use crate::lowering::Builder;

pub fn post(builder: &mut Builder, graph: &Arc<GraphVar>, cycles: Int, trees: Int) {
    let (n, loops) = (graph.node_count() as i64, loops(graph));
    builder.restrict(cycles, n.min(1), n);
    let on: Vec<Atom> = loops.iter().map(|_| builder.new_bool()).collect();
    let hangs: Vec<Atom> = loops.iter().map(|_| builder.new_bool()).collect();
    let (mut on_arcs, mut off_arcs) = (Vec::new(), Vec::new());
    for (tail, head, arc) in graph.triples() {
        let (on_arc, off_arc) = (builder.all_of(&[arc, on[tail]]), builder.all_of(&[arc, !on[tail]]));
        builder.clause(&[!arc, on_arc, off_arc]);
        builder.clause(&[!arc, !on[tail], on[head]]);
        builder.clause(&[!off_arc, !on[head], hangs[tail]]);
        builder.clause(&[!arc, on[head], !hangs[tail]]);
        on_arcs.push((tail, head, on_arc));
        off_arcs.push((tail, head, off_arc));
    }
    let moves = on.iter().zip(&loops).map(|(&on, &stays)| builder.all_of(&[on, !stays])).collect();
    let permutation = Arc::new(GraphVar::new(moves, on_arcs));
    for node in 0..on.len() {
        builder.implies(loops[node], on[node]);
        builder.implies(on[node], !hangs[node]);
        count_within(builder, &[&entering(&permutation, node)[..], &[!permutation.nodes[node]]].concat(), 1, 1);
    }
    builder.weighted_count(hangs.iter().map(|&atom| (1, atom)), trees);

    let (on_cycles, with_loops) = (builder.new_int(0, n), builder.new_int(0, n));
    tree::post(builder, &Arc::new(GraphVar::new(on.iter().map(|&on| !on).collect(), off_arcs)), on_cycles, false);
    builder.linear_eq(Atom::TRUE, &[(1, cycles), (-1, on_cycles), (-1, with_loops)], -n);
    builder.add(CycleCount::new(&permutation, with_loops));

    // A cycle that is no loop has two nodes. The nodes on no cycle make up the trees.
    let mut terms: Vec<(i64, Int)> = loops.iter().map(|&atom| (-1, builder.as_int(atom))).collect();
    terms.extend([(2, cycles), (-1, on_cycles)]);
    builder.linear_le(Atom::TRUE, &terms, 0);
    builder.linear_le(Atom::TRUE, &[(1, trees), (1, on_cycles)], n);
    builder.implies(on_cycles.at_most(n - 1), trees.at_least(1));
    let sinks = MapSinks { graph: graph.clone(), cycles, sinks: Sinks::new(on.len()), on, reason: Vec::new() };
    builder.add_throttled(sinks, Throttle::new(builder.parameters()));
}

struct MapSinks {
    graph: Arc<GraphVar>,
    cycles: Int,
    on: Vec<Atom>,
    sinks: Sinks,
    reason: Vec<Atom>,
}

impl Propagator for MapSinks {
    fn name(&self) -> &'static str {
        "map"
    }

    fn priority(&self) -> Priority {
        Priority::Graph
    }

    fn subscribe(&self, subscriptions: &mut Subscriptions) {
        subscriptions.graph(&self.graph);
        subscriptions.upper_bound(self.cycles);
    }

    fn propagate(&mut self, context: &mut Context) -> Outcome {
        context.charge(2 * self.graph.size());
        self.sinks.find(context.graph_view().possible(), |_| true);
        let least = self.sinks.list().len();
        if context.lb(self.cycles) >= least as i64 && context.ub(self.cycles) > least as i64 {
            return Ok(());
        }
        self.reason.clear();
        self.sinks.explain(&self.graph, &present(context.domains()), least, &mut self.reason);
        context.infer(self.cycles.at_least(least as i64), &self.reason)?;
        if context.ub(self.cycles) == least as i64 {
            self.reason.push(context.ub_atom(self.cycles));
            let reason = context.share_reason(&self.reason);
            for node in (0..self.on.len()).filter(|&node| !self.sinks.contains(node)) {
                context.infer_shared(!self.on[node], reason)?;
            }
        }
        Ok(())
    }
}
