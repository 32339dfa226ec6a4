//! The integers whose values may be interchanged, as constraints only ask whether they have a given one.

use crate::algorithms::graph::UnionFind;
use crate::model::definitions::{Matching, Relation};
use crate::model::{Args, Constraint, Predicate, Value, VarId};
use crate::presolve::{Linear, Problem, View};

/// The integers that a linear constraint only compares for equality, with a constant or with each other.
pub fn compared(problem: &Problem, linear: &Linear) -> Option<(View, View)> {
    let view = |var: VarId| problem.vars.view(var);
    let right = i32::try_from(linear.right).ok().filter(|_| linear.relation != Relation::Le)?;
    let (x, y) = match linear.terms[..] {
        [(1, x)] => (view(x), view(VarId::ZERO)),
        [(1, x), (-1, y)] => (view(x), view(y)),
        _ => return None,
    };
    Some((x, View { offset: y.offset + i64::from(right), ..y }))
}

/// The arguments of a call that it only compares for equality.
pub fn compared_in<'a>(call: &Constraint, args: &Args<'a>) -> &'a [Value] {
    if matches!(call.predicate, Predicate::Matching(Matching::AllDifferent | Matching::BinLoad)) {
        args.array(0)
    } else {
        &[]
    }
}

/// By root: whether it gets a node for each value. Those that are compared with one another all do, or none.
pub fn roots_by_value(problem: &Problem) -> Vec<bool> {
    let (vars, model) = (&problem.vars, problem.model);
    let root = |value: Value| vars.view_of(value).var;
    let is_wide = |var: VarId| vars.domain(var).len() > problem.parameters.symmetry_values;
    let mut is_number: Vec<bool> = vars.ids().map(|var| vars.is_bool(var) || is_wide(var)).collect();
    let mut classes = UnionFind::new(vars.count());
    let mut join = |roots: &mut dyn Iterator<Item = VarId>| {
        roots.filter(|&var| var != VarId::ZERO).reduce(|first, other| {
            classes.union(first.index(), other.index());
            first
        })
    };
    problem.switches.keys().copied().chain([problem.objective_root()]).for_each(|var| is_number[var.index()] = true);
    for linear in &problem.linears {
        match compared(problem, linear) {
            Some((x, y)) => _ = join(&mut [x.var, y.var].into_iter()),
            None => linear.terms.iter().for_each(|term| is_number[root(term.1.into()).index()] = true),
        }
    }
    for (call, args) in problem.calls.iter().map(|call| (call, model.args(call))) {
        let xs = compared_in(call, &args);
        join(&mut xs.iter().map(|&x| root(x)));
        for &argument in &args.values[usize::from(!xs.is_empty())..] {
            model.visit_vars(argument, &mut |var| is_number[root(var.into()).index()] = true);
        }
    }
    for var in 0..vars.count() {
        is_number[classes.find(var)] |= is_number[var];
    }
    (0..vars.count()).map(|var| var > 0 && !is_number[classes.find(var)]).collect()
}
