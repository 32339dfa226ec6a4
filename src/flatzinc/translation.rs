//! Turns the floats of a model into integers: into fractions if all are functions of integers, and otherwise into ordinals.

use super::{continuous, floats};
use crate::model::{
    Branching, Choice, FloatConstraint, Function, Kind, LIMIT, Model, Objective, Source, Tolerance, Value, ordinal,
};

/// A model is solved only after this, and takes no more floats.
pub fn translate_floats(model: &mut Model, tolerance: Tolerance) -> Result<(), String> {
    let has_floats = model.has_floats();
    let mut declared = std::mem::take(&mut model.declared_floats);
    let warm_start = std::mem::take(&mut declared.warm_start);
    if has_floats {
        let numbers = declared.constraints.iter().flat_map(|constraint| constraint.numbers());
        if numbers.filter_map(|number| model.constant_number(number)).any(|constant| !constant.is_finite()) {
            return Err("a float constant must be finite".into());
        }
        let mut attempt = model.clone();
        match floats::translate(&mut attempt, &declared) {
            Ok(()) => *model = attempt,
            Err(cause) => {
                log::info!("floats are solved as continuous: {cause}");
                continuous::translate(model, declared, tolerance)?;
            }
        }
    }
    let branchings = std::mem::take(&mut model.goal.branchings);
    model.goal.branchings = with_integers(model, branchings);
    // The linear program gives the best values wherever the floats were led, so splitting them last gains nothing.
    let is_linear = |constraint: &FloatConstraint| {
        !matches!(
            constraint,
            FloatConstraint::Function {
                function: Function::Times | Function::Divide | Function::Power | Function::Unary(_),
                ..
            }
        )
    };
    if !matches!(model.goal.objective, Objective::Satisfy) && model.floats.constraints.iter().all(is_linear) {
        while model.goal.branchings.pop_if(|last| matches!(last, Branching::Floats { .. })).is_some() {}
    }
    for (var, value) in warm_start {
        model.goal.warm_start.extend(match source_of(model, var) {
            Some(Source::Ordinal(x)) => Some((x, ordinal::of(value))),
            Some(Source::Fraction(x, denominator)) => {
                Some((x, ((value * denominator).round() as i64).clamp(-LIMIT, LIMIT)))
            }
            _ => None,
        });
    }
    Ok(())
}

fn source_of(model: &Model, number: Value) -> Option<Source> {
    if let Kind::FloatVar(index) = number.kind() { Some(model.floats.vars[index as usize].0) } else { None }
}

/// Makes each `float_search` one on the numerators of its fractions, and then one on the ordinals of its continuous floats.
fn with_integers(model: &Model, branchings: Vec<Branching>) -> Vec<Branching> {
    let mut steps = Vec::new();
    for branching in branchings {
        match branching {
            Branching::Floats { vars, precision, selection, choice } => {
                let sources = || vars.iter().filter_map(|&var| source_of(model, var));
                let vars: Vec<Value> = sources()
                    .filter_map(|source| if let Source::Fraction(x, _) = source { Some(x) } else { None })
                    .collect();
                let split = if matches!(choice, Choice::Max | Choice::ReverseSplit) {
                    Choice::ReverseSplit
                } else {
                    Choice::Split
                };
                steps.extend((!vars.is_empty()).then_some(Branching::Ints { vars, selection, choice: split }));
                let vars: Vec<Value> = sources()
                    .filter_map(|source| if let Source::Ordinal(x) = source { Some(x) } else { None })
                    .collect();
                steps.extend((!vars.is_empty()).then_some(Branching::Floats { vars, precision, selection, choice }));
            }
            Branching::Priority { keys, branches, selection } => {
                let branches = branches.into_iter().map(|branch| with_integers(model, branch)).collect();
                steps.push(Branching::Priority { keys, branches, selection });
            }
            other => steps.push(other),
        }
    }
    steps
}
