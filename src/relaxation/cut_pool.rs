//! The rows that wait outside the simplex until its point violates them: the model's inequalities, and cuts.
//!
//! An offered cut is brought to a normal form, and kept only if it is new, violated, among the deepest, and not
//! nearly parallel to a deeper one. A waiting cut ages each time that it is not violated, and is then forgotten.

use hashbrown::HashSet;

use super::column::{LARGEST, Term};
use crate::algorithms::lp::{Constraint, Lp, Range, merge_terms};
use crate::model::gcd;
use crate::parameters::Parameters;

/// The least distance from the point to a row that it violates.
const LEAST_DEPTH: f64 = 1e-4;

/// Where a row comes from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Origin {
    /// The model's own rows, and the general cuts that bind at the root. They never age.
    Permanent,
    Cut,
    StructuralCut,
}

struct Waiting {
    row: Constraint,
    origin: Origin,
    age: u32,
}

pub struct CutPool {
    waiting: Vec<Waiting>,
    /// What the running separator has offered.
    offers: Vec<Constraint>,
    /// The fingerprints of the cuts that wait here or are in the simplex.
    known: HashSet<u64>,
    is_live: Vec<bool>,
    /// By column, zero between uses.
    dense: Vec<f64>,
    longest_dense_cut: usize,
    greatest_age: u32,
    greatest_cosine: f64,
    pub(super) work: usize,
}

/// Two rows that collide only lose a cut.
fn fingerprint(row: &Constraint) -> u64 {
    let mix = |hash: u64, word: u64| (hash ^ word).wrapping_mul(0x9e37_79b9_7f4a_7c15).rotate_left(29);
    let start = mix(1, row.upper.unwrap_or(0) as u64);
    row.terms.iter().fold(start, |hash, &(column, weight)| mix(mix(hash, column.into()), weight as u64))
}

impl CutPool {
    pub(super) fn new(lp: &Lp, parameters: &Parameters) -> CutPool {
        let mut is_live = vec![false; lp.columns().len()];
        lp.live().iter().for_each(|&column| is_live[column as usize] = true);
        CutPool {
            waiting: Vec::new(),
            offers: Vec::new(),
            known: HashSet::new(),
            dense: vec![0.0; is_live.len()],
            is_live,
            longest_dense_cut: parameters.cut_length + lp.live().len() / 10,
            greatest_age: parameters.cut_age,
            greatest_cosine: parameters.cut_parallelism,
            work: 0,
        }
    }

    /// Offers `sum(weight * term) <= limit`. A column may occur several times.
    pub fn add(&mut self, terms: impl IntoIterator<Item = (i64, Term)>, limit: i64) {
        let mut limit = i128::from(limit);
        let scaled = terms.into_iter().map(|(weight, term)| {
            limit = limit.saturating_sub(i128::from(weight) * i128::from(term.constant));
            (term.column, weight.saturating_mul(term.weight))
        });
        let terms = scaled.collect();
        if let Ok(limit) = i64::try_from(limit) {
            self.add_row(Constraint { terms, lower: None, upper: Some(limit) });
        }
    }

    /// Offers the upper side of a row over columns.
    pub fn add_row(&mut self, row: Constraint) {
        self.offers.push(row);
    }

    /// Books work, in units of about one multiplication and addition.
    pub fn charge(&mut self, work: usize) {
        self.work += work;
    }

    /// The most terms for a cut that is summed from rows. Longer ones slow the simplex more than they help.
    pub fn longest_dense_cut(&self) -> usize {
        self.longest_dense_cut
    }

    /// Sorted, without fixed columns or a common divisor. Nothing if it has a huge weight or an unknown column.
    pub(super) fn normalise(&mut self, row: Constraint, bounds: &[Range]) -> Option<Constraint> {
        let (mut terms, mut limit) = (row.terms, i128::from(row.upper?));
        self.work += 12 * terms.len();
        let size = terms.iter().fold(0u64, |size, term| size.saturating_add(term.1.unsigned_abs()));
        if size > LARGEST as u64 {
            return None;
        }
        terms.retain(|&(column, weight)| {
            let (lower, upper) = bounds[column as usize];
            limit -= if lower == upper { i128::from(weight) * i128::from(lower) } else { 0 };
            lower < upper
        });
        merge_terms(&mut terms);
        let common = terms.iter().fold(0, |common, term| if common == 1 { 1 } else { gcd(common, term.1) }).max(1);
        if common > 1 {
            terms.iter_mut().for_each(|term| term.1 /= common);
        }
        let upper = Some(i64::try_from(limit.div_euclid(common.into())).ok()?);
        terms.iter().all(|term| self.is_live[term.0 as usize]).then_some(Constraint { terms, lower: None, upper })
    }

