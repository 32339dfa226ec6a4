//! Sparse storage: plain lists of lines, and the constraint matrix by columns and by rows.

use std::ops::Range;

/// The rows or the columns of a sparse matrix, as `(index, value)` entries.
#[derive(Clone, Default)]
pub(super) struct Lines {
    ends: Vec<u32>,
    entries: Vec<(u32, f64)>,
}

impl Lines {
    pub fn clear(&mut self) {
        self.ends.clear();
        self.entries.clear();
    }

    /// Adds an entry to the line that the next `close` ends.
    pub fn push(&mut self, index: u32, value: f64) {
        self.entries.push((index, value));
    }

    pub fn close(&mut self) {
        self.ends.push(self.entries.len() as u32);
    }

    pub fn entry_count(&self) -> usize {
        self.entries.len()
    }

    #[inline]
    fn range(&self, line: usize) -> Range<usize> {
        line.checked_sub(1).map_or(0, |before| self.ends[before] as usize)..self.ends[line] as usize
    }

    #[inline]
    pub fn line(&self, line: usize) -> &[(u32, f64)] {
        &self.entries[self.range(line)]
    }

    /// Replaces the contents by `(line, index, value)` triples, keeping their order within a line.
    pub fn fill(&mut self, count: usize, triples: impl Iterator<Item = (u32, u32, f64)> + Clone) {
        self.clear();
        self.ends.resize(count, 0);
        triples.clone().for_each(|(line, ..)| self.ends[line as usize] += 1);
        let mut start = 0;
        for end in &mut self.ends {
            start += std::mem::replace(end, start);
        }
        self.entries.resize(start as usize, (0, 0.0));
        for (line, index, value) in triples {
            self.entries[self.ends[line as usize] as usize] = (index, value);
            self.ends[line as usize] += 1;
        }
    }
}

#[inline]
pub(super) fn dot(dense: &[f64], line: &[(u32, f64)]) -> f64 {
    line.iter().map(|&(index, value)| dense[index as usize] * value).sum()
}

/// The scaled matrix `[A I]`. Each row lists its priced columns of `A` first, so that a pivot row
/// costs nothing for the columns that are basic or fixed.
#[derive(Clone, Default)]
pub(super) struct Matrix {
    columns: Lines,
    rows: Lines,
    is_priced: Vec<bool>,
    /// By row: where its priced entries end.
    priced_ends: Vec<u32>,
    /// Where each entry of `columns` is in `rows`, and the reverse.
    places: Vec<u32>,
    origins: Vec<u32>,
}

impl Matrix {
    /// From the `(row, column, value)` entries of `A`. No column is priced yet.
    pub fn new(height: usize, width: usize, entries: &[(u32, u32, f64)]) -> Matrix {
        let mut matrix = Matrix { is_priced: vec![false; width], ..Matrix::default() };
        let identity = (0..height as u32).map(|row| (width as u32 + row, row, 1.0));
        matrix.columns.fill(width + height, entries.iter().map(|&(i, j, value)| (j, i, value)).chain(identity));
        let columns = &matrix.columns;
        let by_column = (0..width).flat_map(|j| columns.line(j).iter().map(move |&(i, value)| (i, j as u32, value)));
        matrix.rows.fill(height, by_column);
        matrix.priced_ends = (0..height).map(|row| matrix.rows.range(row).start as u32).collect();
        let mut next = matrix.priced_ends.clone();
        matrix.origins = vec![0; entries.len()];
        for (origin, &(row, _)) in columns.entries[..entries.len()].iter().enumerate() {
            matrix.places.push(next[row as usize]);
            matrix.origins[next[row as usize] as usize] = origin as u32;
            next[row as usize] += 1;
        }
        matrix
    }

    pub fn entry_count(&self) -> usize {
        self.columns.entry_count()
    }

    #[inline]
    pub fn column(&self, column: usize) -> &[(u32, f64)] {
        self.columns.line(column)
    }

    #[inline]
    pub fn priced_row(&self, row: usize) -> &[(u32, f64)] {
        &self.rows.entries[self.rows.range(row).start..self.priced_ends[row] as usize]
    }

    /// Whether a column of `A` is priced.
    pub fn is_priced(&self, column: usize) -> bool {
        self.is_priced[column]
    }

    /// Has no effect on a column of `I`.
    pub fn set_priced(&mut self, column: usize, priced: bool) {
        if self.is_priced.get(column) != Some(&!priced) {
            return;
        }
        self.is_priced[column] = priced;
        for origin in self.columns.range(column) {
            let end = &mut self.priced_ends[self.columns.entries[origin].0 as usize];
            let (from, to) = (self.places[origin] as usize, (*end - u32::from(!priced)) as usize);
            *end = to as u32 + u32::from(priced);
            self.rows.entries.swap(from, to);
            self.origins.swap(from, to);
            self.places[self.origins[from] as usize] = from as u32;
            self.places[origin] = to as u32;
        }
    }
}
