//! Writes an oriented model as a network.

use super::orientation::{Step, is_search, linear_terms, orient, result_position};
use crate::algorithms::annealing::{Draft, Group, Signal, Test};
use crate::model::definitions::{Builtin, Relation};
use crate::model::{Args, Branching, Constraint, IntSet, Kind, Model, Objective, Predicate, Reification, Value, VarId};

/// No decision may be further from zero, so that the moves cannot overflow.
const WIDEST: i64 = 1 << 40;

pub struct Translation<'a> {
    pub model: &'a Model,
    pub draft: Draft,
    pub groups: Vec<Group>,
    pub decisions: Vec<VarId>,
    /// By variable, once it is known.
    pub signals: Vec<Option<Signal>>,
    /// The most inputs of all nodes together.
    pub most_inputs: usize,
}

impl<'a> Translation<'a> {
    /// `None` if the model has a constraint that is not known here, or needs more than `most_inputs`.
    pub fn of(model: &'a Model, most_inputs: usize) -> Option<Translation<'a>> {
        let (signals, draft) = (vec![None; model.domains.len()], Draft::default());
        let mut translation =
            Translation { model, draft, groups: Vec::new(), decisions: Vec::new(), signals, most_inputs };
        let is_known = |constraint: &Constraint| super::globals::is_known(constraint, &model.args(constraint));
        (model.constraints.len() <= most_inputs && model.constraints.iter().all(is_known)).then_some(())?;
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

    pub fn cost(&self) -> Signal {
        match self.model.goal.objective {
            Objective::Satisfy => Signal::constant(0),
            Objective::Minimize(value) => self.signal(value),
            Objective::Maximize(value) => self.signal(value).affine(-1, 0),
        }
    }

    pub fn signal(&self, value: Value) -> Signal {
        let (var, offset) = value.term();
        self.signals[var.index()].expect("a variable is known before it is read").affine(1, offset)
    }

    pub fn array(&self, args: &Args, k: usize) -> Vec<Signal> {
        args.array(k).iter().map(|&value| self.signal(value)).collect()
    }

    pub fn add_group(&mut self, values: &[Value], is_distinct: bool) {
        let signals = values.iter().map(|&value| self.signal(value));
        let mut members: Vec<_> = signals.filter_map(|signal| self.draft.as_decision(signal)).collect();
        let mut seen = hashbrown::HashSet::new();
        members.retain(|&node| seen.insert(node));
        self.groups.extend((members.len() > 1).then_some(Group { members, is_distinct }));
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

    /// Makes `signal` the variable, and keeps it within the variable's domain.
    pub fn set(&mut self, var: VarId, signal: Signal) {
        self.signals[var.index()] = Some(signal);
        let domain = &self.model.domains[var.index()];
        self.draft.confine(signal, domain.min(), domain.max());
        if !domain.is_range() {
            self.draft.avoid(
                signal,
                domain.complement().ranges().filter(|gap| domain.min() < gap.0 && gap.1 < domain.max()).collect(),
            );
        }
    }

    fn define(&mut self, constraint: &Constraint, var: VarId) -> Option<()> {
        let args = self.model.args(constraint);
        let signal = match (constraint.reification, constraint.predicate) {
            (Reification::Full | Reification::Half, _) => self.truth(constraint.predicate.builtin?, &args)?,
            (_, Predicate::Arithmetic(function)) if is_search(function, &args) => self.first_place(&args),
            (_, Predicate::Arithmetic(function)) => self.function(function, &args)?,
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

    /// `a = b`, or `a <= b`.
    pub fn require(&mut self, a: Signal, b: Signal, relation: Relation) {
        let difference = self.draft.sum([a, b.affine(-1, 0)], Test::None);
        self.draft.confine(difference, if relation == Relation::Eq { 0 } else { i64::MIN }, 0);
    }

    /// A builtin as terms whose sum is compared with zero.
    fn comparison(&self, builtin: Builtin, args: &Args) -> Option<(Relation, Vec<Signal>)> {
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
    fn truth(&mut self, builtin: Builtin, args: &Args) -> Option<Signal> {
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
