//! The tokens of JSON. Numbers and blanks are those of FlatZinc, since MiniZinc writes `infinity` in both.

use hashbrown::HashMap;

use super::tokens::{Parsed, after_keyword, blanks, expected, failure, list, number, symbol};

/// A string literal with its quotes, and whether it has an escape.
#[inline]
fn quoted(input: &str) -> Parsed<'_, (&str, bool)> {
    let bytes = input.as_bytes();
    if bytes.first() != Some(&b'"') {
        return Err(expected(input, "a string"));
    }
    let (mut end, mut has_escape) = (1, false);
    while let Some(found) = bytes.get(end..).and_then(|rest| memchr::memchr2(b'"', b'\\', rest)) {
        end += found + 1;
        if bytes[end - 1] == b'"' {
            return Ok((blanks(&input[end..]), (&input[..end], has_escape)));
        }
        (end, has_escape) = (end + 1, true);
    }
    Err(failure(input, "this string never ends".into()))
}

/// What the string literals with escapes stand for, so that every name can be borrowed.
pub struct Escapes<'a>(HashMap<&'a str, String>);

impl<'a> Escapes<'a> {
    pub fn of(source: &'a str) -> Escapes<'a> {
        let mut meanings = HashMap::new();
        let mut input = if memchr::memchr(b'\\', source.as_bytes()).is_some() { source } else { "" };
        while let Some(Ok((rest, (literal, has_escape)))) = input.find('"').map(|start| quoted(&input[start..])) {
            if has_escape {
                meanings.extend(serde_json::from_str(literal).ok().map(|meaning| (literal, meaning)));
            }
            input = rest;
        }
        Escapes(meanings)
    }

    #[inline]
    pub fn string(&'a self, input: &'a str) -> Parsed<'a, &'a str> {
        match quoted(input)? {
            (rest, (literal, false)) => Ok((rest, &literal[1..literal.len() - 1])),
            (rest, (literal, true)) => {
                Ok((rest, self.0.get(literal).ok_or_else(|| failure(input, "this string has a bad escape".into()))?))
            }
        }
    }

    /// Gives `member` each key of an object, the place of that key, and the input from its value on.
    #[inline]
    pub fn object(
        &'a self,
        input: &'a str,
        mut member: impl FnMut(&'a str, &'a str, &'a str) -> Parsed<'a, ()>,
    ) -> Parsed<'a, ()> {
        list(symbol(input, "{")?, "}", |input| {
            let (rest, key) = self.string(input)?;
            member(key, &input[1..], symbol(rest, ":")?)
        })
    }
}

#[inline]
pub fn array<'a>(input: &'a str, item: impl FnMut(&'a str) -> Parsed<'a, ()>) -> Parsed<'a, ()> {
    list(symbol(input, "[")?, "]", item)
}

/// Skips one value, of any depth. Within it, only the tokens and the count of brackets are checked.
pub fn skip(mut input: &str) -> Parsed<'_, ()> {
    let mut depth = 0usize;
    loop {
        input = match input.as_bytes().first() {
            Some(b'"') => quoted(input)?.0,
            Some(b'[' | b'{') => {
                depth += 1;
                blanks(&input[1..])
            }
            Some(b']' | b'}') if depth > 0 => {
                depth -= 1;
                blanks(&input[1..])
            }
            Some(b',' | b':') if depth > 0 => blanks(&input[1..]),
            Some(b't' | b'f' | b'n') => ["true", "false", "null"]
                .into_iter()
                .find_map(|word| after_keyword(input, word))
                .ok_or_else(|| expected(input, "a value"))?,
            _ => number(input).map_err(|_| expected(input, "a value"))?.0,
        };
        if depth == 0 {
            return Ok((input, ()));
        }
    }
}
