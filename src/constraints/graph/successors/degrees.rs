//! Bounds on in-degrees, as a flow (Lorca 2007, sections 5.7 and 6.1).
//!
//! Each node is matched to its parent, or as a root to one extra *slot*. A parent takes as many nodes as its
//! degree allows, and the slot as many as there are trees.
//! 1. The nodes that no parent can take are roots, which bounds the number of trees. With degrees of at most
//!    one this is the least number of paths in an acyclic digraph, and a lower bound in any other.
//! 2. An arc is removed if no matching within the upper bounds has it, or none that meets the lower bounds.
//!
//! Hall sets explain both. The matchings are repaired from run to run, and filtering costs O(n + m). Rows decide
//! the constraint, so filtering is throttled, except while the number of paths is at its bound.

use std::sync::Arc;

use super::digraph::loops;
use crate::algorithms::flow::{Bipartite, HallSet, Matching, Residual};
use crate::algorithms::graph::Marks;
use crate::engine::{
    Atom, Bounds, Context, Domains, GraphVar, Int, Outcome, Past, Priority, Propagator, Subscriptions, Throttle,
    TrailedVec,
};
use crate::lowering::Builder;

#[derive(Clone, Copy)]
enum Rule {
    Roots,
    /// Some parents have too little room once this edge is taken.
    Crowded(usize),
    /// Some parents find too few children, at least once this edge is taken.
    Starved(Option<usize>),
}

struct Degrees {
    /// By edge.
    atoms: Vec<Atom>,
    /// By right node. The last is the slot.
    loads: Vec<Int>,
    within_upper: Matching,
    meeting_lower: Matching,
    scratch: Matching,
    residual: Residual,
    hall: HallSet,
    inferences: TrailedVec<Rule>,
    /// For the upper bounds, and for the lower ones.
    throttles: [Throttle; 2],
    /// Free search is offered the matching.
    has_hints: bool,
    is_minimised: bool,
    seen: Marks,
}

pub fn post(builder: &mut Builder, graph: &Arc<GraphVar>, degrees: &[Int], trees: Int, has_hints: bool) {
    let n = graph.node_count();
    let mut edges: Vec<Vec<(usize, Atom)>> = vec![Vec::new(); n];
    graph.triples().for_each(|(tail, head, atom)| edges[tail].push((head, atom)));
    for (node, atom) in loops(graph).into_iter().enumerate().filter(|&(_, atom)| atom != Atom::FALSE) {
        edges[node].push((n, atom));
    }
    let graph = Bipartite::new(edges.iter().map(|edges| edges.iter().map(|edge| edge.0)), n + 1);
    let degrees = Degrees {
        atoms: edges.iter().flatten().map(|edge| edge.1).collect(),
        loads: [degrees, &[trees]].concat(),
        residual: Residual::new(&graph),
        hall: HallSet::new(&graph),
        within_upper: Matching::new(graph.clone()),
        meeting_lower: Matching::new(graph.clone()),
        scratch: Matching::new(graph),
        inferences: builder.new_trailed_vec(),
        throttles: [Throttle::new(builder.parameters()); 2],
        has_hints,
        is_minimised: builder.objective.is_some_and(|objective| objective.var == trees.var),
        seen: Marks::new(n),
    };
    builder.add(degrees);
}

fn capacity(bound: i64) -> usize {
    bound.max(0) as usize
}

impl Degrees {
    fn slot(&self) -> usize {
        self.loads.len() - 1
    }

    /// Matches with as few roots as are known to be needed, and returns how many nodes are left over.
    fn match_fewest_roots(&mut self, bounds: &impl Bounds) -> usize {
        let slot = self.slot();
        for (right, &load) in self.loads.iter().enumerate() {
            let bound = if right == slot { bounds.lb(load) } else { bounds.ub(load) };
            self.within_upper.set_capacity(right, capacity(bound));
        }
        slot - self.within_upper.maximise(|edge| !bounds.is_false(self.atoms[edge]))
    }

    fn filter_by_upper_bounds(&mut self, context: &mut Context) -> Outcome {
        let (slot, trees) = (self.slot(), self.loads[self.slot()]);
        let left_over = self.match_fewest_roots(context);
        context.charge(2 * (self.atoms.len() + slot) + self.within_upper.take_work());
        if left_over > 0 {
            self.inferences.infer(context, trees.at_least(context.lb(trees) + left_over as i64), Rule::Roots)
        } else {
            let matching = &mut self.within_upper;
            matching.set_capacity(slot, capacity(context.ub(trees)));
            self.residual.compute(matching, |edge| !context.is_false(self.atoms[edge]));
            let mut useless = (0..self.atoms.len()).filter(|&edge| !self.residual.supports(matching, edge));
            useless.try_for_each(|edge| self.inferences.infer(context, !self.atoms[edge], Rule::Crowded(edge)))
        }
    }

