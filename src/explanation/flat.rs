//! The constraints of a FlatZinc text, for when the MiniZinc model is not at hand.

use std::ops::Range;

use hashbrown::HashMap;

use super::subject::{Subject, label, line_counter};
use super::tokens::{one_line, span, split, tokens};
use crate::flatzinc;
use crate::model::Model;

pub struct FlatText {
    source: String,
    /// The bytes of each constraint item, with its `;`, and the number of the constraint that it is part of.
    items: Vec<(Range<usize>, usize)>,
    labels: Vec<String>,
}

impl FlatText {
    /// Items with the same string annotations are one constraint. An item that defines a variable always stays.
    pub fn new(name: &str, bytes: &[u8]) -> Result<FlatText, String> {
        let source = flatzinc::decode(bytes).into_owned();
        if source.trim_start().starts_with('{') {
            return Err("it needs the MiniZinc model, or FlatZinc as text".into());
        }
        let (mut items, mut labels, mut by_names) = (Vec::new(), Vec::new(), HashMap::new());
        let (all, mut line_of) = (tokens(&source), line_counter(&source));
        for item in split(&all, &[";"]).into_iter().filter(|item| item.first().is_some_and(|t| t.text == "constraint"))
        {
            let pieces = split(&item[1..], &["::"]);
            let called =
                |name: &'static str| pieces[1..].iter().filter(move |piece| piece.len() > 3 && piece[0].text == name);
            if called("defines_var").next().is_some() {
                continue;
            }
            let strings = called("mzn_constraint_name").chain(called("mzn_expression_name")).map(|piece| piece[2].text);
            let names: Vec<String> = strings.map(|text| serde_json::from_str(text).unwrap_or(text.into())).collect();
            let bytes = span(item);
            let number =
                if names.is_empty() { labels.len() } else { *by_names.entry(names.clone()).or_insert(labels.len()) };
            if number == labels.len() {
                labels.push(label(&names, &format!("{name}:{}", line_of(bytes.start)), "", &one_line(pieces[0])));
            }
            let semicolon = all.get(all.partition_point(|token| token.start < bytes.end));
            items.push((bytes.start..semicolon.map_or(bytes.end, |token| token.start + 1), number));
        }
        drop(line_of);
        Ok(FlatText { source, items, labels })
    }
}

impl Subject for FlatText {
    fn labels(&self) -> Vec<String> {
        self.labels.clone()
    }

    fn with_only(&self, kept: &[usize], _: &dyn Fn() -> bool) -> Result<Model, String> {
        let (mut text, mut copied) = (String::new(), 0);
        for (bytes, _) in self.items.iter().filter(|(_, number)| kept.binary_search(number).is_err()) {
            text += &self.source[std::mem::replace(&mut copied, bytes.end)..bytes.start];
        }
        text += &self.source[copied..];
        flatzinc::parse("a subset", text.as_bytes()).map_err(|error| error.to_string())
    }
}
