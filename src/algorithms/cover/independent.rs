//! Bounds from the intersection graph, in which two rows are joined if some set holds both.
//!
//! No set covers two independent rows, so each pays for a set of its own. The three bounds are
//! those that Mouthuy, Deville and Dooms take from Bessière et al. Each leaves prices on the rows
//! that overpay no set, and the bound is their sum.

use super::Instance;
use crate::algorithms::graph::BitMatrix;

/// The graph is a bit matrix, so it is built on no more rows than this. The others get no price.
pub const MOST_ROWS: usize = 2048;

/// Each method fills `prices`, by row, and returns the work done.
#[derive(Default)]
pub struct Independent {
    /// Every row is its own neighbour.
    neighbours: BitMatrix,
    members: BitMatrix,
    /// One line: the rows that may still join the independent set.
    left: BitMatrix,
    hulls: Vec<(usize, usize, usize)>,
}

impl Independent {
    /// Builds the graph and clears the prices. Returns its number of rows, and the work.
    fn build(&mut self, instance: &Instance, prices: &mut Vec<f64>) -> (usize, usize) {
        prices.clear();
        prices.resize(instance.rows(), 0.0);
        let rows = instance.rows().min(MOST_ROWS);
        self.members.reset(instance.sets(), rows);
        self.neighbours.reset(rows, rows);
        for row in 0..rows {
            instance.holders.of(row).for_each(|set| self.members.insert(set, row));
        }
        for row in 0..rows {
            self.neighbours.insert(row, row);
            let line = self.neighbours.row_mut(row);
            for set in instance.holders.of(row) {
                line.iter_mut().zip(self.members.row(set)).for_each(|(word, more)| *word |= more);
            }
        }
        (rows, instance.holders.size() * (2 + rows / 128))
    }

    /// Takes a row of least degree and drops its neighbours, until no row is left.
    ///
    /// `apart` joins the rows that never use the same set, and the graph leaves those pairs out. The
    /// priced rows of a set are then pairwise apart, and it is paid by one of them only.
    pub fn minimum_degree(&mut self, instance: &Instance, apart: Option<&BitMatrix>, prices: &mut Vec<f64>) -> usize {
        let (rows, mut work) = self.build(instance, prices);
        self.left.reset(1, rows);
        for row in 0..rows {
            self.left.insert(0, row);
            if let Some(apart) = apart {
                self.neighbours.row_mut(row).iter_mut().zip(apart.row(row)).for_each(|(word, cut)| *word &= !cut);
            }
        }
        loop {
            let mut best = None;
            for row in self.left.ones(0) {
                let shared = self.neighbours.row(row).iter().zip(self.left.row(0));
                let degree: u32 = shared.map(|(a, b)| (a & b).count_ones()).sum();
                work += 2 * rows.div_ceil(64);
                if best.is_none_or(|(least, _)| degree < least) {
                    best = Some((degree, row));
                }
                // A row with at most one other neighbour is in some largest independent set.
                if degree <= 2 {
                    break;
                }
            }
            let Some((_, row)) = best else { return work };
            prices[row] = instance.cheapest(row);
            self.left.row_mut(0).iter_mut().zip(self.neighbours.row(row)).for_each(|(word, gone)| *word &= !gone);
        }
    }

    /// Turán's bound `n² / (2m + n)`, in the form that sums `1 / (degree + 1)` and is never weaker.
    /// The rows of a set are a clique, so their shares add up to at most 1.
    pub fn turan(&mut self, instance: &Instance, prices: &mut Vec<f64>) -> usize {
        let (rows, work) = self.build(instance, prices);
        for (row, price) in prices.iter_mut().enumerate().take(rows) {
            let clique: u32 = self.neighbours.row(row).iter().map(|word| word.count_ones()).sum();
            *price = instance.cheapest(row) / f64::from(clique);
        }
        work
    }

    /// Widens each row to the interval of its holders' labels, and takes the most disjoint intervals.
    pub fn ordered_intervals(&mut self, instance: &Instance, prices: &mut Vec<f64>) -> usize {
        prices.clear();
        prices.resize(instance.rows(), 0.0);
        self.hulls.clear();
        self.hulls.extend((0..instance.rows()).filter_map(|row| {
            let labels = instance.holders.of(row).map(|set| instance.set_labels[set]);
            Some((labels.clone().max()?, labels.min()?, row))
        }));
        self.hulls.sort_unstable();
        let mut free_from = 0;
        for &(last, first, row) in &self.hulls {
            if first >= free_from {
                prices[row] = instance.cheapest(row);
                free_from = last + 1;
            }
        }
        instance.holders.size() + 8 * instance.rows()
    }
}
