//! Searches for good solutions that need no particular constraint.

mod lns;
mod neighbourhoods;

pub use lns::Lns;
#[cfg(test)]
pub use neighbourhoods::NEIGHBOURHOODS;
