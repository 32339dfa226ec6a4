//! The grammar of FlatZinc text. Items go to the loader one at a time; no syntax tree is kept.

use nom::Finish;
use nom::bytes::complete::take_till;

use super::loader::{Loader, checked_int};
use super::syntax::{Annotation, Scalar};
use super::tokens::{
    Failure, Number, Parsed, after, after_keyword, at, blanks, expected, integer, keyword, list, name, number, real,
    string, symbol,
};
use crate::model::{IntSet, Model, Objective, Value};

pub fn parse(source: &str) -> Result<Model, Failure> {
    let reader =
        Reader { loader: Loader::default(), elements: Vec::new(), arguments: Vec::new(), annotations: Vec::new() };
    reader.model(blanks(source)).finish().map(|(_, model)| model)
}

struct Reader<'a> {
    loader: Loader<'a>,
    elements: Vec<Value>,
    arguments: Vec<Value>,
    annotations: Vec<Annotation<'a>>,
}

/// `a..b` or `{a, b, c}`, possibly joined by `union`.
fn int_set(mut input: &str) -> Parsed<'_, IntSet> {
    let mut ranges: Vec<(i64, i64)> = Vec::new();
    loop {
        if let Some(rest) = after(input, "{") {
            (input, ()) = list(rest, "}", |input| {
                let (rest, value) = integer(input)?;
                let value = at(input, checked_int(value))?;
                // MiniZinc lists every value of a wide domain that has a gap.
                match ranges.last_mut() {
                    Some((min, max)) if *min <= *max && *max + 1 == value => *max = value,
                    _ => ranges.push((value, value)),
                }
                Ok((rest, ()))
            })?;
        } else {
            let (rest, min) = integer(input)?;
            let (rest, max) = integer(symbol(rest, "..")?)?;
            if min == max {
                at(input, checked_int(min))?;
            }
            if ranges.is_empty() && !rest.starts_with('u') {
                return Ok((rest, IntSet::range(min, max)));
            }
            ranges.push((min, max));
            input = rest;
        }
        match after_keyword(input, "union") {
            Some(rest) => input = rest,
            None => return Ok((input, IntSet::from_ranges(ranges))),
        }
    }
}

fn scalar_type(input: &str) -> Parsed<'_, Scalar> {
    if let Some(rest) = after_keyword(input, "bool") {
        Ok((rest, Scalar::Bool))
    } else if let Some(rest) = after_keyword(input, "int") {
        Ok((rest, Scalar::Int(None)))
    } else if let Some(rest) = after_keyword(input, "float") {
        Ok((rest, Scalar::Float(f64::NEG_INFINITY, f64::INFINITY)))
    } else if let Some(rest) = after_keyword(input, "set") {
        let rest = keyword(rest, "of")?;
        let (rest, universe) =
            after_keyword(rest, "int").map_or_else(|| int_set(rest), |rest| Ok((rest, IntSet::ALL)))?;
        Ok((rest, Scalar::Set(universe)))
    } else if !input.starts_with(['{', '-', '+', '0', '1', '2', '3', '4', '5', '6', '7', '8', '9']) {
        Err(expected(input, "a declaration, `constraint` or `solve`"))
    } else if let Ok((rest, Number::Float(_))) = number(input) {
        let (rest, max) = real(symbol(rest, "..")?)?;
        Ok((rest, Scalar::Float(real(input)?.1, max)))
    } else {
        int_set(input).map(|(rest, domain)| (rest, Scalar::Int(Some(domain))))
    }
}

