//! Cuts MiniZinc text into tokens: enough to find items, brackets and the logical operators.

use std::ops::Range;

#[derive(Clone, Copy)]
pub struct Token<'a> {
    pub text: &'a str,
    /// The offset of its first byte.
    pub start: usize,
}

impl Token<'_> {
    pub fn is_string(&self) -> bool {
        self.text.starts_with('"')
    }

    pub fn is_name(&self) -> bool {
        self.text != "_" && self.text.starts_with(|c: char| c.is_alphabetic() || matches!(c, '_' | '\''))
    }

    /// 1 if it opens a bracket, and -1 if it closes one.
    fn nesting(&self) -> i32 {
        match self.text {
            "(" | "[" | "{" | "if" => 1,
            ")" | "]" | "}" | "endif" => -1,
            _ => 0,
        }
    }
}

/// The length of the string that starts `text`, with the expressions that it interpolates.
fn string_length(text: &str) -> usize {
    // For each interpolation that is open, how many of its brackets are.
    let (mut open, mut is_quoted) = (Vec::new(), true);
    let mut bytes = text.bytes().enumerate().skip(1);
    while let Some((at, byte)) = bytes.next() {
        match (is_quoted, byte, open.last_mut()) {
            (true, b'\\', _) if bytes.next().is_some_and(|(_, next)| next == b'(') => {
                open.push(1);
                is_quoted = false;
            }
            (true, b'"', None) => return at + 1,
            (_, b'"', _) => is_quoted = !is_quoted,
            (false, b'(', Some(depth)) => *depth += 1,
            (false, b')', Some(1)) => {
                open.pop();
                is_quoted = true;
            }
            (false, b')', Some(depth)) => *depth -= 1,
            _ => {}
        }
    }
    text.len()
}

/// The tokens of `source`, without its comments.
pub fn tokens(source: &str) -> Vec<Token<'_>> {
    let is_word = |c: char| c.is_alphanumeric() || c == '_';
    let (mut found, mut start) = (Vec::new(), 0);
    while let Some(first) = source[start..].chars().next() {
        let rest = &source[start..];
        let through = |from: usize, end: &str| rest[from..].find(end).map_or(rest.len(), |at| from + at + end.len());
        let operator = ["<->", "->", "<-", "/\\", "\\/", "::"].into_iter().find(|operator| rest.starts_with(operator));
        let (length, is_token) = match first {
            '%' => (through(1, "\n"), false),
            '/' if rest.starts_with("/*") => (through(2, "*/"), false),
            '"' => (string_length(rest), true),
            '\'' => (through(1, "'"), true),
            _ if is_word(first) => (rest.find(|c| !is_word(c)).unwrap_or(rest.len()), true),
            _ => (operator.map_or(first.len_utf8(), str::len), !first.is_whitespace() && first != '\u{feff}'),
        };
        found.extend(is_token.then(|| Token { text: &rest[..length], start }));
        start += length;
    }
    found
}

/// The tokens that no bracket among `tokens` encloses, with their positions. The outermost brackets count.
pub fn outermost<'a, 'b>(tokens: &'b [Token<'a>]) -> impl Iterator<Item = (usize, &'a str)> + 'b {
    let mut depth = 0;
    tokens.iter().enumerate().filter_map(move |(at, token)| {
        let before = depth;
        depth += token.nesting();
        (before.min(depth) == 0).then_some((at, token.text))
    })
}

/// The stretches between the outermost tokens that are among `separators`.
pub fn split<'a, 'b>(tokens: &'b [Token<'a>], separators: &[&str]) -> Vec<&'b [Token<'a>]> {
    let ends = outermost(tokens).filter(|(_, text)| separators.contains(text)).map(|(at, _)| at);
    let mut start = 0;
    ends.chain([tokens.len()]).map(|end| &tokens[std::mem::replace(&mut start, end + 1)..end]).collect()
}

/// What the bracket `open` at the start of `tokens` encloses, and what follows it.
pub fn enclosed<'a, 'b>(tokens: &'b [Token<'a>], open: &str) -> Option<(&'b [Token<'a>], &'b [Token<'a>])> {
    tokens.first().filter(|first| first.text == open)?;
    let (close, _) = outermost(tokens).nth(1)?;
    Some((&tokens[1..close], &tokens[close + 1..]))
}

/// The bytes that the tokens span.
pub fn span(tokens: &[Token]) -> Range<usize> {
    tokens.first().zip(tokens.last()).map_or(0..0, |(first, last)| first.start..last.start + last.text.len())
}

/// The tokens on one line, with a blank wherever the source has any space or comment.
pub fn one_line(tokens: &[Token]) -> String {
    let mut end = span(tokens).start;
    let spaced = |token: &Token| {
        let gap = token.start > std::mem::replace(&mut end, token.start + token.text.len());
        format!("{}{}", if gap { " " } else { "" }, token.text)
    };
    tokens.iter().map(spaced).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn strings_comments_and_quoted_names_hide_what_they_hold() {
        let source = r#"a/\'b;c' % d;
            /* e; */ "f\"; \(g("h;\(i))")) j" ∧ k<->l"#;
        let texts: Vec<&str> = tokens(source).iter().map(|token| token.text).collect();
        assert_eq!(texts, ["a", "/\\", "'b;c'", r#""f\"; \(g("h;\(i))")) j""#, "∧", "k", "<->", "l"]);
    }
}
