//! Which rows each constraint of the model gives to the relaxation.

use std::collections::BTreeMap;

use super::draft::{Draft, Writer};
use super::links::link_atoms;
use crate::engine::{Atom, Bounds, Int};
use crate::model::definitions::Relation;
use crate::model::{Args, IntSet};
use crate::presolve::Linear;
use crate::propagators::{Builder, Sum};

/// Reading stops at this many terms. A model whose plain rows alone have more gets no relaxation.
const MOST_TERMS: usize = 200_000;
/// Up to this many values, or variable cells, a constraint gives rows for each.
const FEW: usize = 32;

/// Reads the constraints whose rows are tightest first.
pub fn read(builder: &mut Builder) -> Option<Draft> {
    let objective = builder.objective.filter(|&objective| !builder.is_fixed(objective))?;
    if builder.rows.iter().map(|row| row.sum.terms.len()).sum::<usize>() > MOST_TERMS {
        return None;
    }
    let (sum, problem) = (builder.objective_sum()?, builder.problem);
    let mut writer = Writer::new(builder);
    let cost = writer.sum(1, &sum).take_sum().filter(|cost| !cost.terms.is_empty())?;
    let rows = std::mem::take(&mut writer.builder.rows);
    rows.iter().for_each(|row| writer.sum(1, &row.sum).end_row(Atom::TRUE, row.is_equation));
    writer.builder.rows = rows;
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
    Some(Draft { objective, cost, quantities: writer.quantities, rows: writer.rows })
}

impl Writer<'_, '_> {
    fn has_room(&self, terms: usize) -> bool {
        self.size + terms <= MOST_TERMS
    }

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

    fn call(&mut self, name: &str, args: &Args) {
        match name {
            "int_abs" => {
                let (x, result) = (self.builder.int(args, 0), self.builder.int(args, 1));
                self.maximum(result, &[x, -x]);
            }
            "int_max" | "int_min" | "int_times" => {
                let [x, y, result] = [0, 1, 2].map(|k| self.builder.int(args, k));
                match name {
                    "int_max" => self.maximum(result, &[x, y]),
                    "int_min" => self.maximum(-result, &[-x, -y]),
                    _ => self.product(x, y, result),
                }
            }
            "array_int_maximum" | "array_int_minimum" => {
                let oriented = |x: Int| if name == "array_int_maximum" { x } else { -x };
                let (result, xs) = (self.builder.int(args, 0), self.builder.ints(args, 1));
                self.maximum(oriented(result), &xs.into_iter().map(oriented).collect::<Vec<_>>());
            }
            "array_int_element"
            | "array_bool_element"
            | "array_var_int_element"
            | "array_var_bool_element"
            | "array_var_int_element_nonshifted"
            | "array_var_bool_element_nonshifted" => {
                let (index, result) = (self.builder.int(args, 0), self.builder.int(args, 2));
                self.element(index + -1, args, 1, result);
            }
            "bosquet_element2d" => self.element_2d(args),
            "fzn_bosquet_all_different" | "fzn_bosquet_circuit" | "fzn_bosquet_subcircuit" => {
                let xs = self.builder.ints(args, 0);
                self.distinct(&xs, None);
            }
            "fzn_bosquet_all_different_except" => {
                let xs = self.builder.ints(args, 0);
                self.distinct(&xs, Some(args.set(1)));
            }
            "fzn_bosquet_inverse" => self.inverse(args),
            "fzn_bosquet_global_cardinality" | "fzn_bosquet_global_cardinality_low_up" => self.cardinality(args),
            _ => {}
        }
    }

    /// The result is at least each operand, and passes their greatest lower bound by at most what
    /// all of them pass their own.
    fn maximum(&mut self, result: Int, xs: &[Int]) {
        let Some(floor) = xs.iter().map(|&x| self.builder.lb(x)).max() else { return };
        xs.iter().for_each(|&x| self.int(1, x).int(-1, result).is_at_most_zero());
        let lowest: i128 = xs.iter().map(|&x| i128::from(self.builder.lb(x))).sum();
        let start = self.int(1, result).constant(lowest - i128::from(floor));
        xs.iter().fold(start, |row, &x| row.int(-1, x)).is_at_most_zero();
    }

    /// McCormick's envelope: `(x - lb(x)) * (y - lb(y)) >= 0`, for each sign of each factor.
    fn product(&mut self, x: Int, y: Int, z: Int) {
        for (x, y, z) in [(x, y, z), (-x, -y, z), (-x, y, -z), (x, -y, -z)] {
            let (a, b) = (self.builder.lb(x), self.builder.lb(y));
            self.int(b, x).int(a, y).int(-1, z).constant(-i128::from(a) * i128::from(b)).is_at_most_zero();
        }
    }

