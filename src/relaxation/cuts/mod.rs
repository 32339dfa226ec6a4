//! The separators that serve any model. A new one is a file here and a line in `SEPARATORS`.

mod gomory;
mod mir;

use super::lp_model::Contributor;

pub const SEPARATORS: &[Contributor] = &[gomory::register, mir::register];
