//! Simplifies a model into a problem: variables with aliases, clauses, linear constraints and calls.
//!
//! Every solution of the problem is, once repaired, one of the model. No assignment of the output variables or value of the
//! objective is lost, except that `dominance` keeps only an optimum.

mod audit;
mod calls;
mod cases;
mod clauses;
mod cliques;
mod dominance;
mod dual_fixing;
mod duplicates;
mod elimination;
mod equivalences;
mod half_reification;
mod linear;
mod locks;
mod probing;
mod ranges;
mod sets;
mod substitution;
mod translate;
mod two_valued;
mod unbounded;
mod variables;

use std::sync::Arc;

pub use audit::CutOff;
pub use linear::{Linear, TooLarge};
pub use variables::{Lit, Variables, View};

use crate::model::definitions::Relation;
use crate::model::{Constraint, Model, Objective, VarId};
use crate::parameters::Parameters;
use clauses::Clauses;

/// Immutable once built, so that several engines can share it.
pub struct Problem<'a> {
    pub model: &'a Model,
    pub parameters: Arc<Parameters>,
    pub vars: Variables,
    pub clauses: Clauses,
    pub linears: Vec<Linear>,
    pub calls: Vec<&'a Constraint>,
    pub assumed: ranges::Assumed<'a>,
    pub switches: two_valued::Switches,
    repairs: half_reification::Repairs,
    /// A value for each of `vars`. Every step is checked to keep it.
    pub debug_solution: Option<Vec<i64>>,
    too_large: bool,
    bounding_work: usize,
}

/// What it takes to trust a proof that was made with assumed ranges.
pub enum RangeProof<'a> {
    Stands,
    /// It stands if this relaxation has no solution.
    Needs(Box<Problem<'a>>),
    Fails,
}

impl<'a> Problem<'a> {
    /// Without `thorough`, it does only what the engine needs: one round, and bounds.
    pub fn new(model: &'a Model, parameters: &Arc<Parameters>, thorough: bool) -> Result<Problem<'a>, TooLarge> {
        Problem::checked(model, parameters, thorough, None)
    }

    /// `new`, with each step checked against a solution of the model.
    pub fn checked(
        model: &'a Model,
        parameters: &Arc<Parameters>,
        thorough: bool,
        debug_solution: Option<Vec<i64>>,
    ) -> Result<Problem<'a>, TooLarge> {
        let mut problem = Problem::translated(model, parameters);
        problem.debug_solution = debug_solution.map(|values| Problem::translated(model, parameters).extended(&values));
        problem.audit("the translation of builtins");
        problem.finish(thorough, None)
    }

