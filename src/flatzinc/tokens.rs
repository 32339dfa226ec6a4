//! The tokens of FlatZinc. Each parser starts at its token and skips the blanks that follow it.

use nom::branch::alt;
use nom::bytes::complete::{tag, take_till, take_while};
use nom::character::complete::{char, digit1, hex_digit1, oct_digit1, one_of};
use nom::combinator::{opt, recognize};
use nom::error::{ErrorKind, ParseError};
use nom::sequence::preceded;
use nom::{IResult, Parser};

use crate::model::IntSet;

/// Why parsing stopped, and how many bytes were left.
#[derive(Debug)]
pub struct Failure {
    pub remaining: usize,
    pub cause: String,
}

impl ParseError<&str> for Failure {
    fn from_error_kind(input: &str, _: ErrorKind) -> Failure {
        Failure { remaining: input.len(), cause: String::new() }
    }

    fn append(_: &str, _: ErrorKind, other: Failure) -> Failure {
        other
    }
}

pub type Parsed<'a, T> = IResult<&'a str, T, Failure>;

#[cold]
pub fn failure(input: &str, cause: String) -> nom::Err<Failure> {
    nom::Err::Failure(Failure { remaining: input.len(), cause })
}

#[cold]
pub fn expected(input: &str, what: &str) -> nom::Err<Failure> {
    let word: String = input.chars().take_while(|&c| is_name_byte(c as u8) && c.is_ascii()).take(40).collect();
    let found = match input.chars().next() {
        None => "the end of the file".into(),
        Some(c) if word.is_empty() => format!("`{}`", c.escape_debug()),
        Some(_) => format!("`{word}`"),
    };
    failure(input, format!("expected {what}, found {found}"))
}

/// Skips white space and comments.
#[inline]
pub fn blanks(input: &str) -> &str {
    let mut rest = input;
    loop {
        rest = match rest.as_bytes() {
            [b' ' | b'\n' | b'\t' | b'\r', ..] => &rest[1..],
            [b'%', ..] => take_till::<_, _, Failure>(|c| c == '\n' || c == '\r')(rest).map_or("", |(rest, _)| rest),
            [b'/', b'*', ..] => rest[2..].split_once("*/").map_or("", |(_, rest)| rest),
            _ => return rest,
        };
    }
}

/// What follows `symbol`, if the input starts with it.
#[inline]
pub fn after<'a>(input: &'a str, symbol: &str) -> Option<&'a str> {
    input.strip_prefix(symbol).map(blanks)
}

#[inline]
pub fn symbol<'a>(input: &'a str, symbol: &str) -> Result<&'a str, nom::Err<Failure>> {
    after(input, symbol).ok_or_else(|| expected(input, &format!("`{symbol}`")))
}

/// What follows `word`, if the input starts with that whole word.
#[inline]
pub fn after_keyword<'a>(input: &'a str, word: &str) -> Option<&'a str> {
    input.strip_prefix(word).filter(|rest| !rest.bytes().next().is_some_and(is_name_byte)).map(blanks)
}

pub fn keyword<'a>(input: &'a str, word: &str) -> Result<&'a str, nom::Err<Failure>> {
    after_keyword(input, word).ok_or_else(|| expected(input, &format!("`{word}`")))
}

#[inline]
fn is_name_byte(byte: u8) -> bool {
    const NAME_BYTES: [bool; 256] = {
        let mut table = [false; 256];
        let mut byte = 0;
        while byte < 256 {
            table[byte] = (byte as u8).is_ascii_alphanumeric() || byte == b'_' as usize || byte >= 128;
            byte += 1;
        }
        table
    };
    NAME_BYTES[byte as usize]
}

#[inline]
pub fn name(input: &str) -> Parsed<'_, &str> {
    let len = match input.as_bytes().first() {
        Some(b'\'') => {
            input[1..].find(['\'', '\n']).filter(|&end| input.as_bytes()[end + 1] == b'\'').map_or(0, |end| end + 2)
        }
        Some(b'0'..=b'9') => 0,
        _ => input.bytes().position(|byte| !is_name_byte(byte)).unwrap_or(input.len()),
    };
    if len == 0 {
        return Err(expected(input, "a name"));
    }
    let (name, rest) = input.split_at(len);
    Ok((blanks(rest), name))
}

