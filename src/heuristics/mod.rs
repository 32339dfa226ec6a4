//! Searches for good solutions that need no particular constraint.

mod construction;
mod jump;
mod lns;
mod local_search;
mod neighbourhoods;
mod partial_order;

pub use construction::Construction;
pub use jump::FeasibilityJump;
pub use lns::Lns;
pub use local_search::LocalSearch;
#[cfg(test)]
pub use neighbourhoods::NEIGHBOURHOODS;
