//! Runs `minizinc` with the solver under test. `MINIZINC` names another executable.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::process::{Command, Output};
use std::sync::LazyLock;

pub const BOSQUET: &str = env!("CARGO_BIN_EXE_bosquet");

pub fn project_path(relative: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(relative)
}

/// The folder in which this build is registered.
pub static SOLVER_FOLDER: LazyLock<PathBuf> = LazyLock::new(|| {
    let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join("solvers");
    let output = Command::new(BOSQUET).arg("register").arg("--dir").arg(&folder).output().unwrap();
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    folder
});

/// `minizinc --solver bosquet`, in the project's root.
pub fn minizinc() -> Command {
    let mut command = Command::new(std::env::var_os("MINIZINC").unwrap_or("minizinc".into()));
    command.current_dir(project_path("")).arg("--solver").arg(SOLVER_FOLDER.join("bosquet.msc"));
    command
}

pub fn output_of(command: &mut Command) -> Output {
    command.output().expect("these tests need MiniZinc: run scripts/test, or install Debian's `minizinc`")
}

/// The standard output of a command that must succeed.
pub fn stdout_of(command: &mut Command) -> String {
    let output = output_of(command);
    let text = String::from_utf8(output.stdout).unwrap();
    assert!(output.status.success(), "{command:?} failed:\n{text}{}", String::from_utf8_lossy(&output.stderr));
    text
}

fn with_model<T>(model: &str, run: impl FnOnce(&mut Command) -> T) -> T {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("model.mzn"), model).unwrap();
    run(minizinc().arg(folder.path().join("model.mzn")))
}

/// What a model, given as text, prints.
pub fn solve(model: &str, flags: &[&str]) -> String {
    with_model(model, |command| stdout_of(command.args(flags)))
}

/// Every solution of a satisfaction model, as printed.
pub fn all_solutions(model: &str, flags: &[&str]) -> BTreeSet<String> {
    let text = solve(model, &[flags, &["-a"]].concat());
    assert!(text.ends_with("==========\n") || text == "=====UNSATISFIABLE=====\n", "{model}\nended with {text}");
    text.split_inclusive("----------\n")
        .filter_map(|block| block.strip_suffix("----------\n"))
        .map(String::from)
        .collect()
}

/// Compares the native globals with the standard and portable decompositions, and returns the number
/// of solutions.
pub fn agrees_with_decomposition(model: &str) -> usize {
    let native = all_solutions(model, &[]);
    assert_eq!(native, all_solutions(model, &["-G", "std", "-I", "mznlib/portable"]), "for {model}");
    native.len()
}

/// The names of the constraints that a model flattens to.
pub fn flattened_constraints(model: &str) -> BTreeSet<String> {
    let text = solve(model, &["-c", "--output-fzn-to-stdout", "--no-output-ozn"]);
    text.lines().filter_map(|line| Some(line.strip_prefix("constraint ")?.split_once('(')?.0.into())).collect()
}

/// The message with which a model, saved as `model.mzn`, is refused.
pub fn refusal(model: &str) -> String {
    let output = with_model(model, output_of);
    assert!(!output.status.success(), "{model}\nwas accepted");
    String::from_utf8(output.stderr).unwrap()
}
