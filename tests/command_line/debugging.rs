use crate::support::{answer, bosquet, pigeons, run, statistic};

fn solution_file(text: &str) -> tempfile::NamedTempFile {
    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&file, text).unwrap();
    file
}

const MODEL: &str = "var 1..9: x :: output_var;\nvar bool: b;\nvar set of 1..4: s;\nvar set of 1..4: t;
array [1..2] of var set of int: both :: output_array([1..2]) = [s, t];
constraint set_in(x, s);\nconstraint set_card(t, 2);\nconstraint int_le_reif(x, 2, b);\nsolve maximize x;\n";

#[test]
fn a_run_is_checked_against_the_output_of_another() {
    let first = answer(MODEL, &["-a", "-s"]);
    for text in [first.as_str(), "x = 3;\r\nboth = array1d(1..2, [{1,3}, 2..3]);\r\n"] {
        let file = solution_file(text);
        let checked = answer(MODEL, &["-s", "--debug-solution", file.path().to_str().unwrap()]);
        assert_eq!(statistic(&checked, "objective"), "4");
    }
}

#[test]
fn a_bad_debug_solution_is_refused_with_its_place_and_cause() {
    for (text, cause) in [
        ("x = 7;", "is no solution of this model"),
        ("x = 1;\ny = 2;", ":2: the model has no output `y`"),
        ("x = one;", ":1: `one` is not an integer"),
        ("both = [{1}];", ":1: `both` has 2 elements, not 1"),
        ("=====UNKNOWN=====", "holds no solution"),
    ] {
        let file = solution_file(text);
        let run = run(MODEL, &["--debug-solution", file.path().to_str().unwrap()]);
        assert!(run.code == Some(1) && run.stderr.contains(cause), "{text}: {}", run.stderr);
    }
}

#[test]
fn a_parameter_can_be_set_and_the_profile_shows_its_effect() {
    let reduces = |flags: &[&str]| run(pigeons(7), &[flags, &["--profile"]].concat()).stderr.contains("\nreduction");
    assert_eq!((reduces(&[]), reduces(&["--set", "first_clause_limit=4"])), (false, true));
    let refused = bosquet().args(["--set", "first_clause_limit=1", "model.fzn"]).output().unwrap();
    let message = String::from_utf8(refused.stderr).unwrap();
    assert!(refused.status.code() == Some(2) && message.contains("must be in 4..100000, not `1`"), "{message}");
}

#[test]
fn a_work_limit_ends_the_search_at_the_same_point_each_time() {
    let stop = || statistic(&answer(pigeons(30), &["-s", "--work-limit", "500000"]), "failures");
    assert_eq!(stop(), stop());
}

#[test]
fn the_seed_changes_a_search_that_has_no_annotation() {
    let names: Vec<String> = (0..12).map(|k| format!("b{k}")).collect();
    let model = names.iter().map(|name| format!("var bool: {name} :: output_var;\n")).collect::<String>()
        + &format!("constraint bool_clause([{}], []);\nsolve satisfy;\n", names.join(","));
    let answers: std::collections::BTreeSet<String> =
        ["1", "2", "3", "4", "5"].map(|seed| answer(&model, &["-r", seed])).into();
    assert!(answers.len() > 1);
}
