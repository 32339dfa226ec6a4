//! Globals that rest on matchings and flows.

mod all_different;
mod at_most_one;
mod cardinality;
mod cost_bound;
mod costs;
mod frequency;
mod hall_intervals;
mod hall_sets;
mod inequality_sum;
mod inverse;
mod min_distance;
mod sequence;
mod symmetric;
#[cfg(test)]
mod tests;
mod value_graph;
mod wide_values;

pub use all_different::all_different;

use crate::constraints::{Poster, Recogniser};
use crate::engine::Int;
use crate::lowering::Builder;
use crate::model::Args;

pub const POSTERS: &[Poster] = &[
    ("fzn_bosquet_all_different", |b, args| {
        let xs = b.ints(args, 0);
        all_different(b, &xs, args.strength);
    }),
    ("fzn_bosquet_all_different_except", |b, args| {
        let xs = b.ints(args, 0);
        all_different::all_different_except(b, &xs, args.set(1), args.strength);
    }),
    ("fzn_bosquet_inverse", |b, args| {
        let (f, g) = (shifted(b, args, 0, args.int(3)), shifted(b, args, 2, args.int(1)));
        inverse::inverse(b, &f, &g, args.strength);
    }),
    ("fzn_bosquet_global_cardinality", |b, args| {
        let (xs, counts) = (b.ints(args, 0), b.ints(args, 2));
        cardinality::with_counts(b, &xs, &args.ints(1), &counts, args.strength);
    }),
    ("fzn_bosquet_global_cardinality_low_up", |b, args| {
        if let Some((xs, limits)) = limited(b, args) {
            cardinality::with_limits(b, &xs, &limits, args.strength);
        }
    }),
    ("fzn_bosquet_symmetric_all_different", |b, args| {
        let xs = shifted(b, args, 0, args.int(1));
        symmetric::symmetric_all_different(b, &xs, args.strength);
    }),
    ("fzn_bosquet_all_different_cost", |b, args| {
        let (xs, total) = (b.ints(args, 0), b.int(args, 3));
        costs::all_different_cost(b, &xs, &costs::Matrix::read(args, 1), total, args.strength);
    }),
    ("fzn_bosquet_global_cardinality_cost", |b, args| {
        if let Some((xs, limits)) = limited(b, args) {
            let total = b.int(args, 6);
            costs::cardinality_cost(b, &xs, limits, &costs::Matrix::read(args, 4), total, args.strength);
        }
    }),
    ("fzn_bosquet_all_different_sum", |b, args| {
        let (xs, total) = (b.ints(args, 0), b.int(args, 2));
        costs::all_different_sum(b, &xs, &args.ints(1), total, args.strength);
    }),
    ("fzn_bosquet_soft_all_different_pairs", |b, args| {
        let (xs, total) = (b.ints(args, 0), b.int(args, 1));
        costs::equal_pairs(b, &xs, total);
    }),
    ("fzn_bosquet_global_sequence", |b, args| {
        if let Some((xs, limits)) = limited(b, args) {
            let window = sequence::Window { length: args.int(4), fewest: args.int(5), most: args.int(6) };
            sequence::global_sequence(b, &xs, &limits, window, args.strength);
        }
    }),
    ("fzn_bosquet_all_min_dist", |b, args| {
        let xs = b.ints(args, 1);
        min_distance::all_min_dist(b, args.int(0), &xs, args.strength);
    }),
    ("fzn_bosquet_inequality_sum", |b, args| {
        let (xs, total) = (b.ints(args, 0), b.int(args, 4));
        let arcs: Vec<(usize, usize)> =
            args.ints(1).into_iter().zip(args.ints(2)).map(|(from, to)| (from as usize - 1, to as usize - 1)).collect();
        inequality_sum::inequality_sum(b, &xs, &arcs, &args.ints(3), total);
    }),
];

pub const RECOGNISERS: &[Recogniser] = &[cost_bound::add_cost_bounds];

/// The array at `k`, with `first` taken from each element.
fn shifted(builder: &mut Builder, args: &Args, k: usize, first: i64) -> Vec<Int> {
    builder.ints(args, k).into_iter().map(|x| x + -first).collect()
}

/// The leading arguments `x, cover, low, high`, unless they cannot hold.
fn limited(builder: &mut Builder, args: &Args) -> Option<(Vec<Int>, cardinality::Limits)> {
    let limits = cardinality::limits(builder, args.len(0), &args.ints(1), &args.ints(2), &args.ints(3))?;
    Some((builder.ints(args, 0), limits))
}
