//! How a search, and one worker of it, can end.

use crate::engine::{Conflict, Halt};

/// How a search ended.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Ending {
    /// No further solution, or no better one, exists.
    Exhausted,
    /// These assumptions cannot hold together.
    Core(Vec<String>),
    /// There are solutions with ever better objectives.
    Unbounded,
    /// A limit was reached, or the proof rests on an assumed range.
    Incomplete,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Failure {
    /// The model is beyond a stated limit.
    Refused(String),
    /// A fault of the solver: a panic, or a solution that failed its check.
    Internal(String),
}

/// Why a worker ends. Search functions pass it up as their error.
pub enum Finish {
    Exhausted,
    Core(Vec<String>),
    Stopped,
    Failed(Failure),
}

impl From<Halt> for Finish {
    fn from(halt: Halt) -> Finish {
        if halt == Halt::Stopped { Finish::Stopped } else { Finish::Exhausted }
    }
}

impl From<Conflict> for Finish {
    fn from(_: Conflict) -> Finish {
        Finish::Exhausted
    }
}
