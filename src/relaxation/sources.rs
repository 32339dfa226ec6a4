//! Reads the model into a draft: the order of its sources, and the rows of its linear constraints.

use super::links::link_atoms;
use super::lp_model::{FEW, LARGEST, LpModel, MOST_TERMS, Writer};
use crate::engine::{Atom, Bounds, Int};
use crate::lowering::{Builder, Sum};
use crate::model::definitions::Relation;
use crate::presolve::Linear;

/// Reads the constraints whose rows are tightest first.
pub fn read(builder: &mut Builder) -> Option<LpModel> {
    let objective = builder.objective.filter(|&objective| !builder.is_fixed(objective))?;
    if builder.structure.rows.iter().map(|row| row.sum.terms.len()).sum::<usize>() > MOST_TERMS {
        return None;
    }
    let (sum, problem) = (builder.objective_sum()?, builder.problem);
    let mut writer = Writer::new(builder);
    let cost = writer.sum(1, &sum).take_sum().filter(|cost| !cost.terms.is_empty())?;
    let rows = std::mem::take(&mut writer.builder.structure.rows);
    rows.iter().for_each(|row| writer.sum(1, &row.sum).end_row(Atom::TRUE, row.is_equation));
    writer.builder.structure.rows = rows;
    for call in &problem.calls {
        if writer.has_room(0) {
            writer.call(call.predicate.name, &problem.model.args(call));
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
    link_atoms(&mut writer);
    Some(LpModel { objective, cost, quantities: writer.quantities, rows: writer.rows })
}

impl Writer<'_, '_> {
    fn sum(&mut self, sign: i64, sum: &Sum) -> &mut Self {
        let start = self.constant(sum.constant.saturating_mul(sign.into()));
        sum.terms.iter().fold(start, |row, &(weight, var)| row.int(sign * weight, var.into()))
    }

    /// A linear constraint that is not one of the builder's plain rows.
    fn conditional(&mut self, linear: &Linear) {
        let condition = self.builder.literal(linear.condition);
        if condition == Atom::TRUE && linear.relation != Relation::Ne {
            return;
        }
        let converse = if linear.equivalent { !condition } else { Atom::FALSE };
        let terms = linear.terms.iter().map(|&(weight, var)| (weight, self.builder.int_of(var.into())));
        let terms: Vec<(i64, Int)> = terms.collect();
        let mut sum = self.builder.sum(terms);
        sum.constant -= linear.right;
        let (if_zero, if_other) = match linear.relation {
            Relation::Eq => (condition, converse),
            Relation::Ne => (converse, condition),
            Relation::Le => {
                self.at_most_if(condition, &sum);
                let mut opposite = sum.negated();
                opposite.constant += 1;
                return self.at_most_if(converse, &opposite);
            }
        };
        match (&sum.terms[..], small(sum.constant)) {
            (&[(1, var)], Some(constant)) => {
                if let Some(is_zero) = self.equals(var.into(), -constant) {
                    self.implies(if_zero, is_zero);
                    self.implies(if_other, !is_zero);
                }
                return;
            }
            (&[(1, x), (1, y)], Some(constant)) if if_other == Atom::TRUE => {
                self.different(Int::from(x) + constant, (-y).into());
            }
            _ => {}
        }
        if if_zero != Atom::FALSE {
            self.sum(1, &sum).end_row(if_zero, true);
        }
    }

    fn implies(&mut self, premise: Atom, conclusion: Atom) {
        if premise != conclusion && premise != Atom::FALSE {
            self.clause([!premise, conclusion]);
        }
    }

    fn at_most_if(&mut self, condition: Atom, sum: &Sum) {
        match (&sum.terms[..], small(sum.constant)) {
            _ if condition == Atom::FALSE => {}
            (&[(1, var)], Some(constant)) => self.implies(condition, var.at_most(-constant)),
            _ => self.sum(1, sum).end_row(condition, false),
        }
    }

    fn different(&mut self, x: Int, y: Int) {
        if self.builder.size(x) <= FEW as u64 {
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
