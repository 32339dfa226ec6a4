//! `all_disjoint` and `partition_set`, through the cardinality flow (Régin, habilitation, 2004, 3.3.5).
//!
//! Each element gets an *owner*: the position of the set that holds it. The sets' cardinalities count the owners.

use std::collections::BTreeMap;

use super::cardinality::with_counts;
use crate::engine::{Atom, Bounds, Int};
use crate::lowering::Builder;
use crate::model::{Args, IntSet, Kind};

/// The owner of an element that no set holds.
const NOBODY: i64 = -1;

/// The arguments begin with the sets and their cardinalities. With a `universe`, the sets partition it.
pub fn disjoint_sets(builder: &mut Builder, args: &Args, universe: Option<&IntSet>) {
    let cardinalities = builder.ints(args, 1);
    // Constant sets may be huge, so they only take their elements away from the others.
    let mut free = universe.cloned().unwrap_or(IntSet::ALL);
    let mut holders: BTreeMap<i64, Vec<(i64, Atom)>> = BTreeMap::new();
    let mut counts = Vec::new();
    for (&set, cardinality) in args.array(0).iter().zip(cardinalities) {
        if let Kind::SetVar(index) = set.kind() {
            for (element, member) in args.model.set_vars[index as usize].members() {
                holders.entry(element).or_default().push((counts.len() as i64, builder.atom_of(member.into())));
            }
            counts.push(cardinality);
            continue;
        }
        let set = args.model.constant_set(set);
        if free.intersection(set) != *set {
            return builder.clause(&[]);
        }
        free = free.intersection(&set.complement());
        builder.restrict_to(cardinality, &IntSet::range(set.len() as i64, set.len() as i64));
    }
    let mut owners: Vec<Int> = Vec::new();
    for (element, mut holders) in holders {
        if !free.contains(element) {
            holders.iter().for_each(|&(_, member)| builder.fact(!member));
            continue;
        }
        holders.retain(|&(_, member)| !builder.is_false(member));
        let positions = holders.iter().map(|holder| holder.0);
        let domain: IntSet = positions.chain(universe.is_none().then_some(NOBODY)).collect();
        if domain.is_empty() {
            return builder.clause(&[]);
        }
        let owner = builder.new_int_in(&domain);
        for (position, member) in holders {
            let owns = builder.equals(owner, position);
            builder.equivalent(owns, member);
        }
        owners.push(owner);
    }
    if universe.is_some() && (owners.len() as u64) < free.len() {
        return builder.clause(&[]);
    }
    let positions: Vec<i64> = (0..counts.len() as i64).collect();
    with_counts(builder, &owners, &positions, &counts, args.strength);
}
