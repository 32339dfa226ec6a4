//! Tasks, and the resources that they share.

use hashbrown::{HashMap, HashSet};

use crate::engine::{Atom, Int, Var};

/// It uses `demand` over `start..end` if it is `present`. Invariant: `end = start + duration`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Task {
    pub start: Int,
    pub duration: Int,
    pub end: Int,
    pub demand: Int,
    pub present: Atom,
}

/// The tasks never use more than `capacity`. They are sorted, and no duration or demand is negative.
pub struct Resource {
    pub tasks: Vec<Task>,
    pub capacity: Int,
}

#[derive(Default)]
pub struct Scheduling {
    /// Every `cumulative` and `disjunctive`, and those that a packing implies.
    pub resources: Vec<Resource>,
    /// The rectangles of each `diffn`, as tasks along one axis and along the other.
    pub packings: Vec<[Vec<Task>; 2]>,
    /// The pairs of tasks, with unit demands, that are kept apart unless one is empty.
    pub separated: HashSet<[Task; 2]>,
    /// An integer equal to the sum of two variables. It is read from the rows when an end is first needed.
    pub sums: Option<HashMap<(Var, Var), Int>>,
}
