//! Breaks the symmetry of interchangeable values.
//!
//! If the variables have one range, and the model only compares them with one another and counts their values, then
//! any solution can be renamed so that a clique takes the first values, and no value is passed over.

use hashbrown::HashSet;

use super::palette::{Count, Palette};
use crate::engine::{Atom, Int};
use crate::lowering::Builder;
use crate::model::Predicate;
use crate::model::definitions::{Matching, Relation};

pub fn break_round(builder: &mut Builder, palette: &Palette, clique: &[usize]) {
    if !builder.parameters().dominance || !is_interchangeable(builder, palette, clique.len()) {
        return;
    }
    builder.engine.count("value symmetry");
    builder.structure.drops_solutions = true;
    for (value, &node) in (palette.first..).zip(clique) {
        builder.restrict(palette.xs[node], value, value);
    }
    if palette.count == Count::Values {
        palette.xs.iter().for_each(|&x| builder.at_most(Atom::TRUE, x, palette.colours + (palette.first - 1)));
    }
}

fn is_interchangeable(builder: &mut Builder, palette: &Palette, clique_size: usize) -> bool {
    let (problem, range) = (builder.problem, builder.domain(palette.xs[0]));
    let members: HashSet<Int> = palette.xs.iter().copied().collect();
    let vars: HashSet<usize> = members.iter().map(|x| x.var.number()).chain([palette.colours.var.number()]).collect();
    let is_uniform = range.is_range() && range.len() > 2 && palette.xs.iter().all(|&x| builder.domain(x) == range);
    if !is_uniform || vars.len() <= members.len() || !problem.model.goal.assumptions.is_empty() {
        return false;
    }
    let degrees = builder.degrees();
    // Renaming may lower the maximum, which nothing may then forbid.
    let allowed = builder.domain(palette.colours);
    let may_fall =
        degrees[palette.colours.var.number()] == 1 && allowed.is_range() && allowed.min() <= clique_size as i64;
    // Each variable occurs once where it is counted.
    let mut symmetric = members.len();
    for linear in problem.linears.iter().filter(|linear| linear.relation != Relation::Le) {
        if let [(1, x), (-1, y)] | [(-1, y), (1, x)] = linear.terms[..]
            && let Some((x, y)) = builder.existing_int(x).zip(builder.existing_int(y))
            && linear.right == 0
            && members.contains(&x)
            && members.contains(&y)
        {
            symmetric += 2;
        }
    }
    for call in problem.calls.iter().filter(|call| call.predicate == Predicate::Matching(Matching::AllDifferent)) {
        let group = builder.ints(&problem.model.args(call), 0);
        symmetric += if group.iter().all(|x| members.contains(x)) { group.len() } else { 0 };
    }
    let occurrences: usize = members.iter().map(|x| degrees[x.var.number()] as usize).sum();
    occurrences == symmetric && (palette.count != Count::Maximum || may_fall)
}
