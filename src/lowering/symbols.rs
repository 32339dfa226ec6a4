//! Tells symbols, such as a colour or a machine, from quantities, such as a time or a cost.
//!
//! An integer is a symbol if some constraint asks for its very value, or if a look-up passes its value to or from one.
//! A quantity is served by its bounds, and Booleans for its values would only slow propagation down.

use crate::algorithms::graph::UnionFind;
use crate::model::definitions::{Arithmetic, Relation};
use crate::model::{Predicate, Type, Value, VarId};
use crate::presolve::{Lit, Problem};

/// By root variable: whether it is a symbol.
pub(super) fn find_symbols(problem: &Problem) -> Vec<bool> {
    let vars = &problem.vars;
    let root = |value: Value| vars.view_of(value).var;
    let (mut classes, mut asked) = (UnionFind::new(vars.count()), vec![false; vars.count()]);
    for linear in problem.linears.iter().filter(|linear| linear.relation != Relation::Le) {
        let is_comparison =
            linear.terms.len() <= 2 && (linear.relation == Relation::Ne || linear.condition != Lit::TRUE);
        if is_comparison || linear.on_domains {
            linear.terms.iter().for_each(|term| asked[root(term.1.into()).index()] = true);
        }
    }
    for call in &problem.calls {
        let args = problem.model.args(call);
        let indices = match call.predicate {
            Predicate::Arithmetic(Arithmetic::Element2d) => 2,
            Predicate::Arithmetic(predicate) if predicate.is_element() => 1,
            Predicate::Arithmetic(_) | Predicate::Scheduling(_) => continue,
            _ => {
                for (&argument, _) in
                    args.values.iter().zip(call.predicate.signature).filter(|(_, kind)| is_integer(kind))
                {
                    problem.model.visit_vars(argument, &mut |var| asked[root(var.into()).index()] = true);
                }
                continue;
            }
        };
        args.values[..indices].iter().for_each(|&index| asked[root(index).index()] = true);
        let result = root(args.values[indices + 1]);
        let may_vary = call.predicate.signature[indices] != Type::Ints;
        for cell in args.array(indices).iter().take_while(|_| may_vary).map(|&cell| root(cell)) {
            if result == VarId::ZERO {
                asked[cell.index()] = true;
            } else if cell != VarId::ZERO {
                classes.union(result.index(), cell.index());
            }
        }
    }
    let mut is_symbol = vec![false; vars.count()];
    (0..vars.count()).filter(|&var| asked[var]).for_each(|var| is_symbol[classes.find(var)] = true);
    (0..vars.count()).map(|var| is_symbol[classes.find(var)]).collect()
}

fn is_integer(kind: &Type) -> bool {
    matches!(kind, Type::IntVar | Type::IntVars)
}
