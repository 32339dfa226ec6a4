//! Folds the literals of a clique in a linear sum.
//!
//! The terms of one clique become a single variable that takes the weight of whichever literal
//! holds. Its bounds are the least and greatest weights left, where the terms' would add up.

use crate::engine::{Atom, Int};
use crate::lowering::Builder;
use crate::model::{IntSet, Value};
use crate::presolve::{Linear, Lit};

/// Heavier terms are left alone, so that negating and adding weights cannot pass the limit.
const HEAVIEST: i64 = 1 << 40;

/// Terms that add up to the left side of `linear`.
pub fn fold(builder: &mut Builder, linear: &Linear) -> Vec<(i64, Int)> {
    let fewest = builder.parameters().fewest_folded_literals;
    let is_weighted = linear.terms.iter().any(|term| term.0.abs() != 1);
    let mut grouped: Vec<(usize, i64, Lit)> = Vec::new();
    let mut terms = Vec::with_capacity(linear.terms.len());
    for &(weight, var) in &linear.terms {
        let is_candidate = is_weighted && linear.terms.len() > fewest && weight.abs() < HEAVIEST;
        let lits = [Lit::positive(var), !Lit::positive(var)];
        match lits
            .into_iter()
            .filter(|_| is_candidate)
            .find_map(|lit| Some((builder.structure.cliques.first_with(lit)?, lit)))
        {
            Some((group, lit)) => grouped.push((group, weight, lit)),
            None => terms.push((weight, builder.int_of(var.into()))),
        }
    }
    grouped.sort_unstable();
    for members in grouped.chunk_by(|a, b| a.0 == b.0) {
        if members.len() < fewest {
            terms.extend(members.iter().map(|&(_, weight, lit)| (weight, builder.int_of(Value::from(lit.var())))));
            continue;
        }
        terms.extend(members.iter().filter(|member| member.2.is_negated()).map(|member| (member.1, Int::constant(1))));
        let options: Vec<(i64, Atom)> = members
            .iter()
            .map(|&(_, weight, lit)| (if lit.is_negated() { -weight } else { weight }, builder.literal(lit)))
            .collect();
        let clique = &builder.structure.cliques.at_most_one[members[0].0];
        let is_exhaustive = clique.is_exhaustive && clique.literals.len() == members.len();
        terms.push((1, chosen_weight(builder, &options, is_exhaustive)));
    }
    terms
}

/// The weight of the one option that holds, or zero if none does.
pub fn chosen_weight(builder: &mut Builder, options: &[(i64, Atom)], is_exhaustive: bool) -> Int {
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
        .filter(|&(_, &value)| is_exhaustive || value != 0)
        .for_each(|(support, _)| builder.clause(support));
    total
}
