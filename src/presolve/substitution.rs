//! Affine substitution. Where `x = a * y + b`, other linear constraints are put in terms of `y`, so that they can be
//! rounded, and share their atoms. The equation stays, to give `x` its value.

use hashbrown::{HashMap, HashSet};

use super::Problem;
use super::linear::{Linear, SMALL};
use super::variables::Lit;
use crate::model::VarId;
use crate::model::definitions::Relation;

fn is_equation(linear: &Linear) -> bool {
    linear.condition == Lit::TRUE && linear.relation == Relation::Eq
}

impl Problem<'_> {
    /// An equation that may be the definition of `x`, or of the objective, keeps `x`.
    pub(super) fn substitute_multiples(&mut self) {
        let mut multiples: HashMap<VarId, (i64, VarId, i128)> = HashMap::new();
        for linear in self.linears.iter().filter(|linear| is_equation(linear) && linear.right.abs() < SMALL.into()) {
            if let [(sign @ (1 | -1), x), (weight, y)] | [(weight, y), (sign @ (1 | -1), x)] = linear.terms[..]
                && (2..SMALL).contains(&weight.abs())
                && self.vars.domain(y).is_bounded()
            {
                multiples.entry(x).or_insert((-sign * weight, y, i128::from(sign) * linear.right));
            }
        }
        // A chain is followed one link at a time, and a cycle not at all.
        let multiplied: HashSet<VarId> = multiples.keys().copied().collect();
        multiples.retain(|_, multiple| !multiplied.contains(&multiple.1));
        let objective = self.objective_root();
        let may_define = |linear: &Linear| {
            is_equation(linear) && (linear.terms.len() == 2 || linear.terms.iter().any(|term| term.1 == objective))
        };
        for linear in self.linears.iter_mut().filter(|linear| !multiples.is_empty() && !may_define(linear)) {
            for (weight, var) in linear.terms.iter_mut().filter(|term| term.0.abs() < SMALL) {
                if let Some(&(factor, base, offset)) = multiples.get(var) {
                    linear.right -= i128::from(*weight) * offset;
                    (*weight, *var) = (*weight * factor, base);
                    self.vars.changes += 1;
                }
            }
        }
        self.audit("affine substitution");
    }
}
