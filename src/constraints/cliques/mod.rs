//! Cliques and independent sets: the `clique` global, and conflicts that are written plainly under a linear objective.
//!
//! Both are a `Packing`. A propagator bounds the size of one without weights, and a specialist searches one that is
//! the objective.

mod plain;
mod propagator;
mod search;
#[cfg(test)]
mod tests;

use crate::algorithms::clique::Instance;
use crate::algorithms::graph::{BitMatrix, Direction, Graph};
use crate::algorithms::knapsacks::Knapsack;
use crate::constraints::specialist::add_specialist;
use crate::engine::{Atom, Int};
use crate::lowering::structure::Packing;
use crate::lowering::{Builder, Selection};

/// The chosen `nodes` are pairwise joined by `edges`, and there are `size` of them.
pub fn post(builder: &mut Builder, mut edges: Vec<(usize, usize)>, nodes: Vec<Atom>, size: Int, is_wanted: bool) {
    builder.restrict(size, 0, nodes.len() as i64);
    builder.weighted_count(nodes.iter().map(|&atom| (1, atom)), size);
    if nodes.len() <= builder.parameters().clique_matrix_nodes {
        let (compatible, weights) = (BitMatrix::of_edges(nodes.len(), edges), vec![1; nodes.len()]);
        let packing = Packing { chosen: nodes, weights, compatible, size: Some(size), worth: size, is_wanted };
        return builder.structure.packings.push(packing);
    }
    edges.retain_mut(|edge| {
        *edge = (edge.0.min(edge.1), edge.0.max(edge.1));
        edge.0 != edge.1
    });
    edges.sort_unstable();
    edges.dedup();
    // If a node is chosen, all the others that are chosen are its neighbours.
    let graph = Graph::new(nodes.len(), edges);
    for (node, &atom) in nodes.iter().enumerate() {
        let neighbours = graph.around(node, Direction::Undirected).map(|(_, next)| (-1, builder.as_int(nodes[next])));
        let terms: Vec<(i64, Int)> = neighbours.chain([(1, size)]).collect();
        builder.linear_le(atom, &terms, 1);
    }
}

/// Lets the specialist search a clique whose nodes have positive weights, which add up to at least `total`.
pub fn record_weighted(
    builder: &mut Builder,
    edges: Vec<(usize, usize)>,
    chosen: Vec<Atom>,
    weights: Vec<i64>,
    total: Int,
) {
    if chosen.len() <= builder.parameters().clique_matrix_nodes
        && weights.iter().all(|weight| (1..1 << 34).contains(weight))
    {
        let compatible = BitMatrix::of_edges(chosen.len(), edges);
        builder.structure.packings.push(Packing {
            chosen,
            weights,
            compatible,
            size: None,
            worth: total,
            is_wanted: false,
        });
    }
}

/// It waits until all clauses and rows are known, as their conflicts take edges out of the graph.
pub fn detect(builder: &mut Builder) {
    plain::recognise(builder);
    for mut packing in std::mem::take(&mut builder.structure.packings) {
        let weighed = plain::weigh_by_objective(builder, &packing);
        let mut knapsacks = builder.knapsacks_on(&Selection::new(&packing.chosen), packing.worth.var);
        merge_conflicts(&mut packing.compatible, &mut knapsacks);
        if let Some(size) = packing.size {
            propagator::add(builder, &packing, size);
        }
        if let Some((weights, worth)) = weighed {
            (packing.weights, packing.worth) = (weights, worth);
        }
        if builder.objective.is_some_and(|objective| objective.var == -packing.worth.var) {
            let instance = Instance::new(packing.compatible.clone(), packing.weights.clone(), knapsacks);
            add_specialist(builder, search::Heaviest::new(instance, packing.chosen.clone()), -packing.worth);
        }
        builder.structure.packings.push(packing);
    }
}

/// Takes out the edges between nodes that share no knapsack's room, and keeps the knapsacks that say more than that.
fn merge_conflicts(compatible: &mut BitMatrix, knapsacks: &mut Vec<Knapsack>) {
    knapsacks.retain(|knapsack| {
        let rivals = knapsack.exclusive_items();
        rivals.iter().for_each(|&a| rivals.iter().for_each(|&b| compatible.remove(a, b)));
        rivals.len() < knapsack.sizes.len() || knapsack.sizes.iter().any(|&(_, size)| size > knapsack.capacity)
    });
}
