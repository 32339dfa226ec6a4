//! The rows that functions and global constraints give to the relaxation.

use std::collections::BTreeMap;

use super::lp_model::Writer;
use super::operand::Operand;
use crate::engine::{Atom, Bounds, Int};
use crate::model::definitions::{Arithmetic, Matching, Successors};
use crate::model::{Args, IntSet, Predicate};

impl Writer<'_, '_> {
    /// Gives up, with nothing written, where it needs an integer that is only an atom.
    pub fn call(&mut self, predicate: Predicate, args: &Args) -> Option<()> {
        let builder = self.builder;
        let operand = |k: usize| Operand::of(builder, args.values[k]);
        match predicate {
            Predicate::Arithmetic(Arithmetic::IntAbs) => self.maximum(operand(1), &[operand(0), -operand(0)]),
            Predicate::Arithmetic(Arithmetic::IntMax) => self.maximum(operand(2), &[operand(0), operand(1)]),
            Predicate::Arithmetic(Arithmetic::IntMin) => self.maximum(-operand(2), &[-operand(0), -operand(1)]),
            Predicate::Arithmetic(Arithmetic::IntTimes) => self.product(operand(0), operand(1), operand(2)),
            Predicate::Arithmetic(Arithmetic::ArrayIntMaximum | Arithmetic::ArrayIntMinimum) => {
                let oriented = |x: Operand| if predicate == Arithmetic::ArrayIntMaximum { x } else { -x };
                let xs: Vec<_> = args.array(1).iter().map(|&x| oriented(Operand::of(builder, x))).collect();
                self.maximum(oriented(operand(0)), &xs);
            }
            Predicate::Arithmetic(predicate) if predicate.is_element() => {
                self.element(operand(0).as_int()? + -1, args, 1, operand(2))
            }
            Predicate::Arithmetic(Arithmetic::Element2d) => {
                self.element_2d(operand(0).as_int()?, operand(1).as_int()?, args, operand(3))
            }
            Predicate::Matching(Matching::AllDifferent)
            | Predicate::Successors(Successors::Circuit | Successors::Subcircuit) => {
                self.distinct(&self.ints(args, 0)?, None);
            }
            Predicate::Matching(Matching::AllDifferentExcept) => self.distinct(&self.ints(args, 0)?, Some(args.set(1))),
            Predicate::Matching(Matching::Inverse) => self.inverse(&self.ints(args, 0)?, &self.ints(args, 2)?, args),
            Predicate::Matching(Matching::GlobalCardinality | Matching::GlobalCardinalityLowUp) => {
                let [xs, lows, highs] = [0, 2, args.values.len() - 1].map(|k| self.ints(args, k));
                self.cardinality(&xs?, &args.ints(1), lows?, highs?);
            }
            _ => {}
        }
        Some(())
    }

    fn ints(&self, args: &Args, k: usize) -> Option<Vec<Int>> {
        args.array(k).iter().map(|&x| Operand::of(self.builder, x).as_int()).collect()
    }

    /// The result is at least each operand, and passes their greatest lower bound by at most what
    /// all of them pass their own.
    fn maximum(&mut self, result: Operand, xs: &[Operand]) {
        let Some(floor) = xs.iter().map(|&x| x.lb(self.builder)).max() else { return };
        xs.iter().for_each(|&x| self.int(1, x).int(-1, result).is_at_most_zero());
        let lowest: i128 = xs.iter().map(|&x| i128::from(x.lb(self.builder))).sum();
        let start = self.int(1, result).constant(lowest - i128::from(floor));
        xs.iter().fold(start, |row, &x| row.int(-1, x)).is_at_most_zero();
    }

    /// McCormick's envelope: `(x - lb(x)) * (y - lb(y)) >= 0`, for each sign of each factor.
    fn product(&mut self, x: Operand, y: Operand, z: Operand) {
        for (x, y, z) in [(x, y, z), (-x, -y, z), (-x, y, -z), (x, -y, -z)] {
            let (a, b) = (x.lb(self.builder), y.lb(self.builder));
            self.int(b, x).int(a, y).int(-1, z).constant(-i128::from(a) * i128::from(b)).is_at_most_zero();
        }
    }

    /// `index` counts from 0 into the array at argument `k`. The result lies between the weighted
    /// means of the cells' bounds.
    fn element(&mut self, index: Int, args: &Args, k: usize, result: Operand) {
        let Some(choices) = self.encoding(index) else { return };
        let cell = |(position, chosen): (i64, Atom)| {
            Some((chosen, Operand::of(self.builder, *args.array(k).get(usize::try_from(position).ok()?)?)))
        };
        let cells: Vec<(Atom, Operand)> = choices.into_iter().filter_map(cell).collect();
        let variable_cells = cells.iter().filter(|cell| !cell.1.is_fixed(self.builder)).count();
        for is_upper in [false, true].into_iter().take(1 + variable_cells.min(1)) {
            let oriented = |x: Operand| if is_upper { -x } else { x };
            self.int(-1, oriented(result));
            cells.iter().for_each(|&(chosen, cell)| _ = self.atom(oriented(cell).lb(self.builder), chosen));
            self.end_row(Atom::TRUE, variable_cells == 0);
        }
        if (1..=self.builder.parameters().lp_few_values).contains(&variable_cells) {
            for &(chosen, cell) in &cells {
                if !cell.is_fixed(self.builder) {
                    self.int(1, cell).int(-1, result).end_row(chosen, true);
                }
            }
        }
    }

    fn element_2d(&mut self, row: Int, column: Int, args: &Args, result: Operand) {
        let (row, column, width) = (row + -args.int(4), column + -args.int(5), args.int(6));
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
        let size = xs.iter().map(|&x| self.builder.size(x).min(u32::MAX.into()) as usize).sum();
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

    fn inverse(&mut self, forth: &[Int], back: &[Int], args: &Args) {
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

    fn cardinality(&mut self, xs: &[Int], cover: &[i64], lows: Vec<Int>, highs: Vec<Int>) {
        let Some(takers) = self.takers(xs) else { return };
        for ((value, low), high) in cover.iter().zip(lows).zip(highs) {
            // A variable count is one of the builder's rows already.
            if let Some(atoms) = takers.get(value).filter(|_| self.builder.is_fixed(high)) {
                self.count(atoms).int(-1, high).is_at_most_zero();
                atoms.iter().fold(self.int(1, low), |row, &atom| row.atom(-1, atom)).is_at_most_zero();
            }
        }
    }
}

fn by_value(pairs: impl Iterator<Item = (i64, Atom)>) -> BTreeMap<i64, Vec<Atom>> {
    let mut groups: BTreeMap<i64, Vec<Atom>> = BTreeMap::new();
    pairs.for_each(|(value, atom)| groups.entry(value).or_default().push(atom));
    groups
}
