//! Set cover and the counting of values.
//!
//! `set_cover`, a cover written plainly and the lower side of `nvalue` are all a `Covering`. Clauses and
//! a linear row enforce them, one propagator adds the bounds on the cost, and one heuristic looks for
//! cheap covers.

mod at_least;
mod bounds;
mod branch_and_bound;
mod cascade;
mod heuristic;
mod nvalue;
mod plain;
mod problem;
mod propagator;
mod set_cover;
#[cfg(test)]
mod tests;
mod wide;

use crate::constraints::{Poster, Recogniser};
use crate::lowering::Builder;
use bounds::Method;
use problem::Cover;

pub const POSTERS: &[Poster] = &[
    ("fzn_bosquet_set_cover", set_cover::post),
    ("fzn_bosquet_nvalue", |builder, args| {
        let (count, xs) = (builder.int(args, 0), builder.ints(args, 1));
        nvalue::nvalue(builder, count, &xs, args.strength)
    }),
    ("fzn_bosquet_at_most_nvalue", |builder, args| {
        let (count, xs) = (builder.int(args, 0), builder.ints(args, 1));
        nvalue::at_most_nvalue(builder, count, &xs, args.strength)
    }),
    ("fzn_bosquet_at_least_nvalue", |builder, args| {
        let (count, xs) = (builder.int(args, 0), builder.ints(args, 1));
        nvalue::at_least_nvalue(builder, count, &xs)
    }),
];

pub const RECOGNISERS: &[Recogniser] = &[plain::recognise, add_bounds_and_heuristics];

/// It waits until the clique table has every `all_different`.
fn add_bounds_and_heuristics(builder: &mut Builder) {
    let covers = std::mem::take(&mut builder.structure.covers);
    for covering in &covers {
        let (mut apart, mut methods) = (None, &Method::ALL[..]);
        if !covering.uses.is_empty() {
            let Some(bounding) = nvalue::prepare_bounds(builder, covering) else { continue };
            (apart, methods) = bounding;
        }
        let cover = Cover::new(covering, apart);
        if covering.guides_search {
            builder.add_heuristic(heuristic::CoverHeuristic::new(cover.clone(), builder.parameters()));
        }
        propagator::add_bounds(builder, cover, covering.strength.as_deref(), methods, covering.guides_search);
    }
    builder.structure.covers = covers;
}
