//! Lowers `circuit`, `subcircuit` and `cycle`, and recognises sums that weigh the arcs of a circuit.

use std::sync::Arc;

use hashbrown::{HashMap, HashSet};

use super::cycle_count::CycleCount;
use super::digraph::{digraph, entering};
use super::dominator_reachability::{self, WalkOptions};
use super::subtours::Subtours;
use super::tour_cost;
use super::walk::{Goal, Walk};
use crate::algorithms::graph::Direction;
use crate::constraints::matching::all_different;
use crate::engine::{Atom, Bounds, Int, Var};
use crate::lowering::structure::Circuit;
use crate::lowering::{Builder, Sum};
use crate::model::definitions::Arithmetic;
use crate::model::{Args, IntSet};

/// With fewer nodes, the chains say all that cuts and cost bounds can.
const FEWEST_FOR_CUTS: usize = 4;

pub fn post(builder: &mut Builder, args: &Args, allows_loops: bool) {
    let successors = builder.ints(args, 0);
    circuit(builder, successors, args.int(1), allows_loops, args.strength);
}

pub fn circuit(
    builder: &mut Builder,
    successors: Vec<Int>,
    first: i64,
    allows_loops: bool,
    strength: Option<&str>,
) -> Arc<Circuit> {
    if !allows_loops {
        for (own, &successor) in (first..).zip(&successors) {
            builder.restrict_to(successor, &IntSet::range(own, own).complement());
        }
    }
    let graph = digraph(builder, &successors, first);
    let is_large = graph.arc_count() > builder.parameters().circuit_matching_arcs;
    if is_large {
        for node in 0..graph.node_count() {
            builder.clause(&[&entering(&graph, node)[..], &[!graph.nodes[node]]].concat());
        }
    } else {
        // `domain` on a circuit asks for more than any solver gives, so it is not taken as a demand on the matching.
        all_different(builder, &successors, strength.filter(|&strength| strength != "domain"));
    }
    builder.add(Subtours::new(&graph, is_large));
    if graph.node_count() >= FEWEST_FOR_CUTS && strength != Some("value_propagation") {
        let walk =
            |direction| Walk { direction, active: graph.nodes.clone(), goal: Goal::Node(0), arcs_activate: true };
        let options = WalkOptions { has_single_children: true, goal_moves: true, ancestors: None };
        dominator_reachability::post(
            builder,
            &graph,
            vec![walk(Direction::Forward), walk(Direction::Backward)],
            options,
        );
    }
    let circuit = Arc::new(Circuit { graph, successors, first });
    builder.structure.circuits.push(circuit.clone());
    circuit
}

pub fn post_cycle(builder: &mut Builder, args: &Args) {
    let (count, successors) = (builder.int(args, 0), builder.ints(args, 1));
    let graph = digraph(builder, &successors, args.int(2));
    all_different(builder, &successors, args.strength);
    builder.restrict(count, 0, successors.len() as i64);
    let counter = CycleCount::new(&graph, count);
    builder.add(counter);
}

/// The variables that one node's arc determines, by positive variable: the node, and `(arc, value)` wherever
/// the value is not zero.
type ArcFunctions = HashMap<Var, (usize, Vec<(usize, i64)>)>;

impl Circuit {
    /// Only for the `wanted` variables, as there may be a million arcs.
    fn arc_functions(&self, builder: &mut Builder, wanted: &HashSet<Var>) -> ArcFunctions {
        let mut functions = ArcFunctions::new();
        let mut define = |x: Int, node: usize, values: &mut dyn Iterator<Item = (usize, i64)>| {
            if !wanted.contains(&x.var.positive()) {
                return;
            }
            let sign = if x.var.is_negated() { -1 } else { 1 };
            let values = values.map(|(arc, value)| (arc, sign * (value - x.offset)));
            functions.entry(x.var.positive()).or_insert_with(|| (node, values.filter(|entry| entry.1 != 0).collect()));
        };
        let graph = &self.graph;
        let values_of =
            |node| graph.around(node, Direction::Forward).map(|(arc, head)| (arc, self.first + head as i64));
        for (node, &successor) in self.successors.iter().enumerate() {
            define(successor, node, &mut values_of(node));
        }
        for (arc, (tail, _, atom)) in self.graph.triples().enumerate() {
            let taken = builder.as_int(atom);
            if taken.offset == 0 {
                define(taken, tail, &mut std::iter::once((arc, 1)));
            } else {
                define(taken, tail, &mut values_of(tail).map(|(other, _)| (other, i64::from(other == arc))));
            }
        }
        let nodes: HashMap<Var, usize> = self.successors.iter().zip(0..).map(|(x, k)| (x.var.positive(), k)).collect();
        let problem = builder.problem;
        for call in problem.calls.iter().filter(|call| call.predicate == Arithmetic::ArrayIntElement) {
            let args = problem.model.args(call);
            let (index, result) = (builder.int(&args, 0), builder.int(&args, 2));
            let Some(&node) = nodes.get(&index.var.positive()) else { continue };
            let successor = self.successors[node];
            let sign = if index.var == successor.var { 1 } else { -1 };
            // An arc whose index is out of range is in no solution, so its cost is arbitrary.
            let cell = |value: i64| {
                let position = usize::try_from(sign * (value - successor.offset) + index.offset - 1).ok()?;
                Some(args.array(1).get(position)?.term().1)
            };
            let fallback = builder.ub(result);
            define(result, node, &mut values_of(node).map(|(arc, value)| (arc, cell(value).unwrap_or(fallback))));
        }
        functions.remove(&Var::ZERO);
        functions
    }