    fn filter_by_lower_bounds(&mut self, context: &mut Context) -> Outcome {
        let work = self.atoms.len() + self.slot();
        let (matching, mut demand) = (&mut self.meeting_lower, 0);
        for (right, &load) in self.loads.iter().enumerate() {
            matching.set_capacity(right, capacity(context.lb(load)));
            demand += capacity(context.lb(load));
        }
        let alive = |edge: usize| !context.is_false(self.atoms[edge]);
        let outcome = if matching.maximise(alive) < demand {
            self.inferences.infer(context, Atom::FALSE, Rule::Starved(None))
        } else {
            self.residual.compute(matching, alive);
            let mut useless = (0..self.atoms.len()).filter(|&edge| {
                self.residual.always_matches(matching, matching.graph().left(edge))
                    && !self.residual.supports(matching, edge)
            });
            useless.try_for_each(|edge| self.inferences.infer(context, !self.atoms[edge], Rule::Starved(Some(edge))))
        };
        context.charge(2 * work + matching.take_work());
        outcome
    }

    /// An open arc on a cycle of the matching. Those come first, while there is most freedom to break them.
    fn arc_on_cycle(&mut self, domains: &Domains) -> Option<Atom> {
        let (matching, slot) = (&self.within_upper, self.slot());
        self.seen.clear();
        (0..slot).find_map(|start| {
            let (mut node, mut open) = (start, None);
            while node != slot && self.seen.insert(node) {
                let edge = matching.mate(node)?;
                open = open.or(Some(self.atoms[edge]).filter(|&atom| domains.is_open(atom)));
                node = matching.graph().right(edge);
            }
            open.filter(|_| node == start)
        })
    }
}

impl Propagator for Degrees {
    fn name(&self) -> &'static str {
        "successor_degrees"
    }

    fn priority(&self) -> Priority {
        Priority::Graph
    }

    fn subscribe(&self, subscriptions: &mut Subscriptions) {
        self.atoms.iter().for_each(|&atom| subscriptions.when_true(!atom));
        self.loads.iter().for_each(|&load| subscriptions.bounds(load));
    }

    fn propagate(&mut self, context: &mut Context) -> Outcome {
        let [mut upper, mut lower] = self.throttles;
        let outcome = if self.is_minimised || (self.has_hints && context.is_fixed(self.loads[self.slot()])) {
            self.filter_by_upper_bounds(context)
        } else {
            upper.run(context, |context| self.filter_by_upper_bounds(context))
        };
        let outcome = outcome.and_then(|()| lower.run(context, |context| self.filter_by_lower_bounds(context)));
        self.throttles = [upper, lower];
        outcome
    }

    /// Assumes the opposite of the inference, and finds the Hall set that it violates.
    fn explain(&mut self, payload: u32, needed: Atom, past: &Past, out: &mut Vec<Atom>) {
        let (rule, slot) = (self.inferences[payload], self.slot());
        let Degrees { scratch, hall, atoms, loads, .. } = self;
        let taken = match rule {
            Rule::Roots => None,
            Rule::Crowded(edge) => Some(edge),
            Rule::Starved(edge) => edge,
        };
        let graph = self.within_upper.graph();
        let (taken_left, taken_right) = taken.map(|edge| (graph.left(edge), graph.right(edge))).unzip();
        if let (Rule::Crowded(_), Some(right)) = (rule, taken_right)
            && past.ub(loads[right]) <= 0
        {
            return out.push(loads[right].at_most(0));
        }
        for (right, &load) in loads.iter().enumerate() {
            let bound = match rule {
                Rule::Starved(_) => past.lb(load),
                Rule::Roots if right == slot => load.bound_in(needed) - 1,
                _ => past.ub(load),
            };
            scratch.set_capacity(right, capacity(bound - i64::from(Some(right) == taken_right)));
        }
        let is_free = |edge: &usize| Some(graph.left(*edge)) != taken_left;
        let alive = |edge: usize| is_free(&edge) && !past.is_false(atoms[edge]);
        scratch.maximise(alive);
        past.charge(atoms.len() + loads.len() + scratch.take_work());
        if let Rule::Starved(_) = rule {
            hall.close_backward(scratch, (0..=slot).find(|&right| scratch.has_room(right)), alive);
            out.extend(hall.entering(graph).filter(is_free).map(|edge| !atoms[edge]));
            out.extend(hall.rights.members().iter().map(|&right| past.lb_atom(loads[right])));
        } else {
            hall.close_forward(scratch, scratch.unmatched().find(|&left| Some(left) != taken_left), [], alive);
            out.extend(hall.leaving(graph).map(|edge| !atoms[edge]));
            let bounded = hall.rights.members().iter().filter(|&&right| right != slot || taken.is_some());
            out.extend(bounded.map(|&right| past.ub_atom(loads[right])));
        }
    }

    fn has_hints(&self) -> bool {
        self.has_hints
    }

    fn hint(&mut self, domains: &Domains) -> Option<Atom> {
        let trees = self.loads[self.slot()];
        if self.is_minimised && !domains.is_fixed(trees) {
            return Some(trees.at_most(domains.lb(trees)));
        }
        self.match_fewest_roots(domains);
        domains.charge(3 * self.slot() + self.within_upper.take_work());
        self.arc_on_cycle(domains).or_else(|| {
            let matched = (0..self.slot()).filter_map(|node| self.within_upper.mate(node));
            matched.map(|edge| self.atoms[edge]).find(|&atom| domains.is_open(atom))
        })
    }
}
