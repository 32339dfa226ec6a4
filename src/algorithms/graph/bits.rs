//! Rows of bits, for dense relations between nodes.

/// The positions of the set bits, in ascending order.
pub fn ones(words: impl IntoIterator<Item = u64>) -> impl Iterator<Item = usize> {
    words.into_iter().enumerate().flat_map(|(k, mut word)| {
        std::iter::from_fn(move || {
            let bit = (word != 0).then(|| 64 * k + word.trailing_zeros() as usize);
            word &= word.wrapping_sub(1);
            bit
        })
    })
}

#[inline]
pub fn has_bit(set: &[u64], node: usize) -> bool {
    set[node / 64] >> (node % 64) & 1 == 1
}

#[inline]
pub fn insert_bit(set: &mut [u64], node: usize) {
    set[node / 64] |= 1 << (node % 64);
}

#[inline]
pub fn remove_bit(set: &mut [u64], node: usize) {
    set[node / 64] &= !(1 << (node % 64));
}

#[inline]
pub fn intersect(set: &mut [u64], other: &[u64]) {
    set.iter_mut().zip(other).for_each(|(word, other)| *word &= other);
}

#[derive(Clone, Debug, Default)]
pub struct BitMatrix {
    words: Vec<u64>,
    /// The words in a row.
    width: usize,
}

impl BitMatrix {
    pub fn new(rows: usize, columns: usize) -> BitMatrix {
        let width = columns.div_ceil(64);
        BitMatrix { words: vec![0; rows * width], width }
    }

    /// The symmetric relation of these pairs, but for loops.
    pub fn of_edges(nodes: usize, edges: impl IntoIterator<Item = (usize, usize)>) -> BitMatrix {
        let mut adjacent = BitMatrix::new(nodes, nodes);
        for (a, b) in edges.into_iter().filter(|(a, b)| a != b) {
            adjacent.insert(a, b);
            adjacent.insert(b, a);
        }
        adjacent
    }

    /// Takes a new shape, with no bit set, in the memory that it has.
    pub fn reset(&mut self, rows: usize, columns: usize) {
        self.width = columns.div_ceil(64);
        self.words.clear();
        self.words.resize(rows * self.width, 0);
    }

    pub fn clear(&mut self) {
        self.words.fill(0);
    }

    #[inline]
    pub fn contains(&self, row: usize, column: usize) -> bool {
        self.words[row * self.width + column / 64] >> (column % 64) & 1 == 1
    }

    #[inline]
    pub fn insert(&mut self, row: usize, column: usize) {
        self.words[row * self.width + column / 64] |= 1 << (column % 64);
    }

    #[inline]
    pub fn remove(&mut self, row: usize, column: usize) {
        remove_bit(self.row_mut(row), column);
    }

    #[inline]
    pub fn row(&self, row: usize) -> &[u64] {
        &self.words[row * self.width..][..self.width]
    }

    #[inline]
    pub fn row_mut(&mut self, row: usize) -> &mut [u64] {
        &mut self.words[row * self.width..][..self.width]
    }

    /// The columns that are set in `row`.
    pub fn ones(&self, row: usize) -> impl Iterator<Item = usize> + '_ {
        ones(self.row(row).iter().copied())
    }

    /// Adds the bits of row `source` to row `target`.
    pub fn merge_rows(&mut self, target: usize, source: usize) {
        let ranges = [target, source].map(|row| row * self.width..(row + 1) * self.width);
        // The ranges overlap only when the rows are the same, and then there is nothing to add.
        if let Ok([target, source]) = self.words.get_disjoint_mut(ranges) {
            target.iter_mut().zip(source).for_each(|(word, added)| *word |= *added);
        }
    }
}
