//! Recognises a clique or an independent set that is written plainly: conflicts between Booleans, as binary clauses or
//! as sums, under a linear objective.
//!
//! Each two-valued term of the objective is a node, chosen at its better value. The other terms count at their best,
//! so the bound holds whatever else the model says.

use crate::algorithms::graph::BitMatrix;
use crate::engine::{Atom, Int};
use crate::lowering::structure::Packing;
use crate::lowering::{Builder, Selection};

pub fn recognise(builder: &mut Builder) {
    let Some(terms) = builder.two_valued_objective().filter(|_| builder.structure.packings.is_empty()) else { return };
    let (n, parameters) = (terms.costs.len(), builder.parameters());
    let chosen: Vec<Atom> = terms.dear.iter().map(|&atom| !atom).collect();
    if n < 2 || n > parameters.clique_matrix_nodes {
        return;
    }
    let knapsacks = builder.knapsacks_on(&Selection::new(&chosen), terms.total.var);
    let groups: Vec<Vec<usize>> = knapsacks.iter().map(|knapsack| knapsack.exclusive_items()).collect();
    let conflicts: usize = groups.iter().map(|group| group.len() * group.len().saturating_sub(1) / 2).sum();
    let (problem, stated) = (builder.problem, groups.iter().filter(|group| !group.is_empty()).count());
    let constraints = problem.clauses.iter().count() + problem.linears.len() + problem.calls.len();
    // A sparse graph is better seen as a cover of its edges.
    let is_dense = conflicts as f64 >= parameters.plain_clique_density * (n * (n - 1) / 2) as f64;
    let worth: i128 = terms.costs.iter().map(|&cost| i128::from(cost)).sum();
    if !is_dense || (stated as f64) < parameters.plain_cover_share * constraints as f64 || worth > 1 << 50 {
        return;
    }
    builder.structure.objective_is_bounded |= constraints <= stated + 1 && stated == conflicts;
    let compatible = BitMatrix::of_edges(n, (0..n).flat_map(|a| (0..a).map(move |b| (a, b))));
    let worth = -terms.total + worth as i64;
    let size = terms.costs.iter().all(|&cost| cost == 1).then_some(worth);
    builder.structure.packings.push(Packing { chosen, weights: terms.costs, compatible, size, worth, is_wanted: true });
}

/// If the objective rewards every node of a global's clique: those rewards, and an integer that is at most their sum.
pub fn weigh_by_objective(builder: &mut Builder, packing: &Packing) -> Option<(Vec<i64>, Int)> {
    let terms = builder.two_valued_objective().filter(|terms| terms.total.var != -packing.worth.var)?;
    let (rewarded, mut is_counted) = (Selection::new(&terms.dear), vec![false; terms.dear.len()]);
    let reward = |&atom: &Atom| {
        let term = rewarded.item(!atom).filter(|&term| !std::mem::replace(&mut is_counted[term], true))?;
        Some(terms.costs[term])
    };
    let weights: Vec<i64> = packing.chosen.iter().map(reward).collect::<Option<_>>()?;
    let worth = weights.iter().try_fold(0i64, |sum, &weight| sum.checked_add(weight).filter(|&sum| sum < 1 << 50))?;
    Some((weights, -terms.total + worth))
}
