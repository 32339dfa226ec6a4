//! Encodings, JSON, errors and limits.

use crate::support::{answer, bosquet, refusal, run};

const MODEL: &str =
    "% café\nvar 1..3: x :: output_var :: mzn_path(\"é\\\"\");\nconstraint int_lt(2, x);\nsolve satisfy;\n";
const ANSWER: &str = "x = 3;\n----------\n";

#[test]
fn encodings_and_line_ends_do_not_matter() {
    let utf16 = |text: &str, bytes: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(bytes).collect::<Vec<u8>>();
    let marked = format!("\u{feff}{MODEL}");
    for variant in [
        marked.clone().into_bytes(),
        MODEL.replace('\n', "\r\n").into_bytes(),
        MODEL.replace('\n', "\r").into_bytes(),
        MODEL.trim_end().into(),
        MODEL.chars().map(|c| c as u8).collect(),
        utf16(&marked, u16::to_le_bytes),
        utf16(&marked, u16::to_be_bytes),
        utf16(MODEL, u16::to_le_bytes),
    ] {
        assert_eq!(answer(variant, &[]), ANSWER);
    }
}

#[test]
fn json_is_read() {
    let model = r#"{"variables": {"x": {"type": "int", "domain": [[1, 1], [3, 4]]}, "s": {"type": "set of int", "domain": [[3, 3]]}},
        "arrays": {"xs": {"a": ["x", 5]}}, "output": ["x", "xs"],
        "constraints": [{"id": "set_in", "args": ["x", {"set": [[2, 3]]}]}, {"id": "set_in", "args": ["x", "s"]}],
        "solve": {"method": "maximize", "objective": "x", "ann": [{"id": "int_search", "args": ["xs", "first_fail", "indomain_min", "complete"]}]}}"#;
    assert_eq!(answer(model, &[]), "x = 3;\nxs = array1d(1..2, [3, 5]);\n----------\n==========\n");
    assert!(
        refusal(model.replace("\"set_in\"", "\"inside\""))
            .starts_with("Error: <stdin>:3:33: unknown constraint `inside`")
    );
    assert!(refusal(&model[..30]).starts_with("Error: <stdin>:1:30: this string never ends"));
}

fn json(variables: &str, output: &str) -> String {
    format!(
        r#"{{"output": [{output}], "solve": {{"method": "satisfy"}}, "constraints": [], "variables": {{{variables}}}}}"#
    )
}

