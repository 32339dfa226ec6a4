//! FlatZinc in JSON (MiniZinc's `--fzn-format json`).

use serde_json_borrow::Value as Json;

use super::loader::{Loader, checked_int};
use super::syntax::{Annotation, Scalar};
use super::tokens::Failure;
use crate::model::{IntSet, Model, Objective, Value};

pub fn parse(source: &str) -> Result<Model, Failure> {
    let document: Json = serde_json::from_str(source).map_err(|error| {
        let line_start: usize = source.split_inclusive('\n').take(error.line().saturating_sub(1)).map(str::len).sum();
        let cause = error.to_string();
        let cause = match cause.rsplit_once(" at line ").map_or(cause.as_str(), |(cause, _)| cause) {
            "recursion limit exceeded" => "JSON may nest at most 127 deep".into(),
            cause => cause.into(),
        };
        Failure { remaining: source.len().saturating_sub(line_start + error.column().saturating_sub(1)), cause }
    })?;
    let mut reader = Reader { loader: Loader::default(), place: source };
    let result = reader.document(&document);
    // Names without escapes are borrowed from the source, so their addresses say where they stand.
    let offset =
        (reader.place.as_ptr() as usize).checked_sub(source.as_ptr() as usize).filter(|&offset| offset <= source.len());
    result
        .and_then(|()| reader.loader.finish())
        .map_err(|cause| Failure { remaining: source.len() - offset.unwrap_or(0), cause })
}

struct Reader<'a> {
    loader: Loader<'a>,
    /// The name of the item being read.
    place: &'a str,
}

fn field<'a>(object: &'a Json<'a>, key: &str) -> Option<&'a Json<'a>> {
    object.as_object()?.get(key)
}

fn required<'a>(object: &'a Json<'a>, key: &str) -> Result<&'a Json<'a>, String> {
    field(object, key).ok_or_else(|| format!("the field `{key}` is missing"))
}

fn text<'a>(object: &'a Json<'a>, key: &str) -> Result<&'a str, String> {
    required(object, key)?.as_str().ok_or_else(|| format!("`{key}` must be a string"))
}

/// The items of a list, or none if the field is absent.
fn items<'a>(object: &'a Json<'a>, key: &str) -> Result<&'a [Json<'a>], String> {
    field(object, key).map_or(Ok(&[]), |list| list.as_array().ok_or_else(|| format!("`{key}` must be a list")))
}

fn entries<'a>(object: &'a Json<'a>, key: &str) -> Result<Vec<(&'a str, &'a Json<'a>)>, String> {
    field(object, key).map_or(Ok(Vec::new()), |map| {
        Ok(map.as_object().ok_or_else(|| format!("`{key}` must be an object"))?.iter().collect())
    })
}

fn ranges<T>(list: &[Json], number: impl Fn(&Json) -> Option<T>) -> Result<Vec<(T, T)>, String> {
    let range = |pair: &Json| match pair.as_array()? {
        [min, max] => number(min).zip(number(max)),
        _ => None,
    };
    list.iter().map(range).collect::<Option<_>>().ok_or_else(|| "a set must be a list of [min, max] pairs".into())
}

fn int_set(list: &[Json]) -> Result<IntSet, String> {
    ranges(list, |bound| Some(bound.as_i64()?.clamp(-IntSet::INFINITY, IntSet::INFINITY))).map(IntSet::from_ranges)
}

fn scalar_type(variable: &Json) -> Result<Scalar, String> {
    let domain = field(variable, "domain").map(|_| items(variable, "domain")).transpose()?;
    match text(variable, "type")? {
        "bool" => Ok(Scalar::Bool),
        "int" => domain.map_or(Ok(IntSet::ALL), int_set).map(Scalar::Int),
        "set of int" => domain.map_or(Ok(IntSet::ALL), int_set).map(Scalar::Set),
        "float" => match ranges(domain.unwrap_or(&[]), |bound| bound.as_f64())?[..] {
            [] => Ok(Scalar::Float(f64::NEG_INFINITY, f64::INFINITY)),
            [(low, high)] => Ok(Scalar::Float(low, high)),
            _ => Err("a float's domain must be one range".into()),
        },
        other => Err(format!("unknown type `{}`", other.escape_debug())),
    }
}

