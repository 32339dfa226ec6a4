//! `set_cover`: a clause for each element, a row for the total, and a `Covering`.

use crate::algorithms::cover::{Lists, dominated_sets, implied_rows};
use crate::engine::{Atom, Bounds, Int, Var};
use crate::lowering::Builder;
use crate::lowering::structure::Covering;
use crate::model::{Args, IntSet};

pub fn post(builder: &mut Builder, args: &Args) {
    let (costs, chosen, total) = (args.ints(2), builder.atoms(args, 3), builder.int(args, 4));
    let holders = without_implied_rows(builder, &rows_of(args.set(0), &args.sets(1)), chosen.len());
    let problem = builder.problem;
    let is_objective = builder.objective.is_some_and(|objective| objective.var == total.var);
    let is_alone = problem.calls.len() == 1 && problem.linears.is_empty() && problem.clauses.iter().next().is_none();
    for row in 0..holders.len() {
        let atoms: Vec<Atom> = holders.of(row).map(|set| chosen[set]).collect();
        builder.clause(&atoms);
        if !is_alone {
            // The relaxation of the whole model can then combine it with the other constraints.
            let terms: Vec<(i64, Int)> = atoms.iter().map(|&atom| (-1, builder.as_int(atom))).collect();
            let sum = builder.sum(terms.into_iter().chain([(1, Int::constant(1))]));
            builder.record_row(sum, false);
        }
    }
    builder.weighted_count(costs.iter().copied().zip(chosen.iter().copied()), total);
    if is_objective && !builder.is_fixed(total) {
        let degrees = builder.degrees();
        let occurs_once = |var: Var| degrees[var.number()] == 1;
        if occurs_once(total.var) {
            let is_private: Vec<bool> = chosen.iter().map(|atom| occurs_once(atom.var)).collect();
            exclude_dominated(builder, &holders, &chosen, &costs, total, &is_private);
        }
        if is_alone {
            builder.structure.objective_is_bounded = true;
        }
    }
    let guides_search = is_objective || problem.calls.len() == 1 || builder.objective.is_none();
    let strength = args.strength.map(String::from);
    builder.structure.covers.push(Covering { strength, guides_search, ..Covering::new(chosen, costs, total, holders) });
}

/// One row for each stretch of the universe within which no set begins or ends.
fn rows_of(universe: &IntSet, sets: &[&IntSet]) -> Lists {
    let ranges = sets.iter().chain([&universe]).flat_map(|set| set.ranges());
    let mut starts: Vec<i64> =
        ranges.flat_map(|(min, max)| [min, max + 1]).filter(|&start| universe.contains(start)).collect();
    starts.sort_unstable();
    starts.dedup();
    let rows_before = |value: i64| starts.partition_point(|&start| start < value);
    let (mut members, mut holders) = (Lists::default(), Lists::default());
    for set in sets {
        members.push(set.ranges().flat_map(|(min, max)| rows_before(min)..rows_before(max + 1)));
    }
    holders.invert(&members, starts.len());
    holders
}

pub fn without_implied_rows(builder: &Builder, holders: &Lists, sets: usize) -> Lists {
    let (is_implied, mut kept) = (implied_rows(holders, sets, builder.parameters()), Lists::default());
    (0..holders.len()).filter(|&row| !is_implied[row]).for_each(|row| kept.push(holders.of(row)));
    kept
}

/// Puts out the sets that others can replace. `total` must be minimised, equal the cost, and occur in
/// no other constraint; nor must the variables of the sets that are private.
pub fn exclude_dominated(
    builder: &mut Builder,
    holders: &Lists,
    chosen: &[Atom],
    costs: &[i64],
    total: Int,
    is_private: &[bool],
) {
    // A replacement lowers the cost, so the domain of the total must allow any cost below its greatest.
    let least_cost = |(&atom, &cost): (&Atom, &i64)| i128::from(if builder.is_true(atom) { cost } else { cost.min(0) });
    let least: i128 = chosen.iter().zip(costs).filter(|(atom, _)| !builder.is_false(**atom)).map(least_cost).sum();
    let allowed = builder.domain(total);
    if builder.parameters().dominance && allowed.is_range() && i128::from(allowed.min()) <= least {
        let is_free = |(atom, &is_private): (&Atom, &bool)| {
            is_private && builder.size(atom.var.into()) == 2 && builder.is_open(*atom)
        };
        let free: Vec<bool> = chosen.iter().zip(is_private).map(is_free).collect();
        for set in dominated_sets(holders, costs, &free, builder.parameters()) {
            builder.fact(!chosen[set]);
            builder.structure.drops_solutions = true;
        }
    }
}
