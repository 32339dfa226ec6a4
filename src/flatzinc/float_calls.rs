//! Recognises the float builtins.

use crate::algorithms::curve::Curve;
use crate::model::{Comparison, FloatConstraint, Function, Kind, Model, Reification, Value};

pub fn is_float_builtin(name: &str) -> bool {
    name.starts_with("float_") || name == "int2float" || (name.starts_with("array_") && name.contains("_float_"))
}

fn unary_named(name: &str) -> Option<Curve> {
    Some(match name {
        "sqrt" => Curve::Sqrt,
        "exp" => Curve::Exp,
        "ln" => Curve::Ln,
        "log2" => Curve::Log2,
        "log10" => Curve::Log10,
        "sin" => Curve::Sin,
        "cos" => Curve::Cos,
        "tan" => Curve::Tan,
        "asin" => Curve::Asin,
        "acos" => Curve::Acos,
        "atan" => Curve::Atan,
        "sinh" => Curve::Sinh,
        "cosh" => Curve::Cosh,
        "tanh" => Curve::Tanh,
        "asinh" => Curve::Asinh,
        "acosh" => Curve::Acosh,
        "atanh" => Curve::Atanh,
        _ => return None,
    })
}

fn comparison_named(name: &str) -> Option<Comparison> {
    [("le", Comparison::Le), ("lt", Comparison::Lt), ("eq", Comparison::Eq), ("ne", Comparison::Ne)]
        .into_iter()
        .find(|known| known.0 == name)
        .map(|known| known.1)
}

fn is_integer(value: Value) -> bool {
    matches!(value.kind(), Kind::Int(_) | Kind::Var(_))
}

fn is_number(value: Value) -> bool {
    is_integer(value) || matches!(value.kind(), Kind::Float(_) | Kind::FloatVar(_))
}

/// Keeps `x` in one of `ranges`, each given by its two ends.
pub fn post_union(model: &mut Model, x: Value, ranges: &[[Value; 2]]) -> Result<(), String> {
    let mut choices = Vec::new();
    for &[low, high] in ranges {
        let choice = model.new_bool().into();
        post_float_builtin(model, "float_in_imp", &[x, low, high, choice])?;
        choices.push(choice);
    }
    let choices = model.add_array(&choices)?;
    model.post("array_bool_or", &[choices], None)
}

/// `least <= x - whole <= most`, where `condition` holds. An end that is `open` is left out.
fn post_offset(model: &mut Model, [x, whole, condition]: [Value; 3], [least, most]: [f64; 2], open: f64) {
    for (sign, end) in [(-1.0, least), (1.0, most)] {
        model.declared_floats.constraints.push(FloatConstraint::Linear {
            terms: vec![(sign, x), (-sign, whole), (-sign * end, Value::int(1))],
            comparison: if end == open { Comparison::Lt } else { Comparison::Le },
            reification: Reification::Half,
            control: condition,
        });
    }
}

pub fn post_float_builtin(model: &mut Model, name: &str, arguments: &[Value]) -> Result<(), String> {
    let always = Value::bool(true);
    let is_infinite = |model: &Model, end: Value| model.constant_number(end).is_some_and(f64::is_infinite);
    match (name, arguments) {
        ("float_in", &[x, low, high]) => post_float_builtin(model, "float_in_imp", &[x, low, high, always])?,
        ("float_in_imp", &[x, low, high, control])
            if model.constant_number(low).is_some_and(|low| model.constant_number(high) == Some(low)) =>
        {
            post_float_builtin(model, "float_eq_imp", &[x, low, control])?
        }
        ("float_in_imp", &[x, low, high, control]) => {
            for (end, [a, b]) in [(low, [low, x]), (high, [x, high])] {
                if !is_infinite(model, end) {
                    post_float_builtin(model, "float_le_imp", &[a, b, control])?;
                }
            }
        }
        ("float_in_reif", &[x, low, high, control]) => {
            let sides: [Value; 2] = [model.new_bool().into(), model.new_bool().into()];
            post_float_builtin(model, "float_le_reif", &[low, x, sides[0]])?;
            post_float_builtin(model, "float_le_reif", &[x, high, sides[1]])?;
            model.post("bool_and", &[sides[0], sides[1], control], None)?;
        }
        ("float_dom", &[x, ends]) if matches!(ends.kind(), Kind::Array { len, .. } if len % 2 == 0) => {
            let ranges = model.elements(ends).as_chunks::<2>().0.to_vec();
            post_union(model, x, &ranges)?
        }
        ("float_floor" | "float_ceil" | "float_round", &[x, whole]) if is_number(x) && is_integer(whole) => {
            match name {
                "float_floor" => post_offset(model, [x, whole, always], [0.0, 1.0], 1.0),
                "float_ceil" => post_offset(model, [x, whole, always], [-1.0, 0.0], -1.0),
                // Halves are rounded away from zero.
                _ => {
                    let [is_negative, is_not]: [Value; 2] = [model.new_bool().into(), model.new_bool().into()];
                    model.post("bool_not", &[is_negative, is_not], None)?;
                    post_float_builtin(model, "float_lt_reif", &[x, Value::int(0), is_negative])?;
                    post_offset(model, [x, whole, is_negative], [-0.5, 0.5], -0.5);
                    post_offset(model, [x, whole, is_not], [-0.5, 0.5], 0.5);
                }
            }
        }
        _ => {
            let constraint = float_constraint(model, name, arguments)?;
            model.declared_floats.constraints.push(constraint);
        }
    }
    Ok(())
}

