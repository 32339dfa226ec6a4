//! `bosquet split`, `--part` and `bosquet merge`.

use std::path::PathBuf;
use std::process::Stdio;

use tempfile::TempDir;

use crate::support::{Run, answer, bosquet, finish, pigeons, queens, statistic};

struct Split {
    _home: TempDir,
    folder: PathBuf,
}

impl Split {
    /// The folder's name is all that a shell or GNU parallel might take for its own.
    fn new(model: &str, flags: &[&str]) -> Split {
        let home = tempfile::tempdir().unwrap();
        std::fs::write(home.path().join("model.fzn"), model).unwrap();
        let (file, folder) = (home.path().join("model.fzn"), home.path().join("it's {} $(a) \"b\"; é"));
        let split = Split { _home: home, folder };
        let run = split.command(&["split", file.to_str().unwrap()], flags);
        assert!(run.stdout.starts_with("Wrote parts 1 to "), "{}", run.stderr);
        split
    }

    fn command(&self, before: &[&str], after: &[&str]) -> Run {
        let mut command = bosquet();
        command.args(before).arg(&self.folder).args(after).stdout(Stdio::piped()).stderr(Stdio::piped());
        finish(command.spawn().unwrap())
    }

    fn run(&self, parts: impl IntoIterator<Item = usize>) {
        parts.into_iter().for_each(|part| assert_eq!(self.command(&["--part", &part.to_string()], &[]).code, Some(0)));
    }

    fn merge(&self, flags: &[&str]) -> Run {
        self.command(&["merge"], flags)
    }

    fn record(&self, part: usize) -> PathBuf {
        self.folder.join(format!("part-{part}.json"))
    }

    fn assert_unproved(&self, missing: &str) -> Run {
        let run = self.merge(&[]);
        assert!(!run.stdout.contains("==========") && !run.stdout.contains("UNSATISFIABLE"), "{}", run.stdout);
        assert!(run.code == Some(75) && run.stderr.ends_with(&format!("unfinished: {missing}\n")), "{}", run.stderr);
        run
    }
}

fn sorted(output: &str) -> Vec<&str> {
    let mut blocks: Vec<&str> = output.split("----------\n").collect();
    blocks.sort_unstable();
    blocks
}

#[test]
fn the_parts_print_each_solution_once() {
    for model in [queens(7, 7), queens(7, 2), queens(3, 3)] {
        let split = Split::new(&model, &["-a", "--parts", "12"]);
        split.run(2..=12);
        split.assert_unproved("1");
        split.run([1]);
        assert_eq!(sorted(&split.merge(&[]).stdout), sorted(&answer(&model, &["-a"])));
    }
}

#[test]
fn one_solution_spares_the_other_parts() {
    let split = Split::new(&queens(6, 6), &["--parts", "8"]);
    split.run(1..=8);
    let run = split.merge(&[]);
    assert!(run.code == Some(0) && run.stdout.ends_with(";\n----------\n") && sorted(&run.stdout).len() == 2);
    assert!(!split.record(8).exists());
}

#[test]
fn a_proof_falls_with_the_solution_that_it_had_to_beat() {
    let split = Split::new(&pigeons(5), &["--parts", "6", "-t", "0"]);
    split.run(1..=6);
    let proved = "seated = 4;\n----------\n==========\n";
    assert_eq!(split.merge(&[]).stdout, proved);
    let finder =
        (1..=6).find(|&part| std::fs::read_to_string(split.record(part)).unwrap().contains("seated = 4")).unwrap();
    std::fs::remove_file(split.record(finder)).unwrap();
    assert!(finder < 6);
    split.assert_unproved(&format!("{finder}-6"));
    split.run([finder]);
    assert_eq!(split.merge(&[]).stdout, proved);
}

