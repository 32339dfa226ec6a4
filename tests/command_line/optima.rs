//! `-a-o` and `-n-o`.

use std::collections::BTreeSet;

use crate::support::{answer, run, statistic};

/// Cheapest covers of three elements. Sets 1 and 2 are the same, and set 5 costs nothing, so dominance would lose some.
const COVER: &str = "var bool: a; var bool: b; var bool: c; var bool: d; var bool: e; var 0..9: cost;
    array [1..5] of var bool: x :: output_array([1..5]) = [a, b, c, d, e];
    constraint bool_clause([a, b, d], []); constraint bool_clause([a, b, d, e], []); constraint bool_clause([c, d], []);
    constraint bool_lin_eq([1, 1, 1, 2, 0], x, cost);
    solve minimize cost;";

fn solutions(output: &str) -> Vec<&str> {
    output.lines().filter(|line| line.starts_with("x = ")).collect()
}

#[test]
fn each_optimal_solution_is_printed_once() {
    let fixed = answer(COVER.replace("0..9", "2..2").replace("minimize cost", "satisfy"), &["-a"]);
    let expected: BTreeSet<&str> = solutions(&fixed).into_iter().collect();
    assert_eq!(expected.len(), 6);
    for flags in [&["-a-o"][..], &["-n-o", "0"], &["-a-o", "-p", "2"], &["-n-o", "7", "--no-learning"]] {
        let output = answer(COVER, flags);
        let found = solutions(&output);
        assert!(
            found.len() == 6 && expected == found.into_iter().collect() && output.ends_with("==========\n"),
            "{output}"
        );
    }
}

#[test]
fn a_count_of_optima_stops_the_search_and_keeps_the_bound() {
    let output = answer(COVER, &["-n-o", "4", "-s"]);
    assert!(solutions(&output).len() == 4 && !output.contains("=========="), "{output}");
    assert_eq!([statistic(&output, "objective"), statistic(&output, "objectiveBound")], ["2", "2"]);
    assert_eq!(answer(COVER.replace("0..9", "0..1"), &["-a-o"]), "=====UNSATISFIABLE=====\n");
}

#[test]
fn a_float_objective_gives_only_optimal_solutions() {
    let model = "var 0..2: k :: output_var; var 0..1: j :: output_var; var 0.0..2.0: f; var 0.0..9.0: x;
        constraint int2float(k, f); constraint float_lin_le([-1.0, -1.0], [x, f], -2.5); solve minimize x;";
    let continuous = run(model, &["-a-o"]);
    assert!(continuous.stdout.starts_with("k = 2;") && continuous.stdout.lines().count() == 3, "{}", continuous.stdout);
    assert!(continuous.stderr.contains("cannot be listed"));
    let exact = answer(model.replace("lin_le", "lin_eq"), &["-a-o"]);
    assert!(exact.matches("k = 2;").count() == 2 && exact.lines().count() == 7, "{exact}");
}
