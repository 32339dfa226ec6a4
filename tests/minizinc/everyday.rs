//! The standard scheduling, table and ordering globals, each against a statement of its meaning.

use crate::support::{agrees_with_decomposition, all_solutions, flattened_constraints};

fn model(declarations: &str, constraint: &str) -> String {
    format!("include \"globals.mzn\"; {declarations} constraint {constraint};")
}

/// Checks that `call` has the solutions of `meaning`, and is equivalent to it when reified.
fn is_equivalent(declarations: &str, call: &str, meaning: &str) {
    let plain = all_solutions(&model(declarations, call), &[]);
    assert!(!plain.is_empty(), "{call} has no solution");
    assert_eq!(plain, all_solutions(&model(declarations, meaning), &[]), "for {call}");
    let reified = |constraint: &str| {
        all_solutions(&model(&format!("{declarations} var bool: holds;"), &format!("holds <-> ({constraint})")), &[])
    };
    assert_eq!(reified(call), reified(meaning), "for {call}, reified");
}

/// The same, for a call that must reach the solver as `native`.
fn means(native: &str, declarations: &str, call: &str, meaning: &str) {
    let constraints = flattened_constraints(&model(declarations, call));
    assert!(constraints.contains(&format!("fzn_bosquet_{native}")), "{call} is not native");
    is_equivalent(declarations, call, meaning);
}

const TASKS: &str = "array[0..2] of var 0..2: s; var 0..2: e; array[0..2] of var int: d = array1d(0..2, [2, e, 1]);";
const OPTIONAL_TASKS: &str = "array[1..3] of var opt 1..3: s; var 0..1: e; array[1..3] of var int: d = [2, e, 1];";

#[test]
fn cumulative() {
    means(
        "cumulative",
        &format!("{TASKS} var 1..3: c; array[0..2] of int: r = array1d(0..2, [1, 3, 1]);"),
        "cumulative(s, d, r, c)",
        "forall(t in 0..4)(sum(k in 0..2)(r[k] * (s[k] <= t /\\ t < s[k] + d[k])) <= c)",
    );
    means(
        "cumulative",
        OPTIONAL_TASKS,
        "cumulative(s, d, [1, 2, 1], 2)",
        "forall(t in 1..5)(sum(k in 1..3)([1, 2, 1][k] * (occurs(s[k]) /\\ deopt(s[k]) <= t /\\ t < deopt(s[k]) + d[k])) <= 2)",
    );
}

#[test]
fn an_empty_task_uses_nothing_over_a_long_horizon() {
    let declarations = "var {0, 9000}: s; var 0..1: d; var 0..1: r;";
    means("cumulative", declarations, "cumulative([0, s, 1], [2, d, 1], [1, 3, r], 2)", "d = 0");
}

#[test]
fn disjunctive() {
    let apart = "deopt(s[i]) + d[i] <= deopt(s[j]) \\/ deopt(s[j]) + d[j] <= deopt(s[i])";
    let pairs = "forall(i, j in index_set(s) where i < j)";
    means("disjunctive", TASKS, "disjunctive(s, d)", &format!("{pairs}(d[i] * d[j] = 0 \\/ {apart})"));
    let strict = format!("{pairs}(absent(s[i]) \\/ absent(s[j]) \\/ {apart})");
    means("disjunctive", OPTIONAL_TASKS, "disjunctive_strict(s, d)", &strict);
}

#[test]
fn rectangles_and_tasks_agree_with_the_standard_library() {
    let sizes = "var 0..4: x; var 0..3: y; var 0..2: w; var 0..1: h;";
    for (declarations, call) in [
        (sizes, "diffn([1, x], [1, y], [3, w], [2, h])"),
        (sizes, "diffn_nonstrict([1, x], [1, y], [3, w], [2, h])"),
        (TASKS, "disjunctive_strict(s, d)"),
        (OPTIONAL_TASKS, "disjunctive(s, d)"),
    ] {
        assert!(agrees_with_decomposition(&format!("include \"globals.mzn\"; {declarations} constraint {call};")) > 0);
    }
}

const WORD: &str = "array[0..3] of var 0..3: x;";

#[test]
fn table() {
    let call =
        "table([x[0], x[1], x[2], x[3], x[0], 1], [|0,1,2,3,0,1|1,1,1,1,2,1|3,2,1,0,3,1|3,2,1,0,3,1|7,0,0,0,7,1|])";
    means("table", WORD, call, "forall(k in 0..3)(x[k] = k) \\/ forall(k in 0..3)(x[k] = 3 - k)");
    means("table", "var bool: p; var bool: q;", "table([p, q], [|true, false|false, true|])", "p xor q");
}

#[test]
fn a_large_table_has_exactly_its_rows() {
    let model = "include \"table.mzn\"; array[1..3] of var 0..199: x;
        constraint table(x, array2d(1..40000, 1..3, [[a, b, a * b mod 200][k] | a, b in 0..199, k in 1..3]));
        constraint x[3] + x[1] = 2;";
    let expected = (0..200).flat_map(|a| (0..200).map(move |b| a + a * b % 200)).filter(|&sum| sum == 2).count();
    assert_eq!(all_solutions(model, &[]).len(), expected);
}