#[test]
fn foreign_damaged_and_unfinished_results_prove_nothing() {
    let flags = ["-a", "--parts", "5"];
    let (split, other) = (Split::new(&queens(7, 7), &flags), Split::new(&queens(6, 6), &flags));
    split.run(1..=4);
    other.run([1]);
    assert_eq!(split.command(&["--part", "5", "-t", "-1"], &[]).code, Some(0));
    std::fs::copy(other.record(1), split.record(1)).unwrap();
    std::fs::copy(split.record(3), split.record(2)).unwrap();
    std::fs::write(split.folder.join("part-3.solutions"), "q0 = 1;\n").unwrap();
    std::fs::write(split.record(4), "{\"split\":").unwrap();
    let warnings = split.assert_unproved("1-5").stderr;
    for fault in ["1 came from another model", "2 is that of part 3", "3 has lost some", "4 is damaged"] {
        assert!(warnings.contains(fault), "{warnings}");
    }
    split.run(1..=5);
    assert_eq!(statistic(&split.merge(&["-s"]).stdout, "nSolutions"), "40");
    // A crash can leave a file of the right length that holds only zeros.
    let listing = split.folder.join("part-3.solutions");
    std::fs::write(&listing, vec![0; std::fs::read(&listing).unwrap().len()]).unwrap();
    split.assert_unproved("3");
    assert!(split.command(&["--part", "6"], &[]).stderr.contains("no part 6"));
    std::fs::write(split.folder.join("model.fzn"), queens(6, 6)).unwrap();
    assert!(split.merge(&[]).stderr.contains("is not the model that was split"));
    let manifest = std::fs::read_to_string(other.folder.join("split.json")).unwrap();
    std::fs::write(other.folder.join("split.json"), manifest.replacen("[[[", "[[],[[", 1)).unwrap();
    assert!(other.merge(&[]).stderr.contains("is damaged or was edited"));
}

/// Needs GNU parallel, which `scripts/test` installs.
#[cfg(unix)]
#[test]
fn gnu_parallel_runs_only_the_parts_that_a_killed_worker_left() {
    use std::io::{BufRead, BufReader};

    let split = Split::new(&pigeons(7), &["--parts", "4", "--work-limit", "100000"]);
    // With the FIFO in place of its model, the worker is certain to be under way and unfinished when it is killed.
    let (model, aside) = (split.folder.join("model.fzn"), split.folder.join("aside"));
    std::fs::rename(&model, &aside).unwrap();
    assert!(std::process::Command::new("mkfifo").arg(&model).status().unwrap().success());
    let mut worker = bosquet().args(["--part", "3"]).arg(&split.folder).spawn().unwrap();
    let pipe = std::fs::File::create(&model).unwrap();
    worker.kill().and_then(|()| worker.wait()).unwrap();
    drop(pipe);
    std::fs::rename(aside, model).unwrap();
    split.run([2, 4]);
    split.assert_unproved("1,3");
    let log = split.folder.join("jobs");
    let run = split.merge(&["--with", "parallel", "--", "--joblog", log.to_str().unwrap()]);
    assert_eq!((run.stdout.as_str(), run.code), ("seated = 6;\n----------\n==========\n", Some(0)), "{}", run.stderr);
    let jobs: Vec<String> =
        BufReader::new(std::fs::File::open(log).unwrap()).lines().skip(1).map(Result::unwrap).collect();
    assert!(jobs.len() == 2 && ["--part 1", "--part 3"].iter().all(|part| jobs.concat().contains(part)), "{jobs:?}");
}

#[test]
fn a_continuous_optimum_survives_a_split() {
    let model = "var 1..6: k :: output_var; var 1.0..6.0: f; var 0.0..10.0: x; var 0.0..60.0: area;
        constraint int2float(k, f); constraint float_lin_le([1.0, 1.5], [x, f], 10.0); constraint float_times(x, f, area);
        solve maximize area;";
    let split = Split::new(model, &["--parts", "4", "-t", "0"]);
    split.run(1..=4);
    let merged = split.merge(&["-s"]).stdout;
    assert!(merged.starts_with("k = 3;\n----------\n==========\n"), "{merged}");
    assert!((statistic(&merged, "objective").parse::<f64>().unwrap() - 16.5).abs() < 1e-4, "{merged}");
}

#[test]
fn a_part_with_no_bound_to_beat_proves_its_own_continuous_optimum() {
    let model = "var 0.0..10.0: a :: output_var; var 0.0..10.0: b :: output_var; var 0.0..20.0: sum;
        constraint float_lin_le([3.0, 7.0], [a, b], 10.0); constraint float_lin_le([5.0, 1.3], [a, b], 7.7);
        constraint float_lin_eq([1.0, 1.0, -1.0], [a, b, sum], 0.0); solve maximize sum;";
    let split = Split::new(model, &["--parts", "1", "-t", "0"]);
    split.run([1]);
    let run = split.merge(&[]);
    assert!(run.code == Some(0) && run.stdout.ends_with("----------\n==========\n"), "{}", run.stderr);
}
