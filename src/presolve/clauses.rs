//! The clauses of a problem, stored flat, and an index of them by literal.

use hashbrown::HashSet;

use super::variables::{Lit, Variables};

#[derive(Default)]
pub struct Clauses {
    lits: Vec<Lit>,
    ends: Vec<usize>,
}

impl Clauses {
    pub(super) fn add(&mut self, lits: impl IntoIterator<Item = Lit>) {
        self.lits.extend(lits);
        self.ends.push(self.lits.len());
    }

    pub(super) fn len(&self) -> usize {
        self.ends.len()
    }

    pub(super) fn get(&self, k: usize) -> &[Lit] {
        &self.lits[k.checked_sub(1).map_or(0, |before| self.ends[before])..self.ends[k]]
    }

    pub fn iter(&self) -> impl Iterator<Item = &[Lit]> {
        (0..self.ends.len()).map(|k| self.get(k))
    }

    /// Rewrites each clause by `keep`, which may shorten it or, by returning false, drop it.
    pub(super) fn rewrite(&mut self, mut keep: impl FnMut(&mut Vec<Lit>) -> bool) {
        let mut clause = Vec::new();
        let (mut start, mut written, mut kept) = (0, 0, 0);
        for k in 0..self.ends.len() {
            clause.clear();
            clause.extend_from_slice(&self.lits[start..self.ends[k]]);
            start = self.ends[k];
            if keep(&mut clause) {
                self.lits[written..written + clause.len()].copy_from_slice(&clause);
                written += clause.len();
                self.ends[kept] = written;
                kept += 1;
            }
        }
        self.lits.truncate(written);
        self.ends.truncate(kept);
    }

    /// Substitutes aliases and fixed values, sorts each clause, and turns units into facts.
    pub(super) fn simplify(&mut self, vars: &mut Variables) {
        self.rewrite(|clause| {
            clause.iter_mut().for_each(|lit| *lit = vars.resolve(*lit));
            clause.retain(|&lit| lit != Lit::FALSE);
            clause.sort_unstable();
            clause.dedup();
            match clause[..] {
                [] => vars.infeasible = true,
                [lit] => vars.assert(lit),
                _ => return clause[0] != Lit::TRUE && clause.windows(2).all(|pair| pair[0] != !pair[1]),
            }
            false
        });
    }

    pub(super) fn occurrences(&self, var_count: usize) -> Occurrences {
        let mut starts = vec![0; 2 * var_count + 2];
        self.lits.iter().for_each(|lit| starts[lit.index() + 2] += 1);
        (2..starts.len()).for_each(|k| starts[k] += starts[k - 1]);
        let mut clauses = vec![0; self.lits.len()];
        for (clause, k) in self.iter().zip(0..) {
            for lit in clause {
                clauses[starts[lit.index() + 1]] = k;
                starts[lit.index() + 1] += 1;
            }
        }
        Occurrences { starts, clauses }
    }

    /// Drops repeated clauses.
    pub(super) fn merge_duplicates(&mut self) {
        let mut seen: HashSet<&[Lit]> = HashSet::with_capacity(self.len());
        let mut is_new = Vec::from_iter(self.iter().map(|clause| seen.insert(clause))).into_iter();
        drop(seen);
        self.rewrite(|_| is_new.next() == Some(true));
    }
}

/// The numbers of the clauses that hold each literal.
pub(super) struct Occurrences {
    starts: Vec<usize>,
    clauses: Vec<u32>,
}

impl Occurrences {
    pub fn of(&self, lit: Lit) -> &[u32] {
        &self.clauses[self.starts[lit.index()]..self.starts[lit.index() + 1]]
    }
}
