//! Tasks, and the resources that they share.

use hashbrown::HashMap;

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
#[derive(Clone)]
pub struct Resource {
    pub tasks: Vec<Task>,
    pub capacity: Int,
}

/// `condition -> before + lag <= after`, on two positive variables.
#[derive(Clone, Copy)]
pub struct Precedence {
    pub condition: Atom,
    pub before: Var,
    pub after: Var,
    pub lag: Int,
}

#[derive(Default)]
pub struct Scheduling {
    /// Every `cumulative` and `disjunctive`, and those that a packing implies.
    pub resources: Vec<Resource>,
    /// The rectangles of each `diffn`, as tasks along one axis and along the other.
    pub packings: Vec<[Vec<Task>; 2]>,
    /// The pairs of tasks, with unit demands, that are kept apart unless one is empty. Each has the atoms that put its
    /// first and its second task first.
    pub separated: HashMap<[Task; 2], [Atom; 2]>,
    /// The precedence graph. Its lags are constant, except after the start or end of a task.
    pub precedences: Vec<Precedence>,
    /// An integer equal to the sum of two variables. It is read from the rows when an end is first needed.
    pub sums: Option<HashMap<(Var, Var), Int>>,
}

/// By variable: the numbers of the resources that have a task which starts or ends with it, ascending.
pub struct Holders(HashMap<Var, Vec<usize>>);

impl Holders {
    pub fn share(&self, a: Var, b: Var) -> bool {
        self.0.get(&a).zip(self.0.get(&b)).is_some_and(|(a, b)| a.iter().any(|own| b.binary_search(own).is_ok()))
    }
}

impl Scheduling {
    pub fn holders(&self) -> Holders {
        let mut holders: HashMap<Var, Vec<usize>> = HashMap::new();
        for (k, resource) in self.resources.iter().enumerate() {
            for var in resource.tasks.iter().flat_map(|task| [task.start.var, task.end.var]) {
                let list = holders.entry(var).or_default();
                list.extend((list.last() != Some(&k)).then_some(k));
            }
        }
        Holders(holders)
    }
}