    /// Bounds the part of `sum <= limit` that weighs the arcs, if it weighs those of half the open nodes or more.
    fn bound(&self, builder: &mut Builder, functions: &ArcFunctions, sum: &Sum, limit: Option<Int>) -> bool {
        let (arc_terms, rest): (Vec<_>, Vec<_>) =
            sum.terms.iter().copied().partition(|term| functions.contains_key(&term.1.positive()));
        let mut nodes: Vec<usize> = arc_terms.iter().map(|term| functions[&term.1.positive()].0).collect();
        nodes.sort_unstable();
        nodes.dedup();
        let open = self.successors.iter().filter(|&&successor| !builder.is_fixed(successor)).count();
        if 2 * nodes.len() < open.max(FEWEST_FOR_CUTS) {
            return false;
        }
        let mut costs = vec![0i128; self.graph.arcs.len()];
        for &(weight, var) in &arc_terms {
            let weight = i128::from(if var.is_negated() { -weight } else { weight });
            for &(arc, value) in &functions[&var.positive()].1 {
                costs[arc] = costs[arc].saturating_add(weight * i128::from(value));
            }
        }
        if !tour_cost::can_bound(&costs) {
            return false;
        }
        let costs: Vec<i64> = costs.into_iter().map(|cost| cost as i64).collect();
        let widest = costs.iter().map(|cost| cost.abs()).max().unwrap_or(0) * self.successors.len() as i64;
        let total = match (limit, i64::try_from(sum.constant)) {
            (Some(limit), Ok(constant)) if rest.is_empty() && constant.unsigned_abs() < 1 << 50 => limit + -constant,
            _ => {
                let total = builder.new_int(-widest, widest);
                let views = |terms: Vec<(i64, Var)>| terms.into_iter().map(|(weight, var)| (weight, Int::from(var)));
                builder.linear_eq(Atom::TRUE, &views(arc_terms).chain([(-1, total)]).collect::<Vec<_>>(), 0);
                let whole = builder.sum(views(rest).chain([(1, total)]).chain(limit.map(|limit| (-1, limit))));
                builder.sum_at_most(Atom::TRUE, &whole, -sum.constant);
                total
            }
        };
        tour_cost::post(builder, &self.graph, &costs, total, limit.is_some());
        true
    }
}

/// Gives each circuit the bound for the objective or, failing that, for the first inequality that weighs its arcs.
pub fn add_cost_bounds(builder: &mut Builder) {
    let mut circuits = builder.structure.circuits.clone();
    circuits.retain(|circuit| {
        (FEWEST_FOR_CUTS..=builder.parameters().held_karp_nodes).contains(&circuit.graph.node_count())
            && circuit.graph.is_spanning(builder)
            && !builder.structure.networks.iter().any(|network| Arc::ptr_eq(&network.routes.circuit, circuit))
    });
    if circuits.is_empty() {
        return;
    }
    let objective = builder.objective_sum();
    let rows: Vec<Sum> =
        builder.structure.rows.iter().filter(|row| !row.is_equation).map(|row| row.sum.clone()).collect();
    let limit = builder.objective;
    let wanted = objective.iter().chain(&rows).flat_map(|sum| &sum.terms).map(|term| term.1.positive()).collect();
    for circuit in circuits {
        let is_long = |sum: &&Sum| sum.terms.len() >= FEWEST_FOR_CUTS / 2;
        let candidates = objective.iter().map(|sum| (sum, limit)).chain(rows.iter().map(|sum| (sum, None)));
        let mut functions = None;
        for (sum, limit) in candidates.filter(|(sum, _)| is_long(sum)) {
            let functions = functions.get_or_insert_with(|| circuit.arc_functions(builder, &wanted));
            if circuit.bound(builder, functions, sum, limit) {
                break;
            }
        }
    }
}
