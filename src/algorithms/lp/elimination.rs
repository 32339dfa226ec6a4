//! Sparse Gaussian elimination: singletons first, then Markowitz's rule with a stability threshold.

/// A row, a column and a value.
pub(super) type Entry = (u32, u32, f64);

/// A pivot is at least this share of the largest entry in its column.
const THRESHOLD: f64 = 0.1;
/// A column with no larger entry depends on those before it.
const SINGULAR: f64 = 1e-9;
/// How many of the shortest columns are searched for a pivot.
const CANDIDATES: usize = 3;

/// The submatrix that is still to be eliminated. Its buffers serve one factorisation after another.
#[derive(Clone, Default)]
pub(super) struct Elimination {
    /// Empty once eliminated.
    columns: Vec<Vec<(u32, f64)>>,
    /// The columns of each row, eliminated ones included.
    rows: Vec<Vec<u32>>,
    row_counts: Vec<u32>,
    /// Columns by length, and rows of length one. Both may hold outdated members.
    by_length: Vec<Vec<u32>>,
    singleton_rows: Vec<u32>,
    /// By row: its multiplier in the present step, until the column being updated has used it.
    multipliers: Vec<f64>,
    pivot_column: Vec<(u32, f64)>,
    remaining: usize,
    pub work: usize,
}

impl Elimination {
    pub fn reset(&mut self, size: usize) {
        for lists in [&mut self.rows, &mut self.by_length] {
            lists.resize_with(size + 1, Vec::new);
            lists.iter_mut().for_each(Vec::clear);
        }
        self.columns.resize_with(size, Vec::new);
        self.row_counts.clear();
        self.row_counts.resize(size, 0);
        self.multipliers.resize(size, 0.0);
        self.singleton_rows.clear();
        self.work = size;
    }

    pub fn insert(&mut self, row: u32, column: u32, value: f64) {
        self.columns[column as usize].push((row, value));
        self.rows[row as usize].push(column);
        self.row_counts[row as usize] += 1;
    }

    /// Call once, after the last `insert`.
    pub fn start(&mut self) {
        for (k, column) in self.columns.iter().enumerate() {
            if !column.is_empty() {
                self.by_length[column.len()].push(k as u32);
                self.remaining += 1;
            }
            if self.row_counts[k] == 1 {
                self.singleton_rows.push(k as u32);
            }
        }
    }

    /// The next `(row, column)` to eliminate. Dependent columns are dropped on the way.
    pub fn choose(&mut self) -> Option<(u32, u32)> {
        while self.remaining > 0 {
            if let Some(pivot) = self.singleton_row().or_else(|| self.sparsest_pivot()) {
                return Some(pivot);
            }
        }
        None
    }

    fn largest(&self, column: u32) -> f64 {
        self.columns[column as usize].iter().fold(0.0, |largest, entry| entry.1.abs().max(largest))
    }

    fn singleton_row(&mut self) -> Option<(u32, u32)> {
        while let Some(row) = self.singleton_rows.pop() {
            if self.row_counts[row as usize] == 1
                && let Some(&column) = self.rows[row as usize].iter().find(|&&j| !self.columns[j as usize].is_empty())
                && let least = SINGULAR.max(THRESHOLD * self.largest(column))
                && self.columns[column as usize].iter().any(|entry| entry.0 == row && entry.1.abs() >= least)
            {
                return Some((row, column));
            }
        }
        None
    }

    fn sparsest_pivot(&mut self) -> Option<(u32, u32)> {
        let mut best: Option<(usize, (u32, u32))> = None;
        let mut seen = 0;
        for length in 1..self.by_length.len() {
            for k in (0..self.by_length[length].len()).rev() {
                let column = self.by_length[length][k];
                if self.columns[column as usize].len() != length {
                    self.by_length[length].swap_remove(k);
                    continue;
                }
                let largest = self.largest(column);
                let stable = |entry: &&(u32, f64)| entry.1.abs() >= SINGULAR.max(THRESHOLD * largest);
                let entries = self.columns[column as usize].iter().filter(stable);
                let Some((count, row)) = entries.map(|entry| (self.row_counts[entry.0 as usize], entry.0)).min() else {
                    self.retire(column);
                    return None;
                };
                let fill = (count as usize - 1) * (length - 1);
                best = best.filter(|best| best.0 <= fill).or(Some((fill, (row, column))));
                self.work += 2 * length;
                seen += 1;
                if fill == 0 || seen >= CANDIDATES.min(self.remaining) {
                    return best.map(|best| best.1);
                }
            }
        }
        best.map(|best| best.1)
    }

    /// Moves a column out of the submatrix, into `pivot_column`.
    fn retire(&mut self, column: u32) {
        self.pivot_column.clear();
        self.pivot_column.append(&mut self.columns[column as usize]);
        self.remaining -= 1;
        for &(row, _) in &self.pivot_column {
            self.row_counts[row as usize] -= 1;
            if self.row_counts[row as usize] == 1 {
                self.singleton_rows.push(row);
            }
        }
    }

    /// Pushes the multipliers onto `lower`, with the pivot's row for their column, and the rest of
    /// the pivot row onto `upper`. Returns the pivot.
    pub fn eliminate(&mut self, (row, column): (u32, u32), lower: &mut Vec<Entry>, upper: &mut Vec<Entry>) -> f64 {
        self.retire(column);
        let pivot = take_entry(&mut self.pivot_column, row).expect("the pivot is in its column");
        self.pivot_column.retain(|entry| entry.1 != 0.0);
        for entry in &mut self.pivot_column {
            entry.1 /= pivot;
            lower.push((entry.0, row, entry.1));
        }
        self.row_counts[row as usize] = 0;
        for k in 0..self.rows[row as usize].len() {
            let other = self.rows[row as usize][k];
            let Some(value) = take_entry(&mut self.columns[other as usize], row) else { continue };
            if value != 0.0 {
                upper.push((row, other, value));
                self.subtract_pivot_column(other, value);
            }
            let length = self.columns[other as usize].len();
            self.work += 4 + 2 * length;
            match length {
                0 => self.remaining -= 1,
                _ => self.by_length[length].push(other),
            }
        }
        pivot
    }

    fn subtract_pivot_column(&mut self, column: u32, factor: f64) {
        if self.pivot_column.is_empty() {
            return;
        }
        for &(row, multiplier) in &self.pivot_column {
            self.multipliers[row as usize] = multiplier;
        }
        for entry in &mut self.columns[column as usize] {
            entry.1 -= factor * std::mem::take(&mut self.multipliers[entry.0 as usize]);
        }
        for k in 0..self.pivot_column.len() {
            let row = self.pivot_column[k].0;
            let unused = std::mem::take(&mut self.multipliers[row as usize]);
            if unused != 0.0 {
                self.insert(row, column, -factor * unused);
            }
        }
    }
}

fn take_entry(column: &mut Vec<(u32, f64)>, row: u32) -> Option<f64> {
    column.iter().position(|entry| entry.0 == row).map(|k| column.swap_remove(k).1)
}
