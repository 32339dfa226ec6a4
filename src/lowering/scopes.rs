//! Which variables each constraint of the problem is on.

use super::structure::ImpliedRow;
use super::{Builder, Row, Source, Sum};
use crate::engine::{Atom, Int, Var};
use crate::model::VarId;

impl Builder<'_> {
    pub fn record_row(&mut self, sum: Sum, is_equation: bool) {
        if sum.terms.len() >= 2 {
            self.structure.rows.push(Row { sum, is_equation });
        }
    }

    pub fn imply_row(&mut self, terms: Vec<(i64, Atom)>, total: Int, is_equation: bool) {
        self.structure.implied_terms += terms.len();
        if self.objective.is_some() && self.structure.implied_terms <= self.parameters().lp_implied_terms {
            self.structure.implied_rows.push(ImpliedRow { terms, total, is_equation });
        } else {
            self.structure.implied_rows.clear();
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
}
