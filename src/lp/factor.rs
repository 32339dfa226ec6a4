//! The inverse of the basis: a sparse LU factorisation, followed by product-form updates.
//!
//! Factorising reorders the basis so that each variable sits at its pivot row. Solves then work in
//! place, with no permutation, and a basic slack costs nothing.

use super::elimination::Elimination;
use super::matrix::{Lines, Matrix, add_multiple, dot};

/// Smaller magnitudes are rounding noise.
pub(super) const TINY: f64 = 1e-13;
const MOST_UPDATES: usize = 100;
const VACANT: u32 = u32::MAX;

#[derive(Clone, Default)]
pub(super) struct Factor {
    /// The row and the inverse of each pivot on a structural column, in order of elimination.
    pivots: Vec<(u32, f64)>,
    /// The rows of the basic slacks, which come before all of `pivots`.
    slack_rows: Vec<u32>,
    /// One line for each of `lower_rows`.
    lower: Lines,
    lower_rows: Vec<u32>,
    upper_columns: Lines,
    upper_rows: Lines,
    /// One line for each of `update_pivots`.
    updates: Lines,
    update_pivots: Vec<(u32, f64)>,
    /// What the factorisation cost, and what the updates have added to solves since.
    cost: usize,
    overhead: usize,
    elimination: Elimination,
    upper_entries: Vec<(u32, u32, f64)>,
    previous_basis: Vec<u32>,
    new_positions: Vec<u32>,
    pub work: usize,
}

impl Factor {
    /// Factorises and reorders `basis`, in which variables from `width` on are slacks. Dependent
    /// columns give way to slacks.
    pub fn factorise(&mut self, matrix: &Matrix, width: usize, basis: &mut [u32]) {
        let size = basis.len();
        self.previous_basis.clear();
        self.previous_basis.extend_from_slice(basis);
        basis.fill(VACANT);
        self.slack_rows.clear();
        for row in self.previous_basis.iter().filter_map(|var| var.checked_sub(width as u32)) {
            basis[row as usize] = width as u32 + row;
            self.slack_rows.push(row);
        }
        self.elimination.reset(size);
        self.upper_entries.clear();
        for (position, &var) in self.previous_basis.iter().enumerate().filter(|entry| *entry.1 < width as u32) {
            for &(row, value) in matrix.column(var as usize) {
                match basis[row as usize] {
                    VACANT => self.elimination.insert(row, position as u32, value),
                    _ => self.upper_entries.push((row, position as u32, value)),
                }
            }
        }
        self.eliminate(basis);
        for (row, var) in basis.iter_mut().enumerate().filter(|entry| *entry.1 == VACANT) {
            *var = (width + row) as u32;
        }
        self.upper_entries.retain_mut(|entry| {
            entry.1 = self.new_positions[entry.1 as usize];
            entry.1 != VACANT
        });
        self.upper_rows.fill(size, self.upper_entries.iter().copied());
        self.upper_columns.fill(size, self.upper_entries.iter().map(|&(row, column, value)| (column, row, value)));
        self.updates.clear();
        self.update_pivots.clear();
        let work = 2 * self.elimination.work + 8 * (size + self.upper_entries.len());
        self.work += work;
        (self.cost, self.overhead) = (work + 2 * matrix.entry_count(), 0);
    }

    fn eliminate(&mut self, basis: &mut [u32]) {
        self.pivots.clear();
        self.lower.clear();
        self.lower_rows.clear();
        self.new_positions.clear();
        self.new_positions.resize(basis.len(), VACANT);
        self.elimination.start();
        while let Some((row, position)) = self.elimination.choose() {
            let before = self.lower.entry_count();
            let pivot = self.elimination.eliminate((row, position), &mut self.lower, &mut self.upper_entries);
            if self.lower.entry_count() > before {
                self.lower.close();
                self.lower_rows.push(row);
            }
            self.pivots.push((row, 1.0 / pivot));
            self.new_positions[position as usize] = row;
            basis[row as usize] = self.previous_basis[position as usize];
        }
    }

    pub fn is_fresh(&self) -> bool {
        self.update_pivots.is_empty()
    }

    /// Whether factorising again would lower the average cost of an iteration, of three solves.
    pub fn is_worn(&self) -> bool {
        let count = self.update_pivots.len();
        count >= MOST_UPDATES || 2 * self.updates.entry_count() * count > self.cost + self.overhead
    }

    /// Replaces the column at `position` by one whose `solve` is `solved`.
    pub fn update(&mut self, position: usize, solved: &[f64]) {
        for (row, &value) in solved.iter().enumerate() {
            if value.abs() > TINY && row != position {
                self.updates.push(row as u32, value);
            }
        }
        self.updates.close();
        self.update_pivots.push((position as u32, 1.0 / solved[position]));
        self.overhead += 2 * self.updates.entry_count();
    }

    /// `vector = inverse(B) * vector`.
    pub fn solve(&mut self, vector: &mut [f64]) {
        let mut work = 0;
        for (k, &row) in self.lower_rows.iter().enumerate() {
            work += substitute(vector, (row, 1.0), &self.lower, k);
        }
        for &pivot in self.pivots.iter().rev() {
            work += substitute(vector, pivot, &self.upper_columns, pivot.0 as usize);
        }
        for (k, &pivot) in self.update_pivots.iter().enumerate() {
            work += substitute(vector, pivot, &self.updates, k);
        }
        self.work += work;
    }

    /// `vector = vector * inverse(B)`.
    pub fn solve_transposed(&mut self, vector: &mut [f64]) {
        for (k, &(row, inverse)) in self.update_pivots.iter().enumerate().rev() {
            vector[row as usize] = (vector[row as usize] - dot(vector, self.updates.line(k))) * inverse;
        }
        let mut work = self.updates.entry_count() + self.lower.entry_count();
        for pivot in self.slack_rows.iter().map(|&row| (row, 1.0)).chain(self.pivots.iter().copied()) {
            work += substitute(vector, pivot, &self.upper_rows, pivot.0 as usize);
        }
        for (k, &row) in self.lower_rows.iter().enumerate().rev() {
            vector[row as usize] -= dot(vector, self.lower.line(k));
        }
        self.work += work;
    }
}

/// One step of a triangular solve. Returns its work.
#[inline]
fn substitute(vector: &mut [f64], (row, inverse): (u32, f64), lines: &Lines, line: usize) -> usize {
    let value = vector[row as usize];
    if value.abs() <= TINY {
        vector[row as usize] = 0.0;
        return 1;
    }
    vector[row as usize] = value * inverse;
    let line = lines.line(line);
    add_multiple(vector, -value * inverse, line);
    4 + line.len()
}
