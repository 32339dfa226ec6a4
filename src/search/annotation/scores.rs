//! What each variable selection measures.

use super::tournament::Score;
use crate::engine::{Bounds, Engine, Int, Var};
use crate::lowering::Builder;
use crate::model::Selection;

/// By variable number; empty unless some selection needs them.
#[derive(Default)]
pub struct Weights {
    degrees: Vec<u32>,
    conflicts: Vec<f32>,
}

pub fn uses_size(selection: Selection) -> bool {
    matches!(
        selection,
        Selection::FirstFail | Selection::AntiFirstFail | Selection::MostConstrained | Selection::DomWDeg
    )
}

pub fn uses_weights(selection: Selection) -> bool {
    matches!(selection, Selection::Occurrence | Selection::MostConstrained | Selection::DomWDeg | Selection::Impact)
}

/// Whether a set scores the sum of its open members' scores, and not the least.
pub fn adds_over_sets(selection: Selection) -> bool {
    matches!(
        selection,
        Selection::FirstFail | Selection::AntiFirstFail | Selection::MostConstrained | Selection::Occurrence
    )
}

impl Weights {
    pub fn new(builder: &Builder) -> Weights {
        let degrees = builder.degrees();
        Weights { conflicts: vec![0.0; degrees.len()], degrees }
    }

    /// Counts the clause just learnt against its variables, and tells `changed` each.
    pub fn note_conflict(&mut self, engine: &Engine, mut changed: impl FnMut(Var)) {
        if !self.conflicts.is_empty() {
            for atom in engine.last_clause() {
                let var = engine.values().meaning(atom.var).map_or(atom.var, |(var, _)| var);
                if let Some(weight) = self.conflicts.get_mut(var.number()) {
                    *weight += 1.0;
                    changed(var);
                }
            }
        }
    }

    #[inline(always)]
    pub fn score(&self, engine: &Engine, selection: Selection, x: Int) -> Score {
        let size = || engine.values().size(engine.domains(), x);
        let degree = || i64::from(self.degrees[x.var.number()]);
        let conflicts = || f64::from(self.conflicts[x.var.number()]);
        // Non-negative floats are ordered as their bits are.
        let primary = match selection {
            Selection::InputOrder | Selection::Random => 0,
            Selection::FirstFail => size(),
            Selection::AntiFirstFail => -size(),
            Selection::Smallest => engine.lb(x),
            Selection::Largest => -engine.ub(x),
            Selection::SmallestLargest => engine.ub(x),
            Selection::LargestSmallest => -engine.lb(x),
            Selection::Occurrence => -degree(),
            Selection::MostConstrained => return (size(), -degree()),
            Selection::MaxRegret => {
                engine.values().remaining(engine.domains(), x).nth(1).map_or(0, |second| engine.lb(x) - second)
            }
            Selection::DomWDeg => (size() as f64 / (1.0 + degree() as f64 + conflicts())).to_bits() as i64,
            Selection::Impact => -(conflicts().to_bits() as i64),
        };
        (primary, 0)
    }
}
