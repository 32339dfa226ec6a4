//! The linear and Boolean builtins, as sums that are compared with zero.

use super::orientation::linear_terms;
use super::translation::Translation;
use crate::algorithms::annealing::{Signal, Test};
use crate::model::definitions::{Builtin, Relation};
use crate::model::{Args, IntSet, Kind};

impl Translation<'_> {
    /// A builtin as terms whose sum is compared with zero.
    pub fn comparison(&self, builtin: Builtin, args: &Args) -> Option<(Relation, Vec<Signal>)> {
        let terms = match builtin {
            Builtin::Clause => {
                let negated = self.array(args, 1).into_iter().map(|signal| signal.affine(1, -1));
                let plain = self.array(args, 0).into_iter().map(|signal| signal.affine(-1, 0));
                plain.chain(negated).chain([Signal::constant(1)]).collect()
            }
            Builtin::Or => self.operands(args).map(|x| x.affine(-1, 0)).chain([Signal::constant(1)]).collect(),
            Builtin::And => self.operands(args).map(|x| x.affine(-1, 1)).collect(),
            _ => {
                let (relation, terms) = linear_terms(builtin, args)?;
                return Some((relation, terms.iter().map(|&(weight, x)| self.signal(x).affine(weight, 0)).collect()));
            }
        };
        Some((Relation::Le, terms))
    }

    fn operands(&self, args: &Args<'_>) -> impl Iterator<Item = Signal> {
        let is_array = matches!(args.values[0].kind(), Kind::Array { .. });
        (if is_array { args.array(0) } else { &args.values[..2] }).iter().map(|&value| self.signal(value))
    }

    /// 1 if the builtin holds, and otherwise 0.
    pub fn truth(&mut self, builtin: Builtin, args: &Args) -> Option<Signal> {
        if builtin == Builtin::SetMember {
            return Some(self.membership(self.signal(args.values[0]), args.set(1)));
        } else if builtin == Builtin::Xor {
            let operands: Vec<Signal> = self.operands(args).collect();
            let count = self.draft.sum(operands, Test::None);
            return Some(self.draft.formula(vec![count], Box::new(move |values, _| count.read(values) & 1)));
        }
        let (relation, terms) = self.comparison(builtin, args)?;
        Some(match relation {
            Relation::Le => self.draft.sum(terms, Test::AtMostZero),
            Relation::Eq => self.draft.sum(terms, Test::IsZero),
            Relation::Ne => self.draft.sum(terms, Test::IsZero).affine(-1, 1),
        })
    }

    fn membership(&mut self, x: Signal, set: &IntSet) -> Signal {
        let set = set.clone();
        self.draft.formula(vec![x], Box::new(move |values, _| set.contains(x.read(values)).into()))
    }
}
