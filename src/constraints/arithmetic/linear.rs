//! Chooses how each linear constraint of the problem is represented.

use super::at_most_one::fold;
use super::equality::{different, equal};
use crate::engine::{Atom, Bounds, Int, row_fits};
use crate::lowering::{Builder, Encoded, Sum};
use crate::model::definitions::Relation;
use crate::model::{IntSet, LIMIT, gcd};
use crate::presolve::Linear;

pub fn post_linears(builder: &mut Builder) {
    let linears = &builder.problem.linears;
    let equalities =
        linears.iter().filter(|linear| linear.relation != Relation::Le && linear.terms.len() == 2).count() as u64;
    let parameters = builder.parameters();
    let by_value = (parameters.equality_budget / equalities.max(1)).clamp(2, parameters.equality_values);
    builder.find_cliques();
    for linear in linears {
        post(builder, linear, by_value);
    }
}

fn post(builder: &mut Builder, linear: &Linear, by_value: u64) {
    let terms = fold(builder, linear);
    let mut sum = builder.sum(terms);
    sum.constant -= linear.right;
    let condition = builder.literal(linear.condition);
    let converse = if linear.equivalent { !condition } else { Atom::FALSE };
    let sum = &split(builder, &sum).unwrap_or(sum);
    match linear.relation {
        Relation::Le => {
            builder.sum_at_most(condition, sum, 0);
            if linear.equivalent {
                builder.sum_at_most(converse, &sum.negated(), -1);
            }
        }
        Relation::Eq => post_equation(builder, sum, condition, converse, by_value),
        Relation::Ne => post_equation(builder, sum, converse, condition, by_value),
    }
    if condition == Atom::TRUE && linear.relation != Relation::Ne {
        // Recognisers and relaxations read the row as the model wrote it.
        let terms: Vec<(i64, Int)> =
            linear.terms.iter().map(|&(weight, var)| (weight, builder.int_of(var.into()))).collect();
        let mut whole = builder.sum(terms);
        whole.constant -= linear.right;
        if linear.on_domains && linear.relation == Relation::Eq {
            channel_values(builder, &whole);
        }
        builder.record_row(whole, linear.relation == Relation::Eq);
    }
}

/// `sum(weight * x) = 0`, as if the model had written it.
pub fn post_zero_sum(builder: &mut Builder, terms: Vec<(i64, Int)>) {
    let whole = builder.sum(terms);
    let parts = split(builder, &whole);
    post_equation(builder, parts.as_ref().unwrap_or(&whole), Atom::TRUE, Atom::FALSE, 2);
    builder.record_row(whole, true);
}

/// Gives a variable to each of about √n parts of a long sum, so that clauses can speak of the parts.
fn split(builder: &mut Builder, sum: &Sum) -> Option<Sum> {
    let n = sum.terms.len();
    if n < builder.parameters().split_terms || !row_fits(builder, &sum.terms, (1 << 62) - i128::from(LIMIT)) {
        return None;
    }
    let mut terms = Vec::new();
    // The two sides of an equation stay apart, so that a total is not a member of one of its parts.
    let (negative, positive): (Vec<_>, Vec<_>) = sum.terms.iter().copied().partition(|term| term.1.is_negated());
    for part in positive.chunks(n.isqrt()).chain(negative.chunks(n.isqrt())) {
        if let [(weight, var)] = *part {
            terms.push((weight, var.into()));
            continue;
        }
        let divisor = part.iter().fold(0, |divisor, term| gcd(divisor, term.0));
        let mut row: Vec<(i64, Int)> = part.iter().map(|&(weight, var)| (weight / divisor, var.into())).collect();
        let total = builder.new_int(
            row.iter().map(|&(weight, x)| weight * builder.lb(x)).sum(),
            row.iter().map(|&(weight, x)| weight * builder.ub(x)).sum(),
        );
        row.push((-1, total));
        builder.linear_eq(Atom::TRUE, &row, 0);
        builder.structure.parts.push((total.var, part[0].1));
        terms.push((divisor, total));
    }
    let mut parts = builder.sum(terms);
    parts.constant += sum.constant;
    Some(parts)
}

