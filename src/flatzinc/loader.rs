//! Gives FlatZinc items their meaning: names, declared types, outputs and constraints.

use hashbrown::{HashMap, HashSet};

use super::float_calls::{is_float_builtin, post_float_builtin, post_union};
use super::syntax::{Annotation, Scalar};
use crate::algorithms::interval::Interval;
use crate::model::definitions::is_strength;
use crate::model::{IntSet, Kind, LIMIT, LONGEST_ARRAY, Model, Output, Value};

/// Annotations on variables and constraints that ask nothing of a solver.
const INFORMATIVE: &[&str] = &[
    "var_is_introduced",
    "is_defined_var",
    "defines_var",
    "ctx_root",
    "ctx_pos",
    "ctx_neg",
    "ctx_mix",
    "promise_ctx_monotone",
    "promise_ctx_antitone",
    "promise_total",
    "promise_commutative",
    "maybe_partial",
    "no_cse",
    "add_to_output",
    "no_output",
    "output_only",
    "output",
    "is_reverse_map",
    "computed_domain",
    "domain_change_constraint",
    "doc_comment",
    "expression_name",
    "constraint_name",
    "empty_annotation",
    "cache_result",
];

pub fn checked_int(value: i64) -> Result<i64, String> {
    if value.unsigned_abs() <= LIMIT as u64 {
        Ok(value)
    } else {
        Err("this integer is beyond the limit of ±10^18".into())
    }
}

/// Names are printed at the start of a line and in cores, where they must not pass for anything else.
fn checked_name(name: &str) -> Result<(), String> {
    let is_break = |c: char| c.is_control() || matches!(c, '\u{2028}' | '\u{2029}');
    let is_plain = |c: char| c.is_ascii_alphanumeric() || c == '_' || !c.is_ascii();
    let is_valid = match name.strip_prefix('\'').and_then(|rest| rest.strip_suffix('\'')) {
        Some(quoted) => !quoted.contains('\''),
        None => name.chars().all(is_plain) && name.starts_with(|c: char| !c.is_ascii_digit()),
    };
    if is_valid && !name.contains(is_break) {
        return Ok(());
    }
    Err(format!(
        "`{}` cannot be a name: use letters, digits and `_`, or one line between single quotes",
        name.escape_debug()
    ))
}

/// MiniZinc numbers nearly all of its names, and an array is much quicker than a hash map.
#[inline]
fn introduced_number(name: &str) -> Option<usize> {
    let digits = name.strip_prefix("X_INTRODUCED_")?.strip_suffix('_')?;
    (digits.len() <= 8 && (!digits.starts_with(['0', '+']) || digits == "0")).then(|| digits.parse().ok())?
}

#[derive(Default)]
pub struct Loader<'a> {
    pub model: Model,
    names: HashMap<&'a str, Value>,
    numbered: Vec<Option<Value>>,
    declared: usize,
    warned: HashSet<&'a str>,
}

impl<'a> Loader<'a> {
    #[inline]
    pub fn lookup(&self, name: &str) -> Option<Value> {
        if let Some(&Some(value)) = introduced_number(name).and_then(|number| self.numbered.get(number)) {
            return Some(value);
        }
        match name {
            "true" | "false" => Some(Value::bool(name == "true")),
            _ => self.names.get(name).copied(),
        }
    }

    #[inline]
    pub fn resolve(&self, name: &str) -> Result<Value, String> {
        self.lookup(name).ok_or_else(|| format!("`{name}` is not declared"))
    }

    pub fn bind(&mut self, name: &'a str, value: Value) -> Result<(), String> {
        if self.lookup(name).is_some() {
            return Err(format!("`{name}` is declared twice"));
        }
        self.declared += 1;
        // The array stays within a multiple of the names declared, whatever their numbers.
        match introduced_number(name).filter(|&number| number < 100_000 + 32 * self.declared) {
            Some(number) => {
                self.numbered.resize(self.numbered.len().max(number + 1), None);
                self.numbered[number] = Some(value);
            }
            None => {
                checked_name(name)?;
                self.names.insert(name, value);
            }
        }
        Ok(())
    }

