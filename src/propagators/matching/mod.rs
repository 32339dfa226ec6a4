//! Globals that rest on matchings and flows.

mod all_different;
mod at_most_one;
mod cardinality;
mod choices;
mod hall_intervals;
mod hall_sets;
mod inverse;
mod pace;
#[cfg(test)]
mod tests;
mod wide_values;

pub use all_different::all_different;

use super::{Builder, Poster, Recogniser};
use crate::engine::Int;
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
];

pub const RECOGNISERS: &[Recogniser] = &[];

/// The array at `k`, with `first` taken from each element.
fn shifted(builder: &mut Builder, args: &Args, k: usize, first: i64) -> Vec<Int> {
    builder.ints(args, k).into_iter().map(|x| x + -first).collect()
}

/// The leading arguments `x, cover, low, high`, unless they cannot hold.
fn limited(builder: &mut Builder, args: &Args) -> Option<(Vec<Int>, cardinality::Limits)> {
    let limits = cardinality::limits(builder, args.len(0), &args.ints(1), &args.ints(2), &args.ints(3))?;
    Some((builder.ints(args, 0), limits))
}
