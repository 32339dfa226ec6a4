//! FlatZinc in JSON. As with text, items go to the loader one at a time and no tree is kept.
//!
//! Keys may come in any order, so what is met before the things it refers to is skipped and read later.

use hashbrown::HashMap;

use super::json_tokens::{Escapes, array, skip};
use super::loader::{Loader, checked_int};
use super::syntax::{Annotation, Scalar};
use super::tokens::{
    Failure, Number, Parsed, after, after_keyword, at, blanks, expected, failure, integer, number, real, symbol,
};
use crate::model::{IntSet, Kind, Model, Objective, Value};

/// The keys of a document, in the order in which they must be read.
const SECTIONS: [&str; 5] = ["variables", "arrays", "constraints", "output", "solve"];

pub fn parse(source: &str) -> Result<Model, Failure> {
    let escapes = Escapes::of(source);
    let reader = Reader { loader: Loader::default(), escapes: &escapes, values: Vec::new(), aliases: Vec::new() };
    nom::Finish::finish(reader.document(blanks(source))).map(|(_, model)| model)
}

/// A variable, with the places of its parts.
struct Variable<'a> {
    place: &'a str,
    name: &'a str,
    kind: &'a str,
    domain: Option<&'a str>,
    value: Option<&'a str>,
}

struct Reader<'a> {
    loader: Loader<'a>,
    escapes: &'a Escapes<'a>,
    /// A stack of the arguments and elements being read.
    values: Vec<Value>,
    /// The variables that wait for the one that they equal.
    aliases: Vec<Variable<'a>>,
}

fn required<T>(place: &str, key: &str, found: Option<T>) -> Result<T, nom::Err<Failure>> {
    found.ok_or_else(|| failure(place, format!("the field `{key}` is missing")))
}

/// `[[min, max], ...]`.
fn ranges<'a, T>(input: &'a str, end: impl Fn(&'a str) -> Parsed<'a, T>) -> Parsed<'a, Vec<(T, T)>> {
    let mut ranges = Vec::new();
    let (rest, ()) = array(input, |input| {
        let (rest, min) = end(after(input, "[").ok_or_else(|| expected(input, "a [min, max] pair"))?)?;
        let (rest, max) = end(symbol(rest, ",")?)?;
        ranges.push((min, max));
        Ok((symbol(rest, "]")?, ()))
    })?;
    Ok((rest, ranges))
}

fn boolean(input: &str) -> Option<(&str, bool)> {
    [("true", true), ("false", false)].into_iter().find_map(|(word, value)| Some((after_keyword(input, word)?, value)))
}

fn int_set(input: &str) -> Parsed<'_, IntSet> {
    let end = |input| match boolean(input) {
        Some((rest, value)) => Ok((rest, i64::from(value))),
        None => integer(input),
    };
    // A variable's domain is nearly always one range, which needs no list.
    if let Some(Ok((rest, min))) = input.strip_prefix("[[").map(end)
        && let Some(Ok((rest, max))) = after(rest, ",").map(end)
        && let Some(rest) = after(rest, "]]").filter(|_| min != max)
    {
        return Ok((rest, IntSet::range(min, max)));
    }
    let (rest, ranges) = ranges(input, end)?;
    ranges.iter().filter(|range| range.0 == range.1).try_for_each(|range| at(input, checked_int(range.0)).map(drop))?;
    Ok((rest, IntSet::from_ranges(ranges)))
}

