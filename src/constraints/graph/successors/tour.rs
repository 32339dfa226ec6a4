//! Lowers `circuit`, `subcircuit` and `cycle`.

use std::sync::Arc;

use super::cycle_count::CycleCount;
use super::digraph::{digraph, entering};
use super::dominator_reachability::{self, WalkOptions};
use super::subtours::Subtours;
use super::walk::{Goal, Walk};
use crate::algorithms::graph::Direction;
use crate::constraints::matching::all_different;
use crate::engine::Int;
use crate::lowering::Builder;
use crate::lowering::structure::Circuit;
use crate::model::{Args, IntSet};

/// With fewer nodes, the chains say all that cuts can.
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
