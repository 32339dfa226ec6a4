//! Takes the steps of an oriented model, each of which adds to its network.

use super::globals::is_known;
use super::orientation::{Step, has_total, is_search, linear_terms, orient, result_position};
use super::translation::Translation;
use crate::algorithms::annealing::{Draft, Signal, Test};
use crate::model::definitions::Relation;
use crate::model::{Branching, Constraint, Model, Predicate, Reification, Type, Value, VarId};

/// No decision may be further from zero, so that the moves cannot overflow.
const WIDEST: i64 = 1 << 40;

impl<'a> Translation<'a> {
    /// `None` if the model has a constraint that is not known here, or needs more than `most_inputs`.
    pub fn of(model: &'a Model, most_inputs: usize) -> Option<Translation<'a>> {
        let (signals, draft) = (vec![None; model.domains.len()], Draft::default());
        let mut translation =
            Translation { model, draft, groups: Vec::new(), decisions: Vec::new(), signals, most_inputs };
        let is_known = |constraint: &Constraint| is_known(constraint, &model.args(constraint));
        // Calls may share an array, and each gets its own copy. Constants take less room.
        let size = |constraint: &Constraint| {
            let lengths = model.args(constraint).values.iter().map(|&argument| model.elements(argument).len());
            let arrays = lengths.zip(constraint.predicate.signature);
            1 + arrays.map(|(len, &kind)| if kind == Type::Ints { len / 4 } else { len }).sum::<usize>()
        };
        (model.constraints.iter().map(size).sum::<usize>() <= most_inputs && model.constraints.iter().all(is_known))
            .then_some(())?;
        for step in orient(model) {
            match step {
                Step::Decide(var) => translation.decide(var)?,
                Step::Define(k, var) => translation.define(&model.constraints[k], var)?,
                Step::Check(k) => translation.check(&model.constraints[k])?,
            }
            (translation.draft.size <= most_inputs).then_some(())?;
        }
        for &(assumed, _) in &model.goal.assumptions {
            translation.draft.confine(translation.signal(assumed), 1, 1);
        }
        for branching in &model.goal.branchings {
            if let Branching::Ints { vars, .. } = branching {
                translation.add_group(vars, false);
            }
        }
        let decisions: Vec<Value> = translation.decisions.iter().map(|&var| var.into()).collect();
        translation.add_group(&decisions, false);
        Some(translation)
    }

    fn decide(&mut self, var: VarId) -> Option<()> {
        let domain = &self.model.domains[var.index()];
        (-WIDEST <= domain.min() && domain.max() <= WIDEST).then_some(())?;
        self.signals[var.index()] = Some(domain.single().map(Signal::constant).unwrap_or_else(|| {
            self.decisions.push(var);
            Signal::of(self.draft.decision(domain.ranges().collect()))
        }));
        Some(())
    }

    fn define(&mut self, constraint: &Constraint, var: VarId) -> Option<()> {
        let args = self.model.args(constraint);
        let signal = match (constraint.reification, constraint.predicate) {
            (Reification::Full | Reification::Half, _) => self.truth(constraint.predicate.builtin?, &args)?,
            (_, Predicate::Arithmetic(function)) if is_search(function, &args) => self.first_place(&args),
            (_, Predicate::Arithmetic(function)) => self.function(function, &args)?,
            (_, predicate) if has_total(predicate) => self.total(predicate, &args),
            _ => {
                let (relation, terms) = linear_terms(constraint.predicate.builtin?, &args)?;
                let sign = terms.iter().find(|term| term.1 == var.into())?.0;
                let others = terms.iter().filter(|term| term.1 != var.into());
                let others: Vec<Signal> = others.map(|&(weight, x)| self.signal(x).affine(-sign * weight, 0)).collect();
                let rest = self.draft.sum(others, Test::None);
                if relation == Relation::Ne { rest.affine(-1, 1) } else { rest }
            }
        };
        self.set(var, signal);
        Some(())
    }

    fn check(&mut self, constraint: &Constraint) -> Option<()> {
        let args = self.model.args(constraint);
        if let Predicate::Arithmetic(function) = constraint.predicate {
            let value = self.function(function, &args)?;
            self.require(value, self.signal(args.values[result_position(function)]), Relation::Eq);
            return Some(());
        }
        let Some(builtin) = constraint.predicate.builtin else { return self.global(constraint.predicate, &args) };
        let control = match constraint.reification {
            Reification::None => Signal::constant(1),
            _ => self.signal(*args.values.last()?),
        };
        match self.comparison(builtin, &args).filter(|_| control.as_constant() == Some(1)) {
            Some((relation @ (Relation::Le | Relation::Eq), terms)) => {
                let sum = self.draft.sum(terms, Test::None);
                self.draft.confine(sum, if relation == Relation::Eq { 0 } else { i64::MIN }, 0);
            }
            _ => {
                let truth = self.truth(builtin, &args)?;
                let is_full = constraint.reification == Reification::Full;
                self.require(control, truth, if is_full { Relation::Eq } else { Relation::Le });
            }
        }
        Some(())
    }
}
