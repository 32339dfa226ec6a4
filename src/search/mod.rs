//! One engine's search: the conflict-driven loop, its branchers, and what threads share. It knows no strategy.

mod annotation;
mod assumptions;
mod on_restart;
mod options;
mod outcome;
mod plan;
mod restarts;
mod run;
mod shared;
mod strategy;
mod targets;
mod tree;
mod worker;

pub use on_restart::Status;
pub use options::Options;
pub use outcome::{Ending, Failure, Finish};
pub use plan::Plan;
pub use restarts::{MeanGlue, Schedule};
pub use run::{Brancher, End, SearchRun};
pub use shared::{Found, Progress, SharedState};
pub use strategy::{Leaning, Strategies, Strategy, Turn};
pub use tree::{NodeStatus, Slot, Tree, TreeObserver};
pub use worker::Worker;
