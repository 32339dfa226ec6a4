//! The rows that functions and global constraints give to the relaxation.

use std::collections::BTreeMap;

use super::lp_model::{FEW, MOST_TERMS, Writer};
use crate::engine::{Atom, Bounds, Int};
use crate::model::{Args, IntSet};

impl Writer<'_, '_> {
    pub fn call(&mut self, name: &str, args: &Args) {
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

fn by_value(pairs: impl Iterator<Item = (i64, Atom)>) -> BTreeMap<i64, Vec<Atom>> {
    let mut groups: BTreeMap<i64, Vec<Atom>> = BTreeMap::new();
    pairs.for_each(|(value, atom)| groups.entry(value).or_default().push(atom));
    groups
}
