use std::io::Write;
use std::process::{Child, Command, Stdio};

pub fn bosquet() -> Command {
    Command::new(env!("CARGO_BIN_EXE_bosquet"))
}

pub struct Run {
    pub stdout: String,
    pub stderr: String,
    pub code: Option<i32>,
}

/// Starts the solver on `model`, given on standard input.
pub fn start(model: impl AsRef<[u8]>, flags: &[&str]) -> Child {
    let mut child = bosquet()
        .args(flags)
        .arg("-")
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    // A run that refuses its flags ends without reading.
    let written = child.stdin.take().unwrap().write_all(model.as_ref());
    assert!(written.as_ref().err().is_none_or(|error| error.kind() == std::io::ErrorKind::BrokenPipe), "{written:?}");
    child
}

pub fn finish(child: Child) -> Run {
    let output = child.wait_with_output().unwrap();
    let text = |bytes: Vec<u8>| String::from_utf8(bytes).unwrap();
    Run { stdout: text(output.stdout), stderr: text(output.stderr), code: output.status.code() }
}

pub fn run(model: impl AsRef<[u8]>, flags: &[&str]) -> Run {
    finish(start(model, flags))
}

/// The output of a run that succeeds without a warning.
pub fn answer(model: impl AsRef<[u8]>, flags: &[&str]) -> String {
    let run = run(model, flags);
    assert_eq!((run.code, run.stderr.as_str()), (Some(0), ""));
    run.stdout
}

/// The message of a run that is refused.
pub fn refusal(model: impl AsRef<[u8]>) -> String {
    let run = run(model, &[]);
    assert_eq!((run.code, run.stdout.as_str()), (Some(1), ""), "{}", run.stderr);
    run.stderr
}

pub fn statistic(output: &str, name: &str) -> String {
    output.lines().find_map(|line| line.strip_prefix(&format!("%%%mzn-stat: {name}="))).unwrap().into()
}

/// Maximises how many of `n` pigeons sit alone in `n - 1` holes: easy to solve, and hard to prove.
pub fn pigeons(n: usize) -> String {
    let mut model = format!("var 0..{n}: seated :: output_var;\n");
    (0..n).for_each(|i| model += &format!("var 1..{}: hole{i};\nvar bool: alone{i};\n", n - 1));
    for (i, j) in (0..n).flat_map(|i| (0..i).map(move |j| (i, j))) {
        model += &format!("constraint int_ne_imp(hole{i}, hole{j}, alone{i});\n");
    }
    let alone: Vec<String> = (0..n).map(|i| format!("alone{i}")).collect();
    model
        + &format!("constraint bool_lin_eq({:?}, [{}], seated);\nsolve maximize seated;\n", vec![1; n], alone.join(","))
}

/// Only the first `shown` queens are printed, so solutions that differ in the others are the same.
pub fn queens(n: i64, shown: i64) -> String {
    let declare = |i| format!("var 1..{n}: q{i}{};\n", if i < shown { " :: output_var" } else { "" });
    let mut model: String = (0..n).map(declare).collect();
    for (i, j) in (0..n).flat_map(|i| (0..i).map(move |j| (i, j))) {
        model.extend([0, i - j, j - i].map(|gap| format!("constraint int_lin_ne([1, -1], [q{i}, q{j}], {gap});\n")));
    }
    model + "solve satisfy;"
}
