//! The constraints that put a cost on an assignment, each as a flow network for `cost_bound`.

use std::sync::Arc;

use super::all_different::{all_different_except, narrow_values};
use super::cardinality::{Limits, with_limits};
use crate::constraints::arithmetic::{different, equal};
use crate::engine::{Atom, Int};
use crate::lowering::Builder;
use crate::lowering::structure::{AssignmentCost, ValueGraph};
use crate::model::{Args, IntSet, LIMIT};

/// A row of costs for each variable, and a column for each value from `first` on.
pub struct Matrix {
    cells: Vec<i64>,
    first: i64,
    width: usize,
}

impl Matrix {
    /// Arguments `k` and `k + 1`, for the variables of argument 0.
    pub fn read(args: &Args, k: usize) -> Matrix {
        Matrix { cells: args.ints(k), first: args.int(k + 1), width: args.len(k).checked_div(args.len(0)).unwrap_or(0) }
    }

    /// Keeps the variables to the columns. Returns the values left, unless some variable has none.
    fn confine(&self, builder: &mut Builder, xs: &[Int]) -> Option<Vec<i64>> {
        let last = self.first + self.width as i64 - 1;
        xs.iter().for_each(|&x| builder.restrict(x, self.first, last));
        let values = IntSet::from_ranges(xs.iter().flat_map(|&x| builder.domain(x).ranges().collect::<Vec<_>>()));
        (values.is_empty() || self.first <= values.min() && values.max() <= last).then(|| values.iter().collect())
    }

    fn edge_costs(&self, choices: &ValueGraph) -> Vec<i64> {
        let cell = |edge| choices.graph.left(edge) * self.width + (choices.value(edge) - self.first) as usize;
        (0..choices.atoms.len()).map(|edge| self.cells[cell(edge)]).collect()
    }
}

/// `total` is the sum of the chosen costs: one flow bounds it from below, and one from above.
fn total_cost(
    builder: &mut Builder,
    choices: Arc<ValueGraph>,
    costs: Vec<i64>,
    limits: Vec<(usize, usize)>,
    total: Int,
    strength: Option<&str>,
) {
    let negated = costs.iter().map(|cost| -cost).collect();
    for (of_edges, total) in [(negated, -total), (costs, total)] {
        builder.structure.assignment_costs.push(AssignmentCost {
            choices: choices.clone(),
            of_edges,
            of_pairs: 0,
            limits: limits.clone(),
            total,
            is_exact: strength == Some("domain"),
        });
    }
}

pub fn all_different_cost(builder: &mut Builder, xs: &[Int], matrix: &Matrix, total: Int, strength: Option<&str>) {
    let Some(values) = matrix.confine(builder, xs) else { return };
    // The flow finds Hall sets that fail, and reduced costs leave the others little to remove.
    let choices = all_different_except(builder, xs, &IntSet::EMPTY, strength.or(Some("value_propagation")))
        .unwrap_or_else(|| Arc::new(ValueGraph::over(builder, xs, &values)));
    let (costs, limits) = (matrix.edge_costs(&choices), vec![(0, 1); choices.graph.rights()]);
    total_cost(builder, choices, costs, limits, total, strength);
}

pub fn cardinality_cost(
    builder: &mut Builder,
    xs: &[Int],
    mut limits: Limits,
    matrix: &Matrix,
    total: Int,
    strength: Option<&str>,
) {
    let Some(values) = matrix.confine(builder, xs) else { return };
    values.into_iter().for_each(|value| _ = limits.entry(value).or_insert((0, xs.len() as i64)));
    let choices = with_limits(builder, xs, &limits, strength);
    let limits = limits.values().map(|&(low, high)| (low as usize, high as usize)).chain([(0, 0)]).collect();
    let costs = matrix.edge_costs(&choices);
    total_cost(builder, choices, costs, limits, total, strength);
}

/// Rows enforce the sum. The flows are added if the domains are narrow and each product is in range.
pub fn all_different_sum(builder: &mut Builder, xs: &[Int], weights: &[i64], total: Int, strength: Option<&str>) {
    let terms: Vec<(i64, Int)> = weights.iter().copied().zip(xs.iter().copied()).chain([(-1, total)]).collect();
    builder.linear_eq(Atom::TRUE, &terms, 0);
    let Some(choices) = all_different_except(builder, xs, &IntSet::EMPTY, strength) else { return };
    let product = |edge| weights[choices.graph.left(edge)].checked_mul(choices.value(edge));
    let costs = (0..choices.atoms.len()).map(|edge| product(edge).filter(|cost| (-LIMIT..=LIMIT).contains(cost)));
    if let Some(costs) = costs.collect() {
        let limits = vec![(0, 1); choices.graph.rights()];
        total_cost(builder, choices, costs, limits, total, strength);
    }
}

/// `total` pairs of the variables are equal. A value that k of them take makes k(k - 1)/2 pairs, which is
/// convex, so a flow finds the fewest. Wide domains get a Boolean for each pair instead.
pub fn equal_pairs(builder: &mut Builder, xs: &[Int], total: Int) {
    let mut terms = vec![(-1, total)];
    if let Some(values) = narrow_values(builder, xs) {
        let choices = Arc::new(ValueGraph::over(builder, xs, &values));
        terms.extend((0..values.len()).map(|right| (1, pairs_among(builder, &choices.atoms_of_right(right)))));
        let (of_edges, limits) = (vec![0; choices.atoms.len()], vec![(0, xs.len()); choices.graph.rights()]);
        let cost = AssignmentCost { choices, of_edges, of_pairs: 1, limits, total, is_exact: false };
        builder.structure.assignment_costs.push(cost);
    } else {
        for (k, &x) in xs.iter().enumerate() {
            for &y in &xs[..k] {
                let same = builder.new_bool();
                equal(builder, same, x, y, 0);
                different(builder, !same, x, y, 0);
                terms.push((1, builder.as_int(same)));
            }
        }
    }
    builder.linear_eq(Atom::TRUE, &terms, 0);
}

/// The number of pairs of true atoms.
fn pairs_among(builder: &mut Builder, atoms: &[Atom]) -> Int {
    let (most, pairs_of) = (atoms.len() as i64, |count: i64| count * (count - 1) / 2);
    if most < 2 {
        return Int::constant(0);
    }
    let (count, pairs) = (builder.new_int(0, most), builder.new_int(0, pairs_of(most)));
    builder.weighted_count(atoms.iter().map(|&atom| (1, atom)), count);
    for k in 2..=most {
        builder.implies(count.at_least(k), pairs.at_least(pairs_of(k)));
        builder.implies(count.at_most(k - 1), pairs.at_most(pairs_of(k - 1)));
    }
    pairs
}
