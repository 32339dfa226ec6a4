//! The inverse of the basis: a sparse LU factorisation, followed by product-form updates.
//!
//! Factorising puts the basis in the order of elimination, slacks first, and gives each row the rank
//! of its pivot. Vectors over the rows are indexed by rank, so that both factors are plainly triangular.

use super::elimination::{Elimination, Entry};
use super::matrix::{Lines, Matrix, dot};
use super::vector::Vector;

const MOST_UPDATES: usize = 100;
const UNRANKED: u32 = u32::MAX;

#[derive(Clone, Default)]
pub(super) struct Factor {
    /// The row of each rank, and the rank of each row.
    pub rows: Vec<u32>,
    pub ranks: Vec<u32>,
    /// By rank: the inverse of the pivot.
    inverses: Vec<f64>,
    slack_count: usize,
    /// Both without their diagonals.
    lower_columns: Lines,
    lower_rows: Lines,
    upper_columns: Lines,
    upper_rows: Lines,
    /// One line for each of `update_pivots`, which are positions and inverses.
    updates: Lines,
    update_pivots: Vec<(u32, f64)>,
    /// What the factorisation cost, and what the updates have added to solves since.
    cost: usize,
    overhead: usize,
    elimination: Elimination,
    lower_entries: Vec<Entry>,
    upper_entries: Vec<Entry>,
    /// The basic columns before factorising, and the position that each is given.
    structurals: Vec<u32>,
    positions: Vec<u32>,
    pub work: usize,
}

impl Factor {
    /// Factorises and reorders `basis`, in which variables from `width` on are slacks. Dependent
    /// columns give way to slacks.
    pub fn factorise(&mut self, matrix: &Matrix, width: u32, basis: &mut Vec<u32>) {
        let size = basis.len();
        self.structurals.clear();
        self.structurals.extend(basis.iter().filter(|&&var| var < width));
        basis.retain(|&var| var >= width);
        self.slack_count = basis.len();
        self.rows.clear();
        self.inverses.clear();
        self.ranks.clear();
        self.ranks.resize(size, UNRANKED);
        basis.iter().for_each(|&slack| self.rank(slack - width, 1.0));
        self.eliminate(matrix, basis);
        for row in 0..size as u32 {
            if self.ranks[row as usize] == UNRANKED {
                self.rank(row, 1.0);
                basis.push(width + row);
            }
        }
        let ranks = &self.ranks;
        self.lower_entries.iter_mut().for_each(|e| (e.0, e.1) = (ranks[e.0 as usize], ranks[e.1 as usize]));
        self.upper_entries.iter_mut().for_each(|e| (e.0, e.1) = (ranks[e.0 as usize], self.positions[e.1 as usize]));
        self.upper_entries.retain(|entry| entry.1 != UNRANKED);
        for (entries, rows, columns) in [
            (&self.lower_entries, &mut self.lower_rows, &mut self.lower_columns),
            (&self.upper_entries, &mut self.upper_rows, &mut self.upper_columns),
        ] {
            rows.fill(size, entries.iter().copied());
            columns.fill(size, entries.iter().map(|&(row, column, value)| (column, row, value)));
        }
        self.updates.clear();
        self.update_pivots.clear();
        let work = 2 * self.elimination.work + 8 * (size + self.lower_entries.len() + self.upper_entries.len());
        self.work += work;
        (self.cost, self.overhead) = (work + 2 * matrix.entry_count(), 0);
    }

    fn rank(&mut self, row: u32, pivot: f64) {
        self.ranks[row as usize] = self.rows.len() as u32;
        self.rows.push(row);
        self.inverses.push(1.0 / pivot);
    }

    fn eliminate(&mut self, matrix: &Matrix, basis: &mut Vec<u32>) {
        self.elimination.reset(self.ranks.len());
        self.lower_entries.clear();
        self.upper_entries.clear();
        for (k, &var) in self.structurals.iter().enumerate() {
            for &(row, value) in matrix.column(var as usize) {
                match self.ranks[row as usize] {
                    UNRANKED => self.elimination.insert(row, k as u32, value),
                    _ => self.upper_entries.push((row, k as u32, value)),
                }
            }
        }
        self.positions.clear();
        self.positions.resize(self.structurals.len(), UNRANKED);
        self.elimination.start();
        while let Some((row, k)) = self.elimination.choose() {
            let pivot = self.elimination.eliminate((row, k), &mut self.lower_entries, &mut self.upper_entries);
            self.rank(row, pivot);
            self.positions[k as usize] = basis.len() as u32;
            basis.push(self.structurals[k as usize]);
        }
    }

    pub fn is_fresh(&self) -> bool {
        self.update_pivots.is_empty()
    }

    /// Whether factorising again would lower the average cost of an iteration.
    pub fn is_worn(&self) -> bool {
        let count = self.update_pivots.len();
        count >= MOST_UPDATES || 2 * self.updates.entry_count() * count > self.cost + self.overhead
    }

    /// Adds a multiple of a column of the matrix to a vector that is indexed by rank.
    #[inline]
    pub fn add_column(&self, vector: &mut Vector, factor: f64, column: &[(u32, f64)]) {
        column.iter().for_each(|&(row, value)| vector.add(self.ranks[row as usize] as usize, factor * value));
    }

    /// Replaces the column at `position` by one whose `solve` is `solved`.
    pub fn update(&mut self, position: usize, solved: &mut Vector) {
        self.update_pivots.push((position as u32, 1.0 / solved.values()[position]));
        self.work += solved.visit(|other, value| {
            if other != position {
                self.updates.push(other as u32, value);
            }
        });
        self.updates.close();
        self.overhead += 2 * self.updates.entry_count();
    }

    /// `vector = inverse(B) * vector`, from ranks to positions.
    pub fn solve(&mut self, vector: &mut Vector) {
        let mut work = vector.sweep::<false>(self.slack_count, &self.lower_columns, |_| 1.0);
        work += vector.sweep::<true>(self.slack_count, &self.upper_columns, |rank| self.inverses[rank]);
        for (k, &(position, inverse)) in self.update_pivots.iter().enumerate() {
            work += vector.substitute(position as usize, inverse, self.updates.line(k));
        }
        self.work += work;
    }

    /// `vector = vector * inverse(B)`, from positions to ranks.
    pub fn solve_transposed(&mut self, vector: &mut Vector) {
        for (k, &(position, inverse)) in self.update_pivots.iter().enumerate().rev() {
            let rest = vector.values()[position as usize] - dot(vector.values(), self.updates.line(k));
            vector.set(position as usize, rest * inverse);
        }
        self.work += self.updates.entry_count() + 2 * self.update_pivots.len();
        self.work += vector.sweep::<false>(0, &self.upper_rows, |rank| self.inverses[rank]);
        self.work += vector.sweep::<true>(self.slack_count, &self.lower_rows, |_| 1.0);
    }
}