impl<'a> Reader<'a> {
    fn document(mut self, input: &'a str) -> Parsed<'a, Model> {
        let (mut next, mut waiting, mut is_met) = (0, [None; SECTIONS.len()], [false; SECTIONS.len()]);
        let (rest, ()) = self.escapes.object(input, |key, place, input| {
            let Some(section) = SECTIONS.iter().position(|&known| known == key) else { return skip(input) };
            if std::mem::replace(&mut is_met[section], true) {
                Err(failure(place, format!("the field `{key}` is given twice")))
            } else if section == next {
                next += 1;
                self.section(section, input)
            } else {
                waiting[section] = Some(input);
                skip(input)
            }
        })?;
        if !rest.is_empty() {
            return Err(expected(rest, "the end of the file"));
        }
        required(input, "solve", is_met[SECTIONS.len() - 1].then_some(()))?;
        for (section, input) in waiting.into_iter().enumerate() {
            input.map(|input| self.section(section, input)).transpose()?;
        }
        Ok((rest, self.loader.model))
    }

    fn section(&mut self, section: usize, input: &'a str) -> Parsed<'a, ()> {
        match SECTIONS[section] {
            "variables" => {
                let (rest, ()) = self.escapes.object(input, |name, place, input| self.variable(name, place, input))?;
                self.declare_aliases().map(|()| (rest, ()))
            }
            "arrays" => self.escapes.object(input, |name, place, input| self.named_array(name, place, input)),
            "constraints" => array(input, |input| self.constraint(input)),
            "output" => array(input, |input| {
                let (rest, name) = self.escapes.string(input)?;
                if self.loader.model.outputs.last().is_none_or(|last| last.name != name) {
                    at(input, self.loader.resolve(name).and_then(|value| self.loader.output(name, value, Vec::new())))?;
                }
                Ok((rest, ()))
            }),
            _ => self.solve(input),
        }
    }

    fn variable(&mut self, name: &'a str, place: &'a str, input: &'a str) -> Parsed<'a, ()> {
        let (mut kind, mut domain, mut value) = (None, None, None);
        let (rest, ()) = self.escapes.object(input, |key, _, input| {
            match key {
                "type" => return self.escapes.string(input).map(|(rest, text)| (rest, kind = Some(text))),
                "domain" => domain = Some(input),
                "rhs" => value = Some(input),
                "ann" => return self.pass_over(input),
                _ => {}
            }
            skip(input)
        })?;
        let variable = Variable { place, name, kind: required(place, "type", kind)?, domain, value };
        if self.awaited(&variable).is_some() {
            self.aliases.push(variable);
        } else {
            self.declare(&variable)?;
        }
        Ok((rest, ()))
    }

    /// The name that a variable equals, if that is not yet declared.
    fn awaited(&self, variable: &Variable<'a>) -> Option<&'a str> {
        Some(self.escapes.string(variable.value?).ok()?.1).filter(|name| self.loader.lookup(name).is_none())
    }

    /// Declares each chain of aliases from its end. A cycle has no end, and is an error.
    fn declare_aliases(&mut self) -> Result<(), nom::Err<Failure>> {
        let aliases = std::mem::take(&mut self.aliases);
        let places: HashMap<&str, usize> = aliases.iter().enumerate().map(|(k, alias)| (alias.name, k)).collect();
        let mut is_reached = vec![false; aliases.len()];
        for first in 0..aliases.len() {
            let (mut chain, mut next) = (Vec::new(), Some(first));
            while let Some(k) = next.filter(|&k| !std::mem::replace(&mut is_reached[k], true)) {
                chain.push(k);
                next = self.awaited(&aliases[k]).and_then(|name| places.get(name).copied());
            }
            chain.into_iter().rev().try_for_each(|k| self.declare(&aliases[k]))?;
        }
        Ok(())
    }

    fn declare(&mut self, variable: &Variable<'a>) -> Result<(), nom::Err<Failure>> {
        let &Variable { place, name, kind, domain, value } = variable;
        let value = value.map(|value| self.literal(value)).transpose()?.map(|(_, value)| value);
        let integers = || domain.map_or(Ok(IntSet::ALL), |domain| int_set(domain).map(|(_, set)| set));
        let mut floats = vec![];
        let scalar = match kind {
            "bool" => Scalar::Bool,
            "int" => Scalar::Int(domain.map(|_| integers()).transpose()?),
            "set of int" => Scalar::Set(integers()?),
            "float" => {
                let whole = vec![(f64::NEG_INFINITY, f64::INFINITY)];
                floats = domain.map_or(Ok(whole), |domain| ranges(domain, real).map(|(_, ranges)| ranges))?;
                let (lows, highs) = (floats.iter().map(|range| range.0), floats.iter().map(|range| range.1));
                Scalar::Float(lows.reduce(f64::min).unwrap_or(0.0), highs.reduce(f64::max).unwrap_or(0.0))
            }
            _ => return Err(failure(place, format!("unknown type `{}`", kind.escape_debug()))),
        };
        at(place, self.loader.declare(name, &scalar, None, value, &[]))?;
        if kind == "float" && floats.len() != 1 {
            at(place, self.loader.resolve(name).and_then(|x| self.loader.confine_float(x, &floats)))?;
        } else if kind == "bool" && domain.is_some() {
            let domain = self.loader.model.add_set(integers()?);
            at(place, self.loader.resolve(name).and_then(|x| self.loader.model.post("set_in", &[x, domain], None)))?;
        }
        Ok(())
    }

    fn named_array(&mut self, name: &'a str, place: &'a str, input: &'a str) -> Parsed<'a, ()> {
        let mut elements = None;
        let (rest, ()) = self.escapes.object(input, |key, _, input| match key {
            "a" => self.elements(input).map(|(rest, array)| (rest, elements = Some(array))),
            _ => skip(input),
        })?;
        Ok((rest, at(place, self.loader.bind(name, required(place, "a", elements)?))?))
    }

    fn constraint(&mut self, input: &'a str) -> Parsed<'a, ()> {
        let (mut id, mut annotations) = (None, Vec::new());
        self.values.clear();
        let (rest, ()) = self.escapes.object(input, |key, _, input| match key {
            "id" => self.escapes.string(input).map(|(rest, name)| (rest, id = Some((input, name)))),
            "args" => array(input, |input| {
                let (rest, value) = if input.starts_with('[') { self.elements(input)? } else { self.literal(input)? };
                Ok((rest, self.values.push(value)))
            }),
            "ann" => self.annotations(input, 0).map(|(rest, list)| (rest, annotations = list)),
            _ => skip(input),
        })?;
        let (place, name) = required(input, "id", id)?;
        Ok((rest, at(&place[1..], self.loader.constrain(name, &self.values, &annotations))?))
    }

    fn solve(&mut self, input: &'a str) -> Parsed<'a, ()> {
        let (mut method, mut objective, mut annotations) = (None, None, Vec::new());
        let (rest, ()) = self.escapes.object(input, |key, _, input| match key {
            "method" => self.escapes.string(input).map(|(rest, name)| (rest, method = Some(name))),
            "objective" => self.literal(input).map(|(rest, value)| (rest, objective = Some(value))),
            "ann" => self.annotations(input, 0).map(|(rest, list)| (rest, annotations = list)),
            _ => skip(input),
        })?;
        let objective = match required(input, "method", method)? {
            "satisfy" => Objective::Satisfy,
            "minimize" => Objective::Minimize(required(input, "objective", objective)?),
            "maximize" => Objective::Maximize(required(input, "objective", objective)?),
            _ => return Err(failure(input, "the method must be `satisfy`, `minimize` or `maximize`".into())),
        };
        Ok((rest, at(input, self.loader.solve(objective, &annotations))?))
    }

    fn elements(&mut self, input: &'a str) -> Parsed<'a, Value> {
        let start = self.values.len();
        let (rest, ()) = array(input, |input| match self.literal(input)? {
            (_, value) if matches!(value.kind(), Kind::Array { .. }) => {
                Err(failure(input, "an array cannot hold arrays".into()))
            }
            (rest, value) => Ok((rest, self.values.push(value))),
        })?;
        let elements = at(input, self.loader.model.add_array(&self.values[start..]))?;
        self.values.truncate(start);
        Ok((rest, elements))
    }

    #[inline]
    fn literal(&mut self, input: &'a str) -> Parsed<'a, Value> {
        match input.as_bytes().first() {
            Some(b'"') => {
                let (rest, name) = self.escapes.string(input)?;
                Ok((rest, at(input, self.loader.resolve(name))?))
            }
            Some(b'-' | b'0'..=b'9') => match number(input)? {
                (rest, Number::Int(value)) => Ok((rest, Value::int(at(input, checked_int(value))?))),
                (rest, Number::Float(value)) => Ok((rest, self.loader.model.add_float(value))),
            },
            Some(b'{') => {
                let mut set = None;
                let (rest, ()) = self.escapes.object(input, |key, _, input| match key {
                    "set" => int_set(input).map(|(rest, found)| (rest, set = Some(found))),
                    _ => skip(input),
                })?;
                Ok((rest, self.loader.model.add_set(required(input, "set", set)?)))
            }
            _ => boolean(input)
                .map(|(rest, value)| (rest, Value::bool(value)))
                .ok_or_else(|| expected(input, "a number, a Boolean, a name or a set")),
        }
    }

    fn pass_over(&mut self, input: &'a str) -> Parsed<'a, ()> {
        let (rest, annotations) = self.annotations(input, 0)?;
        Ok((rest, annotations.iter().for_each(|annotation| self.loader.pass_over(annotation))))
    }

    fn annotations(&mut self, input: &'a str, depth: usize) -> Parsed<'a, Vec<Annotation<'a>>> {
        at(input, Annotation::may_nest(depth))?;
        let mut list = Vec::new();
        let (rest, ()) =
            array(input, |input| self.annotation(input, depth).map(|(rest, item)| (rest, list.push(item))))?;
        Ok((rest, list))
    }

    fn annotation(&mut self, input: &'a str, depth: usize) -> Parsed<'a, Annotation<'a>> {
        if input.starts_with('[') {
            return self.annotations(input, depth + 1).map(|(rest, list)| (rest, Annotation::List(list)));
        } else if input.starts_with('"') {
            let (rest, name) = self.escapes.string(input)?;
            let value = self.loader.lookup(name).filter(|_| depth > 0);
            return Ok((rest, value.map_or(Annotation::Call(name, Vec::new()), Annotation::Value)));
        } else if input.starts_with('{') {
            let (mut id, mut arguments) = (None, Vec::new());
            let (rest, ()) = self.escapes.object(input, |key, _, input| match key {
                "id" => self.escapes.string(input).map(|(rest, name)| (rest, id = Some(name))),
                "args" => self.annotations(input, depth + 1).map(|(rest, list)| (rest, arguments = list)),
                _ => skip(input),
            })?;
            if let Some(name) = id {
                return Ok((rest, Annotation::Call(name, arguments)));
            }
        }
        match self.literal(input) {
            Ok((rest, value)) => Ok((rest, Annotation::Value(value))),
            Err(_) => skip(input).map(|(rest, ())| (rest, Annotation::Text)),
        }
    }
}
