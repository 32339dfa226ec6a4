//! Bosquet behind the `minizinc` driver: registration, flags, streams and builtins.

use std::io::Write;
use std::process::Command;

use crate::support::{
    BOSQUET, SOLVER_FOLDER, agrees_with_decomposition, minizinc, output_of, project_path, solve, stdout_of,
};

const KNAPSACK: &str = "array[1..4] of var 0..3: take; constraint sum(i in 1..4)((i + 2) * take[i]) <= 17;
    solve :: int_search(take, input_order, indomain_min) maximize sum(i in 1..4)((i * i + 3) * take[i]);";

#[test]
fn minizinc_finds_a_registration_in_a_home_with_spaces_and_accents() {
    let home = tempfile::Builder::new().prefix("Zoé B ").tempdir().unwrap();
    let executable = home.path().join("bosquet é");
    std::fs::hard_link(BOSQUET, &executable).or_else(|_| std::os::unix::fs::symlink(BOSQUET, &executable)).unwrap();
    stdout_of(Command::new(&executable).arg("register").env("HOME", home.path()));
    let minizinc = || {
        let mut command = Command::new(std::env::var_os("MINIZINC").unwrap_or("minizinc".into()));
        command.env("HOME", home.path()).env_remove("MZN_SOLVER_PATH");
        command
    };
    assert!(stdout_of(minizinc().arg("--solvers")).contains("Bosquet"));
    std::fs::write(home.path().join("model.mzn"), KNAPSACK).unwrap();
    let output = output_of(minizinc().args(["--solver", "bosquet"]).arg(home.path().join("model.mzn")));
    assert!(output.stdout.ends_with(b"==========\n") && output.stderr.is_empty(), "{output:?}");
}

#[test]
fn the_json_stream_carries_solutions_statistics_and_the_status() {
    let stream = solve(KNAPSACK, &["--json-stream", "-i", "-s", "-t", "60000", "-r", "3", "--memory-limit", "4000"]);
    let messages: Vec<serde_json::Value> = stream.lines().map(|line| serde_json::from_str(line).unwrap()).collect();
    assert!(messages.iter().filter(|message| message["type"] == "solution").count() > 1);
    assert!(messages.iter().any(|message| message["status"] == "OPTIMAL_SOLUTION"));
    assert!(messages.iter().any(|message| message["statistics"]["objectiveBound"] == 50), "{stream}");
}

fn python(script: &str) -> String {
    let python = std::env::var_os("BOSQUET_PYTHON").unwrap_or("python3".into());
    let output = output_of(Command::new(python).arg(project_path(script)).env("MZN_SOLVER_PATH", &*SOLVER_FOLDER));
    String::from_utf8([output.stdout, output.stderr].concat()).unwrap()
}

#[test]
fn minizinc_python_drives_it() {
    let output = python("tests/python/drive.py");
    assert!(output.starts_with("5 checks passed\n"), "{output}");
}

#[test]
fn the_benchmark_tool_works() {
    let output = python("tests/python/test_benchmarks.py");
    assert!(output.ends_with("\nOK\n"), "{output}");
}

#[test]
fn the_public_suites_are_fetched_and_scored() {
    let output = python("tests/python/test_suites.py");
    assert!(output.ends_with("\nOK\n"), "{output}");
}

#[test]
fn matrices_agree_with_the_standard_library() {
    let model = "array[-1..0, 3..4] of var 0..1: m; array[1..2, 1..2] of var bool: b; var -2..1: i; var 3..5: j;
        constraint m[i, j] = 1 \\/ (i != 0 /\\ b[i + 2, j - 2] /\\ sum(m) <= 1) \\/ pow(i, 2) > j - 1; constraint sum(b) = 1;";
    assert!(agrees_with_decomposition(model) > 100);
}

