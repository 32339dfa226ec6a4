//! `--explain` behind the `minizinc` driver, and `bosquet explain`.

use std::process::Command;

use crate::support::{BOSQUET, minizinc, output_of, solve, stdout_of};

/// The constraints that are named, of an output that claims a minimal conflict.
fn named(output: &str) -> Vec<&str> {
    assert!(output.ends_with("=====UNSATISFIABLE=====\n") && !output.contains("may not be minimal"), "{output}");
    output.lines().filter_map(|line| line.strip_prefix("%   ")).collect()
}

#[test]
fn it_names_equalities_and_bounds_that_the_compiler_absorbs() {
    let model = r#"include "all_different.mzn"; enum Who = {amy, bob, cat}; array[Who] of var 1..9: x; var 1..9: y;
        constraint :: "apart" all_different(x);
        constraint y = x[cat] /\ y <= 3;
        constraint forall(w in Who where w != cat)(x[w] in 2..3);
        constraint forall(v in x)(v != 7) /\ forall(s in ["a\"\\", "b"])(s = "b" \/ y != 1);
        solve maximize y;"#;
    let expected = [
        "apart (model.mzn:2)",
        "model.mzn:3: y = x[cat]",
        "model.mzn:3: y <= 3",
        "model.mzn:4, w = amy: x[w] in 2..3",
        "model.mzn:4, w = bob: x[w] in 2..3",
        r#"model.mzn:5, s = "a\"\\": s = "b" \/ y != 1"#,
    ];
    assert_eq!(named(&solve(model, &["--explain"])), expected);
}

#[test]
fn a_native_global_is_one_constraint_in_an_included_file_with_data() {
    let folder = tempfile::Builder::new().prefix("Zoé B ").tempdir().unwrap();
    let write = |name: &str, text: &str| std::fs::write(folder.path().join(name), text).unwrap();
    write("model.mzn", "include \"rules.mzn\"; int: n; int: m; array[1..n] of var 1..n: next;");
    write(
        "rules.mzn",
        r#"include "circuit.mzn"; constraint circuit(next);
        constraint forall(i in 1..n)(if i <= m then (next[i] <= m) :: "stay\n\(i)" else next[i] != 1 endif);"#,
    );
    write("circuit.mzn", "constraint :: \"the library's file comes first\" false;");
    write("data.dzn", "n = 6;");
    // The IDE passes its options in a parameter file.
    write("ide.mpc", r#"{"--explain": true, "data": ["data.dzn"], "output-time": true, "time-limit": 600000}"#);
    let flags = ["--json-stream", "--param-file-no-push", "ide.mpc", "model.mzn", "-Dm=3"];
    let stream = stdout_of(minizinc().current_dir(folder.path()).args(flags));
    let comment =
        |line: &str| serde_json::from_str::<serde_json::Value>(line).unwrap()["comment"].as_str().map(String::from);
    let comments: String = stream.lines().filter_map(comment).map(|line| format!("{}\n", line.trim_end())).collect();
    let expected = "% These 4 constraints conflict, and none can be left out:\n%   rules.mzn:1: circuit(next)\n\
        %   stay 1 (rules.mzn:2, i = 1)\n%   stay 2 (rules.mzn:2, i = 2)\n%   stay 3 (rules.mzn:2, i = 3)\n";
    assert_eq!(comments, expected);
}

#[test]
fn the_command_explains_what_the_compiler_refutes_by_itself() {
    let folder = tempfile::tempdir().unwrap();
    let explain = |model: &str| {
        std::fs::write(folder.path().join("m.mzn"), model).unwrap();
        let output =
            output_of(Command::new(BOSQUET).current_dir(folder.path()).args(["explain", "m.mzn", "-D", "k=4"]));
        (String::from_utf8([output.stdout, output.stderr].concat()).unwrap(), output.status.code())
    };
    let (output, _) = explain("int: k; var 1..9: x; constraint x = k;\nconstraint x != 8;\nconstraint x > 5;");
    assert_eq!(named(&output), ["m.mzn:1: x = k", "m.mzn:3: x > 5"]);
    let (output, _) = explain("int: k; var 0..9: y; constraint y >= k;\nconstraint forall(i in 1..lb(y))(y < i);");
    assert_eq!(named(&output), ["m.mzn:1: y >= k", "m.mzn:2: y < i"]);
    assert!(
        explain("int: k; var 1..9: y; var 1..3: x = y + k; constraint x > 1;")
            .0
            .starts_with("% The declarations conflict")
    );
    assert_eq!(
        explain("int: k; var 1..9: x; constraint x = k;"),
        ("% The model has a solution, so nothing conflicts.\n".into(), Some(0))
    );
    let (message, status) = explain("int: k;\nconstraint missing > k;");
    assert!(status == Some(1) && message.contains("m.mzn:2") && message.contains("missing"), "{message}");
}

#[test]
fn a_model_with_a_solution_is_solved_as_usual() {
    assert_eq!(solve("var 1..3: x; constraint x * x > 4;", &["--explain"]), "x = 3;\n----------\n");
}
