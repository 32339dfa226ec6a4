//! Which way the search wants a count to go.

use crate::engine::Int;
use crate::lowering::Builder;

/// Whether search should aim at a high `count`: the objective rewards it, or there is no objective.
pub fn is_wanted_high(builder: &mut Builder, count: Int) -> bool {
    builder.objective.is_none_or(|objective| objective.var == -count.var)
        || builder.objective_sum().is_some_and(|sum| sum.terms.iter().any(|term| term.1 == -count.var))
}
