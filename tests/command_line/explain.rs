//! `--explain` on FlatZinc.

use std::io::{BufRead, BufReader};
use std::process::Command;

use crate::support::{answer, finish, start};

#[test]
fn items_go_by_their_names_or_lines_and_definitions_stay() {
    let model = r#"var 1..5: x; var 1..5: y; var 1..25: p;
        constraint int_times(x, y, p) :: defines_var(p);
        constraint int_le(x, 2) :: mzn_constraint_name("small; \"both\"");
        constraint int_ne(x, y);
        constraint int_le(y, 3) :: mzn_constraint_name("small; \"both\"");
        constraint int_le(7, p);
        solve satisfy;"#;
    let expected = "% These 2 constraints conflict, and none can be left out:\n%   small; \"both\" (<stdin>:3)\n\
        %   <stdin>:6: int_le(7, p)\n=====UNSATISFIABLE=====\n";
    assert_eq!(answer(model, &["--explain"]), expected);
}

/// Without its first constraint, the model is 30 pigeons in 29 holes, which takes for ever to refute.
#[cfg(unix)]
#[test]
fn an_interrupted_explanation_gives_its_set_and_does_not_call_it_minimal() {
    let mut model: String = (0..30).map(|i| format!("var 1..29: x{i}; var bool: b{i};\n")).collect();
    for (i, j) in (0..30).flat_map(|i| (0..i).map(move |j| (i, j))) {
        model += &format!("constraint int_ne_reif(x{i}, x{j}, true) :: defines_var(b{i});\n");
    }
    model += "constraint int_lt(x0, 1);\nconstraint int_le(x1, 99);\nsolve satisfy;";
    let mut child = start(model, &["--explain", "-v", "--set", "explanation_work=1000"]);
    let mut log = BufReader::new(child.stderr.take().unwrap()).lines().map(Result::unwrap);
    assert!(log.any(|line| line == "1 of 2 constraints: Conflicts"));
    assert!(Command::new("kill").arg(child.id().to_string()).status().unwrap().success());
    let output = finish(child).stdout;
    assert!(output.starts_with("% This constraint cannot hold. The set may not be minimal.\n"), "{output}");
    assert!(output.ends_with(": int_lt(x0, 1)\n=====UNSATISFIABLE=====\n"), "{output}");
}

#[test]
fn continuous_floats_are_explained() {
    let model = "var 0.0..9.0: x; var 0.0..9.0: y;
        constraint float_lin_le([1.0, 1.0], [x, y], 1.0);
        constraint float_le(y, 5.0);
        constraint float_lin_le([-2.0, -1.0], [x, y], -2.5);
        solve minimize x;";
    let output = answer(model, &["--explain"]);
    assert!(output.starts_with("% These 2 constraints conflict, and") && !output.contains(":3:"), "{output}");
}
