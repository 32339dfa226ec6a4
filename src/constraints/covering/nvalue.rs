//! `nvalue` and its two sides.
//!
//! A Boolean for each value says that some variable takes it, and a row counts them. The least count
//! is a cover in which the variables are the rows and the values the sets. The greatest is a matching.

use hashbrown::HashMap;

use super::bounds::Method;
use super::problem::Cover;
use super::propagator::add_bounds;
use super::{at_least, wide};
use crate::algorithms::cover::{Lists, MOST_ROWS};
use crate::algorithms::graph::BitMatrix;
use crate::engine::{Atom, Bounds, Int, Var};
use crate::lowering::Builder;
use crate::model::definitions::Relation;

/// With fewer variables and values than this multiplied, only the cheapest bounds are scheduled.
const SMALL: usize = 400;
/// A variable may have this many values, and four for each other variable, before pairs are cheaper.
const VALUES_EACH: u64 = 64;
const MOST_VALUES: u64 = 10_000_000;

/// Distinct variables with an atom for each of their values.
#[derive(Clone)]
pub struct Choices {
    xs: Vec<Int>,
    /// By variable: the numbers of its values, which ascend with them.
    pub values: Lists,
    /// `[x = v]`, for each item of `values`.
    pub takes: Vec<Atom>,
    /// By value: some variable takes it.
    pub is_used: Vec<Atom>,
}

/// A note: the lower bounds wait until every `all_different` is known.
struct Pending {
    choices: Choices,
    count: Int,
    strength: Option<String>,
}

/// `xs` take exactly `count` distinct values. `strength` may pick a bound.
pub fn nvalue(builder: &mut Builder, count: Int, xs: &[Int], strength: Option<&str>) {
    let Some(choices) = encode(builder, xs) else { return wide::post(builder, count, xs) };
    builder.weighted_count(choices.is_used.iter().map(|&used| (1, used)), count);
    // Nothing but the search pushes a minimised count up, so its upper bound is not worth a matching.
    if builder.objective.is_none_or(|objective| objective.var != count.var) || builder.degrees()[count.var.number()] > 1
    {
        at_least::add_matching_bound(builder, count, &choices);
    }
    builder.fact(count.at_most(choices.xs.len() as i64));
    builder.notes.push(Box::new(Pending { choices, count, strength: strength.map(String::from) }));
}

/// `xs` take at most `count` distinct values.
pub fn at_most_nvalue(builder: &mut Builder, count: Int, xs: &[Int], strength: Option<&str>) {
    let Some(choices) = encode(builder, xs) else {
        let exact = wide::count(builder, xs);
        return builder.at_most(Atom::TRUE, exact, count);
    };
    compare_used(builder, &choices, 1, count);
    builder.notes.push(Box::new(Pending { choices, count, strength: strength.map(String::from) }));
}

/// `xs` take at least `count` distinct values.
pub fn at_least_nvalue(builder: &mut Builder, count: Int, xs: &[Int]) {
    let Some(choices) = encode(builder, xs) else {
        let exact = wide::count(builder, xs);
        return builder.at_most(Atom::TRUE, count, exact);
    };
    compare_used(builder, &choices, -1, count);
    at_least::add_matching_bound(builder, count, &choices);
}

/// `sign * (values used - count) <= 0`.
fn compare_used(builder: &mut Builder, choices: &Choices, sign: i64, count: Int) {
    let mut terms: Vec<(i64, Int)> = choices.is_used.iter().map(|&used| (sign, builder.as_int(used))).collect();
    terms.push((-sign, count));
    builder.linear_le(Atom::TRUE, &terms, 0);
}

/// `None` if the domains are too wide for an atom on each value.
fn encode(builder: &mut Builder, xs: &[Int]) -> Option<Choices> {
    let mut xs = xs.to_vec();
    xs.sort_unstable();
    xs.dedup();
    let (size, n) = (xs.iter().fold(0u64, |size, &x| size.saturating_add(builder.size(x))), xs.len() as u64);
    if size > (n * (VALUES_EACH + 4 * n)).min(MOST_VALUES) {
        return None;
    }
    let encoded: Vec<_> = xs.iter().map(|&x| builder.encode(x)).collect();
    let mut all: Vec<i64> = encoded.iter().flat_map(|x| x.values.iter().copied()).collect();
    all.sort_unstable();
    all.dedup();
    let (mut values, mut takers) = (Lists::default(), vec![Vec::new(); all.len()]);
    for x in &encoded {
        values.push(x.iter().map(|(value, atom)| {
            let number = all.partition_point(|&other| other < value);
            takers[number].push(atom);
            number
        }));
    }
    let is_used = takers.iter().map(|atoms| builder.any_of(atoms)).collect();
    Some(Choices { xs, values, takes: encoded.into_iter().flat_map(|x| x.atoms).collect(), is_used })
}