#[derive(Clone, Copy)]
pub enum Number {
    /// A magnitude beyond the limit reads as `IntSet::INFINITY`.
    Int(i64),
    Float(f64),
}

#[inline]
pub fn number(input: &str) -> Parsed<'_, Number> {
    let sign = if input.starts_with('-') { -1 } else { 1 };
    let unsigned = input.strip_prefix(['-', '+']).unwrap_or(input);
    let (rest, digits) = take_while(|c: char| c.is_ascii_digit())(unsigned)?;
    let (rest, (digits, radix)) = match rest.as_bytes() {
        _ if digits.is_empty() => {
            let rest = after_keyword(unsigned, "infinity").ok_or_else(|| expected(input, "a number"))?;
            return Ok((rest, Number::Int(sign * IntSet::INFINITY)));
        }
        [b'.', b'0'..=b'9', ..] | [b'e' | b'E', ..] => return float(input),
        [b'x' | b'o', ..] if digits == "0" => {
            let hexadecimal = preceded(tag("x"), hex_digit1).map(|digits| (digits, 16));
            let octal = preceded(tag("o"), oct_digit1).map(|digits| (digits, 8));
            alt((hexadecimal, octal)).parse(rest).map_err(|_: nom::Err<Failure>| expected(&rest[1..], "digits"))?
        }
        _ => (rest, (digits, 10)),
    };
    let magnitude = i64::from_str_radix(digits, radix).map_or(IntSet::INFINITY, |value| value.min(IntSet::INFINITY));
    Ok((blanks(rest), Number::Int(sign * magnitude)))
}

/// Places the loader's error at `input`.
pub fn at<T>(input: &str, result: Result<T, String>) -> Result<T, nom::Err<Failure>> {
    result.map_err(|cause| failure(input, cause))
}

pub fn integer(input: &str) -> Parsed<'_, i64> {
    match number(input)? {
        (rest, Number::Int(value)) => Ok((rest, value)),
        _ => Err(expected(input, "an integer")),
    }
}

pub fn real(input: &str) -> Parsed<'_, f64> {
    number(input).map(|(rest, number)| match number {
        Number::Float(value) => (rest, value),
        Number::Int(value) if value.abs() == IntSet::INFINITY => (rest, value as f64 * f64::INFINITY),
        Number::Int(value) => (rest, value as f64),
    })
}

fn float(input: &str) -> Parsed<'_, Number> {
    let exponent = (one_of("eE"), opt(one_of("+-")), digit1);
    let (rest, text) = recognize((opt(one_of("+-")), digit1, opt((char('.'), digit1)), opt(exponent))).parse(input)?;
    Ok((blanks(rest), Number::Float(text.parse().map_err(|_| expected(input, "a number"))?)))
}

/// Skips a string literal.
pub fn string(input: &str) -> Parsed<'_, ()> {
    let mut rest = &input[1..];
    loop {
        rest = take_till(|c| matches!(c, '"' | '\\' | '\n'))(rest)?.0;
        let mut chars = rest.chars();
        match chars.next() {
            Some('"') => return Ok((blanks(chars.as_str()), ())),
            Some('\\') if chars.next().is_some() => rest = chars.as_str(),
            _ => return Err(failure(input, "this string never ends".into())),
        }
    }
}

/// Runs `item` on each element of a comma-separated list, up to and including `close`.
#[inline]
pub fn list<'a>(mut input: &'a str, close: &str, mut item: impl FnMut(&'a str) -> Parsed<'a, ()>) -> Parsed<'a, ()> {
    loop {
        if let Some(rest) = after(input, close) {
            return Ok((rest, ()));
        }
        input = item(input)?.0;
        match after(input, ",") {
            Some(rest) => input = rest,
            None => {
                return after(input, close)
                    .map(|rest| (rest, ()))
                    .ok_or_else(|| expected(input, &format!("`,` or `{close}`")));
            }
        }
    }
}
