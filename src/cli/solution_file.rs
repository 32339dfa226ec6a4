//! Reads back a solution that was printed in FlatZinc's output format.

use std::path::Path;

use hashbrown::HashMap;

use crate::model::{IntSet, Kind, Model, Value, VarId};

/// The values in the file's last solution. Floats follow from the integers, and are passed over.
pub fn read(model: &Model, path: &Path) -> Result<Vec<(VarId, i64)>, String> {
    let name = path.display();
    let text = std::fs::read_to_string(path).map_err(|error| format!("cannot read {name}: {error}"))?;
    let outputs: HashMap<&str, Value> = model.outputs.iter().map(|output| (&*output.name, output.value)).collect();
    let (mut last, mut current) = (Vec::new(), Vec::new());
    for (number, line) in (1..).zip(text.trim_start_matches('\u{feff}').lines().map(str::trim)) {
        if line == "----------" {
            last = std::mem::take(&mut current);
        } else if !(line.is_empty() || line.starts_with(['%', '='])) {
            current.push((number, line));
        }
    }
    let mut values = Vec::new();
    for (number, line) in if last.is_empty() { current } else { last } {
        read_assignment(model, &outputs, line, &mut values).map_err(|cause| format!("{name}:{number}: {cause}"))?;
    }
    if values.is_empty() && !model.output_vars().is_empty() {
        return Err(format!("{name} holds no solution"));
    }
    Ok(values)
}

fn read_assignment(
    model: &Model,
    outputs: &HashMap<&str, Value>,
    line: &str,
    values: &mut Vec<(VarId, i64)>,
) -> Result<(), String> {
    let (name, text) = line.trim_end_matches(';').split_once('=').ok_or("expected `name = value;`")?;
    let output = *outputs.get(name.trim()).ok_or_else(|| format!("the model has no output `{}`", name.trim()))?;
    let Kind::Array { len, .. } = output.kind() else { return read_scalar(model, output, text.trim(), values) };
    let list = text.split_once('[').and_then(|(_, rest)| rest.rsplit_once(']')).ok_or("expected an array")?.0;
    let mut is_in_set = false;
    let separates = |c| {
        is_in_set = c == '{' || (is_in_set && c != '}');
        c == ',' && !is_in_set
    };
    let items: Vec<&str> = list.split(separates).map(str::trim).filter(|item| !item.is_empty()).collect();
    if items.len() != len as usize {
        return Err(format!("`{}` has {len} elements, not {}", name.trim(), items.len()));
    }
    model.elements(output).iter().zip(items).try_for_each(|(&element, item)| read_scalar(model, element, item, values))
}

fn read_scalar(model: &Model, output: Value, text: &str, values: &mut Vec<(VarId, i64)>) -> Result<(), String> {
    let integer = |text: &str| match text.trim() {
        "false" => Ok(0),
        "true" => Ok(1),
        text => text.parse::<i64>().map_err(|_| format!("`{text}` is not an integer")),
    };
    match output.kind() {
        Kind::Var(var) => values.push((var, integer(text)?)),
        Kind::SetVar(index) => {
            let set = match text.split_once("..") {
                Some((min, max)) => IntSet::range(integer(min)?, integer(max)?),
                None => {
                    let elements = text.trim_matches(['{', '}']).split(',').filter(|item| !item.trim().is_empty());
                    elements.map(integer).collect::<Result<_, _>>()?
                }
            };
            let members = model.set_vars[index as usize].members();
            values.extend(members.map(|(element, var)| (var, set.contains(element).into())));
        }
        _ => {}
    }
    Ok(())
}
