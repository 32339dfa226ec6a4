//! Jumps bounds that creep by rounding, as in `x = 89 * p + 17 /\ x = 109 * q + 40`.
//!
//! With the variables that stand still at their bounds, two opposite rows behind recent events may form an
//! equation on those that move. The integer solutions of these equations give each variable a stride, or there are none.

use std::collections::BTreeMap;

use hashbrown::HashSet;

use super::Engine;
use super::atom::{Atom, Bounds, Var};
use super::domains::{Event, Outcome};
use crate::algorithms::lattice::{Equation, congruences, gcd};

impl Engine {
    /// Only the events from trail position `start` on are read.
    pub(super) fn round_to_strides(&mut self, start: usize) -> Outcome {
        let (equations, mut reason) = self.recent_equations(start);
        self.domains.charge(equations.len().pow(2));
        let Some(congruences) = congruences(&equations, self.parameters().lattice_variables) else {
            return self.jump("strides", Atom::FALSE, &reason);
        };
        for (var, congruence) in congruences {
            for (var, congruence) in [(var, congruence), (-var, congruence.negated())] {
                let lb = self.bound(var);
                let bound = congruence.round_up(lb.into());
                // Any bound above the member before gives the same.
                let before = if congruence.stride == 0 { i128::MIN } else { bound - congruence.stride };
                reason.push(var.at_least((before + 1).max(self.domains.root().bound(var).into()) as i64));
                let bound = bound.clamp(lb.into(), (self.ub(var.into()) + 1).into()) as i64;
                self.jump("strides", var.at_least(bound), &reason)?;
                reason.pop();
            }
        }
        Ok(())
    }

    /// Equations on positive variables, and the atoms that they rest on.
    fn recent_equations(&self, start: usize) -> (Vec<Equation<Var>>, Vec<Atom>) {
        let trail = self.domains.trail();
        let recent = trail[start..].iter().rev().take(self.parameters().stride_window);
        let recent: Vec<&Event> =
            recent.filter(|event| (start..trail.len()).contains(&(event.previous as usize))).collect();
        let moving: HashSet<Var> = recent.iter().map(|event| event.var.positive()).collect();
        // By its terms: the tightest row's limit and atoms.
        let mut rows: BTreeMap<_, (i128, Vec<Atom>)> = BTreeMap::new();
        for row in recent.iter().filter_map(|event| self.row_behind(event)) {
            self.domains.charge(4 * row.terms.len());
            let (mut terms, mut limit, mut atoms) = (Vec::<(i128, Var)>::new(), row.limit, row.conditions);
            for (weight, var) in row.terms.into_iter().map(|(weight, var)| (i128::from(weight), var)) {
                if moving.contains(&var.positive()) {
                    terms.push((if var.is_negated() { -weight } else { weight }, var.positive()));
                } else {
                    limit -= weight * i128::from(self.bound(var));
                    atoms.push(self.lb_atom(var.into()));
                }
            }
            let divisor = terms.iter().fold(0, |divisor, term| gcd(divisor, term.0));
            terms.iter_mut().for_each(|term| term.0 /= divisor);
            terms.sort_unstable_by_key(|term| term.1);
            let limit = limit.div_euclid(divisor);
            if atoms.iter().all(|&atom| self.is_true(atom)) && rows.get(&terms).is_none_or(|known| limit < known.0) {
                rows.insert(terms, (limit, atoms));
            }
        }
        let (mut equations, mut reason) = (Vec::new(), Vec::new());
        for (terms, (limit, atoms)) in rows.iter().filter(|(terms, _)| terms[0].0 > 0) {
            let negated: Vec<(i128, Var)> = terms.iter().map(|&(weight, var)| (-weight, var)).collect();
            if let Some((_, opposite)) = rows.get(&negated).filter(|opposite| opposite.0 <= -limit) {
                equations.push((terms.clone(), *limit));
                reason.extend(atoms.iter().chain(opposite));
            }
        }
        (equations, reason)
    }
}
