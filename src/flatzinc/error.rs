//! Errors that show where in the file they arose.

use std::fmt;

/// How many characters of a long line are shown on each side of the place.
const CONTEXT: usize = 60;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ReadError {
    message: String,
}

impl ReadError {
    /// An error at the point of `source` that has `remaining` bytes after it.
    pub(super) fn at(name: &str, source: &str, remaining: usize, cause: String) -> ReadError {
        let source_end = source.trim_end().len();
        let offset =
            (0..=(source.len() - remaining).min(source_end)).rev().find(|&at| source.is_char_boundary(at)).unwrap_or(0);
        let (before, after) = source.split_at(offset);
        let line = memchr::memchr_iter(b'\n', before.as_bytes()).count() + 1;
        let head = before.rsplit(['\n', '\r']).next().unwrap_or("");
        let column = head.chars().count() + 1;
        // Control characters from the file must not reach the terminal.
        let printable = |c: char| if c.is_control() { ' ' } else { c };
        let head: String = head.chars().skip((column - 1).saturating_sub(CONTEXT)).map(printable).collect();
        let tail: String =
            after.chars().take_while(|c| !matches!(c, '\n' | '\r')).take(CONTEXT).map(printable).collect();
        let cause: String = cause.chars().map(printable).collect();
        let indent = " ".repeat(head.chars().count());
        ReadError { message: format!("{name}:{line}:{column}: {cause}\n    {head}{tail}\n    {indent}^") }
    }
}

impl fmt::Display for ReadError {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str(&self.message)
    }
}

impl std::error::Error for ReadError {}
