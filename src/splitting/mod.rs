//! One search as many independent parts, after Régin, Rezgui and Malapert's embarrassingly parallel search.
//!
//! The parts share only a folder. It holds the model, a `Manifest`, and a `Record` for each part that has run.

mod cube;
mod lookahead;
mod manifest;
mod part;
mod record;
mod survey;

pub use lookahead::cubes;
pub use manifest::{Aim, Manifest};
pub use part::Part;
pub use record::Solution;
pub use survey::Survey;
