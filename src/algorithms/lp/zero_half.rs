//! Finds sums of rows whose halves round to violated cuts, by Gaussian elimination modulo 2 (Koster, Zymolka and
//! Kutschka, 2009).
//!
//! Such a sum has an odd side, once each column is measured from its nearer bound. It is violated if its slack and its
//! odd columns come to less than 1.

use super::problem::Constraint;
use super::rounding::Rounding;
use crate::algorithms::graph::{BitMatrix, ones};

const NOISE: f64 = 1e-3;

/// The rows of each sum, the most violated first. It looks at `most_rows` rows, and adds to the work of `rounding`.
pub fn odd_sums(rounding: &mut Rounding, rows: &[Constraint], values: &[f64], most_rows: usize) -> Vec<Vec<usize>> {
    let distance = |column: u32| (values[column as usize] - rounding.nearer_bound(column).1 as f64).abs();
    let odd_columns =
        |row: usize| rows[row].terms.iter().filter(|t| t.1 % 2 != 0 && distance(t.0) > NOISE).map(|t| t.0);
    let is_odd = |row: usize| {
        let at_bounds =
            rows[row].terms.iter().map(|&(column, weight)| i128::from(weight) & rounding.nearer_bound(column).1);
        at_bounds.fold(rounding.nearer_side(row).map_or(0, |side| side.1), |parity, term| parity ^ term) & 1 == 1
    };
    let mut tight: Vec<usize> = (0..rows.len()).filter(|&row| rounding.slack(row) < 0.9).collect();
    tight.retain(|&row| odd_columns(row).next().is_some());
    tight.sort_by(|&a, &b| rounding.slack(a).total_cmp(&rounding.slack(b)));
    tight.truncate(most_rows);
    let mut columns: Vec<u32> = tight.iter().flat_map(|&row| odd_columns(row)).collect();
    columns.sort_unstable();
    columns.dedup();
    // A sum has a bit for each odd column, then one for each of its rows, and last one for an odd side.
    let (first_row, side) = (columns.len(), columns.len() + tight.len());
    let mut sums = BitMatrix::new(tight.len(), side + 1);
    for (sum, &row) in tight.iter().enumerate() {
        let bits = odd_columns(row).map(|column| columns.partition_point(|&other| other < column));
        bits.chain([first_row + sum]).chain(is_odd(row).then_some(side)).for_each(|bit| sums.insert(sum, bit));
    }
    let losses: Vec<f64> =
        columns.iter().map(|&c| distance(c)).chain(tight.iter().map(|&r| rounding.slack(r))).collect();
    let mut order: Vec<usize> = (0..first_row).collect();
    order.sort_by(|&a, &b| losses[b].total_cmp(&losses[a]));
    let (mut is_pivot, mut found, mut work) = (vec![false; tight.len()], Vec::new(), first_row * tight.len() / 2);
    for column in order {
        let Some(pivot) = (0..tight.len()).find(|&sum| !is_pivot[sum] && sums.contains(sum, column)) else { continue };
        is_pivot[pivot] = true;
        let added = sums.row(pivot).to_vec();
        for sum in (0..tight.len()).filter(|&sum| sum != pivot) {
            if sums.contains(sum, column) {
                sums.row_mut(sum).iter_mut().zip(&added).for_each(|(word, added)| *word ^= added);
                work += added.len();
            }
        }
    }
    for sum in (0..tight.len()).filter(|&sum| sums.contains(sum, side)) {
        let bits = || ones(sums.row(sum).iter().copied()).take_while(|&bit| bit < side);
        let loss: f64 = bits().map(|bit| losses[bit]).sum();
        if loss < 0.95 {
            found.push((loss, bits().filter_map(|bit| Some(tight[bit.checked_sub(first_row)?])).collect::<Vec<_>>()));
        }
    }
    rounding.work += work;
    found.sort_by(|a, b| a.0.total_cmp(&b.0).then(a.1.len().cmp(&b.1.len())));
    found.into_iter().map(|(_, rows)| rows).collect()
}
