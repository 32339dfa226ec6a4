//! Bounds an unbounded integer that each case of a disjunction bounds. An optional integer is 0 if it is absent, for one.
//!
//! The cases are the literals of a clause, or the two values of a Boolean. A case implies its own linear constraints,
//! and those of the literals that it implies by a binary clause.

use std::collections::BTreeMap;

use super::Problem;
use super::linear::{Linear, root_view};
use super::variables::Lit;
use crate::model::VarId;

/// Upper bounds on `sign * var`.
type Ceilings = BTreeMap<(VarId, i64), i128>;

fn lower(ceilings: &mut Ceilings, key: (VarId, i64), ceiling: i128) {
    ceilings.entry(key).and_modify(|known| *known = ceiling.min(*known)).or_insert(ceiling);
}

impl Problem<'_> {
    pub(super) fn bound_by_cases(&mut self) {
        let mut own: BTreeMap<Lit, Ceilings> = BTreeMap::new();
        let conditional = self.linears.iter().filter(|linear| linear.condition != Lit::TRUE);
        for linear in conditional.filter(|linear| linear.terms.iter().any(|term| self.is_unbounded(term.1))) {
            let mut converse: Option<Linear> = linear.equivalent.then(|| linear.clone());
            converse.iter_mut().for_each(Linear::negate);
            for linear in converse.iter().chain([linear]) {
                linear.visit_ceilings(&self.vars, |var, sign, ceiling| {
                    if self.vars.bounds(root_view(var, sign)).1.is_none() {
                        lower(own.entry(linear.condition).or_default(), (var, sign), ceiling);
                    }
                });
            }
        }
        let mut implied = own.clone();
        let pairs = self.clauses.iter().filter_map(|clause| <[Lit; 2]>::try_from(clause).ok());
        let implications: Vec<(Lit, &Ceilings)> = pairs
            .flat_map(|[a, b]| [(!a, b), (!b, a)])
            .filter_map(|(lit, then)| Some((lit, own.get(&then)?)))
            .collect();
        for (lit, ceilings) in implications {
            if self.spend(ceilings.len()) {
                ceilings.iter().for_each(|(&key, &ceiling)| lower(implied.entry(lit).or_default(), key, ceiling));
            }
        }
        let clauses = self
            .clauses
            .iter()
            .filter(|clause| !clause.is_empty() && clause.iter().all(|lit| implied.contains_key(lit)));
        let both_ways = implied.keys().filter(|&&lit| lit < !lit && implied.contains_key(&!lit));
        let disjunctions: Vec<Vec<Lit>> =
            clauses.map(<[Lit]>::to_vec).chain(both_ways.map(|&lit| vec![lit, !lit])).collect();
        for cases in disjunctions {
            let fewest = cases.iter().map(|lit| &implied[lit]).min_by_key(|ceilings| ceilings.len());
            for key in fewest.filter(|fewest| self.spend(fewest.len())).into_iter().flat_map(Ceilings::keys) {
                let highest =
                    cases.iter().try_fold(i128::MIN, |highest, lit| Some(highest.max(*implied[lit].get(key)?)));
                self.vars.restrict_bounds(root_view(key.0, key.1), None, highest);
            }
        }
    }
}
