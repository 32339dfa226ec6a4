//! The `on_restart` family: variables that get new values at each restart, as assumptions.

use fastrand::Rng;

use crate::engine::{Atom, Bounds, Engine, Int};
use crate::lowering::{Assignment, Builder};
use crate::model::definitions::OnRestart as Call;
use crate::model::{Kind, Predicate, Value};

/// The values of MiniZinc's `STATUS` enum.
#[derive(Clone, Copy)]
pub enum Status {
    Start = 1,
    Unknown = 2,
    Unsatisfiable = 3,
    Satisfied = 4,
}

#[derive(Clone, Copy)]
enum Source {
    Status,
    Uniform(i64, i64),
    Solution(Int),
    LastValue(Int),
}

#[derive(Default)]
pub struct OnRestart {
    inputs: Vec<(Source, Int)>,
    /// A solution in which one of these holds ends the search.
    complete: Vec<Atom>,
}

/// The integers behind an input and an output: themselves, or two sets' Booleans element by element.
fn paired(builder: &mut Builder, input: Value, output: Value) -> Vec<(Int, Int)> {
    let model = builder.problem.model;
    let pairs: Vec<(Value, Value)> = match (input.kind(), output.kind()) {
        (Kind::SetVar(input), Kind::SetVar(output)) => {
            let inputs: hashbrown::HashMap<_, _> = model.set_vars[input as usize].members().collect();
            let outputs = model.set_vars[output as usize].members();
            outputs
                .map(|(element, var)| (inputs.get(&element).map_or(Value::int(0), |&var| var.into()), var.into()))
                .collect()
        }
        (Kind::Set(_) | Kind::SetVar(_), _) => Vec::new(),
        _ => vec![(input, output)],
    };
    pairs.into_iter().map(|(input, output)| (builder.int_of(input), builder.int_of(output))).collect()
}

impl OnRestart {
    pub fn new(builder: &mut Builder) -> OnRestart {
        let mut script = OnRestart::default();
        for call in &builder.problem.calls {
            let Predicate::OnRestart(kind) = call.predicate else { continue };
            let args = builder.problem.model.args(call);
            match kind {
                Call::Status => script.inputs.push((Source::Status, builder.int(&args, 0))),
                Call::Complete => script.complete.push(builder.atom(&args, 0)),
                Call::UniformInt => {
                    script.inputs.push((Source::Uniform(args.int(0), args.int(1)), builder.int(&args, 2)))
                }
                _ => {
                    let source = if matches!(kind, Call::SolInt | Call::SolBool | Call::SolSet) {
                        Source::Solution
                    } else {
                        Source::LastValue
                    };
                    script.inputs.extend(
                        paired(builder, args.values[0], args.values[1])
                            .into_iter()
                            .map(|(input, output)| (source(input), output)),
                    );
                }
            }
        }
        script
    }

    pub fn is_empty(&self) -> bool {
        self.inputs.is_empty() && self.complete.is_empty()
    }

    pub fn is_complete(&self, engine: &Engine) -> bool {
        self.complete.iter().any(|&atom| engine.is_true(atom))
    }

    /// The assumptions for the restart that follows one which ended in `status`.
    pub fn assumptions(&self, status: Status, engine: &Engine, best: Option<&Assignment>, rng: &mut Rng) -> Vec<Atom> {
        let mut atoms = Vec::new();
        for &(source, output) in &self.inputs {
            let value = match (source, status) {
                (Source::Status, _) => Some(status as i64),
                (Source::Uniform(low, high), _) => Some(rng.i64(low..=high)),
                (Source::Solution(x), _) => best.map(|best| best.lb(x)),
                (Source::LastValue(_), Status::Start) => None,
                (Source::LastValue(x), _) if engine.is_fixed(x) => Some(engine.lb(x)),
                (Source::LastValue(x), _) => {
                    Some(x.offset + engine.order.phase(x.var) * if x.var.is_negated() { -1 } else { 1 })
                }
            };
            if let Some(value) = value {
                engine.values().push_value(output, value, &mut atoms);
            }
        }
        atoms
    }
}
