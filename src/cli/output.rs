//! Solutions in FlatZinc's output format.

use std::fmt::{Result, Write};

use crate::model::{Kind, Model, Value};

pub fn solution_text(model: &Model, assignment: &[i64]) -> String {
    let mut text = String::new();
    write_solution(&mut text, model, assignment).expect("writing to a string cannot fail");
    text
}

fn write_solution(text: &mut String, model: &Model, assignment: &[i64]) -> Result {
    let floats = model.float_values(assignment);
    for output in &model.outputs {
        write!(text, "{} = ", output.name)?;
        if !output.dimensions.is_empty() {
            write!(text, "array{}d(", output.dimensions.len())?;
            output.dimensions.iter().try_for_each(|(min, max)| write!(text, "{min}..{max}, "))?;
        }
        write_value(text, model, assignment, &|number| floats.value(number), output.value)?;
        text.push_str(if output.dimensions.is_empty() { ";\n" } else { ");\n" });
    }
    text.write_str("----------\n")
}

fn write_value(
    text: &mut String,
    model: &Model,
    assignment: &[i64],
    float: &impl Fn(Value) -> f64,
    value: Value,
) -> Result {
    match value.kind() {
        Kind::Int(value) => write!(text, "{value}"),
        Kind::Bool(value) => write!(text, "{value}"),
        Kind::Var(var) if model.is_bool[var.index()] => write!(text, "{}", assignment[var.index()] != 0),
        Kind::Var(var) => write!(text, "{}", assignment[var.index()]),
        Kind::Set(_) | Kind::SetVar(_) => write!(text, "{}", model.set_value(value, assignment)),
        Kind::Float(_) | Kind::FloatVar(_) => write!(text, "{:?}", float(value)),
        Kind::Array { .. } => {
            text.push('[');
            for (k, &element) in model.elements(value).iter().enumerate() {
                text.push_str(if k == 0 { "" } else { ", " });
                write_value(text, model, assignment, float, element)?;
            }
            text.write_char(']')
        }
    }
}
