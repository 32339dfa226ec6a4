//! Rewrites the builtins as clauses and linear constraints.

use super::Problem;
use super::linear::Linear;
use super::variables::Lit;
use crate::model::definitions::{Builtin, Matching, Relation, flow_equations};
use crate::model::{Args, Constraint, Kind, Reification, Value};

/// The Boolean that a builtin is tied to: `TRUE` for a plain constraint.
#[derive(Clone, Copy)]
pub(super) struct Control {
    pub lit: Lit,
    pub equivalent: bool,
}

impl Control {
    pub const ALWAYS: Control = Control { lit: Lit::TRUE, equivalent: false };

    pub fn of(constraint: &Constraint, args: &Args) -> Control {
        match (constraint.reification, args.values.last()) {
            (Reification::None, _) | (_, None) => Control::ALWAYS,
            (reification, Some(&last)) => Control { lit: Lit::of(last), equivalent: reification == Reification::Full },
        }
    }

    pub fn defining(lit: Lit) -> Control {
        Control { lit, equivalent: true }
    }
}

impl Problem<'_> {
    /// Returns false for a constraint that stays a call. A network flow stays one beside its equations.
    pub(super) fn translate(&mut self, constraint: &Constraint) -> bool {
        let args = self.model.args(constraint);
        if constraint.predicate == Matching::NetworkFlow {
            flow_equations(&args)
                .into_iter()
                .for_each(|terms| self.add_linear(Control::ALWAYS, terms, Relation::Eq, 0));
        }
        let Some(builtin) = constraint.predicate.builtin else { return false };
        let control = Control::of(constraint, &args);
        let values = args.values;
        let lits = |k: usize| args.array(k).iter().map(|&value| Lit::of(value));
        let operands = || {
            let operands = if constraint.predicate.signature.len() == 1 { args.array(0) } else { &values[..2] };
            operands.iter().map(|&value| Lit::of(value))
        };
        match builtin {
            Builtin::Compare { relation, gap } => {
                self.add_linear(control, [(1, values[0]), (-1, values[1])], relation, -gap)
            }
            Builtin::Plus => {
                self.add_linear(control, [(1, values[0]), (1, values[1]), (-1, values[2])], Relation::Eq, 0)
            }
            Builtin::Linear(relation) => {
                let terms = args.array(0).iter().zip(args.array(1)).map(|(weight, &var)| (weight.term().1, var));
                let added = self.linears.len();
                self.add_linear(control, terms.chain([(-1, values[2])]), relation, 0);
                if let Some(linear) = self.linears.get_mut(added) {
                    linear.on_domains = args.strength == Some("domain");
                }
            }
            Builtin::Clause => self.add_or(control, lits(0).chain(lits(1).map(|lit| !lit))),
            Builtin::Or => self.add_or(control, operands()),
            Builtin::And => self.add_and(control, operands()),
            Builtin::Xor => self.add_parity(control, operands().collect()),
            Builtin::SetMember if matches!(values[1].kind(), Kind::Set(_)) => {
                return self.add_membership(control, values[0], args.set(1));
            }
            _ => self.translate_set_builtin(builtin, control, &args),
        }
        true
    }

    pub(super) fn add_linear(
        &mut self,
        control: Control,
        terms: impl IntoIterator<Item = (i64, Value)>,
        relation: Relation,
        right: i64,
    ) {
        let mut right = i128::from(right);
        let terms = terms.into_iter();
        let mut kept = Vec::with_capacity(terms.size_hint().0);
        for (weight, value) in terms {
            match value.kind() {
                Kind::Var(var) => kept.push((weight, var)),
                _ => right = right.saturating_sub(i128::from(weight) * i128::from(value.term().1)),
            }
            self.too_large |= right.unsigned_abs() >= 1 << 126;
        }
        let mut linear = Linear {
            terms: kept,
            right,
            relation,
            condition: control.lit,
            equivalent: control.equivalent,
            on_domains: false,
        };
        if !self.too_large && self.keeps(&mut linear) {
            self.linears.push(linear);
        }
    }

    pub(super) fn add_or(&mut self, control: Control, lits: impl Iterator<Item = Lit> + Clone) {
        self.clauses.add(lits.clone().chain([!control.lit]));
        if control.equivalent && control.lit != Lit::TRUE {
            lits.for_each(|lit| self.clauses.add([!lit, control.lit]));
        }
    }

    pub(super) fn add_and(&mut self, control: Control, lits: impl Iterator<Item = Lit> + Clone) {
        lits.clone().for_each(|lit| self.clauses.add([lit, !control.lit]));
        if control.equivalent {
            self.clauses.add(lits.map(|lit| !lit).chain([control.lit]));
        }
    }

    /// An odd number of `lits` hold.
    fn add_parity(&mut self, control: Control, mut lits: Vec<Lit>) {
        lits.resize(lits.len().max(2), Lit::FALSE);
        let mut next = 0;
        while lits.len() - next > 2 {
            let odd = self.vars.new_bool();
            self.add_xor(Control::defining(odd), lits[next], lits[next + 1]);
            lits.push(odd);
            next += 2;
        }
        self.add_xor(control, lits[next], lits[next + 1]);
    }

    pub(super) fn add_xor(&mut self, control: Control, a: Lit, b: Lit) {
        let relation = if a.is_negated() == b.is_negated() { Relation::Ne } else { Relation::Eq };
        self.add_linear(control, [(1, a.var().into()), (-1, b.var().into())], relation, 0);
    }
}
