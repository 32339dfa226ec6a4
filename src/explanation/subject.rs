//! A model whose constraints can be left out.

use crate::model::Model;

pub trait Subject {
    /// What to call each constraint.
    fn labels(&self) -> Vec<String>;

    /// The model with only these constraints, which are in increasing order, and with its floats still untranslated.
    /// It gives up once `is_over` says so.
    fn with_only(&self, kept: &[usize], is_over: &dyn Fn() -> bool) -> Result<Model, String>;
}

/// The longest text of a constraint that a label quotes.
const QUOTED_CHARACTERS: usize = 100;

/// One line for a constraint: its names if it has any, then its place and loop values, and else its text.
pub fn label(names: &[String], place: &str, loop_values: &str, text: &str) -> String {
    let place = if loop_values.is_empty() { place.into() } else { format!("{place}, {loop_values}") };
    let line = match text.char_indices().nth(QUOTED_CHARACTERS) {
        _ if !names.is_empty() => format!("{} ({place})", names.join(": ")),
        Some((end, _)) => format!("{place}: {} ...", &text[..end]),
        None => format!("{place}: {text}"),
    };
    // It is printed in a comment, which a line break would end.
    line.replace(|c: char| c.is_control() || matches!(c, '\u{2028}' | '\u{2029}'), " ")
}

/// Finds the numbers of lines, for offsets that never decrease.
pub fn line_counter(source: &str) -> impl FnMut(usize) -> usize {
    let (mut counted, mut line) = (0, 1);
    move |offset| {
        line += source[std::mem::replace(&mut counted, offset)..offset].matches('\n').count();
        line
    }
}
