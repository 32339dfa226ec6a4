//! A dense vector with a bit for each entry that may be nonzero. Sweeps skip 64 zeros at a time, so
//! a triangular solve costs little more than the entries that it touches.

use super::matrix::Lines;

/// Smaller magnitudes are rounding noise.
pub(super) const TINY: f64 = 1e-13;

#[derive(Clone, Default)]
pub(super) struct Bits(Vec<u64>);

impl Bits {
    /// Leaves room for `size` bits, none of them set.
    pub fn reset(&mut self, size: usize) {
        self.0.clear();
        self.0.resize(size.div_ceil(64), 0);
    }

    #[inline]
    pub fn insert(&mut self, index: usize) {
        self.0[index / 64] |= 1 << (index % 64);
    }

    /// Visits the members in ascending order, and removes those for which `keep` is false.
    #[inline]
    pub fn retain(&mut self, mut keep: impl FnMut(usize) -> bool) {
        for (k, word) in self.0.iter_mut().enumerate() {
            let mut rest = *word;
            while rest != 0 {
                let bit = rest.trailing_zeros();
                rest &= rest - 1;
                *word ^= u64::from(!keep(64 * k + bit as usize)) << bit;
            }
        }
    }
}

#[derive(Clone, Default)]
pub(super) struct Vector {
    values: Vec<f64>,
    support: Bits,
}

impl Vector {
    /// Makes it the zero vector of this size.
    pub fn reset(&mut self, size: usize) {
        self.values.clear();
        self.values.resize(size, 0.0);
        self.support.reset(size);
    }

    pub fn values(&self) -> &[f64] {
        &self.values
    }

    #[inline]
    pub fn add(&mut self, index: usize, value: f64) {
        self.values[index] += value;
        self.support.insert(index);
    }

    #[inline]
    pub fn set(&mut self, index: usize, value: f64) {
        self.values[index] = value;
        if value != 0.0 {
            self.support.insert(index);
        }
    }

    /// Visits the entries that are more than noise, and zeroes the rest. Returns the work done.
    #[inline]
    pub fn visit(&mut self, mut visit: impl FnMut(usize, f64)) -> usize {
        let mut work = self.support.0.len();
        self.support.retain(|index| {
            let is_kept = self.values[index].abs() > TINY;
            if is_kept {
                visit(index, self.values[index])
            } else {
                self.values[index] = 0.0
            }
            work += 2;
            is_kept
        });
        work
    }

    /// Visits the entries that may be nonzero, and leaves the zero vector. Returns the work done.
    #[inline]
    pub fn drain(&mut self, mut visit: impl FnMut(usize, f64)) -> usize {
        let mut work = self.support.0.len();
        self.support.retain(|index| {
            visit(index, std::mem::take(&mut self.values[index]));
            work += 1;
            false
        });
        work
    }

    /// Multiplies an entry by `inverse`, and takes that multiple of `line` away. Returns the work done.
    #[inline]
    pub fn substitute(&mut self, index: usize, inverse: f64, line: &[(u32, f64)]) -> usize {
        if self.values[index].abs() <= TINY {
            self.values[index] = 0.0;
            return 1;
        }
        let value = self.values[index] * inverse;
        self.values[index] = value;
        line.iter().for_each(|&(other, entry)| self.add(other as usize, -value * entry));
        3 + line.len()
    }

    /// Solves a triangular system whose `lines` reach only later entries, or if `BACKWARD` only earlier
    /// ones. Entries before `first` need no step. Returns the work done.
    #[inline]
    pub fn sweep<const BACKWARD: bool>(
        &mut self,
        first: usize,
        lines: &Lines,
        inverse: impl Fn(usize) -> f64,
    ) -> usize {
        let words = first / 64..self.support.0.len();
        let mut work = words.len();
        for step in 0..words.len() {
            let k = if BACKWARD { words.end - 1 - step } else { words.start + step };
            let mut unseen = u64::MAX;
            while let rest @ 1.. = self.support.0[k] & unseen {
                let bit = if BACKWARD { rest.ilog2() } else { rest.trailing_zeros() };
                unseen ^= 1 << bit;
                let index = 64 * k + bit as usize;
                work += self.substitute(index, inverse(index), lines.line(index));
            }
        }
        work
    }
}
