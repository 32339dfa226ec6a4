//! Recognises a cover that is written plainly: clauses or `sum >= 1` rows, under a linear objective.
//!
//! Each two-valued term of the objective is a set, chosen at its dearer value. A clause or row on such
//! choices alone is a row of the cover. The other terms count at their least, so the bound holds
//! whatever else the model says.

use super::set_cover::{exclude_dominated, without_implied_rows};
use crate::algorithms::cover::Lists;
use crate::engine::{Atom, Bounds, Int, Var};
use crate::lowering::structure::Covering;
use crate::lowering::{Builder, Selection, Sum, TwoValuedTerms};

pub fn recognise(builder: &mut Builder) {
    let problem = builder.problem;
    let is_packing = builder.structure.packings.iter().any(|packing| packing.is_wanted);
    if is_packing || builder.structure.covers.iter().any(|covering| covering.variables.is_empty()) {
        return;
    }
    let Some((objective, terms)) = builder.objective.zip(builder.two_valued_objective()) else { return };
    let TwoValuedTerms { dear: chosen, costs, total, sum } = terms;
    let holders = rows_on(builder, &chosen);
    if holders.len() < builder.parameters().plain_cover_rows {
        return;
    }
    let constraints = problem.clauses.iter().count() + problem.linears.len() + problem.calls.len();
    if constraints <= holders.len() + 1 {
        builder.structure.objective_is_bounded = true;
    }
    let kept = without_implied_rows(builder, &holders, chosen.len());
    if problem.calls.is_empty() && chosen.len() == sum.terms.len() && is_defined_by(builder, objective, &sum) {
        // A private set occurs in its rows, and in the equation of the objective.
        let mut spare = builder.degrees();
        (0..holders.len()).flat_map(|row| holders.of(row)).for_each(|set| spare[chosen[set].var.number()] -= 1);
        if spare[objective.var.number()] == 1 {
            let is_private: Vec<bool> = chosen.iter().map(|atom| spare[atom.var.number()] == 1).collect();
            exclude_dominated(builder, &kept, &chosen, &costs, total, &is_private);
        }
    }
    let guides_search = holders.len() as f64 >= builder.parameters().plain_cover_share * constraints as f64;
    builder.structure.covers.push(Covering { guides_search, ..Covering::new(chosen, costs, total, kept) });
}

/// The clauses and rows that say that one of some `chosen` holds, each as its ascending sets.
fn rows_on(builder: &Builder, chosen: &[Atom]) -> Lists {
    let selection = Selection::new(chosen);
    let inequalities =
        builder.structure.rows.iter().filter(|row| !row.is_equation).filter_map(|row| as_clause(builder, &row.sum));
    let mut holders = Lists::default();
    for clause in builder.model_clauses().chain(inequalities) {
        let open = clause.iter().filter(|&&atom| !builder.is_false(atom));
        if let Some(mut sets) = open.map(|&atom| selection.item(atom)).collect::<Option<Vec<usize>>>() {
            sets.sort_unstable();
            sets.dedup();
            holders.push(sets);
        }
    }
    holders
}

/// The clause that is equivalent to `sum <= 0`, if there is one.
fn as_clause(builder: &Builder, sum: &Sum) -> Option<Vec<Atom>> {
    let excess = -sum.negated().lb(builder);
    let lowered = |&(weight, var): &(i64, Var)| {
        (builder.is_two_valued(var) && (1..=weight.into()).contains(&excess)).then(|| var.at_most(builder.bound(var)))
    };
    sum.terms.iter().map(lowered).collect()
}

/// Whether one equation of the model holds `objective`, the variables of `sum`, and nothing else.
fn is_defined_by(builder: &Builder, objective: Int, sum: &Sum) -> bool {
    let numbers = |sum: &Sum| sum.terms.iter().map(|term| term.1.number()).collect::<Vec<_>>();
    let mut expected = numbers(sum);
    expected.push(objective.var.number());
    expected.sort_unstable();
    builder.structure.rows.iter().any(|row| row.is_equation && numbers(&row.sum) == expected)
}