impl<'a> Reader<'a> {
    fn document(&mut self, document: &'a Json<'a>) -> Result<(), String> {
        for (name, variable) in entries(document, "variables")? {
            self.place = name;
            let value = field(variable, "rhs").map(|value| self.value(value)).transpose()?;
            let annotations = self.annotations(items(variable, "ann")?)?;
            self.loader.declare(name, &scalar_type(variable)?, None, value, &annotations)?;
        }
        for (name, array) in entries(document, "arrays")? {
            self.place = name;
            let value = self.value(required(array, "a")?)?;
            self.loader.bind(name, value)?;
        }
        for constraint in items(document, "constraints")? {
            self.place = text(constraint, "id")?;
            let arguments: Vec<Value> =
                items(constraint, "args")?.iter().map(|argument| self.value(argument)).collect::<Result<_, _>>()?;
            let annotations = self.annotations(items(constraint, "ann")?)?;
            self.loader.constrain(self.place, &arguments, &annotations)?;
        }
        for output in items(document, "output")? {
            self.place = output.as_str().ok_or("`output` must be a list of names")?;
            if self.loader.model.outputs.last().is_none_or(|last| last.name != self.place) {
                self.loader.output(self.place, self.loader.resolve(self.place)?, Vec::new())?;
            }
        }
        let solve = required(document, "solve")?;
        self.place = text(solve, "method")?;
        let objective = match self.place {
            "satisfy" => Objective::Satisfy,
            "minimize" => Objective::Minimize(self.value(required(solve, "objective")?)?),
            "maximize" => Objective::Maximize(self.value(required(solve, "objective")?)?),
            _ => return Err("the method must be `satisfy`, `minimize` or `maximize`".into()),
        };
        let annotations = self.annotations(items(solve, "ann")?)?;
        self.loader.solve(objective, &annotations)
    }

    fn value(&mut self, json: &Json) -> Result<Value, String> {
        match json {
            Json::Bool(value) => Ok(Value::bool(*value)),
            Json::Number(_) if json.is_f64() => Ok(self.loader.model.add_float(json.as_f64().unwrap_or(0.0))),
            Json::Number(_) => checked_int(json.as_i64().unwrap_or(i64::MAX)).map(Value::int),
            Json::Str(name) => self.loader.resolve(name),
            Json::Array(list) => {
                let elements: Vec<Value> = list.iter().map(|element| self.value(element)).collect::<Result<_, _>>()?;
                if elements.iter().any(|element| matches!(element.kind(), crate::model::Kind::Array { .. })) {
                    return Err("an array cannot hold arrays".into());
                }
                self.loader.model.add_array(&elements)
            }
            _ if field(json, "set").is_some() => Ok(self.loader.model.add_set(int_set(items(json, "set")?)?)),
            _ => Err("expected a number, a Boolean, a name, a set or an array".into()),
        }
    }

    fn annotations(&mut self, list: &'a [Json<'a>]) -> Result<Vec<Annotation<'a>>, String> {
        let mut annotation = |json: &'a Json<'a>| match json {
            Json::Str(name) if self.loader.lookup(name).is_none() => Ok(Annotation::Call(name, Vec::new())),
            Json::Array(list) => self.annotations(list).map(Annotation::List),
            _ if field(json, "id").is_some() => {
                Ok(Annotation::Call(text(json, "id")?, self.annotations(items(json, "args")?)?))
            }
            _ => Ok(self.value(json).map_or(Annotation::Text, Annotation::Value)),
        };
        list.iter().map(&mut annotation).collect()
    }
}