impl<'a> Reader<'a> {
    fn model(mut self, mut input: &'a str) -> Parsed<'a, Model> {
        loop {
            (input, ()) = if let Some(rest) = after_keyword(input, "constraint") {
                self.constraint(rest)?
            } else if let Some(rest) = after_keyword(input, "solve") {
                let (rest, ()) = self.solve(rest)?;
                let rest = symbol(rest, ";")?;
                if !rest.is_empty() {
                    return Err(expected(rest, "the end of the file after the solve item"));
                }
                return Ok((rest, self.loader.model));
            } else if let Some(rest) = after_keyword(input, "predicate") {
                (take_till(|c| c == ';')(rest)?.0, ())
            } else if input.is_empty() {
                return Err(expected(input, "a solve item"));
            } else {
                self.declaration(input)?
            };
            input = symbol(input, ";")?;
        }
    }

    fn declaration(&mut self, mut input: &'a str) -> Parsed<'a, ()> {
        let mut length = None;
        if let Some(rest) = after_keyword(input, "array") {
            let (rest, indices) = int_set(symbol(rest, "[")?)?;
            length = Some(indices.len());
            input = keyword(symbol(rest, "]")?, "of")?;
        }
        let variable = after_keyword(input, "var");
        let (rest, scalar) = scalar_type(variable.unwrap_or(input))?;
        let named = symbol(rest, ":")?;
        let (rest, declared) = name(named)?;
        let (mut rest, ()) = self.annotations(rest)?;
        let mut value = None;
        if let Some(assigned) = after(rest, "=") {
            let (after_value, parsed) = self.expression(assigned)?;
            (rest, value) = (after_value, Some(parsed));
        } else if variable.is_none() {
            return Err(expected(rest, "`=` and the parameter's value"));
        }
        at(named, self.loader.declare(declared, &scalar, length, value, &self.annotations))?;
        Ok((rest, ()))
    }

    fn constraint(&mut self, input: &'a str) -> Parsed<'a, ()> {
        let (rest, predicate) = name(input)?;
        self.arguments.clear();
        let (rest, ()) = list(symbol(rest, "(")?, ")", |input| {
            let (rest, argument) = self.expression(input)?;
            self.arguments.push(argument);
            Ok((rest, ()))
        })?;
        let (rest, ()) = self.annotations(rest)?;
        at(input, self.loader.constrain(predicate, &self.arguments, &self.annotations))?;
        Ok((rest, ()))
    }

    fn solve(&mut self, input: &'a str) -> Parsed<'a, ()> {
        let (goal, ()) = self.annotations(input)?;
        let (rest, objective) = if let Some(rest) = after_keyword(goal, "satisfy") {
            (rest, Objective::Satisfy)
        } else if let Some(rest) = after_keyword(goal, "minimize") {
            self.scalar(rest).map(|(rest, value)| (rest, Objective::Minimize(value)))?
        } else if let Some(rest) = after_keyword(goal, "maximize") {
            self.scalar(rest).map(|(rest, value)| (rest, Objective::Maximize(value)))?
        } else {
            return Err(expected(goal, "`satisfy`, `minimize` or `maximize`"));
        };
        at(input, self.loader.solve(objective, &self.annotations))?;
        Ok((rest, ()))
    }

    fn expression(&mut self, input: &'a str) -> Parsed<'a, Value> {
        let Some(rest) = after(input, "[") else { return self.scalar(input) };
        self.elements.clear();
        let (rest, ()) = list(rest, "]", |input| {
            let (rest, element) = self.scalar(input)?;
            self.elements.push(element);
            Ok((rest, ()))
        })?;
        Ok((rest, at(input, self.loader.model.add_array(&self.elements))?))
    }

    #[inline]
    fn scalar(&mut self, input: &'a str) -> Parsed<'a, Value> {
        match input.as_bytes().first() {
            Some(b'{') => self.set(input),
            Some(b'-' | b'+' | b'0'..=b'9') => match number(input)? {
                (rest, Number::Int(_)) if rest.starts_with("..") => self.set(input),
                (rest, Number::Int(value)) => Ok((rest, Value::int(at(input, checked_int(value))?))),
                (rest, Number::Float(value)) => Ok((rest, self.loader.model.add_float(value))),
            },
            _ => {
                let (rest, identifier) = name(input).map_err(|_| expected(input, "a value"))?;
                let value = at(input, self.loader.resolve(identifier))?;
                let Some(rest) = after(rest, "[") else { return Ok((rest, value)) };
                let (rest, index) = integer(rest)?;
                let element = usize::try_from(index - 1)
                    .ok()
                    .and_then(|position| self.loader.model.elements(value).get(position));
                let element = *at(input, element.ok_or_else(|| format!("`{identifier}` has no element {index}")))?;
                Ok((symbol(rest, "]")?, element))
            }
        }
    }

    fn set(&mut self, input: &'a str) -> Parsed<'a, Value> {
        int_set(input).map(|(rest, set)| (rest, self.loader.model.add_set(set)))
    }

    fn annotations(&mut self, mut input: &'a str) -> Parsed<'a, ()> {
        self.annotations.clear();
        while let Some(rest) = after(input, "::") {
            let (rest, annotation) = name(rest)
                .and_then(|(rest, called)| self.call(called, rest, 0))
                .or_else(|error| if rest.starts_with('"') { self.annotation(rest, 0) } else { Err(error) })?;
            self.annotations.push(annotation);
            input = rest;
        }
        Ok((input, ()))
    }

    fn call(&mut self, called: &'a str, input: &'a str, depth: usize) -> Parsed<'a, Annotation<'a>> {
        let Some(rest) = after(input, "(") else { return Ok((input, Annotation::Call(called, Vec::new()))) };
        // By far the commonest annotation with an argument, and of no use to the solver.
        if called == "defines_var"
            && let Ok((rest, _)) = name(rest)
            && let Some(rest) = after(rest, ")")
        {
            return Ok((rest, Annotation::Text));
        }
        self.annotation_list(rest, ")", depth).map(|(rest, arguments)| (rest, Annotation::Call(called, arguments)))
    }

    fn annotation_list(&mut self, input: &'a str, close: &str, depth: usize) -> Parsed<'a, Vec<Annotation<'a>>> {
        at(input, Annotation::may_nest(depth))?;
        let mut items = Vec::new();
        let (rest, ()) =
            list(input, close, |input| self.annotation(input, depth + 1).map(|(rest, item)| (rest, items.push(item))))?;
        Ok((rest, items))
    }

    fn annotation(&mut self, input: &'a str, depth: usize) -> Parsed<'a, Annotation<'a>> {
        if input.starts_with('"') {
            return string(input).map(|(rest, ())| (rest, Annotation::Text));
        }
        if let Some(rest) = after(input, "[") {
            return self.annotation_list(rest, "]", depth).map(|(rest, items)| (rest, Annotation::List(items)));
        }
        if let Ok((rest, called)) = name(input)
            && (rest.starts_with('(') || self.loader.lookup(called).is_none())
        {
            return self.call(called, rest, depth);
        }
        if let Ok((rest, first)) = number(input)
            && let Some(rest) = after(rest, "..")
        {
            return number(rest).map(|(rest, last)| match (first, last) {
                (Number::Int(min), Number::Int(max)) => (rest, Annotation::Range(min, max)),
                _ => (rest, Annotation::Text),
            });
        }
        self.scalar(input).map(|(rest, value)| (rest, Annotation::Value(value)))
    }
}