    /// Takes the offers, and returns the best `most` of them for the simplex.
    pub(super) fn select(&mut self, values: &[f64], bounds: &[Range], most: usize) -> Vec<Constraint> {
        let offers = std::mem::take(&mut self.offers).into_iter().filter_map(|row| self.normalise(row, bounds));
        let mut cuts: Vec<_> = offers.map(|cut| (cut.depth(values), cut)).filter(|cut| cut.0 > LEAST_DEPTH).collect();
        cuts.sort_by(|a, b| b.0.total_cmp(&a.0));
        // Angles are taken on the columns that are off their lower bounds, which are few and are those that matter.
        let (mut chosen, mut directions) = (Vec::new(), Vec::<Vec<(u32, f64)>>::new());
        for (_, cut) in cuts {
            if chosen.len() == most {
                break;
            }
            let raised = cut.terms.iter().filter(|term| values[term.0 as usize] > bounds[term.0 as usize].0 as f64);
            let norm = raised.clone().map(|term| (term.1 as f64).powi(2)).sum::<f64>().sqrt();
            let direction: Vec<(u32, f64)> = raised.map(|term| (term.0, term.1 as f64 / norm)).collect();
            direction.iter().for_each(|&(column, value)| self.dense[column as usize] = value);
            let is_parallel = directions.iter().any(|other| {
                self.work += other.len();
                other.iter().map(|&(column, value)| value * self.dense[column as usize]).sum::<f64>()
                    > self.greatest_cosine
            });
            direction.iter().for_each(|&(column, _)| self.dense[column as usize] = 0.0);
            if !is_parallel && self.is_new(&cut) {
                chosen.push(cut);
                directions.push(direction);
            }
        }
        chosen
    }

    /// Notes a normalised cut, and says whether it was unknown.
    pub(super) fn is_new(&mut self, cut: &Constraint) -> bool {
        self.known.insert(fingerprint(cut))
    }

    /// Keeps a row until it is violated.
    pub(super) fn store(&mut self, row: Constraint, origin: Origin) {
        self.waiting.push(Waiting { row, origin, age: 0 });
    }

    /// Removes and returns the `most` rows that `values` violate most. The cuts that they satisfy grow older.
    pub(super) fn take_violated(&mut self, values: &[f64], most: usize) -> Vec<(Constraint, Origin)> {
        let (mut violated, mut place) = (Vec::new(), 0);
        self.waiting.retain_mut(|Waiting { row, origin, age }| {
            self.work += 6 + row.terms.len();
            let depth = row.depth(values);
            if depth > LEAST_DEPTH {
                violated.push((depth, place));
            } else if *origin != Origin::Permanent {
                *age += 1;
                if *age > self.greatest_age {
                    self.known.remove(&fingerprint(row));
                    return false;
                }
            }
            place += 1;
            true
        });
        violated.sort_unstable_by(|a, b| b.0.total_cmp(&a.0).then(a.1.cmp(&b.1)));
        violated.truncate(most);
        violated.sort_unstable_by_key(|entry| std::cmp::Reverse(entry.1));
        violated.iter().map(|entry| self.waiting.swap_remove(entry.1)).map(|taken| (taken.row, taken.origin)).collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::algorithms::lp::Column;

    const BOUNDS: [Range; 4] = [(0, 1), (0, 1), (0, 1), (1, 1)];
    const HALVES: [f64; 4] = [0.5, 0.5, 0.5, 1.0];

    fn pool() -> CutPool {
        let columns = BOUNDS.iter().map(|&(lower, upper)| Column { cost: 0, lower, upper }).collect();
        CutPool::new(&Lp::new(columns, vec![0, 1, 2], &[], 0), &Parameters { cut_age: 2, ..Parameters::default() })
    }

    fn row(terms: &[(u32, i64)], upper: i64) -> Constraint {
        Constraint { terms: terms.to_vec(), lower: None, upper: Some(upper) }
    }

    #[test]
    fn offers_are_normalised_and_only_the_new_violated_and_distinct_ones_pass() {
        let (mut pool, triangle) = (pool(), row(&[(0, 1), (1, 1), (2, 1)], 1));
        pool.add_row(row(&[(2, 2), (0, 1), (3, 5), (1, 2), (0, 1)], 8));
        pool.add_row(row(&[(0, 100), (1, 100), (2, 101)], 140));
        pool.add_row(row(&[(0, 1), (1, 1)], 1));
        assert_eq!(pool.select(&HALVES, &BOUNDS, 9), std::slice::from_ref(&triangle));
        pool.add_row(triangle);
        assert_eq!(pool.select(&HALVES, &BOUNDS, 9), []);
    }

    #[test]
    fn an_idle_cut_is_forgotten_but_a_permanent_row_is_not() {
        let (mut pool, cut, kept) = (pool(), row(&[(0, 1)], 0), row(&[(1, 1)], 0));
        assert!(pool.is_new(&cut));
        pool.store(cut.clone(), Origin::Cut);
        pool.store(kept.clone(), Origin::Permanent);
        for _ in 0..3 {
            assert!(!pool.is_new(&cut));
            assert_eq!(pool.take_violated(&[0.0; 4], 9), []);
        }
        assert_eq!(pool.take_violated(&HALVES, 9), [(kept, Origin::Permanent)]);
        assert!(pool.is_new(&cut));
    }
}