    /// A name for each of `values`, where one was declared.
    pub fn names_of(&self, values: &[Value]) -> Vec<String> {
        let mut found: HashMap<Value, Option<String>> = values.iter().map(|&value| (value, None)).collect();
        let numbered = self
            .numbered
            .iter()
            .enumerate()
            .filter_map(|(number, value)| Some((format!("X_INTRODUCED_{number}_"), (*value)?)));
        for (name, value) in self.names.iter().map(|(&name, &value)| (name.to_owned(), value)).chain(numbered) {
            if let Some(slot) = found.get_mut(&value).filter(|slot| slot.as_ref().is_none_or(|kept| name < *kept)) {
                *slot = Some(name);
            }
        }
        values.iter().map(|value| found[value].clone().unwrap_or_else(|| (value.term().1 != 0).to_string())).collect()
    }

    /// Declares a variable, a parameter, or an array of `length` of them.
    pub fn declare(
        &mut self,
        name: &'a str,
        scalar: &Scalar,
        length: Option<u64>,
        value: Option<Value>,
        annotations: &[Annotation<'a>],
    ) -> Result<(), String> {
        let value = match (length, value) {
            (None, None) => self.new_variable(name, scalar)?,
            (None, Some(value)) => self.conform(name, scalar, value).map(|()| value)?,
            (Some(length), None) if length <= LONGEST_ARRAY as u64 / 128 => {
                let elements: Result<Vec<Value>, String> =
                    (0..length).map(|_| self.new_variable(name, scalar)).collect();
                self.model.add_array(&elements?)?
            }
            (Some(length), Some(array)) if matches!(array.kind(), Kind::Array { .. }) => {
                let found = self.model.elements(array).len();
                if found as u64 != length {
                    return Err(format!("`{name}` is declared with {length} elements, but is given {found}"));
                }
                (0..found)
                    .try_for_each(|k| self.conform(name, scalar, self.model.elements(array)[k]))
                    .map(|()| array)?
            }
            (Some(_), _) => return Err(format!("the array `{name}` must be given its elements")),
        };
        self.bind(name, value)?;
        for annotation in annotations {
            match annotation {
                Annotation::Call("output_var", _) => self.output(name, value, Vec::new())?,
                Annotation::Call("output_array", arguments) => self.output(name, value, self.dimensions(arguments)?)?,
                other => self.pass_over(other),
            }
        }
        Ok(())
    }

    fn dimensions(&self, arguments: &[Annotation]) -> Result<Vec<(i64, i64)>, String> {
        let range = |item: &Annotation| match *item {
            Annotation::Range(min, max) => Some((min, max)),
            Annotation::Value(set) if matches!(set.kind(), Kind::Set(_)) => {
                Some(self.model.constant_set(set)).filter(|set| set.is_range()).map(|set| (set.min(), set.max()))
            }
            _ => None,
        };
        match arguments {
            [Annotation::List(items)] if !items.is_empty() => items.iter().map(range).collect(),
            _ => None,
        }
        .ok_or_else(|| "`output_array` takes a list of ranges".into())
    }

    /// Prints `value` with each solution. An array without `dimensions` counts from 1.
    pub fn output(&mut self, name: &str, value: Value, mut dimensions: Vec<(i64, i64)>) -> Result<(), String> {
        let length = self.model.elements(value).len() as i64;
        let is_array = matches!(value.kind(), Kind::Array { .. });
        if is_array && dimensions.is_empty() {
            dimensions.push((1, length));
        }
        let cells = dimensions.iter().fold(1, |cells: i64, &(min, max)| cells.saturating_mul((max - min + 1).max(0)));
        if !dimensions.is_empty() && (!is_array || cells != length) {
            return Err(format!("the output index sets of `{name}` have {cells} cells, but it has {length} elements"));
        }
        self.model.outputs.push(Output { name: name.into(), value, dimensions });
        Ok(())
    }

    fn new_variable(&mut self, name: &str, scalar: &Scalar) -> Result<Value, String> {
        self.model.has_room_for(1)?;
        match scalar {
            Scalar::Bool => Ok(self.model.new_bool().into()),
            Scalar::Int(domain) => {
                let var = self.model.new_int(domain.clone().unwrap_or(IntSet::ALL));
                self.model.without_domain.extend(domain.is_none().then_some(var));
                if !self.model.domains[var.index()].is_bounded() {
                    self.model.unbounded_names.push((var, name.into()));
                }
                Ok(var.into())
            }
            Scalar::Set(universe) => self.model.new_set_var(universe.clone()),
            Scalar::Float(low, high) => Ok(self.model.declared_floats.declare(name, Interval::new(*low, *high))),
        }
    }

    /// Confines a float to the union of `ranges`.
    pub fn confine_float(&mut self, x: Value, ranges: &[(f64, f64)]) -> Result<(), String> {
        let ends = |&(low, high): &(f64, f64)| [low, high].map(|end| self.model.add_float(end));
        let ranges: Vec<[Value; 2]> = ranges.iter().map(ends).collect();
        post_union(&mut self.model, x, &ranges)
    }

    /// Checks that `value` has the declared type, and confines it to the declared domain.
    fn conform(&mut self, name: &str, scalar: &Scalar, value: Value) -> Result<(), String> {
        let (predicate, domain) = match (scalar, value.kind()) {
            (Scalar::Bool, Kind::Bool(_)) => return Ok(()),
            (&Scalar::Float(low, high), Kind::Float(_) | Kind::Int(_)) => {
                let is_within = self.model.constant_number(value).is_some_and(|value| (low..=high).contains(&value));
                return if is_within {
                    Ok(())
                } else {
                    self.model.post("bool_eq", &[Value::bool(true), Value::bool(false)], None)
                };
            }
            (Scalar::Bool, Kind::Var(var)) if self.model.is_bool[var.index()] => return Ok(()),
            (&Scalar::Float(low, high), Kind::FloatVar(index)) => {
                let range = &mut self.model.declared_floats.vars[index as usize].1;
                *range = Interval::new(range.low.max(low), range.high.min(high));
                return Ok(());
            }
            (Scalar::Int(None), Kind::Int(_) | Kind::Var(_)) => return Ok(()),
            (Scalar::Int(Some(domain)), Kind::Int(_) | Kind::Var(_)) => ("set_in", domain),
            (Scalar::Set(universe), Kind::Set(_) | Kind::SetVar(_)) => ("set_subset", universe),
            _ => return Err(format!("the value of `{name}` does not have its declared type")),
        };
        if *domain == IntSet::ALL || matches!(value.kind(), Kind::Int(constant) if domain.contains(constant)) {
            return Ok(());
        }
        let domain = self.model.add_set(domain.clone());
        self.model.post(predicate, &[value, domain], None)
    }

    pub fn constrain(&mut self, name: &str, arguments: &[Value], annotations: &[Annotation<'a>]) -> Result<(), String> {
        let mut strength = None;
        for annotation in annotations {
            match *annotation {
                Annotation::Call("domain_propagation", _) => strength = Some("domain"),
                Annotation::Call("bounds_propagation", _) => strength = Some("bounds"),
                Annotation::Call(name, _) if is_strength(name) => strength = Some(name),
                ref other => self.pass_over(other),
            }
        }
        match (name, arguments) {
            ("fzn_assume", &[assumed]) => self.assume(self.model.elements(assumed).to_vec()),
            _ if is_float_builtin(name) => post_float_builtin(&mut self.model, name, arguments),
            _ => self.model.post(name, arguments, strength),
        }
    }

    pub fn assume(&mut self, values: Vec<Value>) -> Result<(), String> {
        if !values.iter().all(|&value| self.model.is_boolean(value)) {
            return Err("only Booleans can be assumed".into());
        }
        let names = self.names_of(&values);
        self.model.goal.assumptions.extend(values.into_iter().zip(names));
        Ok(())
    }

    /// Warns, once for each name, of an annotation that is ignored and might have mattered.
    pub fn pass_over(&mut self, annotation: &Annotation<'a>) {
        if let Annotation::Call(name, _) = *annotation
            && !INFORMATIVE.contains(&name)
            && !name.starts_with("mzn_")
            && self.warned.insert(name)
        {
            log::warn!("ignoring the unknown annotation `{}`", name.escape_debug());
        }
    }
}
