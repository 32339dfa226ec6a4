//! The linear relaxation of an optimisation model. docs/relaxation.md describes it as a whole.
//!
//! While building, `sources`, `calls` and `links` write a `lp_model` of rows. At the root, `program`
//! settles it with the bounds known there. `row_pool` solves that, `solver` draws the conclusions,
//! `guide` makes the suggestions, and `propagator` runs them when `pace` finds it worth the cost.

mod calls;
mod cliques;
mod guide;
mod links;
mod lp_model;
mod operand;
mod pace;
mod program;
mod propagator;
mod row_pool;
mod solver;
mod sources;
#[cfg(test)]
mod tests;

use crate::lowering::Builder;

/// A model with more variables than this gets no relaxation.
const MOST_VARIABLES: usize = 150_000;

pub fn post(builder: &mut Builder) {
    if builder.var_count() > MOST_VARIABLES || builder.structure.objective_is_bounded {
        return;
    }
    if let Some(draft) = builder.objective_sum().and_then(|cost| sources::read(builder, &cost)) {
        let relaxation = propagator::Relaxation::new(builder, draft);
        builder.add(relaxation);
    }
}
