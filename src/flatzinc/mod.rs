//! Reads FlatZinc, as text or as JSON, into a model.

mod annotations;
mod continuous;
mod error;
mod float_calls;
mod floats;
mod fractions;
mod json;
mod json_tokens;
mod loader;
mod polarity;
mod real;
mod syntax;
mod text;
mod tokens;
mod translation;

use std::borrow::Cow;

pub use error::ReadError;
pub use float_calls::{is_float_builtin, post_float_builtin};
pub use translation::translate_floats;

use crate::model::Model;

/// `parse`, and then `translate_floats` with the default tolerance.
pub fn read(name: &str, bytes: &[u8]) -> Result<Model, String> {
    let mut model = parse(name, bytes).map_err(|error| error.to_string())?;
    translate_floats(&mut model, Default::default()).map(|()| model)
}

/// Reads the bytes of a file. `name` is what errors call it.
pub fn parse(name: &str, bytes: &[u8]) -> Result<Model, ReadError> {
    let source = decode(bytes);
    let parse = if source.trim_start().starts_with('{') { json::parse } else { text::parse };
    parse(&source).map_err(|failure| ReadError::at(name, &source, failure.remaining, failure.cause))
}

/// UTF-8 or UTF-16, with or without a byte-order mark; anything else is read as Latin-1.
pub fn decode(bytes: &[u8]) -> Cow<'_, str> {
    let utf16 = |bytes: &[u8], unit: fn([u8; 2]) -> u16| {
        let units = bytes.as_chunks::<2>().0.iter().map(|&pair| unit(pair));
        char::decode_utf16(units).map(|decoded| decoded.unwrap_or(char::REPLACEMENT_CHARACTER)).collect()
    };
    match bytes {
        [0xFF, 0xFE, rest @ ..] => utf16(rest, u16::from_le_bytes),
        [0xFE, 0xFF, rest @ ..] => utf16(rest, u16::from_be_bytes),
        [1..=255, 0, ..] => utf16(bytes, u16::from_le_bytes),
        [0, 1..=255, ..] => utf16(bytes, u16::from_be_bytes),
        [0xEF, 0xBB, 0xBF, rest @ ..] | rest => {
            str::from_utf8(rest).map_or_else(|_| rest.iter().copied().map(char::from).collect(), Cow::Borrowed)
        }
    }
}
