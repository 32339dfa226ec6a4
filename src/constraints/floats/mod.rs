//! Continuous floats. docs/floats.md gives their semantics.
//!
//! `system` reads all float constraints as rows and functions over `Real`s. `linear` and `functions` narrow their
//! intervals. `relaxation` keeps a `program` solved during search, and leads it by `branching`. Search never fixes a
//! float: once all else is fixed, `completion` refutes the rest, splits a float, or has `witness` find the values.

mod branching;
mod completion;
mod function;
mod linear;
mod multiples;
mod narrowing;
mod program;
mod real;
mod relaxation;
mod row;
mod system;
mod witness;

use crate::lowering::Builder;
use crate::model::definitions::Arithmetic;

/// Posts the `float_system`, if there is one. It comes after all calls, so that its LP can take in their rows.
pub fn post(builder: &mut Builder) {
    let problem = builder.problem;
    if let Some(call) = problem.calls.iter().find(|call| call.predicate == Arithmetic::FloatSystem)
        && let Some(continuous) = &problem.model.floats.continuous
    {
        let system = system::System::post(builder, problem.model.args(call).array(0), continuous);
        relaxation::post(builder, system);
    }
}