pub fn add_lower_bounds(builder: &mut Builder) {
    let pending: Vec<_> = builder.notes.extract_if(.., |note| note.is::<Pending>()).collect();
    if pending.is_empty() {
        return;
    }
    let cliques = Cliques::of(builder);
    for note in pending.into_iter().filter_map(|note| note.downcast::<Pending>().ok()) {
        let Pending { choices: Choices { xs, values, takes, is_used }, count, strength } = *note;
        let groups = cliques.among(&xs);
        builder.fact(count.at_least(groups.iter().map(Vec::len).fold(xs.len().min(1), usize::max) as i64));
        if builder.lb(count) >= xs.len().min(is_used.len()) as i64 {
            continue;
        }
        for row in 0..values.len() {
            builder.clause(&values.of(row).map(|value| is_used[value]).collect::<Vec<_>>());
        }
        let apart = (!groups.is_empty() && xs.len() <= MOST_ROWS).then(|| pairs_within(&groups, xs.len()));
        let is_objective = builder.objective.is_some_and(|objective| objective.var == count.var);
        if is_objective {
            builder.structure.objective_is_bounded = true;
        }
        let is_small = !is_objective && xs.len() * is_used.len() < SMALL;
        let default: &[Method] = if is_small { &[Method::Intervals, Method::MinimumDegree] } else { &Method::ALL };
        let costs = vec![1; is_used.len()];
        let cover = Cover::new(is_used, costs, count, values, takes, apart);
        add_bounds(builder, cover, strength.as_deref(), default, is_objective);
    }
}

fn pairs_within(groups: &[Vec<usize>], rows: usize) -> BitMatrix {
    let mut pairs = BitMatrix::new(rows, rows);
    for group in groups {
        for &row in group {
            group.iter().filter(|&&other| other != row).for_each(|&other| pairs.insert(row, other));
        }
    }
    pairs
}

/// The model's `all_different` and `!=` constraints, and their negated images: for each signed
/// variable, the cliques that hold it, and at what offset.
struct Cliques(HashMap<Var, Vec<(usize, i64)>>);

impl Cliques {
    fn of(builder: &mut Builder) -> Cliques {
        let problem = builder.problem;
        let calls = problem.calls.iter().filter(|call| call.predicate.name == "fzn_bosquet_all_different");
        let mut cliques: Vec<Vec<Int>> = calls.map(|call| builder.ints(&problem.model.args(call), 0)).collect();
        for linear in problem.linears.iter().filter(|linear| linear.relation == Relation::Ne) {
            if let [(a @ (1 | -1), x), (b @ (1 | -1), y)] = linear.terms[..]
                && builder.literal(linear.condition) == Atom::TRUE
                && let Ok(right) = i32::try_from(linear.right)
            {
                let (x, y) = (builder.int_of(x.into()), builder.int_of(y.into()));
                cliques.push(vec![if a > 0 { x } else { -x }, (if b > 0 { -y } else { y }) + right.into()]);
            }
        }
        let mut places: HashMap<Var, Vec<(usize, i64)>> = HashMap::new();
        for (number, clique) in cliques.iter().enumerate() {
            for &x in clique.iter().filter(|x| x.var.positive() != Var::ZERO) {
                places.entry(x.var).or_default().push((2 * number, x.offset));
                places.entry(-x.var).or_default().push((2 * number + 1, -x.offset));
            }
        }
        Cliques(places)
    }

    /// Groups of two or more positions in `xs`, which must be distinct, whose values all differ.
    fn among(&self, xs: &[Int]) -> Vec<Vec<usize>> {
        let mut places = Vec::new();
        for (row, x) in xs.iter().enumerate() {
            places.extend(
                self.0.get(&x.var).into_iter().flatten().map(|&(clique, offset)| ((clique, x.offset - offset), row)),
            );
        }
        places.sort_unstable();
        places.dedup();
        let groups = places.chunk_by(|a, b| a.0 == b.0).filter(|group| group.len() > 1);
        groups.map(|group| group.iter().map(|&(_, row)| row).collect()).collect()
    }
}
