//! Output, statistics, and the edges of the integers.

use crate::support::{answer, pigeons, run, statistic};

const UNSATISFIABLE: &str = "=====UNSATISFIABLE=====\n";

#[test]
fn every_kind_of_value_is_printed() {
    let model = "var 2..2: x :: output_var; var bool: b :: output_var = true; var set of {1,3}: s :: output_var;
        array [1..2] of var int: grid :: output_array([0..0, -1..0]) = [x, -7];
        array [1..0] of var int: none :: output_array([1..0]) = [];
        constraint set_card(s, x); solve satisfy;";
    let expected =
        "x = 2;\nb = true;\ns = {1,3};\ngrid = array2d(0..0, -1..0, [2, -7]);\nnone = array1d(1..0, []);\n----------\n";
    assert_eq!(answer(model, &[]), expected);
}

#[test]
fn hidden_variables_do_not_repeat_a_solution() {
    let model = "var 1..3: x :: output_var; var 1..9: hidden; constraint int_le(x, hidden); solve satisfy;";
    for flags in [&["-a"][..], &["-a", "-f"], &["-a", "-p", "2"], &["-n", "0"]] {
        let output = answer(model, flags);
        assert_eq!((output.matches("x = ").count(), output.ends_with("==========\n")), (3, true));
    }
    assert_eq!(answer(model, &["-n", "2"]).matches("x = ").count(), 2);
}

#[test]
fn only_the_best_solution_is_printed_unless_more_are_asked_for() {
    let model = "var 1..3: x :: output_var; solve :: int_search([x], input_order, indomain_min, complete) maximize x;";
    assert_eq!(answer(model, &[]), "x = 3;\n----------\n==========\n");
    assert_eq!(answer(model, &["-i"]), "x = 1;\n----------\nx = 2;\n----------\nx = 3;\n----------\n==========\n");
}

#[test]
fn statistics_go_to_stdout_and_logs_to_stderr() {
    let run = run(pigeons(5), &["-s", "-v", "--profile"]);
    assert_eq!(
        (statistic(&run.stdout, "objective"), statistic(&run.stdout, "objectiveBound")),
        ("4".into(), "4".into())
    );
    assert!(
        run.stdout
            .lines()
            .all(|line| ["%%%mzn-stat", "seated = ", "-----", "====="].iter().any(|start| line.starts_with(start)))
    );
    assert!(["found by", "0.0%", "prunings", "clause"].iter().all(|word| run.stderr.contains(word)), "{}", run.stderr);
}

#[test]
fn cycles_over_wide_domains_are_refuted_without_creeping() {
    for domain in ["-1000000000000000000..1000000000000000000", "0..2000000000", "int"] {
        for cycle in [
            "int_lt(x, y); constraint int_lt(y, x)",
            "int_lt(x, y); constraint int_le(y, z); constraint int_le(z, x)",
            "int_le_reif(x, y, b); constraint int_lt_reif(y, x, b)",
        ] {
            let model = format!(
                "var {domain}: x; var {domain}: y; var {domain}: z; var bool: b; constraint {cycle}; solve satisfy;"
            );
            let output = answer(model, &["-s"]);
            assert!(
                output.starts_with(UNSATISFIABLE) && statistic(&output, "propagations").len() < 5,
                "{cycle} over {domain}: {output}"
            );
        }
    }
    let scaled = "var 0..1000000000000: x; var 0..1000000000000: y; var 0..5: z;
        constraint int_lin_le([2,-3,1], [x,y,z], -1); constraint int_lin_le([-2,3], [x,y], 0); solve satisfy;";
    assert_eq!(answer(scaled, &[]), UNSATISFIABLE);
    let looked_up = "var 0..2000000000: x; var 0..2000000000: y; var 0..2000000000: z; var 1..2: k;
        constraint array_var_int_element(k, [x, y], z); constraint int_lt(z, x); constraint int_lt(z, y);
        solve satisfy;";
    let output = answer(looked_up, &["-s"]);
    assert!(output.starts_with(UNSATISFIABLE) && statistic(&output, "propagations").len() < 5, "{output}");
}

#[test]
fn a_long_sum_keeps_its_solutions() {
    let names: Vec<String> = (0..70).map(|k| format!("x{k}")).collect();
    let declared: String = names.iter().map(|name| format!("var 0..2: {name} :: output_var;")).collect();
    let weights: Vec<i64> = (0..70).map(|k| if k < 35 { 2 } else { 3 }).collect();
    let model = format!("{declared} constraint int_lin_eq({weights:?}, [{}], 5); solve satisfy;", names.join(","));
    assert_eq!(answer(model, &["-a"]).matches("----------").count(), 35 * 35);
}

#[test]
fn a_wide_result_that_no_cell_reaches_is_unsatisfiable() {
    let model = "var 1..2: x; var 50..100000000: z; constraint array_int_element(x, [1, 2], z); solve satisfy;";
    assert_eq!(answer(model, &[]), UNSATISFIABLE);
}

#[test]
fn a_global_on_a_domain_that_has_run_empty_is_unsatisfiable() {
    let model = "var {-2,3,4}: x; constraint int_abs(x, 1); constraint fzn_bosquet_inverse([x, 1], 1, [x, 2], 1); solve satisfy;";
    assert_eq!(answer(model, &[]), UNSATISFIABLE);
}

#[test]
fn the_whole_range_is_reached() {
    let model = "var int: x :: output_var; var 1..1000000000: y; constraint int_times(y, y, x); solve maximize x;";
    assert_eq!(answer(model, &[]), "x = 1000000000000000000;\n----------\n==========\n");
}
