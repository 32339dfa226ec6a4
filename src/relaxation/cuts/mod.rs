//! The separators that serve any model. A new one is a file here and a line in `SEPARATORS`.

mod clique;
mod flow_cover;
mod gomory;
mod mir;
mod transitivity;
mod zero_half;

use super::lp_model::Contributor;

pub const SEPARATORS: &[Contributor] = &[
    gomory::register,
    mir::register,
    zero_half::register,
    clique::register,
    flow_cover::register,
    transitivity::register,
];
