//! Limits, signals and closed pipes. No test here measures time; a run that ignored its stop would
//! simply never end.

use std::io::{BufRead, BufReader};

use crate::support::{answer, finish, pigeons, run, start};

#[test]
fn the_time_limit_keeps_the_best_solution() {
    for threads in ["1", "2"] {
        assert!(answer(pigeons(20), &["-t", "1500", "-p", threads]).ends_with(";\n----------\n"));
    }
}

#[test]
fn the_time_limit_holds_while_loading() {
    let mut child = crate::support::bosquet()
        .args(["-t", "50", "-"])
        .stdin(std::process::Stdio::piped())
        .stdout(std::process::Stdio::piped())
        .spawn()
        .unwrap();
    let _never_closed = child.stdin.take();
    assert_eq!(finish(child).stdout, "=====UNKNOWN=====\n");
}

#[test]
fn the_time_limit_holds_inside_a_long_propagation() {
    let model = "var 0..1000000000000000: x; var 0..1000000000000000: y; var 0..1000000000000000: z; var 0..1000000000000000: most;
        constraint int_max(y, z, most); constraint int_lt(y, x); constraint int_lt(z, x); constraint int_le(x, most); solve satisfy;";
    assert!(answer(model, &["-t", "200"]).starts_with("====="));
}

#[cfg(unix)]
#[test]
fn a_signal_prints_the_best_solution() {
    for signal in ["-INT", "-TERM"] {
        let mut child = start(pigeons(20), &["-v"]);
        let mut log = BufReader::new(child.stderr.take().unwrap()).lines();
        assert!(log.any(|line| line.unwrap().contains('%')));
        assert!(
            std::process::Command::new("sh")
                .arg("-c")
                .arg(format!("kill {signal} {}", child.id()))
                .status()
                .unwrap()
                .success()
        );
        let run = finish(child);
        assert!(run.code == Some(0) && run.stdout.ends_with(";\n----------\n"), "{}", run.stdout);
    }
}

#[test]
fn a_closed_pipe_ends_the_run_quietly() {
    let mut child = start("var 1..1000000000000: x :: output_var; solve satisfy;", &["-a"]);
    drop(child.stdout.take());
    let run = finish(child);
    assert_eq!((run.code, run.stderr.as_str()), (Some(0), ""));
}

#[test]
fn the_memory_limit_stops_the_search() {
    let run = run(pigeons(20), &["--memory-limit", "1"]);
    assert_eq!((run.code, run.stderr.as_str()), (Some(0), "Warning: stopping at the memory limit of 1 MB\n"));
    assert!(!run.stdout.contains("=========="));
}

#[test]
fn a_negative_time_limit_leaves_no_time() {
    let output = crate::support::bosquet().args(["-t", "-12", "-"]).output().unwrap();
    assert_eq!((output.status.code(), &output.stdout[..]), (Some(0), &b"=====UNKNOWN=====\n"[..]));
}

/// Runs `model` in 300 MB of address space.
#[cfg(target_os = "linux")]
fn in_little_memory(model: &str) -> crate::support::Run {
    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&file, model).unwrap();
    let mut shell = std::process::Command::new("sh");
    shell.args(["-c", r#"ulimit -v 307200 && exec "$0" "$1""#, env!("CARGO_BIN_EXE_bosquet")]).arg(file.path());
    finish(shell.stdout(std::process::Stdio::piped()).stderr(std::process::Stdio::piped()).spawn().unwrap())
}

#[cfg(target_os = "linux")]
#[test]
fn memory_that_cannot_be_had_is_no_abort() {
    let refused = in_little_memory("var set of 1..9000000: s; solve satisfy;");
    assert_eq!(refused.code, Some(1));
    assert!(
        refused.stderr.contains(":1:24: 9000000 variables") && refused.stderr.contains("300 MB"),
        "{}",
        refused.stderr
    );
    // No estimate sees these, so the watcher or a failed allocation ends the run.
    let comparisons = "constraint set_lt(s, t); constraint set_ne(s, t);".repeat(50);
    let ended =
        in_little_memory(&format!("var set of 1..500000: s; var set of 1..500000: t; {comparisons} solve satisfy;"));
    assert!(matches!(ended.code, Some(0 | 1)) && ended.stderr.contains("memory"), "{:?} {}", ended.code, ended.stderr);
}