    /// `new`, for the solutions that beat `best` and, with a `width`, have their unbounded factors in a box.
    pub fn narrowed(
        model: &'a Model,
        parameters: &Arc<Parameters>,
        thorough: bool,
        best: Option<i64>,
        width: Option<i64>,
    ) -> Result<Problem<'a>, TooLarge> {
        Problem::translated(model, parameters).beating(best).finish(thorough, width)
    }

    /// Examines the claim that no solution beyond the assumed ranges beats `best`, once those within are known.
    pub fn beyond_ranges(model: &'a Model, parameters: &Arc<Parameters>, best: Option<i64>) -> RangeProof<'a> {
        let mut problem = Problem::translated(model, parameters).beating(best);
        if problem.simplify(true).is_err() {
            RangeProof::Fails
        } else if problem.vars.infeasible || problem.is_independent_of_ranges() {
            RangeProof::Stands
        } else if problem.relax_to_outer_half() {
            problem.assume_ranges();
            problem.simplify(false).map_or(RangeProof::Fails, |()| RangeProof::Needs(Box::new(problem)))
        } else {
            RangeProof::Fails
        }
    }

    /// `VarId::ZERO` if the objective is fixed, or there is none.
    pub fn objective_root(&self) -> VarId {
        match self.model.goal.objective {
            Objective::Satisfy => VarId::ZERO,
            Objective::Minimize(value) | Objective::Maximize(value) => self.vars.view_of(value).var,
        }
    }

    fn beating(mut self, best: Option<i64>) -> Problem<'a> {
        let always = translate::Control::ALWAYS;
        match (self.model.goal.objective, best) {
            (Objective::Minimize(x), Some(best)) => self.add_linear(always, [(1, x)], Relation::Le, best - 1),
            (Objective::Maximize(x), Some(best)) => self.add_linear(always, [(-1, x)], Relation::Le, -best - 1),
            _ => {}
        }
        self
    }

    fn finish(mut self, thorough: bool, width: Option<i64>) -> Result<Problem<'a>, TooLarge> {
        self.simplify(thorough)?;
        if !self.vars.infeasible && !self.unbounded_roots().is_empty() {
            self.note_assumptions(width);
            if width.is_some() {
                self.simplify(false)?;
            }
            self.assume_ranges();
            self.simplify(false)?;
        }
        if thorough && !self.vars.infeasible {
            self.halve();
            self.audit("half-reification");
        }
        Ok(self)
    }

    fn translated(model: &'a Model, parameters: &Arc<Parameters>) -> Problem<'a> {
        let mut problem = Problem {
            model,
            parameters: parameters.clone(),
            vars: Variables::new(model),
            clauses: Clauses::default(),
            linears: Vec::new(),
            calls: Vec::new(),
            assumed: Default::default(),
            bounding_work: 0,
            switches: Default::default(),
            repairs: Default::default(),
            debug_solution: None,
            too_large: false,
        };
        for constraint in &model.constraints {
            if !problem.vars.infeasible && !problem.translate(constraint) {
                problem.calls.push(constraint);
            }
        }
        problem
    }

    fn keeps(&mut self, linear: &mut Linear) -> bool {
        linear.simplify(&mut self.vars, &mut self.clauses).unwrap_or_else(|TooLarge| {
            self.too_large = true;
            false
        })
    }

    fn round(&mut self) {
        let mut linears = std::mem::take(&mut self.linears);
        linears.retain_mut(|linear| self.keeps(linear));
        self.linears = linears;
        self.audit("the simplification of linear constraints");
        self.clauses.simplify(&mut self.vars);
        self.audit("the simplification of clauses");
    }

    /// Repeats `step` until it changes nothing, at most `most` times.
    fn settle(&mut self, most: usize, step: impl Fn(&mut Self)) {
        for _ in 0..most {
            let changes = self.vars.changes;
            if !self.too_large && !self.vars.infeasible {
                step(self);
            }
            if self.vars.changes == changes {
                break;
            }
        }
    }

    /// Applies a rule to constraints in normal form, and brings them back to it. Says whether it changed anything.
    fn apply(&mut self, rule: impl Fn(&mut Self)) -> bool {
        let changes = self.vars.changes;
        self.settle(1, rule);
        if self.vars.changes != changes {
            self.settle(self.parameters.presolve_rounds, Self::round);
        }
        self.vars.changes != changes
    }

    fn integer_pass(&mut self) {
        self.apply(Self::simplify_calls);
        self.apply(Self::substitute_multiples);
    }

    fn boolean_pass(&mut self) {
        self.settle(self.parameters.presolve_rounds, Self::round);
        self.apply(Self::raise_unlocked);
        self.apply(Self::merge_duplicates);
        self.apply(Self::merge_equivalent_literals);
        self.apply(Self::apply_dominance);
    }

    fn merge_duplicates(&mut self) {
        duplicates::merge(&mut self.linears, &mut self.vars);
        self.clauses.merge_duplicates();
        self.audit("the merging of duplicates");
    }

    fn simplify(&mut self, thorough: bool) -> Result<(), TooLarge> {
        self.settle(self.parameters.bounding_rounds, |problem| {
            if !problem.unbounded_roots().is_empty() {
                problem.bound_unbounded();
            }
        });
        self.settle(1, Self::round);
        if thorough {
            self.settle(1, Self::round_to_strides);
            self.settle(self.parameters.presolve_passes, Self::integer_pass);
            self.settle(1, Self::introduce_switches);
            self.settle(self.parameters.presolve_passes, Self::boolean_pass);
            // Probing costs most, so it waits for the other rules, and they follow only if it finds something.
            self.settle(self.parameters.presolve_passes, |problem| {
                if problem.apply(Self::probe) {
                    problem.settle(problem.parameters.presolve_passes, Self::boolean_pass);
                }
            });
            self.settle(1, Self::round);
        }
        if self.too_large && !self.vars.infeasible { Err(TooLarge) } else { Ok(()) }
    }
}
