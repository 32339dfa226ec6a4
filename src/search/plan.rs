//! What search needs to know of the model, in the engine's terms.

use std::collections::BTreeSet;

use super::annotation::Annotation;
use super::on_restart::OnRestart;
use crate::engine::{Atom, Bounds, Int, TrailedInt, Var};
use crate::lowering::{Builder, Sum};
use crate::model::VarId;

pub struct Plan {
    /// Minimised.
    pub objective: Option<Int>,
    pub objective_sum: Option<Sum>,
    /// The integers that only add up to the objective: the model does not branch on them.
    pub costs: Vec<Var>,
    pub annotation: Annotation,
    pub warm_start: Vec<(Int, i64)>,
    /// The variables of `relax_and_reconstruct`.
    pub relaxed: Vec<Int>,
    pub assumptions: Vec<Atom>,
    pub on_restart: OnRestart,
    pub outputs: Vec<VarId>,
    /// How many of a run's assumptions have been dealt with.
    pub assumed: TrailedInt,
}

impl Plan {
    /// Every engine gets one, so that all number their variables alike.
    pub fn new(builder: &mut Builder) -> Plan {
        let model = builder.problem.model;
        let goal = &model.goal;
        let mut costs: BTreeSet<Var> = BTreeSet::new();
        let mut plan = Plan {
            objective: builder.objective,
            objective_sum: builder.unfold_objective(|sum| costs.extend(sum.terms.iter().map(|term| term.1))),
            costs: Vec::new(),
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
            assumed: builder.new_trailed_int(0),
        };
        for &(part, term) in &builder.structure.parts {
            let signs = [(part, term), (-part, -term)];
            costs.extend(signs.into_iter().find(|(_, term)| costs.contains(term)).map(|(part, _)| part));
        }
        for (x, _) in plan.annotation.vars() {
            costs.remove(&x.var);
            costs.remove(&-x.var);
        }
        plan.costs = costs.into_iter().filter(|&var| builder.ub(var.into()) - builder.lb(var.into()) > 1).collect();
        plan
    }
}
