//! The objective as a sum.

use hashbrown::{HashMap, HashSet};

use super::{Builder, Sum};
use crate::engine::{Atom, Bounds, Int, Var};
use crate::model::LIMIT;

/// The terms of the objective that have two values.
pub struct TwoValuedTerms {
    /// The atoms that give each its dearer value, and what that adds.
    pub dear: Vec<Atom>,
    pub costs: Vec<i64>,
    /// The objective, shifted so that it is at least what they add.
    pub total: Int,
    /// The whole objective.
    pub sum: Sum,
}

impl Builder<'_> {
    pub fn is_two_valued(&self, var: Var) -> bool {
        self.ub(var.into()) - self.lb(var.into()) == 1
    }

    pub fn two_valued_objective(&mut self) -> Option<TwoValuedTerms> {
        let (objective, sum) = self.objective.zip(self.objective_sum())?;
        let terms = sum.terms.iter().filter(|&&(weight, var)| self.is_two_valued(var) && weight <= LIMIT);
        let (costs, dear) = terms.map(|&(weight, var)| (weight, var.at_least(self.bound(var) + 1))).unzip();
        let least = i64::try_from(sum.lb(self)).ok().filter(|least| least.unsigned_abs() <= LIMIT as u64)?;
        Some(TwoValuedTerms { dear, costs, total: objective + -least, sum })
    }

    /// A sum that equals the objective, unfolded through the equations that define it.
    pub fn objective_sum(&mut self) -> Option<Sum> {
        self.unfold_objective(|_| {})
    }

    /// `objective_sum`, showing `visit` each stage of the unfolding.
    pub fn unfold_objective(&mut self, mut visit: impl FnMut(&Sum)) -> Option<Sum> {
        let objective = self.objective?;
        let mut sum = self.sum([(1, objective)]);
        // An equation defines the variable that stands alone on one side, or else its widest. Width
        // alone would not do: a total whose bound binds is no wider than its terms.
        let mut definitions: HashMap<Var, usize> = HashMap::new();
        for (k, row) in self.structure.rows.iter().enumerate().filter(|(_, row)| row.is_equation) {
            let negated = row.sum.terms.iter().filter(|term| term.1.is_negated()).count();
            let span = |&&(weight, var): &&(i64, Var)| {
                let is_alone = if var.is_negated() { negated == 1 } else { row.sum.terms.len() - negated == 1 };
                let width = i128::from(weight) * i128::from(self.ub(var.into()) - self.lb(var.into()));
                let is_total = is_alone && weight == 1 && width > 1;
                (var.positive() == objective.var.positive(), is_total, width, weight == 1)
            };
            if let Some(&(1, var)) = row.sum.terms.iter().max_by_key(span).filter(|term| span(term).2 > 1) {
                let kept = definitions.entry(var.positive()).or_insert(k);
                if self.structure.rows[*kept].sum.terms.len() < row.sum.terms.len() {
                    *kept = k;
                }
            }
        }
        let mut used = HashSet::new();
        for _ in 0..self.parameters().objective_unfoldings {
            let mut terms: Vec<(i64, Int)> = Vec::new();
            let mut constant = sum.constant;
            for &(weight, var) in &sum.terms {
                let unfolded = definitions.get(&var.positive()).filter(|&&k| used.insert(k)).and_then(|&k| {
                    let row = &self.structure.rows[k].sum;
                    let scale = if row.terms.contains(&(1, var)) { -weight } else { weight };
                    let others = row.terms.iter().filter(|term| term.1.positive() != var.positive());
                    let scaled = others.map(|&(other, var)| {
                        Some((other.checked_mul(scale).filter(|product| product.unsigned_abs() < 1 << 40)?, var.into()))
                    });
                    Some((
                        scaled.collect::<Option<Vec<_>>>()?,
                        row.constant.checked_mul(scale.into()).filter(|shift| shift.unsigned_abs() < 1 << 100)?,
                    ))
                });
                let (inner, shift) = unfolded.unwrap_or_else(|| (vec![(weight, var.into())], 0));
                terms.extend(inner);
                constant += shift;
            }
            sum = self.sum(terms);
            sum.constant += constant;
            visit(&sum);
        }
        Some(sum)
    }
}
