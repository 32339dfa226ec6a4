//! The standard tables and automata.

use crate::meanings::{WORD, means};
use crate::support::all_solutions;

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
fn automata_and_diagrams_with_costs() {
    let solutions = |declarations: &str, constraint: &str| {
        all_solutions(&format!("include \"globals.mzn\"; {declarations} var int: total; constraint {constraint};"), &[])
    };
    let call = "cost_regular(x, 2, 2, [|1, 2|1, 0|], 1, 1..2, [|0, 5|-1, 9|], total)";
    let meaning = "forall(k in 0..3)(x[k] in 1..2) /\\ forall(k in 0..2)(x[k] + x[k + 1] < 4) /\\
        total = sum(k in 0..2)(4 * (x[k] = 2)) + 5 * (x[3] = 2)";
    assert_eq!((solutions(WORD, call), 8), (solutions(WORD, meaning), solutions(WORD, call).len()));
    let pair = "array[1..2] of var 0..3: x;";
    let call =
        "cost_mdd(x, 3, [1, 2, 2], 4, [1, 1, 2, 3], [{0}, 1..2, {1, 3}, {2}], [1, 0, 0, 7], [2, 3, 0, 0], total)";
    let meaning =
        "total in 0..9 /\\ ((x[1] = 0 /\\ x[2] in {1, 3} /\\ total = 1) \\/ (x[1] in 1..2 /\\ x[2] = 2 /\\ total = 7))";
    assert_eq!((solutions(pair, call), 4), (solutions(pair, meaning), solutions(pair, call).len()));
}
