//! A clause-learning constraint solver with native graph propagators.
//!
//! Most people run it through MiniZinc. From Rust, build a [`Model`], post constraints, and solve:
//!
//! ```
//! use std::ops::ControlFlow;
//!
//! use bosquet::{Model, Options, Status};
//!
//! let mut model = Model::new();
//! let parents = [model.int_var(1..=3)?, model.int_var(1..=3)?, model.int_var(1..=3)?];
//! // One tree, on nodes that are numbered from 1.
//! model.post("tree", &[1.into(), parents[..].into(), 1.into()])?;
//!
//! let mut trees = Vec::new();
//! let status = model.solve(&Options::default(), |solution| {
//!     trees.push(parents.map(|parent| solution.value(parent)));
//!     ControlFlow::Continue(())
//! })?;
//! assert_eq!((status, trees.len()), (Status::Complete, 9));
//! # Ok::<(), bosquet::Error>(())
//! ```

#![forbid(unsafe_code)]
#![warn(missing_docs)]

mod algorithms;
mod api;
mod cli;
mod constraints;
mod engine;
mod explanation;
mod flatzinc;
mod heuristics;
mod lowering;
mod model;
mod parameters;
mod presolve;
mod relaxation;
mod search;
mod solve;
mod splitting;
mod strategies;

pub use api::{Argument, BoolVar, Error, FloatVar, IntVar, Model, Options, Outcome, Solution, Statistics, Status};
/// The `bosquet` executable's entry point; not part of the API.
#[doc(hidden)]
pub use cli::main as run_command_line;
