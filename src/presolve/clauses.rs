//! The clauses of a problem, stored flat.

use std::hash::BuildHasher;

use hashbrown::{DefaultHashBuilder, HashTable};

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

    /// Drops repeated clauses, and aliases the literals that two binary clauses make equivalent.
    pub(super) fn merge_duplicates(&mut self, vars: &mut Variables) {
        let hasher = DefaultHashBuilder::default();
        let mut seen: HashTable<u32> = HashTable::with_capacity(self.ends.len());
        let mut is_new = Vec::with_capacity(self.ends.len());
        for (k, clause) in self.iter().enumerate() {
            let find = |clause: &[Lit]| {
                seen.find(hasher.hash_one(clause), |&other| self.get(other as usize) == clause).is_some()
            };
            if let &[a, b] = clause
                && find(&[!a, !b])
            {
                vars.equate(a, !b);
            }
            is_new.push(!find(clause));
            if is_new[k] {
                seen.insert_unique(hasher.hash_one(clause), k as u32, |&other| {
                    hasher.hash_one(self.get(other as usize))
                });
            }
        }
        let mut is_new = is_new.into_iter();
        self.rewrite(|_| is_new.next() == Some(true));
    }
}
