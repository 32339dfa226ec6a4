//! Makes the network of some routes, with a variable for each link that stands for several arcs.
//!
//! Search branches on those variables and the relaxation explains itself in them, so one learnt clause holds for
//! both directions of a route and for every vehicle.

use std::sync::Arc;

use crate::algorithms::separation::Precedences;
use crate::engine::{Atom, Bounds, Int};
use crate::lowering::structure::{Link, Network, Routes, Weights};
use crate::lowering::{Builder, Sum};

/// The share of the arcs between visits that must have a reverse of the same weight, for links to be undirected.
const SYMMETRIC_SHARE: f64 = 0.9;

/// The precedences between visits, if there are any.
pub fn precedences(routes: &Routes, visits: &[usize]) -> Option<Precedences> {
    let is_visit = |node: &usize| visits.binary_search(node).is_ok();
    let pairs: Vec<_> = routes.precedences.iter().copied().filter(|(a, b)| is_visit(a) && is_visit(b)).collect();
    (!pairs.is_empty()).then(|| Precedences::new(routes.circuit.node_count(), &pairs))
}

/// Removes the arcs that a window or a precedence rules out. `places` has each node's node in the network.
fn remove_impossible_arcs(builder: &mut Builder, routes: &Routes, places: &[usize], depot: usize, visits: &[usize]) {
    let order = precedences(routes, visits);
    for (arc, (tail, head, atom)) in routes.circuit.graph.triples().enumerate() {
        let is_late = routes.quantities.iter().any(|quantity| {
            let start = if quantity.carries[tail] { quantity.windows[tail].0 } else { 0 };
            start.saturating_add(quantity.steps[arc]) > quantity.windows[head].1
        });
        if is_late || order.as_ref().is_some_and(|order| order.forbids(places[tail], places[head], depot)) {
            builder.fact(!atom);
        }
    }
}

/// By node: the weight up to which its links get variables.
fn radii(arcs: &[(Link, usize)], node_count: usize, per_node: usize) -> Vec<i64> {
    let mut weights = vec![Vec::new(); node_count];
    arcs.iter().for_each(|(arc, _)| weights[arc.tail as usize].push(arc.weight));
    let radius =
        |mut own: Vec<i64>| if own.len() > per_node { *own.select_nth_unstable(per_node - 1).1 } else { i64::MAX };
    weights.into_iter().map(radius).collect()
}

/// An integer that counts which of the two hold, as the atom for at least one.
fn count_of_two(builder: &mut Builder, [a, b]: [Atom; 2]) -> Atom {
    let count = builder.new_int(0, 2);
    let (one, two) = (count.at_least(1), count.at_least(2));
    for clause in [&[!a, one][..], &[!b, one], &[!one, a, b], &[!two, a], &[!two, b], &[!a, !b, two]] {
        builder.clause(clause);
    }
    one
}

/// The network for `weight of the arcs and loops + rest <= limit`. There is none if every node can be skipped.
pub fn network(
    builder: &mut Builder,
    routes: &Arc<Routes>,
    weights: &Weights,
    rest: Sum,
    limit: Int,
) -> Option<Network> {
    let (circuit, graph, n) = (&routes.circuit, &routes.circuit.graph, routes.circuit.node_count());
    let depot = routes.ends.first().copied().or_else(|| (0..n).find(|&node| !circuit.can_skip(node)))?;
    let mut places: Vec<usize> = (0..n).collect();
    routes.starts().chain(routes.ends.iter().copied()).for_each(|node| places[node] = depot);
    let visits: Vec<usize> = (0..n).filter(|&node| places[node] != depot).collect();
    let has_one_route = routes.hub.is_none() && routes.ends.len() <= 1;
    let is_tour = has_one_route && visits.len() >= 2 && visits.iter().all(|&node| !circuit.can_skip(node));
    remove_impossible_arcs(builder, routes, &places, depot, &visits);
    if let Some(shortcut) = routes.starts().filter(|_| is_tour).find_map(|start| graph.arc_between(start, depot)) {
        builder.fact(!graph.arcs[shortcut]);
    }

    // The loops follow the arcs.
    let slots = graph.triples().chain((0..n).map(|node| (node, node, !graph.nodes[node])));
    let weight_of = |weights: &Weights, slot: usize| {
        *weights.arcs.get(slot).unwrap_or_else(|| &weights.loops[slot - weights.arcs.len()])
    };
    let link = |(slot, (tail, head, taken)): (usize, (usize, usize, Atom))| {
        let (tail, head) = (places[tail] as u32, places[head] as u32);
        (Link { tail, head, weight: weight_of(weights, slot), taken, is_double: false }, slot)
    };
    let mut arcs: Vec<_> = slots.enumerate().filter(|slot| !builder.is_false(slot.1.2)).map(link).collect();
    let is_inner = |arc: &&Link| arc.tail as usize != depot && arc.head as usize != depot && arc.tail != arc.head;
    let has_reverse = |arc: &&Link| {
        let reverse = graph.arc_between(arc.head as usize, arc.tail as usize);
        reverse.is_some_and(|back| weights.arcs[back] == arc.weight && !builder.is_false(graph.arcs[back]))
    };
    // Where the objective has more to it, the general relaxation shares the links, and its rows are over arcs.
    let (merges, inner) = (rest.terms.is_empty(), arcs.iter().map(|arc| &arc.0).filter(is_inner));
    let is_symmetric = merges
        && routes.precedences.is_empty()
        && inner.clone().filter(has_reverse).count() as f64 >= SYMMETRIC_SHARE * inner.count() as f64;

    let radii = radii(&arcs, n, builder.parameters().route_edge_variables.div_ceil(n));
    let key = |&(Link { tail, head, weight, .. }, _): &(Link, usize)| {
        if is_symmetric && tail > head { (head, tail, weight) } else { (tail, head, weight) }
    };
    let is_one_link = |a: &(Link, usize), b: &(Link, usize)| {
        let is_near = a.0.weight <= radii[a.0.tail as usize].max(radii[a.0.head as usize]);
        merges && key(a) == key(b) && a.0.tail != a.0.head && (is_near || !is_inner(&&a.0))
    };
    arcs.sort_by_key(key);
    let (mut links, mut budgets) = (Vec::new(), vec![Vec::new(); routes.budgets.len()]);
    for group in arcs.chunk_by(is_one_link) {
        for (row, budget) in budgets.iter_mut().zip(&routes.budgets) {
            row.extend(group.iter().map(|arc| weight_of(&budget.weights, arc.1)).min());
        }
        let first = group[0].0;
        if group.len() == 1 {
            links.push(first);
            continue;
        }
        let towards =
            |head: u32| group.iter().filter(|arc| arc.0.head == head).map(|arc| arc.0.taken).collect::<Vec<_>>();
        let ways = [towards(first.head), towards(first.tail)];
        let is_double = !is_inner(&&first) && !is_tour && !ways[1].is_empty();
        let taken = if is_double {
            let ways = ways.map(|atoms| builder.any_of(&atoms));
            count_of_two(builder, ways)
        } else {
            builder.any_of(&ways.concat())
        };
        links.push(Link { taken, is_double, ..first });
    }
    Some(Network { routes: routes.clone(), depot, visits, is_tour, is_symmetric, links, budgets, rest, limit })
}