#[test]
fn regular() {
    let no_two_twos = "forall(k in 0..3)(x[k] in 1..2) /\\ forall(k in 0..2)(x[k] + x[k + 1] < 4)";
    means("regular", WORD, "regular(x, 2, 2, [|1, 2|1, 0|], 1, 1..2)", no_two_twos);
    let even = "forall(k in 0..3)(x[k] <= 1) /\\ sum(x) mod 2 = 0";
    means("regular", WORD, "regular(x, 2, 0..1, array2d(1..2, 0..1, [1, 2, 2, 1]), 1, {1})", even);
}

#[test]
fn regular_nfa() {
    let moves = "[{1}, {1, 2}, {3}, {3}, {}, {}]";
    let call = format!("regular_nfa(x, 3, 2, array2d(1..3, 1..2, {moves}), 1, {{3}})");
    means("automaton", WORD, &call, "forall(k in 0..3)(x[k] in 1..2) /\\ x[2] = 2");
    let call = format!("regular_nfa(x, 3, 2..3, array2d(1..3, 2..3, {moves}), 1, {{3}})");
    means("automaton", WORD, &call, "forall(k in 0..3)(x[k] in 2..3) /\\ x[2] = 3");
}

#[test]
fn decision_diagrams() {
    let pair = "array[0..1] of var 0..3: x;";
    let call = "mdd(x, 3, [1, 2, 2], 4, [1, 1, 2, 3], [{0}, 1..2, {1, 3}, {2}], [2, 3, 0, 0])";
    means("automaton", pair, call, "(x[0] = 0 /\\ x[1] in {1, 3}) \\/ (x[0] in 1..2 /\\ x[1] = 2)");
    let call = "mdd_nondet(x, 3, [1, 2, 2], 4, [1, 1, 2, 3], [0..1, 1..2, {1, 3}, {2}], [2, 3, 0, 0])";
    means("automaton", pair, call, "(x[0] <= 1 /\\ x[1] in {1, 3}) \\/ (x[0] in 1..2 /\\ x[1] = 2)");
}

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
fn counting_and_packing_take_any_index_set() {
    let call = "count(x, x[3], 3) /\\ among(1, x, {0}) /\\ increasing(x)";
    is_equivalent(WORD, call, "x[0] = 0 /\\ x[1] > 0 /\\ x[1] = x[2] /\\ x[2] = x[3]");
    let call = "bin_packing_load(array1d(2..3, [3, 1]), x, array1d(0..3, [2, 0, 1, 1]))";
    is_equivalent(WORD, call, "x[0] = 2 /\\ x[1] >= 2 /\\ x[2] * x[3] = 6");
}

#[test]
fn variables_without_bounds_are_searched_to_the_end() {
    let model = r#"include "globals.mzn"; array[1..9] of var int: x;
        constraint table(x[1..2], [|-5, 9|]) /\ regular([x[3]], 1, 2, [|0, 1|], 1, {1});
        constraint regular([x[4]], 1, -3..-2, array2d(1..1, -3..-2, [1, 0]), 1, {1});
        constraint regular_nfa([x[5]], 1, 1, [|{1}|], 1, {1}) /\ maximum_arg(x[1..2], x[6]);
        constraint regular_nfa([x[7]], 1, 4..4, array2d(1..1, 4..4, [{1}]), 1, {1});
        constraint mdd([x[8]], 1, [1], 1, [1], [{7}], [0]) /\ mdd_nondet([x[9]], 1, [1], 1, [1], [{-7, 7}], [0]);"#;
    assert_eq!(all_solutions(model, &[]).len(), 2);
}

#[test]
fn empty_arrays_constrain_nothing() {
    let calls = [
        "cumulative(none, none, none, x)",
        "disjunctive_strict(none, none)",
        "diffn(none, none, none, none)",
        "diffn_nonstrict(none, none, none, none)",
        "regular(none, 1, 1, [|1|], 1, {1})",
        "regular_nfa(none, 1, 1, [|{1}|], 1, {1})",
        "lex_lesseq(none, none)",
        "value_precede(1, 2, none)",
        "value_precede_chain([1, 2], none)",
        "value_precede_chain([], [x])",
        "seq_precede_chain(none)",
        "count(none, x, 0)",
        "among(0, none, {1})",
        "increasing(none)",
    ];
    let constraints: String = calls.map(|call| format!("constraint {call}; constraint holds <-> {call};\n")).concat();
    let model =
        format!("include \"globals.mzn\"; var 1..3: x; var bool: holds; array[1..0] of var 0..1: none;\n{constraints}");
    let solutions = all_solutions(&model, &[]);
    assert!(
        solutions.len() == 3 && solutions.iter().all(|solution| solution.contains("holds = true")),
        "{solutions:?}"
    );
}
