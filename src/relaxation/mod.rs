//! The linear relaxation of an optimisation model. docs/relaxation.md describes it as a whole.
//!
//! While building, `sources`, `calls`, `links` and the contributors write an `lp_model`. At the root, `program`
//! settles it with the bounds known there. `solver` takes that from node to node through `cutting_planes`,
//! `inference` draws the conclusions, `guide` gives the hints, and `propagator` runs them within their `share`.

mod branching;
mod calls;
mod cliques;
mod column;
mod cut_pool;
mod cuts;
mod cutting_planes;
mod dump;
mod guide;
mod inference;
mod links;
mod lp_model;
mod operand;
mod program;
mod propagator;
mod separator;
mod share;
mod solver;
mod sources;
#[cfg(test)]
pub mod tests;

pub use column::Term;
pub use cut_pool::CutPool;
pub use lp_model::{Contributor, LpModel, Writer};
pub use separator::Separator;

use crate::lowering::Builder;
use crate::lowering::structure::Lead;

/// `contributors` are those of the constraint families. They only read the builder, so no variable is added.
pub fn post(builder: &mut Builder, contributors: &[Contributor]) {
    let parameters = builder.parameters();
    if builder.var_count() > parameters.lp_most_variables
        || (builder.structure.objective_is_bounded && !parameters.lp_beside_globals)
    {
        return;
    }
    let contributors = [contributors, cuts::SEPARATORS].concat();
    if let Some(model) = builder.objective_sum().and_then(|cost| sources::read(builder, &cost, &contributors)) {
        add(builder, model, false);
    }
}

/// Adds a relaxation. One that `leads` is known to be strong enough to be solved at every node and to be branched on.
pub fn add(builder: &mut Builder, model: LpModel, leads: bool) {
    let may_lead = leads || (builder.structure.lead.is_none() && !builder.engine.has_hints());
    let lead = may_lead.then(|| Lead {
        turn: builder.new_trailed_int(0),
        is_opening: builder.new_trailed_int(1),
        is_on_probation: !leads,
    });
    builder.structure.lead = builder.structure.lead.or(lead);
    let relaxation = propagator::Relaxation::new(builder, model, lead);
    builder.add(relaxation);
}
