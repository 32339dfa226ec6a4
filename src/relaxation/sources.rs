//! Reads the model into a draft: the order of its sources, and the rows of its linear constraints.

use super::column::LARGEST;
use super::links::link_atoms;
use super::lp_model::{Contributor, LpModel, Writer};
use super::operand::Operand;
use crate::engine::{Atom, Bounds, Int};
use crate::lowering::structure::ImpliedRow;
use crate::lowering::{Builder, Sum};
use crate::model::VarId;
use crate::model::definitions::Relation;
use crate::presolve::Linear;

/// Reads the constraints whose rows are tightest first. `cost` equals the objective.
pub fn read(builder: &Builder, cost: &Sum, contributors: &[Contributor]) -> Option<LpModel> {
    let objective = builder.objective.filter(|&objective| !builder.is_fixed(objective))?;
    if builder.structure.rows.iter().map(|row| row.sum.terms.len()).sum::<usize>() > builder.parameters().lp_most_terms
    {
        return None;
    }
    let problem = builder.problem;
    let mut writer = Writer::new(builder);
    let cost = writer.sum(cost).take_sum().filter(|cost| !cost.terms.is_empty())?;
    builder.structure.rows.iter().for_each(|row| writer.sum(&row.sum).end_row(Atom::TRUE, row.is_equation));
    for ImpliedRow { terms, total, is_equation } in &builder.structure.implied_rows {
        let sum = terms.iter().fold(writer.int(1, *total), |row, &(weight, atom)| row.atom(-weight, atom));
        sum.end_row(Atom::TRUE, *is_equation);
    }
    for call in &problem.calls {
        if writer.has_room(0) {
            writer.call(call.predicate, &problem.model.args(call));
        }
    }
    if writer.has_room(problem.clauses.iter().map(<[_]>::len).sum()) {
        for clause in problem.clauses.iter() {
            let atoms: Vec<Atom> = clause.iter().map(|&lit| writer.builder.literal(lit)).collect();
            writer.clause(atoms);
        }
    }
    if writer.has_room(problem.linears.len()) {
        for linear in &problem.linears {
            if writer.has_room(0) {
                writer.conditional(linear);
            }
        }
    }
    contributors.iter().for_each(|contribute| contribute(&mut writer));
    link_atoms(&mut writer);
    Some(writer.finish(objective, cost))
}

impl Writer<'_, '_> {
    /// A linear constraint that is not one of the builder's plain rows.
    fn conditional(&mut self, linear: &Linear) {
        let condition = self.builder.literal(linear.condition);
        if condition == Atom::TRUE && linear.relation != Relation::Ne {
            return;
        }
        let converse = if linear.equivalent { !condition } else { Atom::FALSE };
        let operand = |&(weight, var): &(i64, VarId)| (weight, Operand::of(self.builder, var.into()));
        let mut terms: Vec<(i64, Operand)> = linear.terms.iter().map(operand).collect();
        let mut constant = -linear.right;
        terms.retain(|&(weight, x)| {
            let is_fixed = x.is_fixed(self.builder);
            let part = if is_fixed { i128::from(weight) * i128::from(x.lb(self.builder)) } else { 0 };
            constant = constant.saturating_add(part);
            !is_fixed
        });
        if constant.unsigned_abs() > 1 << 105 {
            return;
        }
        // Each term as an integer, if there are at most two and all have unit weights.
        let unit =
            |&(weight, x): &(i64, Operand)| (if weight > 0 { x } else { -x }).as_int().filter(|_| weight.abs() == 1);
        let units: Vec<Int> = terms.iter().take(3).map(unit).collect::<Option<_>>().unwrap_or_default();
        let (if_zero, if_other) = match linear.relation {
            Relation::Eq => (condition, converse),
            _ => (converse, condition),
        };
        match (linear.relation, &units[..], small(constant)) {
            (Relation::Le, &[x], Some(constant)) => {
                self.implies(condition, x.at_most(-constant));
                self.implies(converse, !x.at_most(-constant));
            }
            (Relation::Le, ..) => {
                self.row_if(condition, 1, &terms, constant, false);
                self.row_if(converse, -1, &terms, constant - 1, false);
            }
            (_, &[x], Some(constant)) => {
                if let Some(is_zero) = self.equals(x, -constant) {
                    self.implies(if_zero, is_zero);
                    self.implies(if_other, !is_zero);
                }
            }
            (_, &[x, y], Some(constant)) if if_other == Atom::TRUE => self.different(x + constant, -y),
            _ => self.row_if(if_zero, 1, &terms, constant, true),
        }
    }

    /// `condition -> sign * (terms + constant) <= 0`, or `= 0`.
    fn row_if(&mut self, condition: Atom, sign: i64, terms: &[(i64, Operand)], constant: i128, is_equation: bool) {
        if condition != Atom::FALSE {
            let start = self.constant(i128::from(sign) * constant);
            terms.iter().fold(start, |row, &(weight, x)| row.int(sign * weight, x)).end_row(condition, is_equation);
        }
    }

    fn implies(&mut self, premise: Atom, conclusion: Atom) {
        if premise != conclusion && premise != Atom::FALSE {
            self.clause([!premise, conclusion]);
        }
    }

    fn different(&mut self, x: Int, y: Int) {
        if self.builder.size(x) <= self.builder.parameters().lp_few_values as u64 {
            for (value, taken) in self.encoding(x).unwrap_or_default() {
                if let Some(matched) = self.equals(y, value) {
                    self.implies(taken, !matched);
                }
            }
        }
    }
}

/// A constant that may serve as an offset.
fn small(constant: i128) -> Option<i64> {
    i64::try_from(constant).ok().filter(|constant| constant.unsigned_abs() <= LARGEST as u64)
}
