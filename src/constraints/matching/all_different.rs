//! `all_different` and `all_different_except`: which filters to post.
//!
//! Value propagation is always there, and alone enforces the constraint. When the values are just
//! enough, clauses say that each is taken. Hall intervals and Hall sets run at every node if an
//! annotation asks for them, and otherwise as often as they prune.

use std::sync::Arc;

use fastrand::Rng;

use super::at_most_one::at_most_one_of_each;
use super::frequency::Frequency;
use super::hall_intervals::{Slots, hall_intervals};
use super::hall_sets::distinct_choices;
use super::wide_values::wide_values;
use crate::algorithms::arrangement::distinct_values;
use crate::engine::{Bounds, Domains, Int};
use crate::heuristics::Construction;
use crate::lowering::Builder;
use crate::lowering::structure::ValueGraph;
use crate::model::IntSet;

/// With fewer variables, value propagation finds every Hall set.
const FEWEST_FOR_HALL: usize = 3;

/// `strength` is `domain`, `bounds`, `value_propagation`, or anything else for the default.
pub fn all_different(builder: &mut Builder, xs: &[Int], strength: Option<&str>) {
    all_different_except(builder, xs, &IntSet::EMPTY, strength);
}

/// Any number of the variables may take a value of `except`. Returns the graph of all variables and
/// values, unless a domain is too wide for one; the values of `except` share its last right node.
pub(super) fn all_different_except(
    builder: &mut Builder,
    xs: &[Int],
    except: &IntSet,
    strength: Option<&str>,
) -> Option<Arc<ValueGraph>> {
    let mut sorted = xs.to_vec();
    sorted.sort_unstable();
    sorted.windows(2).filter(|pair| pair[0] == pair[1]).for_each(|pair| builder.restrict_to(pair[0], except));
    if except.is_empty() {
        builder.structure.cliques.add_distinct(sorted);
    }

    let parameters = builder.parameters();
    let largest =
        if strength == Some("domain") { parameters.narrow_values_on_request } else { parameters.narrow_values };
    let (narrow, values) = narrow_part(builder, xs, &except.complement(), largest);
    let choices = Arc::new(ValueGraph::over(builder, &narrow, &values));
    at_most_one_of_each(builder, (0..values.len()).map(|right| choices.atoms_of_right(right)));
    if narrow.len() - choices.graph.edges_of_right(values.len()).len() >= values.len() {
        (0..values.len()).for_each(|right| builder.clause(&choices.atoms_of_right(right)));
    }
    let is_whole = narrow.len() == xs.len();
    if !is_whole {
        wide_values(builder, xs, except);
        if except.is_empty() && xs.len() >= parameters.constructed_variables {
            add_construction(builder, xs);
        }
    }

    let (intervals, sets) = match strength {
        Some("value_propagation") => (None, None),
        Some("domain") => ((!is_whole).then_some(Frequency::Always), Some(Frequency::Always)),
        Some("bounds") if except.is_empty() => (Some(Frequency::Always), None),
        _ => (Some(Frequency::Throttled), Some(Frequency::Throttled)),
    };
    let bound: Vec<Int> = xs.iter().copied().filter(|&x| builder.domain(x).intersection(except).is_empty()).collect();
    if let Some(frequency) = intervals.filter(|_| bound.len() >= FEWEST_FOR_HALL) {
        hall_intervals(builder, &bound, Slots::VALUES, frequency);
    }
    if let Some(frequency) = sets.filter(|_| narrow.len() >= FEWEST_FOR_HALL) {
        distinct_choices(builder, &choices, frequency);
    }
    is_whole.then_some(choices)
}

fn add_construction(builder: &mut Builder, xs: &[Int]) {
    let (xs, allowed): (Vec<Int>, Vec<IntSet>) = xs.iter().map(|&x| (x, builder.domain(x))).unzip();
    builder.add_heuristic(Construction::new("distinct values", move |domains: &Domains, _: &mut Rng| {
        let ranges: Vec<_> = xs.iter().map(|&x| domains.lb(x)..=domains.ub(x)).collect();
        let values = distinct_values(&ranges, |k, value| {
            domains.charge(10);
            allowed[k].contains(value)
        });
        xs.iter().zip(values).filter_map(|(&x, value)| Some((x, value?))).collect()
    }));
}

/// The variables that have few enough `counted` values for an atom each, and those values, ascending.
fn narrow_part(builder: &Builder, xs: &[Int], counted: &IntSet, largest: u64) -> (Vec<Int>, Vec<i64>) {
    let domains: Vec<IntSet> = xs.iter().map(|&x| builder.domain(x).intersection(counted)).collect();
    let mut largest = largest.max(2 * xs.len() as u64);
    if domains.iter().map(IntSet::len).filter(|&size| size <= largest).sum::<u64>()
        > builder.parameters().value_graph_edges
    {
        largest = builder.parameters().value_graph_edges / xs.len() as u64;
    }
    let narrow = || (0..xs.len()).filter(|&k| domains[k].len() <= largest);
    let values = IntSet::from_ranges(narrow().flat_map(|k| domains[k].ranges()));
    (narrow().map(|k| xs[k]).collect(), values.iter().collect())
}

/// The values of `xs`, ascending, if every domain is narrow.
pub(super) fn narrow_values(builder: &Builder, xs: &[Int]) -> Option<Vec<i64>> {
    let (narrow, values) = narrow_part(builder, xs, &IntSet::ALL, builder.parameters().narrow_values);
    (narrow.len() == xs.len()).then_some(values)
}
