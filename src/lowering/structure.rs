//! What the builder can tell recognisers and search about the shape of the problem.

use hashbrown::{HashMap, HashSet};

use super::{Builder, Source, Sum};
use crate::engine::{Atom, Bounds, Int, Var};
use crate::model::VarId;

/// `sum <= 0`, or `sum = 0`.
#[derive(Clone, Debug)]
pub struct Row {
    pub sum: Sum,
    pub is_equation: bool,
}

/// How many levels of defining equations the objective is unfolded through.
const UNFOLDINGS: usize = 5;

impl Builder<'_> {
    pub fn record_row(&mut self, sum: Sum, is_equation: bool) {
        if sum.terms.len() >= 2 {
            self.rows.push(Row { sum, is_equation });
        }
    }

    pub fn var_count(&self) -> usize {
        self.engine.domains().var_count()
    }

    /// The model's clauses.
    pub fn model_clauses(&self) -> impl Iterator<Item = Vec<Atom>> {
        self.problem.clauses.iter().map(|clause| clause.iter().map(|&lit| self.literal(lit)).collect())
    }

    /// The engine variable behind a variable of the problem; `Var::ZERO` if it is fixed.
    fn var_behind(&self, var: VarId) -> Var {
        match self.sources[self.problem.vars.view(var).var.index()] {
            Source::Int(var) => var,
            Source::Atom(atom) | Source::Switch(atom) => atom.var.positive(),
        }
    }

    /// Calls `visit` with the variables of each clause, linear constraint and call of the problem.
    pub fn visit_scopes(&self, mut visit: impl FnMut(&[Var])) {
        let mut scope = Vec::new();
        let mut flush = |scope: &mut Vec<Var>| {
            scope.retain(|&var| var != Var::ZERO);
            visit(scope);
            scope.clear();
        };
        for clause in self.problem.clauses.iter() {
            scope.extend(clause.iter().map(|lit| self.var_behind(lit.var())));
            flush(&mut scope);
        }
        for linear in &self.problem.linears {
            scope.extend(
                linear.terms.iter().map(|term| term.1).chain([linear.condition.var()]).map(|var| self.var_behind(var)),
            );
            flush(&mut scope);
        }
        for call in &self.problem.calls {
            for &argument in self.problem.model.args(call).values {
                self.problem.model.visit_vars(argument, &mut |var| scope.push(self.var_behind(var)));
            }
            flush(&mut scope);
        }
    }

    /// By variable number: how often it occurs in the problem's constraints.
    pub fn degrees(&self) -> Vec<u32> {
        let mut degrees = vec![0; self.var_count()];
        self.visit_scopes(|scope| scope.iter().for_each(|var| degrees[var.number()] += 1));
        degrees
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
        for (k, row) in self.rows.iter().enumerate().filter(|(_, row)| row.is_equation) {
            let negated = row.sum.terms.iter().filter(|term| term.1.is_negated()).count();
            let span = |&&(weight, var): &&(i64, Var)| {
                let is_alone = if var.is_negated() { negated == 1 } else { row.sum.terms.len() - negated == 1 };
                let width = i128::from(weight) * i128::from(self.ub(var.into()) - self.lb(var.into()));
                let is_total = is_alone && weight == 1 && width > 1;
                (var.positive() == objective.var.positive(), is_total, width, weight == 1)
            };
            if let Some(&(1, var)) = row.sum.terms.iter().max_by_key(span).filter(|term| span(term).2 > 1) {
                let kept = definitions.entry(var.positive()).or_insert(k);
                if self.rows[*kept].sum.terms.len() < row.sum.terms.len() {
                    *kept = k;
                }
            }
        }
        let mut used = HashSet::new();
        for _ in 0..UNFOLDINGS {
            let mut terms: Vec<(i64, Int)> = Vec::new();
            let mut constant = sum.constant;
            for &(weight, var) in &sum.terms {
                let unfolded = definitions.get(&var.positive()).filter(|&&k| used.insert(k)).and_then(|&k| {
                    let row = &self.rows[k].sum;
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
