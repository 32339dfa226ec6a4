//! Set cover and the counting of values.

use crate::support::{
    agrees_with_decomposition, all_solutions, flattened_constraints, minizinc, refusal, solve, stdout_of,
};

const COVER: &str = r#"include "bosquet.mzn";
array[-1..2] of set of int: sets = array1d(-1..2, [{-3, 0}, {0, 5}, {-3, 5, 9}, {}]);
array[-1..2] of int: cost = array1d(-1..2, [2, -1, 3, 0]);
var -1..4: total;
"#;
const BOOLEANS: &str = "array[-1..2] of var bool: chosen;";
const SET: &str = "var set of -1..3: chosen;";
const CALL: &str = "set_cover({-3, 0, 5}, sets, cost, chosen, total)";
const VALUES: &str = r#"include "bosquet.mzn"; array[3..5] of var -1..1: x; var 0..3: n;"#;

#[test]
fn the_globals_reach_the_solver() {
    for chosen in [BOOLEANS, SET] {
        assert!(
            flattened_constraints(&format!("{COVER}{chosen} constraint {CALL};")).contains("fzn_bosquet_set_cover")
        );
    }
    let names = flattened_constraints(&format!(
        "{VALUES} constraint nvalue(n, x) /\\ at_most_nvalue(n, x) /\\ at_least_nvalue(n, x);"
    ));
    assert_eq!(
        Vec::from_iter(names),
        ["fzn_bosquet_at_least_nvalue", "fzn_bosquet_at_most_nvalue", "fzn_bosquet_nvalue"]
    );
}

#[test]
fn an_annotation_reaches_the_constraint() {
    let model = format!("{COVER}{BOOLEANS} constraint {CALL} :: cover_2sc;");
    let text = solve(&model, &["-c", "--output-fzn-to-stdout", "--no-output-ozn"]);
    assert!(
        text.lines().any(|line| line.starts_with("constraint fzn_bosquet_set_cover") && line.contains("cover_2sc"))
    );
    assert_eq!(all_solutions(&model, &[]).len(), 6);
}

#[test]
fn set_cover_means_the_same_in_every_context() {
    // Three covers cost at most 4, each with or without the empty set.
    for (chosen, assignments) in [(BOOLEANS, 16 * 6), (SET, 32 * 6)] {
        let count = |body: &str| agrees_with_decomposition(&format!("{COVER}{chosen} {body};"));
        assert_eq!(count(&format!("constraint {CALL}")), 6);
        assert_eq!(count(&format!("constraint not {CALL}")), assignments - 6);
        assert_eq!(count(&format!("var bool: b; constraint b <-> {CALL}")), assignments);
    }
}

#[test]
fn counts_mean_the_same_in_every_context() {
    // Of 27 assignments, 3 take one value, 18 take two and 6 take three.
    for (name, solutions) in [("nvalue", 27), ("at_most_nvalue", 51), ("at_least_nvalue", 84)] {
        let count = |body: &str| agrees_with_decomposition(&format!("{VALUES} {body};"));
        assert_eq!(count(&format!("constraint {name}(n, x)")), solutions);
        assert_eq!(count(&format!("constraint not {name}(n, x)")), 108 - solutions);
        assert_eq!(count(&format!("var bool: b; constraint b <-> {name}(n, [x[3], x[3], 1, x[4]])")), 108);
    }
}

#[test]
fn empty_arrays_and_enums() {
    let model = r#"include "bosquet.mzn"; enum Colour = {red, green}; array[Colour] of var Colour: x;
        array[1..0] of var bool: none; array[1..0] of var int: nothing; var -1..1: total; var -1..1: n;
        array[Colour] of var bool: chosen;
        constraint set_cover({}, [], [], none, total) /\ nvalue(n, nothing) /\ at_most_nvalue(n, nothing);
        constraint at_least_nvalue(2, x) /\ set_cover(Colour, [{red}, Colour], [1, 1], chosen, 1);"#;
    assert_eq!(all_solutions(model, &[]).len(), 2);
}

#[test]
fn an_element_in_no_set_is_unsatisfiable() {
    assert!(
        all_solutions(&format!("{COVER}{BOOLEANS} constraint set_cover(0..1, sets, cost, chosen, total);"), &[])
            .is_empty()
    );
}

#[test]
fn arrays_of_different_lengths_are_refused_at_their_line() {
    for chosen in [BOOLEANS, SET] {
        let message = refusal(&format!("{COVER}{chosen} constraint set_cover(0..1, sets, [1, 2], chosen, total);"));
        assert!(message.contains("must have the same index set") && message.contains("model.mzn:5"), "{message}");
    }
}

#[test]
fn the_example_is_solved() {
    let text = stdout_of(minizinc().args(["-f", "examples/stations/stations.mzn", "examples/stations/county.dzn"]));
    assert!(text.ends_with("cost 18\n----------\n==========\n"), "{text}");
}
