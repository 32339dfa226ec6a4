//! Half-reifies the float comparisons that nothing needs to be false.
//!
//! The negation of a comparison is strict or a disjunction, and neither suits a linear program.

use crate::model::definitions::Builtin;
use crate::model::{FloatConstraint, Kind, Model, Reification, Value};

/// Marks of a variable: something may need it to be true, or false.
const WANTED: u8 = 1;
const UNWANTED: u8 = 2;
const BOTH: u8 = WANTED | UNWANTED;

fn mark(marks: &mut [u8], model: &Model, value: Value, mark: u8) {
    model.visit_vars(value, &mut |var| marks[var.index()] |= mark);
}

fn mirrored(mark: u8) -> u8 {
    (mark & WANTED) << 1 | (mark & UNWANTED) >> 1
}

/// A hidden Boolean that one comparison defines, and that only helps clauses, need only imply that comparison.
pub fn halve_reifications(model: &Model, constraints: &mut [FloatConstraint]) {
    let (mut marks, mut definitions) = (vec![0; model.domains.len()], vec![0u32; model.domains.len()]);
    // Floats have no variables yet, so they are kept from `visit_vars`.
    let mut observe = |value: Value| {
        let scalars = model.elements(value).iter().chain([&value]);
        let discrete = scalars.filter(|value| matches!(value.kind(), Kind::Var(_)));
        discrete.for_each(|&value| mark(&mut marks, model, value, BOTH));
    };
    model.visit_observed(&mut observe);
    constraints.iter().flat_map(FloatConstraint::numbers).for_each(observe);
    let mut gates = Vec::new();
    for constraint in &model.constraints {
        let values = model.args(constraint).values;
        let (inputs, output) = values.split_at(constraint.predicate.signature.len());
        let output = output.first().copied().unwrap_or(Value::bool(true));
        match constraint.predicate.builtin {
            Some(builtin @ (Builtin::Clause | Builtin::Or | Builtin::And)) if output != Value::bool(false) => {
                definitions[output.term().0.index()] += 1;
                gates.push((inputs, matches!(builtin, Builtin::Clause), output));
            }
            _ => values.iter().for_each(|&value| mark(&mut marks, model, value, BOTH)),
        }
    }
    for constraint in constraints.iter() {
        if let FloatConstraint::Linear { control, .. } = constraint {
            definitions[control.term().0.index()] += 1;
        }
    }
    marks.iter_mut().zip(&definitions).filter(|entry| *entry.1 > 1).for_each(|entry| *entry.0 = BOTH);
    // Variable 0 stands for the output of a gate that must hold.
    marks[0] = WANTED;
    // Each gate passes the marks of its output on to its inputs, whenever they have grown.
    let mut by_output = vec![Vec::new(); marks.len()];
    gates.iter().for_each(|gate| by_output[gate.2.term().0.index()].push(gate));
    let mut pending: Vec<usize> = (0..marks.len()).collect();
    // A gate is an equivalence, so one whose output nothing reads still ties its inputs if that output is fixed.
    model
        .var_ids()
        .skip(1)
        .filter(|var| model.domains[var.index()].len() < 2)
        .for_each(|var| marks[var.index()] = BOTH);
    while let Some(output) = pending.pop() {
        for &&(inputs, is_clause, _) in &by_output[output] {
            for (k, &input) in inputs.iter().enumerate() {
                let passed = if is_clause && k == 1 { mirrored(marks[output]) } else { marks[output] };
                model.visit_vars(input, &mut |var| {
                    pending.extend((passed & !marks[var.index()] != 0).then_some(var.index()));
                    marks[var.index()] |= passed;
                });
            }
        }
    }
    for constraint in constraints {
        if let FloatConstraint::Linear { reification, control, .. } = constraint
            && let Kind::Var(var) = control.kind()
            && marks[var.index()] & UNWANTED == 0
        {
            *reification = Reification::Half;
        }
    }
}