#[test]
fn json_is_read_as_specified() {
    for (variables, solutions) in [
        (r#""v": {"type": "bool", "domain": [[false, false]]}"#, "false"),
        (
            r#""v": {"rhs": "w", "type": "int"}, "w": {"type": "int", "rhs": "z", "domain": [[2, 9]]}, "z": {"type": "int", "domain": [[1, 2]]}"#,
            "2",
        ),
        (r#""\u0076": {"type": "int", "domain": [[-infinity, 4]], "rhs": 4, "other": [null, {"a": "]\""}]}"#, "4"),
        (r#""v": {"type": "float", "domain": [[1, 2], [2.5, 3.0]], "rhs": 2.75}"#, "2.75"),
        (
            r#""v": {"type": "set of int", "rhs": {"set": [[1, 2]]}, "ann": [{"id": "doc_comment", "args": [{"string": "v"}]}]}"#,
            "1..2",
        ),
    ] {
        assert_eq!(answer(json(variables, r#""v""#), &["-a"]), format!("v = {solutions};\n----------\n==========\n"));
    }
    let between = r#""v": {"type": "float", "domain": [[1, 2], [2.5, 3.0]], "rhs": 2.25}"#;
    assert_eq!(answer(json(between, ""), &[]), "=====UNSATISFIABLE=====\n");
    let cycle = r#""v": {"type": "int", "rhs": "w"}, "w": {"type": "int", "rhs": "v"}"#;
    assert!(refusal(json(cycle, "")).contains("`v` is not declared"));
}

#[test]
fn a_name_cannot_pass_for_a_status_line() {
    for name in [
        r"a\n==========\nb",
        r"'a\r=========='",
        "=====UNSATISFIABLE=====",
        "%%%mzn-stat: nodes",
        "a]",
        "",
        "'a' = 1; 'b'",
    ] {
        let message = refusal(json(&format!(r#""{name}": {{"type": "bool"}}"#), &format!(r#""{name}""#)));
        assert!(message.contains("cannot be a name"), "{message}");
    }
    for name in ["'a\r==========\rb'", "a\u{2028}b", "'\u{85}'"] {
        let model = format!("var bool: {name}; constraint fzn_assume([{name}]); solve satisfy;");
        assert!(refusal(model).contains("cannot be a name"));
    }
    assert_eq!(answer("var 1..1: '= b' :: output_var; solve satisfy;", &[]), "'= b' = 1;\n----------\n");
}

#[test]
fn an_error_shows_its_place() {
    let expected =
        "Error: <stdin>:2:22: `ghost` is not declared\n    constraint int_le(x, ghost);\n                         ^\n";
    assert_eq!(refusal("var 1..3: x;\nconstraint int_le(x, ghost);\nsolve satisfy;"), expected);
}

#[test]
fn each_error_names_its_cause() {
    let deep = format!("solve :: {}a{} satisfy;", "seq_search([".repeat(100_000), "])".repeat(100_000));
    for (items, cause) in [
        ("constraint no_such(x);", "unknown constraint `no_such`"),
        ("constraint int_le(x);", "`int_le` takes 2 arguments, not 1"),
        ("constraint bool_not(x, true);", "argument 1 of `bool_not` must be a Boolean"),
        ("constraint int_lin_le([1, 2], [x], 3);", "must have the same length"),
        ("constraint int_le(x, 1000000000000000001);", "beyond the limit"),
        ("constraint int_le(x, 2) solve satisfy;", "expected `;`, found `solve`"),
        ("constraint int_le(x, [", "found the end of the file"),
        ("var bool: x;", "`x` is declared twice"),
        ("array [1..2] of int: a = [1];", "declared with 2 elements, but is given 1"),
        ("array [1..99999999999] of var int: a;", "must be given its elements"),
        ("var set of 1..99999999999: s;", "at most 10000000 elements"),
        ("", "expected a solve item"),
        (&deep, "nest at most 200 deep"),
    ] {
        let message = refusal(format!("var 1..3: x;\n{items}"));
        assert!(message.starts_with("Error: <stdin>:") && message.contains(cause) && message.len() < 500, "{message}");
    }
}

#[test]
fn json_nested_too_deeply_is_told_the_limit() {
    let nested = format!("{}{}", "[".repeat(100_000), "]".repeat(100_000));
    let model = |key: &str| format!(r#"{{"solve": {{"method": "satisfy", "{key}": {nested}}}}}"#);
    assert!(refusal(model("ann")).contains("annotations may nest at most 200 deep"));
    assert_eq!(answer(model("unknown"), &[]), "----------\n");
}

#[test]
fn an_unknown_annotation_is_one_warning() {
    let run = run(MODEL.replace(";\n", " :: odd(1);\n").replace("satisfy :: odd(1)", ":: odd satisfy"), &[]);
    assert_eq!(
        (run.stdout.as_str(), run.stderr.as_str()),
        (ANSWER, "Warning: ignoring the unknown annotation `odd`\n")
    );
}

#[test]
fn a_wrong_file_gets_advice() {
    let message = |file: &str| {
        let output = bosquet().arg(file).output().unwrap();
        assert_eq!(output.status.code(), Some(1));
        String::from_utf8(output.stderr).unwrap()
    };
    assert!(message("my model.mzn").ends_with("minizinc --solver bosquet 'my model.mzn'\n"));
    assert!(message("absent.fzn").starts_with("Error: cannot read absent.fzn"));
}
