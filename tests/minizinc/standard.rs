//! What holds across the standard globals.

use crate::meanings::{WORD, is_equivalent, means};
use crate::support::all_solutions;

#[test]
fn counting_and_packing_take_any_index_set() {
    let call = "count(x, x[3], 3) /\\ among(1, x, {0}) /\\ increasing(x)";
    is_equivalent(WORD, call, "x[0] = 0 /\\ x[1] > 0 /\\ x[1] = x[2] /\\ x[2] = x[3]");
    let call = "bin_packing_load(array1d(2..3, [3, 1]), x, array1d(0..3, [2, 0, 1, 1]))";
    means("bin_load", WORD, call, "x[0] = 2 /\\ x[1] >= 2 /\\ x[2] * x[3] = 6");
    let call = "bin_packing(3, x, array1d(0..3, [2, 0, 2, 1]))";
    means("bin_load", WORD, call, "x[0] != x[2]");
    let call = "bin_packing_capa(array1d(2..3, [1, 4]), x, array1d(0..3, [2, 0, 2, 1]))";
    means("bin_load", WORD, call, "x[0] = 3 /\\ x[1] >= 2 /\\ x[2] = 3 /\\ x[3] = 2");
}

#[test]
fn network_flows() {
    let (arcs, flows) = ("[|1, 2|2, 3|1, 3|3, 3|], [3, 0, -3]", "array[1..4] of var 0..3: x; var 0..9: total;");
    let meaning = "x[1] = x[2] /\\ x[1] + x[3] = 3";
    means("network_flow", flows, &format!("network_flow({arcs}, x)"), meaning);
    let call = format!("network_flow_cost({arcs}, [1, 1, 3, -1], x, total)");
    means("network_flow", flows, &call, &format!("{meaning} /\\ total = 2 * x[1] + 3 * x[3] - x[4]"));
    let unbounded = "array[1..2] of var int: x; constraint network_flow([|1, 2|2, 3|], [3, 1, -4], x);";
    assert_eq!(all_solutions(&format!("include \"globals.mzn\"; {unbounded}"), &[]).len(), 1);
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
