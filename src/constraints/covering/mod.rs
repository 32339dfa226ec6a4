//! Set cover and the counting of values.
//!
//! `set_cover`, a cover written plainly and the lower side of `nvalue` are all a `Covering`. Clauses and
//! a linear row enforce them, one propagator adds the bounds on the cost, and one specialist searches for
//! the cheapest cover.

mod at_least;
mod bounds;
mod cascade;
mod nvalue;
mod plain;
mod problem;
mod propagator;
mod search;
mod set_cover;
#[cfg(test)]
mod tests;
mod wide;

use crate::constraints::handler::{ConstraintHandler, Detector};
use crate::constraints::specialist::add_specialist;
use crate::lowering::{Builder, Selection};
use crate::model::Args;
use crate::model::definitions::Covering;
use bounds::Method;
use problem::Cover;

impl ConstraintHandler for Covering {
    const DETECTORS: &[Detector] = &[plain::recognise, add_bounds_and_heuristics];

    fn lower(self, builder: &mut Builder, args: &Args) {
        match self {
            Self::SetCover => set_cover::post(builder, args),
            Self::Nvalue => {
                let (count, xs) = (builder.int(args, 0), builder.ints(args, 1));
                nvalue::nvalue(builder, count, &xs, args.strength)
            }
            Self::AtMostNvalue => {
                let (count, xs) = (builder.int(args, 0), builder.ints(args, 1));
                nvalue::at_most_nvalue(builder, count, &xs, args.strength)
            }
            Self::AtLeastNvalue => {
                let (count, xs) = (builder.int(args, 0), builder.ints(args, 1));
                nvalue::at_least_nvalue(builder, count, &xs)
            }
        }
    }
}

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
            let selection = Selection::new(&covering.chosen);
            let limits = builder.knapsacks_on(&selection, covering.total.var);
            add_specialist(builder, search::Cheapest::new(cover.clone(), selection, limits), covering.total);
        }
        propagator::add_bounds(builder, cover, covering.strength.as_deref(), methods, covering.guides_search);
    }
    builder.structure.covers = covers;
}
