//! Max-CSP: a linear row that limits a weighted count of violated constraints.
//!
//! No predicate states it. The detector looks for rows whose Booleans, when false, each enforce a small linear
//! constraint, and whose constraints form a cycle through their variables. Without one, propagation finds all there is.

mod propagator;
#[cfg(test)]
mod tests;

use std::cmp::Reverse;

use hashbrown::{HashMap, HashSet};

use crate::algorithms::graph::UnionFind;
use crate::algorithms::violations::{Comparison, Condition};
use crate::engine::{Atom, Bounds, Int, Var};
use crate::lowering::{Builder, Sum};
use crate::model::definitions::Relation;
use crate::presolve::Linear;
use propagator::Network;

/// With these limits, no sum overflows.
const MOST_TERMS: usize = 4;
const LARGEST_FACTOR: i64 = 1 << 20;
const LARGEST_VALUE: i64 = 1 << 36;
const HEAVIEST_VIOLATION: i64 = 1 << 30;

/// A constraint on variables of the engine, by number, and the atom that enforces it.
type Enforced = (Atom, Condition);

pub fn detect(builder: &mut Builder) {
    post_rows(builder, false);
}

/// For fixed search. In free search, cores find the objective's conflict sets for less. It adds no variable.
pub fn bound_violations_in_objective(builder: &mut Builder) {
    if builder.objective.is_some() && !builder.is_infeasible() {
        post_rows(builder, true);
    }
}

fn post_rows(builder: &mut Builder, of_objective: bool) {
    if builder.structure.rows.is_empty() || builder.parameters().violation_rows == 0 {
        return;
    }
    let soft = soft_conditions(builder);
    if soft.is_empty() {
        return;
    }
    let objective = builder.objective_sum().unwrap_or_default();
    let in_objective: HashSet<usize> = objective.terms.iter().map(|term| term.1.number()).collect();
    let is_objective = |sum: &Sum| {
        let mut violations = sum.terms.iter().filter(|term| soft.contains_key(&term.1));
        violations.all(|term| in_objective.contains(&term.1.number()))
    };
    let count_soft = |sum: &Sum, sign: bool| {
        sum.terms.iter().filter(|term| soft.contains_key(&if sign { term.1 } else { -term.1 })).count()
    };
    let mut sums: Vec<(usize, Sum)> = Vec::new();
    for row in &builder.structure.rows {
        let counts = [count_soft(&row.sum, true), if row.is_equation { count_soft(&row.sum, false) } else { 0 }];
        sums.extend((counts[0] > 1).then(|| (counts[0], row.sum.clone())));
        sums.extend((counts[1] > 1).then(|| (counts[1], row.sum.negated())));
    }
    sums.retain(|(_, sum)| is_objective(sum) == of_objective);
    sums.sort_by_key(|&(count, _)| Reverse(count));
    let networks = sums.into_iter().filter_map(|(_, sum)| network(builder, sum, &soft));
    for network in networks.take(builder.parameters().violation_rows).collect::<Vec<_>>() {
        propagator::post(builder, network);
    }
}

fn condition_of(builder: &Builder, linear: &Linear) -> Option<Condition> {
    if !(1..=MOST_TERMS).contains(&linear.terms.len()) {
        return None;
    }
    let (mut terms, mut right) = (Vec::new(), linear.right);
    for &(weight, var) in &linear.terms {
        let x = builder.existing_int(var)?;
        let positive = Int::from(x.var.positive());
        let is_repeated = terms.iter().any(|&(_, number)| number == x.var.number());
        if is_repeated
            || weight.abs() > LARGEST_FACTOR
            || builder.ub(positive).max(-builder.lb(positive)) > LARGEST_VALUE
        {
            return None;
        }
        right -= i128::from(weight) * i128::from(x.offset);
        terms.push((if x.var.is_negated() { -weight } else { weight }, x.var.number()));
    }
    let comparison = match linear.relation {
        Relation::Le => Comparison::AtMost,
        Relation::Eq => Comparison::Equal,
        Relation::Ne => Comparison::Different,
    };
    Some(Condition {
        terms,
        comparison,
        right: i64::try_from(right).ok().filter(|right| right.unsigned_abs() < 1 << 60)?,
    })
}

/// By signed, two-valued variable: a constraint that holds unless the variable takes its greater value.
fn soft_conditions(builder: &Builder) -> HashMap<Var, Enforced> {
    let mut soft = HashMap::new();
    let mut note = |atom: Atom, condition: Condition| {
        let indicator = builder.indicators.get(&atom).map(|&var| -var).or(builder.indicators.get(&!atom).copied());
        let violation = Int::from(indicator.unwrap_or(-atom.var));
        if builder.ub(violation) - builder.lb(violation) == 1 {
            soft.entry(violation.var).or_insert((violation.at_most(builder.lb(violation)), condition));
        }
    };
    for linear in &builder.problem.linears {
        let atom = builder.literal(linear.condition);
        if builder.is_open(atom)
            && let Some(condition) = condition_of(builder, linear)
        {
            if linear.equivalent {
                note(!atom, condition.negated());
            }
            note(atom, condition);
        }
    }
    soft
}

/// The soft constraints of `sum <= 0`, and the hard ones among their variables, if the soft ones form a cycle.
fn network(builder: &Builder, sum: Sum, soft: &HashMap<Var, Enforced>) -> Option<Network> {
    let mut network = Network { sum, ..Network::default() };
    let mut numbers: HashMap<usize, usize> = HashMap::new();
    for (term, &(weight, var)) in network.sum.terms.iter().enumerate() {
        let Some((atom, condition)) = soft.get(&var).filter(|_| weight <= HEAVIEST_VIOLATION) else { continue };
        let mut condition = condition.clone();
        for (_, x) in &mut condition.terms {
            *x = *numbers.entry(*x).or_insert_with(|| {
                network.variables.push(Var::from_number(*x).into());
                network.variables.len() - 1
            });
        }
        network.soft.push((term, *atom));
        network.conditions.push(condition);
    }
    let mut joined = UnionFind::new(network.variables.len());
    if network.conditions.iter().all(|one| one.scope().skip(1).all(|x| joined.union(x, one.terms[0].1))) {
        return None;
    }
    let hard = builder.problem.linears.iter().filter(|linear| builder.is_true(builder.literal(linear.condition)));
    for condition in hard.filter_map(|linear| condition_of(builder, linear)) {
        if let Some(terms) = condition.terms.iter().map(|&(weight, x)| Some((weight, *numbers.get(&x)?))).collect() {
            network.conditions.push(Condition { terms, ..condition });
        }
    }
    Some(network)
}
