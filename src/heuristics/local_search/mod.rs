//! Local search on the model as the user wrote it. Variables that constraints define are computed, and only the others
//! are moved. It knows the common constraints, and leaves a model with any other alone.

mod comparisons;
mod functions;
mod globals;
mod orientation;
mod steps;
#[cfg(test)]
mod tests;
mod totals;
mod translation;

use crate::algorithms::annealing::{Annealing, Settings};
use crate::engine::{Atom, Bounds};
use crate::model::{Model, VarId};
use crate::parameters::Parameters;
use crate::search::Worker;
use translation::Translation;

pub struct LocalSearch {
    annealing: Annealing,
    decisions: Vec<VarId>,
    /// The cost of the last incumbent that it was given.
    offered: Option<i64>,
    refusals: u32,
}

/// The search, and the variables that it decides.
fn annealing_of(model: &Model, parameters: &Parameters) -> Option<(Annealing, Vec<VarId>)> {
    let translation = Translation::of(model, parameters.annealing_size)?;
    let settings = Settings {
        first_round: parameters.annealing_first_round,
        growth: parameters.annealing_growth,
        heat: parameters.annealing_heat,
        chill: parameters.annealing_chill,
        focus: parameters.annealing_focus,
        weighting_interval: parameters.annealing_weighting_interval,
        weighting_steps: (parameters.annealing_least_weighting, parameters.annealing_greatest_weighting),
        first_weight: parameters.annealing_first_weight,
    };
    let cost = translation.cost();
    let Translation { draft, groups, decisions, .. } = translation;
    Some((Annealing::new(draft, groups, cost, settings)?, decisions))
}

impl LocalSearch {
    pub fn new(worker: &Worker) -> Option<LocalSearch> {
        let (annealing, decisions) = annealing_of(worker.problem.model, worker.parameters())?;
        Some(LocalSearch { annealing, decisions, offered: None, refusals: 0 })
    }

    /// Grows with each round that finds nothing, and each proposal that is refused.
    pub fn setbacks(&self) -> u32 {
        self.annealing.setbacks + self.refusals
    }

    /// Searches until the engine's work reaches `until_work`. Returns the atoms of what seems a better solution.
    pub fn run(&mut self, worker: &mut Worker, until_work: u64) -> Option<Vec<Atom>> {
        if let Some(best) = worker.incumbent.as_ref().filter(|best| Some(best.cost) != self.offered) {
            let assignment = worker.mapping.assignment(worker.problem, best);
            self.annealing.offer(best.cost, self.decisions.iter().map(|var| assignment[var.index()]).collect());
            self.offered = Some(best.cost);
            worker.engine.charge(assignment.len());
        }
        let budget = until_work.saturating_sub(worker.engine.work()) as usize;
        let (work, found) = self.annealing.run(budget, &mut worker.rng);
        worker.engine.charge(work);
        let mut atoms = Vec::new();
        for (&var, &value) in self.decisions.iter().zip(found?) {
            let view = worker.problem.vars.view(var);
            let value = (value - view.offset) * i64::from(view.sign);
            match worker.mapping.root(view.var) {
                Ok(root) => atoms.extend([root.at_least(value), root.at_most(value)]),
                Err(atom) => atoms.push(if value == worker.problem.vars.domain(view.var).max() { atom } else { !atom }),
            }
        }
        // Presolve may have given a variable a value that is at least as good.
        atoms.retain(|&atom| worker.engine.is_open(atom));
        Some(atoms)
    }

    /// Goes back to the incumbent, after the engine has refused a proposal.
    pub fn take_back(&mut self) {
        self.annealing.forget();
        (self.offered, self.refusals) = (None, self.refusals + 1);
    }
}
