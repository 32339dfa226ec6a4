//! The files that follow from the table: `mznlib/native/FAMILY.mzn`, and the list in `docs/rust.md`.
//!
//! `BOSQUET_REWRITE=1 cargo test --lib generated` writes them.

use std::collections::BTreeMap;
use std::path::Path;

use super::predicate::{Predicate, all};
use crate::model::Type;

const WIDTH: usize = 120;

fn globals() -> impl Iterator<Item = (&'static str, Predicate)> {
    all().filter_map(|predicate| Some((predicate.name.strip_prefix("fzn_bosquet_")?, predicate)))
}

fn in_minizinc(of: Type) -> &'static str {
    match of {
        Type::Int => "int",
        Type::Ints => "array[int] of int",
        Type::IntVar => "var int",
        Type::IntVars => "array[int] of var int",
        Type::BoolVar => "var bool",
        Type::BoolVars => "array[int] of var bool",
        Type::Set => "set of int",
        Type::Sets => "array[int] of set of int",
        Type::SetVar => "var set of int",
        Type::SetVars => "array[int] of var set of int",
    }
}

fn declaration(predicate: Predicate) -> String {
    let mut text = format!("predicate {}(", predicate.name);
    for (k, (&of, name)) in predicate.signature.iter().zip(predicate.argument_names).enumerate() {
        let argument = format!("{}: {name}", in_minizinc(of));
        let is_full = text.lines().last().map_or(0, str::len) + argument.len() + 4 > WIDTH;
        text += ["", ", ", ",\n    "][usize::from(k > 0) + usize::from(is_full)];
        text += &argument;
    }
    text + ");\n"
}

/// Checks that a file is what `expected` makes of it.
fn agrees(path: &str, expected: impl FnOnce(&str) -> String) {
    let path = Path::new(env!("CARGO_MANIFEST_DIR")).join(path);
    let found = std::fs::read_to_string(&path).unwrap_or_default();
    let expected = expected(&found);
    if std::env::var_os("BOSQUET_REWRITE").is_some() {
        std::fs::write(&path, expected).unwrap();
    } else {
        assert_eq!(found, expected, "{} is stale: run this test with BOSQUET_REWRITE=1", path.display());
    }
}

#[test]
fn the_native_declarations_are_those_of_the_table() {
    let mut files = BTreeMap::new();
    for (_, predicate) in globals() {
        let family = format!("{predicate:?}").split('(').next().unwrap().to_lowercase();
        let heading = format!("% Generated from src/model/definitions/{family}.rs.\n");
        *files.entry(family).or_insert(heading) += &declaration(predicate);
    }
    files.into_iter().for_each(|(family, text)| agrees(&format!("mznlib/native/{family}.mzn"), |_| text));
}

#[test]
fn the_manual_lists_every_global() {
    let mut rows: Vec<(String, &[&str])> = Vec::new();
    for (name, predicate) in globals() {
        match rows.last_mut().filter(|row| row.1 == predicate.argument_names) {
            Some(row) => row.0 += &format!(", `{name}`"),
            None => rows.push((format!("`{name}`"), predicate.argument_names)),
        }
    }
    let table: String =
        rows.iter().map(|(names, arguments)| format!("| {names} | `{}` |\n", arguments.join(", "))).collect();
    let heading = "| Global | Arguments |\n|---|---|\n";
    agrees("docs/rust.md", |page| format!("{}{heading}{table}", page.split(heading).next().unwrap()));
}