    /// `index` counts from 0 into the array at argument `k`. The result lies between the weighted
    /// means of the cells' bounds.
    fn element(&mut self, index: Int, args: &Args, k: usize, result: Int) {
        let Some(choices) = self.encoding(index) else { return };
        let cell = |(position, chosen): (i64, Atom)| {
            Some((chosen, self.builder.int_of(*args.array(k).get(usize::try_from(position).ok()?)?)))
        };
        let cells: Vec<(Atom, Int)> = choices.into_iter().filter_map(cell).collect();
        let variable_cells = cells.iter().filter(|cell| !self.builder.is_fixed(cell.1)).count();
        for is_upper in [false, true].into_iter().take(1 + variable_cells.min(1)) {
            let oriented = |x: Int| if is_upper { -x } else { x };
            self.int(-1, oriented(result));
            cells.iter().for_each(|&(chosen, cell)| _ = self.atom(self.builder.lb(oriented(cell)), chosen));
            self.end_row(Atom::TRUE, variable_cells == 0);
        }
        if (1..=FEW).contains(&variable_cells) {
            for &(chosen, cell) in &cells {
                if !self.builder.is_fixed(cell) {
                    self.int(1, cell).int(-1, result).end_row(chosen, true);
                }
            }
        }
    }

    fn element_2d(&mut self, args: &Args) {
        let (row, column) = (self.builder.int(args, 0) + -args.int(4), self.builder.int(args, 1) + -args.int(5));
        let (width, result) = (args.int(6), self.builder.int(args, 3));
        let key = [row, column, Int::constant(args.len(2) as i64 / width), Int::constant(width)];
        let Some(&index) = self.builder.cell_indices.get(&key) else { return };
        self.element(index, args, 2, result);
        let Some(choices) = self.encoding(index) else { return };
        for (x, is_row) in [(row, true), (column, false)] {
            let coordinate = |position: i64| if is_row { position / width } else { position % width };
            for (value, chosen) in by_value(choices.iter().map(|&(position, atom)| (coordinate(position), atom))) {
                if let Some(taken) = self.equals(x, value) {
                    self.count(&chosen).atom(-1, taken).is_zero();
                }
            }
        }
    }

    fn count(&mut self, atoms: &[Atom]) -> &mut Self {
        atoms.iter().fold(self, |row, &atom| row.atom(1, atom))
    }

    /// For each value, the atoms that give it to one of `xs`.
    fn takers(&mut self, xs: &[Int]) -> Option<BTreeMap<i64, Vec<Atom>>> {
        let size = xs.iter().map(|&x| self.builder.size(x).min(MOST_TERMS as u64) as usize).sum();
        let encodings: Option<Vec<_>> = self.has_room(size).then(|| xs.iter().map(|&x| self.encoding(x)).collect())?;
        Some(by_value(encodings?.into_iter().flatten()))
    }

    fn distinct(&mut self, xs: &[Int], except: Option<&IntSet>) {
        let takers = self.takers(xs).unwrap_or_default();
        let is_permutation = except.is_none() && takers.len() == xs.len();
        for (_, atoms) in takers.iter().filter(|entry| except.is_none_or(|except| !except.contains(*entry.0))) {
            self.count(atoms).constant(-1).end_row(Atom::TRUE, is_permutation);
        }
    }

    fn inverse(&mut self, args: &Args) {
        let (forth, back) = (self.builder.ints(args, 0), self.builder.ints(args, 2));
        if !self.has_room(2 * forth.len() * back.len()) {
            return;
        }
        for (&x, i) in forth.iter().zip(args.int(1)..) {
            for (&y, j) in back.iter().zip(args.int(3)..) {
                if let Some((there, here)) = self.equals(x, j).zip(self.equals(y, i)) {
                    self.atom(1, there).atom(-1, here).is_zero();
                }
            }
        }
    }

    /// The last argument holds the upper limits, and argument 2 the lower ones, or both the counts.
    fn cardinality(&mut self, args: &Args) {
        let [xs, lows, highs] = [0, 2, args.values.len() - 1].map(|k| self.builder.ints(args, k));
        let Some(takers) = self.takers(&xs) else { return };
        for ((value, low), high) in args.ints(1).iter().zip(lows).zip(highs) {
            // A variable count is one of the builder's rows already.
            if let Some(atoms) = takers.get(value).filter(|_| self.builder.is_fixed(high)) {
                self.count(atoms).int(-1, high).is_at_most_zero();
                atoms.iter().fold(self.int(1, low), |row, &atom| row.atom(-1, atom)).is_at_most_zero();
            }
        }
    }
}

/// A constant that may serve as an offset.
fn small(constant: i128) -> Option<i64> {
    i64::try_from(constant).ok().filter(|constant| constant.unsigned_abs() <= super::draft::LARGEST as u64)
}

fn by_value(pairs: impl Iterator<Item = (i64, Atom)>) -> BTreeMap<i64, Vec<Atom>> {
    let mut groups: BTreeMap<i64, Vec<Atom>> = BTreeMap::new();
    pairs.for_each(|(value, atom)| groups.entry(value).or_default().push(atom));
    groups
}
