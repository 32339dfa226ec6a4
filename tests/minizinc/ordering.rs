//! The standard ordering globals.

use crate::meanings::{WORD, is_equivalent, means};
use crate::support::{all_solutions, flattened_constraints, solve};

#[test]
fn lexicographic_orders() {
    means("lex_less", WORD, "lex_less([x[0], x[1]], [x[2], x[3], 0])", "4 * x[0] + x[1] <= 4 * x[2] + x[3]");
    let bits = "var bool: p; var bool: q; var bool: r;";
    means("lex_lesseq", bits, "lex_lesseq([p, q], [q, r])", "2 * p + q <= 2 * q + r");
}

#[test]
fn value_precedence() {
    let after = |first: i32, second: i32| {
        format!("forall(k in 0..3)(x[k] = {second} -> exists(j in 0..k - 1)(x[j] = {first}))")
    };
    means("value_precede_chain", WORD, "value_precede(2, 0, x)", &after(2, 0));
    means("value_precede_chain", WORD, "value_precede_chain([3, 0, 1], x)", &[after(3, 0), after(0, 1)].join("/\\"));
    is_equivalent(WORD, "seq_precede_chain(x)", &[after(1, 2), after(2, 3)].join("/\\"));
    let negative = "include \"globals.mzn\"; array[1..2] of var -2..-1: x; constraint seq_precede_chain(x);";
    assert_eq!(all_solutions(negative, &[]).len(), 4);
}

#[test]
fn first_extremes() {
    let declarations = "array[3..5] of var 0..2: x; var 2..5: i;";
    let first =
        |beats: &str| format!("i in 3..5 /\\ forall(k in 3..5)(x[i] {beats} x[k] \\/ (x[i] = x[k] /\\ i <= k))");
    means("arg_max", declarations, "maximum_arg(x, i)", &first(">"));
    means("arg_min", "array[3..5] of var bool: x; var 2..5: i;", "i = arg_min(x)", &first("<"));
}

#[test]
fn set_and_optional_forms_work_reified() {
    let sets = "array[1..2] of var set of 1..2: x;";
    let in_order = "x[1] != {2} /\\ (x[2] = {2} -> x[1] = {1})";
    is_equivalent(sets, "value_precede(1, 2, x)", in_order);
    is_equivalent(sets, "value_precede_chain([1, 2], x)", in_order);
    is_equivalent(sets, "seq_precede_chain(x)", "x[1] = {1} /\\ x[2] != {}");
    let pair = "array[1..2] of var opt 1..2: x;";
    is_equivalent(pair, "table(x, [|1, <>|2, 2|])", "x[1] != 2 \\/ x[2] != 1");
}

#[test]
fn a_long_chain_of_consecutive_values_is_a_running_maximum() {
    let model = "include \"value_precede_chain.mzn\"; array[1..320] of var 0..400: x;
        constraint value_precede_chain([v | v in 5..324], x); constraint x[1] = 400 /\\ x[2] = 3 /\\ x[9] <= 324;
        solve maximize x[9]; output [show(x[9])];";
    assert!(!flattened_constraints(model).contains("fzn_bosquet_value_precede_chain"));
    assert_eq!(solve(model, &["-f"]), "11\n----------\n==========\n");
}
