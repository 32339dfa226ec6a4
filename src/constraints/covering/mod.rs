//! Set cover and the counting of values.
//!
//! `set_cover`, a cover written plainly and the lower side of `nvalue` are all a `Cover`. Clauses and
//! a linear row enforce them, and one propagator adds the bounds on the cost.

mod at_least;
mod bounds;
mod branch_and_bound;
mod nvalue;
mod plain;
mod problem;
mod propagator;
mod schedule;
mod set_cover;
#[cfg(test)]
mod tests;
mod wide;
mod witness;

pub use nvalue::{at_least_nvalue, nvalue};

use crate::constraints::{Poster, Recogniser};

pub const POSTERS: &[Poster] = &[
    ("fzn_bosquet_set_cover", set_cover::post),
    ("fzn_bosquet_nvalue", |builder, args| {
        let (count, xs) = (builder.int(args, 0), builder.ints(args, 1));
        nvalue(builder, count, &xs, args.strength)
    }),
    ("fzn_bosquet_at_most_nvalue", |builder, args| {
        let (count, xs) = (builder.int(args, 0), builder.ints(args, 1));
        nvalue::at_most_nvalue(builder, count, &xs, args.strength)
    }),
    ("fzn_bosquet_at_least_nvalue", |builder, args| {
        let (count, xs) = (builder.int(args, 0), builder.ints(args, 1));
        at_least_nvalue(builder, count, &xs)
    }),
];

pub const RECOGNISERS: &[Recogniser] = &[nvalue::add_lower_bounds, plain::recognise];
