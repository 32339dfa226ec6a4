//! Follows the model's search annotation.

mod changes;
mod choice;
mod floats;
mod scores;
mod steps;
#[cfg(test)]
mod tests;
mod tournament;

use fastrand::Rng;

use crate::engine::{Atom, Engine, Int};
use crate::lowering::Builder;
use crate::model::Choice;
use steps::{Sequence, Tools};

pub struct Annotation {
    sequence: Sequence,
    tools: Tools,
}

impl Annotation {
    pub fn new(builder: &mut Builder) -> Annotation {
        let mut tools = Tools::new(builder);
        let sequence = Sequence::new(builder, &builder.problem.model.goal.branchings, &mut tools);
        if sequence.needs_weights() {
            tools.weights = scores::Weights::new(builder);
        }
        Annotation { sequence, tools }
    }

    pub fn is_empty(&self) -> bool {
        self.sequence.steps.is_empty()
    }

    /// The variables that the annotation branches on, in order, each with its value choice.
    pub fn vars(&self) -> Vec<(Int, Choice)> {
        self.sequence.steps.iter().flat_map(|step| step.vars()).collect()
    }

    /// The variables of each search in the sequence.
    pub fn stages(&self) -> impl Iterator<Item = Vec<Int>> {
        self.sequence.steps.iter().map(|step| step.vars().into_iter().map(|(x, _)| x).collect())
    }

    /// Call it once, at a root fixpoint.
    pub fn prepare(&self, engine: &mut Engine) {
        self.sequence.track_sizes(engine);
    }

    /// Counts the clause just learnt against its variables, for `dom_w_deg` and `impact`.
    pub fn note_conflict(&mut self, engine: &Engine) {
        let Tools { weights, changes, .. } = &mut self.tools;
        weights.note_conflict(engine, |var| changes.mark(var));
    }

    /// The next decision, or `None` once the annotation's variables are fixed.
    pub fn decision(&mut self, engine: &mut Engine, rng: &mut Rng) -> Option<Atom> {
        self.tools.chooser.second_half(engine).or_else(|| {
            self.tools.changes.catch_up(engine);
            self.sequence.decision(engine, &mut self.tools, rng)
        })
    }
}
