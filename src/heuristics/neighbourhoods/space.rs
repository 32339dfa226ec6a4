//! What neighbourhoods know of the model: which variables are decisions, and how they hang together.

use crate::engine::{Atom, Bounds, Int, Var};
use crate::lowering::Builder;
use crate::lowering::structure::Resource;
use crate::model::definitions::Relation;
use crate::model::{Kind, Predicate, Type};
use crate::presolve::Lit;
use crate::search::Plan;

/// Lists stored end to end.
#[derive(Default)]
pub struct Lists {
    items: Vec<u32>,
    starts: Vec<u32>,
}

impl Lists {
    pub fn get(&self, k: usize) -> &[u32] {
        &self.items[self.starts[k] as usize..self.starts[k + 1] as usize]
    }

    /// For each of `count` items, the lists that hold it.
    fn transposed(&self, count: usize) -> Lists {
        let mut starts = vec![0; count + 2];
        self.items.iter().for_each(|&item| starts[item as usize + 2] += 1);
        (2..starts.len()).for_each(|k| starts[k] += starts[k - 1]);
        let mut items = vec![0; self.items.len()];
        for list in 0..self.starts.len() - 1 {
            for &item in self.get(list) {
                items[starts[item as usize + 1] as usize] = list as u32;
                starts[item as usize + 1] += 1;
            }
        }
        Lists { items, starts }
    }
}

/// The variables whose values a neighbourhood keeps or frees.
pub struct Pool {
    pub vars: Vec<Int>,
    /// By variable number.
    pub holds: Vec<bool>,
}

impl Pool {
    /// Leaves out the objective, repeats, constants and continuous floats. `None` if too few remain.
    fn new(builder: &Builder, mut vars: Vec<Int>) -> Option<Pool> {
        let mut holds = vec![false; builder.var_count()];
        let objective = builder.objective.map(|objective| objective.var.number());
        vars.retain(|&x| {
            let is_candidate =
                !builder.is_fixed(x) && Some(x.var.number()) != objective && !builder.engine.order.is_continuous(x.var);
            is_candidate && !std::mem::replace(&mut holds[x.var.number()], true)
        });
        (vars.len() >= builder.parameters().smallest_pool).then_some(Pool { vars, holds })
    }
}

pub struct SearchSpace {
    /// The model's decisions and then, if some of them follow from others, those others.
    pub pools: Vec<Pool>,
    /// The decisions that are not quantities.
    pub choices: Vec<Int>,
    /// The conditions of differences between two integers, such as the order of two tasks.
    pub orderings: Vec<(Atom, [Var; 2])>,
    /// The variables of each constraint, and the constraints of each variable.
    pub scopes: Lists,
    pub occurrences: Lists,
    pub objective_terms: Vec<Var>,
    /// The start times of the scheduling constraints' tasks.
    pub starts: Vec<Int>,
    pub resources: Vec<Resource>,
    /// Arrays of successor variables, each viewed so that its values are positions.
    pub successors: Vec<Vec<Int>>,
    /// Whether some propagator has a relaxation.
    pub has_hints: bool,
}

impl SearchSpace {
    pub fn new(builder: &Builder, plan: &Plan) -> Option<SearchSpace> {
        plan.objective?;
        let problem = builder.problem;
        let count = builder.var_count();
        let mut scopes = Lists { items: Vec::new(), starts: vec![0] };
        builder.visit_scopes(|scope| {
            scopes.items.extend(scope.iter().map(|var| var.number() as u32));
            scopes.starts.push(scopes.items.len() as u32);
        });
        let mut space = SearchSpace {
            pools: Vec::new(),
            choices: Vec::new(),
            orderings: Vec::new(),
            occurrences: scopes.transposed(count),
            scopes,
            objective_terms: plan.objective_sum.iter().flat_map(|sum| &sum.terms).map(|term| term.1).collect(),
            starts: builder.structure.task_starts.clone(),
            resources: builder.structure.scheduling.resources.clone(),
            successors: successor_arrays(builder),
            has_hints: builder.engine.has_hints(),
        };
        let annotated = plan.annotation.vars().into_iter().map(|(x, _)| x).collect();
        let outputs = plan.outputs.iter().filter_map(|&var| builder.existing_int(var)).collect();
        let all = (1..count).map(|number| Var::from_number(number).into()).collect();
        let candidates: [Vec<Int>; 4] = [plan.relaxed.clone(), annotated, outputs, all];
        let pool = candidates.into_iter().find_map(|vars| Pool::new(builder, vars))?;
        let is_choice = |&x: &Int| {
            builder.ub(x) - builder.lb(x) <= builder.parameters().widest_choice || builder.has_value_atoms(x)
        };
        space.choices = pool.vars.iter().copied().filter(is_choice).collect();
        space.starts.retain(|x| pool.holds[x.var.number()]);
        let leading = (space.successors.first().cloned().into_iter())
            .chain(plan.annotation.stages().take(1))
            .chain([space.choices.clone()])
            .filter_map(|vars| Pool::new(builder, vars))
            .find(|leading| 4 * leading.vars.len() <= 3 * pool.vars.len());
        space.pools = [pool].into_iter().chain(leading).collect();
        for linear in
            problem.linears.iter().filter(|linear| linear.relation == Relation::Le && linear.condition != Lit::TRUE)
        {
            if let [(1, a), (-1, b)] | [(-1, a), (1, b)] = linear.terms[..]
                && let Some((a, b)) = builder.existing_int(a).zip(builder.existing_int(b))
            {
                let condition = builder.literal(linear.condition);
                space.orderings.extend(
                    [condition, !condition]
                        .into_iter()
                        .take(1 + usize::from(linear.equivalent))
                        .map(|atom| (atom, [a.var, b.var])),
                );
            }
        }
        space.starts.sort_unstable();
        space.starts.dedup();
        space.orderings.extend(builder.structure.orderings.iter().copied());
        Some(space)
    }
}

fn successor_arrays(builder: &Builder) -> Vec<Vec<Int>> {
    let mut arrays = Vec::new();
    for call in builder.problem.calls.iter().filter(|call| matches!(call.predicate, Predicate::Successors(_))) {
        let Some(k) = call.predicate.signature.iter().position(|&argument| argument == Type::IntVars) else { continue };
        let as_int = |value: &crate::model::Value| match value.kind() {
            Kind::Var(var) => builder.existing_int(var),
            _ => Some(Int::constant(value.term().1)),
        };
        let xs: Vec<Int> = builder.problem.model.args(call).array(k).iter().filter_map(as_int).collect();
        if let Some(first) = xs.iter().map(|&x| builder.lb(x)).min() {
            arrays.push(xs.into_iter().map(|x| x + -first).collect());
        }
    }
    arrays
}
