//! A linear constraint of the model that limits how many nodes, or what weight of them, may be removed.

use hashbrown::HashMap;

use crate::engine::{Atom, Bounds, Var};
use crate::lowering::{Builder, Sum};

/// `scale * (the cost of the removed nodes) + rest <= 0`.
#[derive(Clone)]
pub struct Budget {
    pub costs: Vec<i64>,
    scale: i64,
    total_cost: i64,
    pub rest: Sum,
}

impl Budget {
    /// The row that charges for the most nodes, if that is over half of the open ones; among those, the tightest.
    pub fn find(builder: &Builder, nodes: &[Atom]) -> Option<Budget> {
        // The variables that rise by one when a node is removed.
        let mut removals: HashMap<Var, usize> = HashMap::new();
        for (node, &atom) in nodes.iter().enumerate() {
            if builder.is_open(atom) && builder.bound(atom.var) + builder.bound(-atom.var) == -1 {
                removals.insert(-atom.var, node);
            }
        }
        let long_rows = builder.structure.rows.iter().filter(|row| 2 * row.sum.terms.len() > removals.len());
        let sums = long_rows
            .flat_map(|row| std::iter::once(row.sum.clone()).chain(row.is_equation.then(|| row.sum.negated())));
        let charged = |sum: &Sum| sum.terms.iter().filter(|term| removals.contains_key(&term.1)).count();
        let Sum { terms, constant } =
            sums.filter(|sum| 2 * charged(sum) > removals.len()).max_by_key(|sum| (charged(sum), sum.lb(builder)))?;
        let mut costs = vec![0; nodes.len()];
        let mut rest = Sum { terms: Vec::new(), constant };
        for (weight, var) in terms {
            match removals.get(&var) {
                Some(&node) => {
                    costs[node] = weight;
                    rest.constant = rest.constant.checked_add(i128::from(weight) * i128::from(builder.bound(var)))?;
                }
                None => rest.terms.push((weight, var)),
            }
        }
        // Scaling down only relaxes the budget, and keeps all products small.
        let scale = 1 + (costs.iter().max()? - 1) / builder.parameters().fragmentation_highest_cost;
        costs.iter_mut().for_each(|cost| *cost /= scale);
        Some(Budget { total_cost: costs.iter().sum(), costs, scale, rest })
    }

    /// The most that the removed nodes may cost together.
    pub fn limit(&self, bounds: &impl Bounds) -> i64 {
        (self.rest.lb(bounds).saturating_neg() / i128::from(self.scale)).clamp(0, self.total_cost.into()) as i64
    }
}
