//! Compares a standard global with a statement of its meaning.

use crate::support::{all_solutions, flattened_constraints};

pub const WORD: &str = "array[0..3] of var 0..3: x;";

fn model(declarations: &str, constraint: &str) -> String {
    format!("include \"globals.mzn\"; {declarations} constraint {constraint};")
}

/// Checks that `call` has the solutions of `meaning`, and is equivalent to it when reified.
pub fn is_equivalent(declarations: &str, call: &str, meaning: &str) {
    let plain = all_solutions(&model(declarations, call), &[]);
    assert!(!plain.is_empty(), "{call} has no solution");
    assert_eq!(plain, all_solutions(&model(declarations, meaning), &[]), "for {call}");
    let reified = |constraint: &str| {
        all_solutions(&model(&format!("{declarations} var bool: holds;"), &format!("holds <-> ({constraint})")), &[])
    };
    assert_eq!(reified(call), reified(meaning), "for {call}, reified");
}

/// The same, for a call that must reach the solver as `native`.
pub fn means(native: &str, declarations: &str, call: &str, meaning: &str) {
    let constraints = flattened_constraints(&model(declarations, call));
    assert!(constraints.contains(&format!("fzn_bosquet_{native}")), "{call} is not native");
    is_equivalent(declarations, call, meaning);
}