/// `if_zero -> sum = 0` and `if_other -> sum != 0`.
fn post_equation(builder: &mut Builder, sum: &Sum, if_zero: Atom, if_other: Atom, by_value: u64) {
    let constant =
        i64::try_from(sum.constant).ok().filter(|constant| constant.unsigned_abs() <= 2 * IntSet::INFINITY as u64);
    match (&sum.terms[..], constant) {
        (&[(1, var)], Some(constant)) => {
            let is_zero = builder.equals(var.into(), -constant);
            builder.implies(if_zero, is_zero);
            builder.implies(if_other, !is_zero);
        }
        (&[(1, x), (1, y)], Some(constant))
            if constant.abs() + super::operands::magnitude(builder, x.into()) < IntSet::INFINITY =>
        {
            let (x, y) = (Int::from(x) + constant, Int::from(-y));
            equal(builder, if_zero, x, y, by_value);
            different(builder, if_other, x, y, by_value);
        }
        _ => {
            let negated = sum.negated();
            if if_other == Atom::FALSE {
                builder.sum_at_most(if_zero, sum, 0);
                return builder.sum_at_most(if_zero, &negated, 0);
            }
            let (below, above) = (builder.sum_at_most_atom(sum, -1), builder.sum_at_most_atom(&negated, -1));
            builder.clause(&[!below, !above]);
            builder.clause(&[!if_other, below, above]);
            builder.implies(if_zero, !below);
            builder.implies(if_zero, !above);
        }
    }
}

/// Makes an equation domain consistent, if each value of its widest variable comes from one combination of the others,
/// as with the index into an array of several dimensions.
fn channel_values(builder: &mut Builder, sum: &Sum) {
    let mut terms: Vec<(i64, Int)> = sum.terms.iter().map(|&(weight, var)| (weight, var.into())).collect();
    terms.sort_by_key(|&(_, x)| builder.size(x));
    let Some((&(scale, index), digits)) = terms.split_last().filter(|(_, digits)| !digits.is_empty()) else { return };
    let combinations = digits.iter().fold(1, |count: u64, &(_, x)| count.saturating_mul(builder.size(x)));
    // Combinations that outnumber the sums in their range cannot all differ.
    let span = |&(weight, x): &(i64, Int)| i128::from(weight) * i128::from(builder.ub(x) - builder.lb(x));
    let is_crowded = || digits.len() > 2 && i128::from(combinations) > 1 + digits.iter().map(span).sum::<i128>();
    if combinations > builder.parameters().equation_combinations || is_crowded() {
        return;
    }
    let domains: Vec<Vec<i64>> = digits.iter().map(|&(_, x)| builder.domain(x).iter().collect()).collect();
    // The values of a combination are the digits of its number.
    let values = |number: u64| {
        domains.iter().scan(number as usize, |rest, domain| {
            Some(domain[std::mem::replace(rest, *rest / domain.len()) % domain.len()])
        })
    };
    let (range, scale) = (i128::from(builder.lb(index))..=builder.ub(index).into(), i128::from(scale));
    let cell = |number: u64| {
        let products = digits.iter().zip(values(number)).map(|(term, value)| i128::from(term.0) * i128::from(value));
        let rest = -(sum.constant + products.sum::<i128>());
        (rest % scale == 0 && range.contains(&(rest / scale))).then_some(((rest / scale) as i64, number))
    };
    let mut cells: Vec<(i64, u64)> = (0..combinations).filter_map(cell).collect();
    cells.sort_unstable();
    if cells.windows(2).all(|pair| pair[0].0 != pair[1].0) {
        builder.restrict_to(index, &cells.iter().map(|cell| cell.0).collect());
        for (k, &(_, x)) in digits.iter().enumerate() {
            let pairs: Vec<_> = cells.iter().filter_map(|&(at, number)| Some((at, values(number).nth(k)?))).collect();
            let x = builder.encode(x);
            channel_cells(builder, index, &x, &pairs);
        }
    }
}

/// `index = k -> x = v` for each pair `(k, v)`, and `x` takes only values that some index gives.
pub(super) fn channel_cells(builder: &mut Builder, index: Int, x: &Encoded, cells: &[(i64, i64)]) {
    let mut supports: Vec<Vec<Atom>> = x.atoms.iter().map(|&atom| vec![!atom]).collect();
    for &(k, value) in cells {
        let chosen = builder.equals(index, k);
        builder.implies(chosen, x.atom(value));
        if let Some(position) = x.position(value) {
            supports[position].push(chosen);
        }
    }
    supports.iter().for_each(|support| builder.clause(support));
}