fn float_constraint(model: &Model, name: &str, arguments: &[Value]) -> Result<FloatConstraint, String> {
    let is_well_typed = |constraint: &FloatConstraint| match constraint {
        FloatConstraint::Linear { terms, control, .. } => {
            terms.iter().all(|&(weight, number)| weight.is_finite() && is_number(number)) && model.is_boolean(*control)
        }
        FloatConstraint::Function { operands, result, .. } => {
            !operands.is_empty() && operands.iter().chain([result]).all(|&number| is_number(number))
        }
    };
    recognise(model, name, arguments)
        .filter(is_well_typed)
        .ok_or_else(|| format!("unknown constraint `{name}`, for these arguments"))
}

fn recognise(model: &Model, name: &str, arguments: &[Value]) -> Option<FloatConstraint> {
    let function = |function, operands: &[Value], result| {
        Some(FloatConstraint::Function { function, operands: operands.to_vec(), result })
    };
    let equation = |terms| {
        Some(FloatConstraint::Linear {
            terms,
            comparison: Comparison::Eq,
            reification: Reification::None,
            control: Value::bool(true),
        })
    };
    match (name.strip_prefix("float_").unwrap_or(name), arguments) {
        ("int2float", &[x, result]) => equation(vec![(1.0, x), (-1.0, result)]),
        ("plus", &[a, b, result]) => equation(vec![(1.0, a), (1.0, b), (-1.0, result)]),
        ("times", &[a, b, result]) => function(Function::Times, &[a, b], result),
        ("div", &[a, b, result]) => function(Function::Divide, &[a, b], result),
        ("pow", &[a, b, result]) => function(Function::Power, &[a, b], result),
        ("min", &[a, b, result]) => function(Function::Minimum, &[a, b], result),
        ("max", &[a, b, result]) => function(Function::Maximum, &[a, b], result),
        ("abs", &[a, result]) => function(Function::Abs, &[a], result),
        ("array_float_minimum", &[result, array]) => function(Function::Minimum, model.elements(array), result),
        ("array_float_maximum", &[result, array]) => function(Function::Maximum, model.elements(array), result),
        (
            "array_float_element" | "array_var_float_element" | "array_var_float_element_nonshifted",
            &[index, array, result],
        ) if is_integer(index) => function(Function::Element, &[&[index], model.elements(array)].concat(), result),
        (name, &[a, result]) if unary_named(name).is_some() => {
            function(Function::Unary(unary_named(name)?), &[a], result)
        }
        (name, _) => recognise_comparison(model, name, arguments),
    }
}

fn recognise_comparison(model: &Model, name: &str, arguments: &[Value]) -> Option<FloatConstraint> {
    let (name, reification) = match name.rsplit_once('_') {
        Some((stem, "reif")) => (stem, Reification::Full),
        Some((stem, "imp")) => (stem, Reification::Half),
        _ => (name, Reification::None),
    };
    let (&control, arguments) =
        if reification == Reification::None { (&Value::bool(true), arguments) } else { arguments.split_last()? };
    let (terms, name) = match (name.strip_prefix("lin_"), arguments) {
        (None, &[a, b]) => (vec![(1.0, a), (-1.0, b)], name),
        (Some(name), &[weights, numbers, right]) if matches!((weights.kind(), numbers.kind()), (Kind::Array { len: a, .. }, Kind::Array { len: b, .. }) if a == b) =>
        {
            let weight = |&weight: &Value| model.constant_number(weight).unwrap_or(f64::NAN);
            (
                model
                    .elements(weights)
                    .iter()
                    .map(weight)
                    .zip(model.elements(numbers).iter().copied())
                    .chain([(-1.0, right)])
                    .collect(),
                name,
            )
        }
        _ => return None,
    };
    Some(FloatConstraint::Linear { terms, comparison: comparison_named(name)?, reification, control })
}
