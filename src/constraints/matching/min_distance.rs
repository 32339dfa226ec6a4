//! `all_min_dist`: any two variables are at least `gap` apart.
//!
//! Cut the values into slots of `gap`, in any of the `gap` ways: no slot holds two variables. On narrow
//! domains that is posted for every cut, with Hall sets. It enforces the constraint, and is the filtering
//! that Régin gets from the sequence constraint on the values (habilitation, 2004).
//!
//! Otherwise a Boolean orders each pair. In both cases Hall intervals filter the two cuts that are
//! flush with an end of the values.

use std::sync::Arc;

use super::all_different::{all_different, narrow_values};
use super::at_most_one::at_most_one_of_each;
use super::frequency::Frequency;
use super::hall_intervals::{Slots, hall_intervals};
use super::hall_sets::distinct_choices;
use super::value_graph::Choice;
use crate::engine::{Bounds, Int};
use crate::lowering::Builder;
use crate::lowering::structure::ValueGraph;
use crate::model::IntSet;

pub fn all_min_dist(builder: &mut Builder, gap: i64, xs: &[Int], strength: Option<&str>) {
    if gap <= 0 || xs.len() < 2 {
        return;
    } else if gap == 1 {
        return all_different(builder, xs, strength);
    }
    let (frequency, parameters) = (Frequency::asked_by(strength), builder.parameters());
    let has_few_cuts = |values: &Vec<i64>| {
        gap <= parameters.min_distance_cuts && (xs.len() * values.len()) as u64 <= parameters.value_graph_edges / 4
    };
    match narrow_values(builder, xs).filter(has_few_cuts) {
        Some(values) => (0..gap).for_each(|origin| cut(builder, xs, &values, Slots { origin, width: gap }, frequency)),
        None => order_pairs(builder, gap, xs),
    }
    let (min, max) =
        xs.iter().fold((i64::MAX, i64::MIN), |(min, max), &x| (builder.lb(x).min(min), builder.ub(x).max(max)));
    let mut origins = vec![min.rem_euclid(gap), (max + 1).rem_euclid(gap)];
    origins.dedup();
    for (origin, frequency) in origins.into_iter().filter_map(|origin| Some((origin, frequency?))) {
        hall_intervals(builder, xs, Slots { origin, width: gap }, frequency);
    }
}

fn cut(builder: &mut Builder, xs: &[Int], values: &[i64], slots: Slots, frequency: Option<Frequency>) {
    let mut used: Vec<i64> = values.iter().map(|&value| slots.of(value)).collect();
    used.dedup();
    let mut row = |&x: &Int| -> Vec<Choice> {
        let domain = builder.domain(x);
        let within = |slot: i64| domain.intersection(&IntSet::range(slots.start(slot), slots.start(slot + 1) - 1));
        used.iter().enumerate().filter_map(|(right, &slot)| Choice::among(builder, x, &within(slot), right)).collect()
    };
    let rows: Vec<Vec<Choice>> = xs.iter().map(&mut row).collect();
    let choices = Arc::new(ValueGraph::new(xs, &rows, used.len() + 1));
    at_most_one_of_each(builder, (0..used.len()).map(|right| choices.atoms_of_right(right)));
    if let Some(frequency) = frequency {
        distinct_choices(builder, &choices, frequency);
    }
}

fn order_pairs(builder: &mut Builder, gap: i64, xs: &[Int]) {
    for (k, &x) in xs.iter().enumerate() {
        for &y in &xs[..k] {
            if builder.ub(x) + gap > builder.lb(y) && builder.ub(y) + gap > builder.lb(x) {
                let x_is_first = builder.new_bool();
                builder.linear_le(x_is_first, &[(1, x), (-1, y)], -gap);
                builder.linear_le(!x_is_first, &[(1, y), (-1, x)], -gap);
            }
        }
    }
}
