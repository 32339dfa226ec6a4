//! The table of predicates: each one's name, arguments, and meaning on a full assignment. One file for each family.

mod arithmetic;
mod covering;
mod definition;
mod edges;
mod extensional;
#[cfg(test)]
mod generated;
mod logic;
mod matching;
mod ordering;
mod predicate;
mod properties;
mod restarts;
mod scheduling;
mod sets;
mod successors;

pub use arithmetic::Arithmetic;
pub use covering::Covering;
pub use definition::{Builtin, Definition, Relation};
pub use edges::Edges;
pub use extensional::Extensional;
pub use matching::{Matching, flow_equations};
pub use ordering::Ordering;
#[cfg(test)]
pub use predicate::all;
pub use predicate::{Form, Predicate, forms_named, is_strength};
pub use properties::Properties;
pub use restarts::OnRestart;
pub use scheduling::Scheduling;
pub use sets::SetBuiltin;
pub use successors::Successors;
