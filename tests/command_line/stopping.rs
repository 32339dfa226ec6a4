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
