//! Recognises the float builtins.

use crate::model::{Comparison, FloatConstraint, Function, Kind, Model, Reification, Value};

pub fn is_float_builtin(name: &str) -> bool {
    name.starts_with("float_") || name == "int2float" || (name.starts_with("array_") && name.contains("_float_"))
}

fn unary_named(name: &str) -> Option<fn(f64) -> f64> {
    Some(match name {
        "sqrt" => f64::sqrt,
        "exp" => f64::exp,
        "ln" => f64::ln,
        "log2" => f64::log2,
        "log10" => f64::log10,
        "sin" => f64::sin,
        "cos" => f64::cos,
        "tan" => f64::tan,
        "asin" => f64::asin,
        "acos" => f64::acos,
        "atan" => f64::atan,
        "sinh" => f64::sinh,
        "cosh" => f64::cosh,
        "tanh" => f64::tanh,
        "asinh" => f64::asinh,
        "acosh" => f64::acosh,
        "atanh" => f64::atanh,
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

pub fn float_constraint(model: &Model, name: &str, arguments: &[Value]) -> Result<FloatConstraint, String> {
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
        ("array_float_element" | "array_var_float_element", &[index, array, result]) if is_integer(index) => {
            function(Function::Element, &[&[index], model.elements(array)].concat(), result)
        }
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
        (Some(name), &[weights, numbers, right]) if model.elements(weights).len() == model.elements(numbers).len() => {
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
