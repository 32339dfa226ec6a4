//! Merges linear constraints that say the same thing.

use std::hash::BuildHasher;

use hashbrown::hash_table::Entry;
use hashbrown::{DefaultHashBuilder, HashTable};

use super::linear::Linear;
use super::variables::{Lit, Variables};
use crate::model::definitions::Relation;

/// Equivalences with one meaning share a Boolean; of inequalities on one sum, the tightest stays.
pub(super) fn merge(linears: &mut Vec<Linear>, vars: &mut Variables) {
    fn key(linear: &Linear) -> impl std::hash::Hash + Eq {
        let keeps_tightest = linear.relation == Relation::Le && !linear.equivalent;
        let condition = if linear.equivalent { Lit::FALSE } else { linear.condition };
        (linear.terms.as_slice(), linear.relation, condition, if keeps_tightest { 0 } else { linear.right })
    }
    let hasher = DefaultHashBuilder::default();
    let mut seen: HashTable<u32> = HashTable::with_capacity(linears.len());
    let mut kept = 0;
    for k in 0..linears.len() {
        let is_same = |&other: &u32| key(&linears[other as usize]) == key(&linears[k]);
        match seen
            .entry(hasher.hash_one(key(&linears[k])), is_same, |&other| hasher.hash_one(key(&linears[other as usize])))
        {
            Entry::Occupied(entry) => {
                let Linear { right, condition, on_domains, .. } = linears[k];
                let first = &mut linears[*entry.get() as usize];
                first.right = first.right.min(right);
                first.on_domains |= on_domains;
                vars.equate(first.condition, condition);
            }
            Entry::Vacant(entry) => {
                entry.insert(kept as u32);
                linears.swap(kept, k);
                kept += 1;
            }
        }
    }
    linears.truncate(kept);
}
