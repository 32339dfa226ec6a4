//! What a model asks of the search: an objective, and its annotations.

use super::Value;

#[derive(Clone, Copy, Debug, Default)]
pub enum Objective {
    #[default]
    Satisfy,
    Minimize(Value),
    Maximize(Value),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Selection {
    InputOrder,
    FirstFail,
    AntiFirstFail,
    Smallest,
    Largest,
    SmallestLargest,
    LargestSmallest,
    Occurrence,
    MostConstrained,
    MaxRegret,
    DomWDeg,
    Impact,
    Random,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Choice {
    Min,
    Max,
    Middle,
    Median,
    Random,
    Split,
    ReverseSplit,
    SplitRandom,
    Interval,
    ExcludeMin,
    ExcludeMax,
    ExcludeMedian,
    ExcludeRandom,
}

/// One step of the search annotation. Steps are taken in order.
#[derive(Clone, Debug)]
pub enum Branching {
    Ints {
        vars: Vec<Value>,
        selection: Selection,
        choice: Choice,
    },
    Sets {
        vars: Vec<Value>,
        selection: Selection,
        choice: Choice,
    },
    /// Splits each float until it is no wider than `precision`. Once floats are translated, `vars` are their ordinals.
    Floats {
        vars: Vec<Value>,
        precision: f64,
        selection: Selection,
        choice: Choice,
    },
    /// Selects among `keys`, and finishes the matching list of steps.
    Priority {
        keys: Vec<Value>,
        branches: Vec<Vec<Branching>>,
        selection: Selection,
    },
}

/// How many conflicts lie between restarts.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Restart {
    Never,
    Constant(u64),
    Linear(u64),
    Geometric(f64, u64),
    Luby(u64),
}

/// After each restart, `100 - percent` of `vars` are freed and the rest keep their best values.
#[derive(Clone, Debug)]
pub struct Relaxation {
    pub vars: Vec<Value>,
    pub percent: i64,
}

/// A float objective is an integer over `denominator`.
#[derive(Clone, Copy, Debug)]
pub struct Scale {
    pub denominator: f64,
    pub is_rounded: bool,
}

#[derive(Clone, Debug, Default)]
pub struct Goal {
    pub objective: Objective,
    /// Present when the model's objective is a float.
    pub scale: Option<Scale>,
    pub branchings: Vec<Branching>,
    pub restart: Option<Restart>,
    /// Integer or Boolean variables, each with the value to try first.
    pub warm_start: Vec<(Value, i64)>,
    pub relaxation: Option<Relaxation>,
    /// Booleans that must hold, each with the name by which a core reports it.
    pub assumptions: Vec<(Value, String)>,
}

impl Branching {
    pub fn visit_vars(&self, visit: &mut impl FnMut(Value)) {
        match self {
            Branching::Ints { vars, .. } | Branching::Sets { vars, .. } | Branching::Floats { vars, .. } => {
                vars.iter().copied().for_each(visit)
            }
            Branching::Priority { keys, branches, .. } => {
                keys.iter().copied().for_each(&mut *visit);
                branches.iter().flatten().for_each(|branching| branching.visit_vars(visit));
            }
        }
    }
}
