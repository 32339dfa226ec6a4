//! The integer solutions of linear equations, by unimodular column operations (Euclid's algorithm on
//! the columns, as for a Hermite normal form). They are a point plus the integer combinations of a basis.
//!
//! An equation on `n` variables takes O(n² log w) for weights up to `w`.

use std::collections::BTreeMap;

/// `sum(weight * variable) = right`.
pub type Equation<K> = (Vec<(i128, K)>, i128);

/// The integers `value + k * stride`. With a stride of 0 that is `value` alone.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Congruence {
    pub value: i128,
    pub stride: i128,
}

impl Congruence {
    /// The least member from `bound` on. With a stride of 0 it is `value`, whatever the bound.
    pub fn round_up(self, bound: i128) -> i128 {
        if self.stride == 0 { self.value } else { bound + (self.value - bound).rem_euclid(self.stride) }
    }

    pub fn negated(self) -> Congruence {
        Congruence { value: -self.value, ..self }
    }
}

pub fn gcd(a: i128, b: i128) -> i128 {
    if b == 0 { a.abs() } else { gcd(b, a % b) }
}

/// `a + factor * b`, unless it comes close to overflow.
fn add_multiple(a: i128, factor: i128, b: i128) -> Option<i128> {
    a.checked_add(factor.checked_mul(b)?).filter(|sum| sum.unsigned_abs() < 1 << 120)
}

fn shifted(vector: &[i128], factor: i128, by: &[i128]) -> Option<Vec<i128>> {
    vector.iter().zip(by).map(|(&a, &b)| add_multiple(a, factor, b)).collect()
}

struct Lattice {
    point: Vec<i128>,
    basis: Vec<Vec<i128>>,
}

impl Lattice {
    /// Keeps the solutions of one more equation, and says whether there are any. After an overflow
    /// the lattice is the same set as before.
    fn intersect(&mut self, terms: &[(i128, usize)], right: i128) -> Option<bool> {
        let sum = |vector: &[i128]| terms.iter().try_fold(0, |sum, &(weight, k)| add_multiple(sum, weight, vector[k]));
        let missing = add_multiple(right, -1, sum(&self.point)?)?;
        let mut sums: Vec<i128> = self.basis.iter().map(|column| sum(column)).collect::<Option<_>>()?;
        loop {
            let Some(pivot) = (0..sums.len()).filter(|&k| sums[k] != 0).min_by_key(|&k| sums[k].abs()) else {
                return Some(missing == 0);
            };
            for k in (0..sums.len()).filter(|&k| k != pivot) {
                if sums[k] != 0 {
                    self.basis[k] = shifted(&self.basis[k], -(sums[k] / sums[pivot]), &self.basis[pivot])?;
                    sums[k] %= sums[pivot];
                }
            }
            if sums.iter().filter(|&&sum| sum != 0).count() == 1 {
                if missing % sums[pivot] != 0 {
                    return Some(false);
                }
                self.point = shifted(&self.point, missing / sums[pivot], &self.basis[pivot])?;
                self.basis.swap_remove(pivot);
                self.shorten_point();
                return Some(true);
            }
        }
    }

    fn shorten_point(&mut self) {
        for column in &self.basis {
            let longest = (0..column.len()).max_by_key(|&k| column[k].abs());
            if let Some(point) = longest.and_then(|k| shifted(&self.point, -(self.point[k] / column[k]), column)) {
                self.point = point;
            }
        }
    }
}

/// The congruence that the equations impose on each variable, where there is one; `None` if they have
/// no integer solution. An equation is passed over if it overflows, or takes the variables beyond `most_variables`.
pub fn congruences<K: Copy + Ord>(equations: &[Equation<K>], most_variables: usize) -> Option<Vec<(K, Congruence)>> {
    let mut lattice = Lattice { point: Vec::new(), basis: Vec::new() };
    let mut columns: BTreeMap<K, usize> = BTreeMap::new();
    for (terms, right) in equations {
        if columns.len() + terms.iter().filter(|term| !columns.contains_key(&term.1)).count() > most_variables {
            continue;
        }
        let mut column_of = |key: K| {
            *columns.entry(key).or_insert_with(|| {
                let column = lattice.point.len();
                lattice.point.push(0);
                lattice.basis.iter_mut().for_each(|vector| vector.push(0));
                lattice.basis.push((0..=column).map(|k| i128::from(k == column)).collect());
                column
            })
        };
        let terms: Vec<(i128, usize)> = terms.iter().map(|&(weight, key)| (weight, column_of(key))).collect();
        if lattice.intersect(&terms, *right) == Some(false) {
            return None;
        }
    }
    let congruence = |k: usize| Congruence {
        value: lattice.point[k],
        stride: lattice.basis.iter().fold(0, |stride, vector| gcd(stride, vector[k])),
    };
    Some(columns.into_iter().map(|(key, k)| (key, congruence(k))).filter(|(_, found)| found.stride != 1).collect())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn congruences_agree_with_enumeration() {
        let mut rng = fastrand::Rng::with_seed(1);
        let mut refuted = 0;
        for _ in 0..200 {
            let equations: Vec<Equation<usize>> = (0..rng.usize(1..=2))
                .map(|_| ((0..3).map(|k| (rng.i128(-2..=2), k)).collect(), rng.i128(-2..=2)))
                .collect();
            let points = (0..33i128.pow(3)).map(|n| [n % 33 - 16, n / 33 % 33 - 16, n / 1089 - 16]);
            let holds = |point: &[i128; 3]| {
                equations.iter().all(|(terms, right)| terms.iter().map(|&(w, k)| w * point[k]).sum::<i128>() == *right)
            };
            let solutions: Vec<[i128; 3]> = points.filter(holds).collect();
            let found = congruences(&equations, 3);
            assert_eq!(found.is_none(), solutions.is_empty(), "{equations:?}");
            refuted += usize::from(found.is_none());
            for (k, found) in (0..3).filter_map(|k| Some((k, found.as_ref()?))) {
                let stride = solutions.iter().fold(0, |stride, point| gcd(stride, point[k] - solutions[0][k]));
                let claim = found.iter().find(|entry| entry.0 == k).map(|entry| entry.1);
                assert_eq!(claim.map_or(1, |claim| claim.stride), stride, "{equations:?}");
                assert!(claim.is_none_or(|claim| claim.round_up(solutions[0][k]) == solutions[0][k]));
            }
        }
        assert!(refuted > 10);
    }

    #[test]
    fn an_equation_that_overflows_is_passed_over() {
        let moduli = [999_999_999_999_999_989, 999_999_999_999_999_967, 999_999_999_999_999_877];
        let equations: Vec<Equation<usize>> = (0..3).map(|k| (vec![(1, 3), (-moduli[k], k)], 0)).collect();
        let found = congruences(&equations, 4).unwrap();
        assert_eq!(found.last(), Some(&(3, Congruence { value: 0, stride: moduli[0] * moduli[1] })));
    }
}
