//! Finds the literals of which at most one can hold, and folds them in linear sums.
//!
//! The terms of one such group become a single variable that takes the weight of whichever literal
//! holds. Its bounds are the least and greatest weights left, where the terms' would add up.

use hashbrown::HashMap;

use crate::engine::{Atom, Int};
use crate::lowering::Builder;
use crate::model::definitions::Relation;
use crate::model::{IntSet, Value, VarId};
use crate::presolve::{Linear, Lit, Variables};

/// Smaller groups gain too little for a variable of their own.
const FEWEST_MEMBERS: usize = 3;
/// Heavier terms are left alone, so that negating and adding weights cannot pass the limit.
const HEAVIEST: i64 = 1 << 40;

#[derive(Default)]
pub struct Groups {
    of: HashMap<Lit, usize>,
    /// By group: how many literals it has, if one of them must hold.
    exhaustive_size: Vec<Option<u64>>,
}

/// The literals of a row that says at most one of them holds.
fn exclusive_literals(vars: &Variables, linear: &Linear) -> Option<Vec<Lit>> {
    let is_count = linear.terms.iter().all(|&(weight, var)| weight.abs() == 1 && vars.is_bool(var));
    let negated = linear.terms.iter().filter(|term| term.0 < 0).count() as i128;
    let is_exclusive = linear.condition == Lit::TRUE && linear.relation != Relation::Ne && linear.right + negated == 1;
    (is_count && is_exclusive)
        .then(|| linear.terms.iter().map(|&(weight, var)| Lit::positive(var).negated_if(weight < 0)).collect())
}

impl Groups {
    /// Groups come from the values of one integer, and from rows. A literal joins its first.
    pub fn new(vars: &Variables, linears: &[Linear]) -> Groups {
        let mut groups = Groups::default();
        let mut by_integer: HashMap<VarId, usize> = HashMap::new();
        let mut seen = hashbrown::HashSet::new();
        for linear in linears.iter().filter(|linear| linear.equivalent && linear.relation == Relation::Eq) {
            if let [(1, var)] = linear.terms[..]
                && vars.view(var).var == var
                && i64::try_from(linear.right).is_ok_and(|value| vars.domain(var).contains(value))
                && seen.insert((var, linear.right))
            {
                let group = *by_integer.entry(var).or_insert_with(|| {
                    groups.exhaustive_size.push(Some(vars.domain(var).len()));
                    groups.exhaustive_size.len() - 1
                });
                groups.of.entry(linear.condition).or_insert(group);
            }
        }
        for linear in linears.iter().filter(|linear| linear.terms.len() >= FEWEST_MEMBERS) {
            if let Some(lits) = exclusive_literals(vars, linear) {
                lits.iter().for_each(|&lit| _ = groups.of.entry(lit).or_insert(groups.exhaustive_size.len()));
                groups.exhaustive_size.push((linear.relation == Relation::Eq).then_some(lits.len() as u64));
            }
        }
        groups
    }

    /// Terms that add up to the left side of `linear`.
    pub fn fold(&self, builder: &mut Builder, linear: &Linear) -> Vec<(i64, Int)> {
        let is_weighted = linear.terms.iter().any(|term| term.0.abs() != 1);
        let mut grouped: Vec<(usize, i64, Lit)> = Vec::new();
        let mut terms = Vec::with_capacity(linear.terms.len());
        for &(weight, var) in &linear.terms {
            let is_candidate = is_weighted && linear.terms.len() > FEWEST_MEMBERS && weight.abs() < HEAVIEST;
            let lits = [Lit::positive(var), !Lit::positive(var)];
            match lits.into_iter().filter(|_| is_candidate).find_map(|lit| Some((*self.of.get(&lit)?, lit))) {
                Some((group, lit)) => grouped.push((group, weight, lit)),
                None => terms.push((weight, builder.int_of(var.into()))),
            }
        }
        grouped.sort_unstable();
        for members in grouped.chunk_by(|a, b| a.0 == b.0) {
            if members.len() < FEWEST_MEMBERS {
                terms.extend(members.iter().map(|&(_, weight, lit)| (weight, builder.int_of(Value::from(lit.var())))));
                continue;
            }
            terms.extend(
                members.iter().filter(|member| member.2.is_negated()).map(|member| (member.1, Int::constant(1))),
            );
            let options: Vec<(i64, Atom)> = members
                .iter()
                .map(|&(_, weight, lit)| (if lit.is_negated() { -weight } else { weight }, builder.literal(lit)))
                .collect();
            terms.push((
                1,
                chosen_weight(builder, &options, self.exhaustive_size[members[0].0] == Some(members.len() as u64)),
            ));
        }
        terms
    }
}

/// The weight of the one option that holds, or zero if none does.
fn chosen_weight(builder: &mut Builder, options: &[(i64, Atom)], is_exhaustive: bool) -> Int {
    let domain: IntSet = options.iter().map(|option| option.0).chain((!is_exhaustive).then_some(0)).collect();
    let total = builder.new_int_in(&domain);
    let encoded = builder.encode(total);
    let mut supports: Vec<Vec<Atom>> = encoded.atoms.iter().map(|&atom| vec![!atom]).collect();
    for &(weight, atom) in options {
        builder.implies(atom, encoded.atom(weight));
        encoded.position(weight).into_iter().for_each(|position| supports[position].push(atom));
    }
    supports
        .iter()
        .zip(&encoded.values)
        .filter(|&(_, &value)| value != 0)
        .for_each(|(support, _)| builder.clause(support));
    total
}
