//! What search needs to know of the model, in the engine's terms.

use super::annotation::Annotation;
use super::neighbourhoods::Structure;
use super::on_restart::OnRestart;
use crate::engine::{Atom, Cell, Int};
use crate::model::VarId;
use crate::propagators::{Builder, Sum};

pub struct Plan {
    /// Minimised.
    pub objective: Option<Int>,
    pub objective_sum: Option<Sum>,
    pub annotation: Annotation,
    pub warm_start: Vec<(Int, i64)>,
    /// The variables of `relax_and_reconstruct`.
    pub relaxed: Vec<Int>,
    pub assumptions: Vec<Atom>,
    pub on_restart: OnRestart,
    pub outputs: Vec<VarId>,
    /// Present when the portfolio may use large-neighbourhood search.
    pub structure: Option<Structure>,
    /// How many of a dive's assumptions have been dealt with.
    pub assumed: Cell,
}

impl Plan {
    /// Whatever it adds to the builder must not depend on `with_structure`: all engines number their
    /// variables alike.
    pub fn new(builder: &mut Builder, with_structure: bool) -> Plan {
        let model = builder.problem.model;
        let goal = &model.goal;
        let mut plan = Plan {
            objective: builder.objective,
            objective_sum: builder.objective_sum(),
            annotation: Annotation::new(builder),
            warm_start: goal.warm_start.iter().map(|&(var, value)| (builder.int_of(var), value)).collect(),
            relaxed: goal
                .relaxation
                .iter()
                .flat_map(|relaxation| &relaxation.vars)
                .map(|&var| builder.int_of(var))
                .collect(),
            assumptions: goal.assumptions.iter().map(|&(value, _)| builder.atom_of(value)).collect(),
            on_restart: OnRestart::new(builder),
            outputs: model.output_vars(),
            structure: None,
            assumed: builder.new_cell(0),
        };
        if with_structure && plan.objective.is_some() {
            plan.structure = Some(Structure::new(builder, &plan));
        }
        plan
    }
}