#[test]
fn a_global_bounds_a_count_declared_without_bounds() {
    for (global, least) in [
        ("tree(k, x)", 1),
        ("circuit([k, x[1], x[2]])", 2),
        ("nvalue(k, x)", 1),
        ("set_cover(1..2, [{1}, {2}, {1, 2}], [1, -7, 3], b, k)", -6),
        ("graph_ncc([1], [2], b, [b[1]], k)", 0),
        ("cumulative(x, [2, 2, 2], [1, 2, 3], k)", 3),
    ] {
        let model = format!(
            "include \"globals.mzn\"; include \"bosquet.mzn\"; array[1..3] of var 1..3: x; array[1..3] of var bool: b;
            var int: k :: add_to_output; constraint {global}; solve minimize k;"
        );
        assert_eq!(solve(&model, &[]), format!("k = {least};\n----------\n==========\n"), "{global}");
    }
}

#[test]
fn an_overridden_file_keeps_the_standard_includes() {
    let model = "include \"circuit.mzn\"; array[1..3] of var 1..3: x; constraint all_different(x);";
    assert_eq!(agrees_with_decomposition(model), 6);
}

#[test]
fn a_reified_weak_equality_is_not_half_reified() {
    let model = "array[1..2] of var opt 1..2: x; var bool: h; constraint h <-> (x[1] ~= 1 \\/ x[2] ~= 2);";
    assert_eq!(agrees_with_decomposition(model), 9);
}

#[test]
fn globals_take_enums_without_a_warning() {
    let output = output_of(minizinc().args(["-a", "tests/minizinc/enums.mzn"]));
    let text = String::from_utf8_lossy(&output.stdout);
    assert!(output.stderr.is_empty() && text.matches("----------").count() == 1, "{output:?}");
    assert!(text.contains("chosen = {b};\nplain = [3, 2, 1];") && text.ends_with("==========\n"), "{text}");
}

/// MiniZinc warns when a solver's library replaces a standard entry point rather than its `fzn_` file.
#[test]
fn including_every_global_raises_no_warning() {
    let mut model = tempfile::Builder::new().suffix(".mzn").tempfile().unwrap();
    write!(model, r#"include "globals.mzn"; include "bosquet.mzn"; var 1..1: x;"#).unwrap();
    let output = output_of(minizinc().arg(model.path()));
    assert_eq!(String::from_utf8_lossy(&output.stderr), "");
    assert_eq!(String::from_utf8_lossy(&output.stdout), "x = 1;\n----------\n");
}

#[test]
fn including_a_single_global_raises_no_warning() {
    for name in ["all_different", "alldifferent_except_0", "circuit", "disjunctive", "regular", "steiner", "table"] {
        let mut model = tempfile::Builder::new().suffix(".mzn").tempfile().unwrap();
        write!(model, r#"include "{name}.mzn"; var 1..1: x;"#).unwrap();
        let output = output_of(minizinc().arg(model.path()));
        assert!(output.status.success() && output.stderr.is_empty(), "{name}: {output:?}");
    }
}

#[test]
fn floats_reach_the_solver() {
    let model = "var 1..9: x; var 1..9: y; var float: f = if x > y then x / y else [0.5, 1.25, 2.0][x] * y endif;
        constraint f <= 4.4; solve maximize f; output [\"\\(f)\\n\"];";
    assert_eq!(solve(model, &[]), "4.0\n----------\n==========\n");
}

#[test]
fn the_search_annotations_of_other_solvers_compile() {
    let model = |includes: &str, search: &str| {
        let text = format!("{includes} array[1..2] of var 1..3: x; solve :: {search} satisfy; output [show(x)];");
        crate::support::solve(&text, &[])
    };
    let search =
        "priority_search(x, [int_search([v], random_order, indomain_max) | v in x], smallest_largest, complete)";
    assert!(model(r#"include "chuffed.mzn"; include "bosquet.mzn";"#, search).starts_with("[3, 3]"));
    let search = "int_assign(x, indomain_max) :: relax_and_reconstruct(x, 50, [3, 3])";
    assert!(model(r#"include "gecode.mzn"; include "chuffed.mzn";"#, search).starts_with("[3, 3]"));
}

#[test]
fn the_flags_for_optimal_solutions_reach_the_solver() {
    let model = "array[1..4] of var 0..1: x; constraint sum(x) >= 2; solve minimize sum(x);";
    let count = |flags: &[&str]| solve(model, flags).matches("----------").count();
    assert_eq!([count(&["-a-o"]), count(&["-n-o", "4"]), count(&["--num-optimal", "3"]), count(&[])], [6, 4, 3, 1]);
}
