//! A model on its way to becoming a network: the nodes so far, and the signal of each variable.

use crate::algorithms::annealing::{Draft, Group, Signal, Test};
use crate::model::definitions::Relation;
use crate::model::{Args, Model, Objective, Value, VarId};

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

    /// `a = b`, or `a <= b`.
    pub fn require(&mut self, a: Signal, b: Signal, relation: Relation) {
        let difference = self.draft.sum([a, b.affine(-1, 0)], Test::None);
        self.draft.confine(difference, if relation == Relation::Eq { 0 } else { i64::MIN }, 0);
    }
}
