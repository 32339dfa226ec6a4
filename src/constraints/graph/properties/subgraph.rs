//! Gathers the counts that are taken of one subgraph, and posts them.
//!
//! The numbers of arcs, nodes, sinks and sources are sums of Booleans, whose rows give the simple bounds of Table 3
//! in Beldiceanu, Petit and Rochart, "Bounds of Graph Parameters for Global Constraints" (2006). Every other
//! bound is an `Estimate` in the graph's one `Counts` propagator.

use super::components::{FewestComponents, MostComponents, MostProperComponents};
use super::counts::{Bound, Counts};
use super::sinks::{FewestSinks, MostProperSinks};
use super::sizes::{FewestArcs, FewestNodes};
use super::strong::{FewestProperStrongComponents, FewestStrongComponents, MostStrongComponents};
use super::{classes, density, invariants};
use crate::algorithms::graph::Direction;
use crate::constraints::graph::arguments::{graph_argument, tie_arcs_to_ends};
use crate::engine::{Atom, GraphVar, Int};
use crate::lowering::Builder;
use crate::lowering::structure::{Count, CountedGraph};
use crate::model::Args;
use crate::parameters::Parameters;

pub fn record_count(builder: &mut Builder, args: &Args, kind: Count) {
    let (graph, count) = (graph_argument(builder, args), builder.int(args, 4));
    builder.restrict(count, 0, if kind == Count::Arcs { graph.arc_count() } else { graph.node_count() } as i64);
    let first = *builder.structure.counted_graphs.entry(graph).counts[kind as usize].get_or_insert(count);
    builder.linear_eq(Atom::TRUE, &[(1, first), (-1, count)], 0);
}

pub fn record_no_isolated(builder: &mut Builder, args: &Args) {
    let graph = graph_argument(builder, args);
    builder.structure.counted_graphs.entry(graph).is_proper = true;
}

pub fn post_counts(builder: &mut Builder) {
    builder.structure.counted_graphs.list.clone().into_iter().for_each(|counted| post(builder, counted));
}

fn post(builder: &mut Builder, mut counted: CountedGraph) {
    let graph = counted.graph.clone();
    tie_arcs_to_ends(builder, &graph);
    if counted.is_proper {
        (0..graph.nodes.len()).for_each(|node| require_neighbour(builder, &graph, node));
    }
    let is_linked = counted.counts.iter().flatten().count() > 1;
    let is_symmetric = classes::is_symmetric(&graph);
    if is_symmetric {
        invariants::merge_symmetric_counts(builder, &mut counted);
    }
    let parts = counted.count(Count::Components).filter(|_| is_symmetric);
    let cliques = parts.or(counted.count(Count::StrongComponents)).filter(|_| classes::is_transitive(builder, &graph));
    let lone_bounds = (!is_linked).then(|| bounds(&graph, &counted, builder.parameters()));

    for (kind, atoms) in [(Count::Arcs, &graph.arcs), (Count::Nodes, &graph.nodes)] {
        let count = &mut counted.counts[kind as usize];
        if is_linked || cliques.is_some() || count.is_some() {
            let count = *count.get_or_insert_with(|| builder.new_int(0, atoms.len() as i64));
            builder.weighted_count(atoms.iter().map(|&atom| (1, atom)), count);
        }
    }
    for (kind, direction) in [(Count::Sinks, Direction::Forward), (Count::Sources, Direction::Backward)] {
        if let Some(count) = counted.count(kind) {
            count_sinks(builder, &graph, direction, counted.is_proper, count);
        }
    }
    if is_linked {
        invariants::post(builder, &counted);
        density::post(builder, &counted);
    }
    if let Some(cliques) = cliques {
        invariants::post_turan(builder, &counted, cliques);
    }
    let bounds = lone_bounds.unwrap_or_else(|| bounds(&graph, &counted, builder.parameters()));
    if !bounds.is_empty() {
        let counts = Counts::new(builder, graph, bounds);
        builder.add(counts);
    }
}

/// The arcs to one neighbour count as one, so that the last neighbour left is chosen.
fn require_neighbour(builder: &mut Builder, graph: &GraphVar, node: usize) {
    let mut links: Vec<(usize, usize)> = graph.around(node, Direction::Undirected).collect();
    links.sort_by_key(|&(_, next)| next);
    links.dedup();
    let mut clause = vec![!graph.nodes[node]];
    for parallel in links.chunk_by(|a, b| a.1 == b.1) {
        let is_joined = builder.any_of(&parallel.iter().map(|&(arc, _)| graph.arcs[arc]).collect::<Vec<_>>());
        if parallel.len() > 1 {
            builder.implies(is_joined, graph.nodes[parallel[0].1]);
            builder.implies(is_joined, graph.nodes[node]);
        }
        clause.push(is_joined);
    }
    builder.clause(&clause);
}

fn count_sinks(builder: &mut Builder, graph: &GraphVar, direction: Direction, is_proper: bool, count: Int) {
    let mut sinks = Vec::new();
    for (node, &atom) in graph.nodes.iter().enumerate() {
        let conditions: Vec<Atom> =
            graph.around(node, direction).map(|(arc, _)| !graph.arcs[arc]).chain([atom]).collect();
        let is_sink = builder.all_of(&conditions);
        if is_proper {
            let entering = graph.around(node, direction.reversed()).filter(|&(_, previous)| previous != node);
            builder.clause(&entering.map(|(arc, _)| graph.arcs[arc]).chain([!is_sink]).collect::<Vec<_>>());
        }
        sinks.push((1, is_sink));
    }
    builder.weighted_count(sinks, count);
}

fn bounds(graph: &GraphVar, counted: &CountedGraph, parameters: &Parameters) -> Vec<Bound> {
    let (n, is_proper) = (graph.node_count(), counted.is_proper);
    let mut bounds = Vec::new();
    if is_proper {
        bounds.extend(counted.count(Count::Arcs).map(|count| Bound::new(count, FewestArcs::new(n))));
        bounds.extend(counted.count(Count::Nodes).map(|count| Bound::new(count, FewestNodes::new(n))));
    }
    if let Some(count) = counted.count(Count::Components) {
        bounds.push(Bound::new(count, FewestComponents::new(n)));
        bounds.push(Bound::new(-count, MostComponents::new(n)));
        bounds.extend(is_proper.then(|| Bound::new(-count, MostProperComponents::new(graph))));
    }
    if let Some(count) = counted.count(Count::StrongComponents) {
        bounds.push(Bound::new(count, FewestStrongComponents::new(n)));
        bounds.push(Bound::new(-count, MostStrongComponents::new(graph, parameters.closure_nodes)));
        bounds.extend(is_proper.then(|| Bound::new(count, FewestProperStrongComponents::new(n))));
    }
    for (kind, direction) in [(Count::Sinks, Direction::Forward), (Count::Sources, Direction::Backward)] {
        if let Some(count) = counted.count(kind) {
            bounds.push(Bound::new(count, FewestSinks::new(n, direction, parameters.sink_traversals)));
            bounds.extend(is_proper.then(|| Bound::new(-count, MostProperSinks::new(n, direction))));
        }
    }
    bounds
}
