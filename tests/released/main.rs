//! A sample of each thing that release 0.1.0 offered. The files beside this one come from that release, and
//! are never made anew.

use std::ops::ControlFlow;
use std::path::Path;
use std::process::Command;
use std::time::Duration;

use bosquet::{Argument, BoolVar, Error, IntVar, Model, Options, Solution, Status};

const BOSQUET: &str = env!("CARGO_BIN_EXE_bosquet");
const FOLDER: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/released");

fn stdout_of(command: &mut Command) -> String {
    let output = command.output().unwrap();
    assert!(output.status.success(), "{command:?}: {}", String::from_utf8_lossy(&output.stderr));
    String::from_utf8(output.stdout).unwrap()
}

fn solve(model: &str, flags: &str) -> String {
    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&file, model).unwrap();
    stdout_of(Command::new(BOSQUET).args(flags.split_whitespace()).arg(file.path()))
}

/// Each model follows a line `% N solutions: ...`. Gecode, on decompositions, gave the same counts.
#[test]
fn flatzinc_from_the_released_library_has_its_solutions() {
    let files = std::fs::read_dir(FOLDER).unwrap().map(|entry| entry.unwrap().path());
    let mut models = 0;
    for file in files.filter(|path| path.extension().is_some_and(|extension| extension == "fzn")) {
        for model in std::fs::read_to_string(file).unwrap().split("\n\n").skip(1) {
            let expected: usize = model.split(' ').nth(1).unwrap().parse().unwrap();
            let output = solve(model, "-a");
            assert!(output.ends_with("==========\n"), "{model}");
            assert_eq!(output.matches("----------\n").count(), expected, "{model}");
            models += 1;
        }
    }
    assert_eq!(models, 62);
}

#[test]
fn the_flags_and_the_statistics() {
    let model =
        "var 1..3: x :: output_var; array[1..2] of var int: xs :: output_array([0..1]) = [x, 5]; solve maximize x;";
    let best = "x = 3;\nxs = array1d(0..1, [3, 5]);\n----------\n==========\n";
    for flags in [
        "-a -f -i -n 9 -p 2 -r -7 -t 600000 -v",
        "--all-solutions --free-search --intermediate --num-solutions 9 --parallel 2 --random-seed 7 --time-limit 0 --verbose",
        "--memory-limit 4096 --profile --no-learning --no-presolve --library-version 0.1.0+c6eb0abf",
    ] {
        assert!(solve(model, flags).ends_with(best), "{flags}");
    }
    let names = "initTime solveTime nSolutions variables propagators nodes failures restarts propagations
        learntLiterals peakDepth work objective objectiveBound";
    for output in ["-s", "--statistics"].map(|flag| solve(model, flag)) {
        assert!(output.starts_with(best) && output.ends_with("%%%mzn-stat-end\n"), "{output}");
        names.split_whitespace().for_each(|name| assert!(output.contains(&format!("%%%mzn-stat: {name}=")), "{name}"));
    }
}

#[test]
fn the_released_configuration_runs_every_predicate_of_the_library() {
    let folder = tempfile::tempdir().unwrap();
    stdout_of(Command::new(BOSQUET).args(["register", "--dir"]).arg(folder.path()));
    let read = |folder: &Path| -> serde_json::Value {
        serde_json::from_slice(&std::fs::read(folder.join("bosquet.msc")).unwrap()).unwrap()
    };
    let (mut released, present) = (read(Path::new(FOLDER)), read(folder.path()));
    assert_eq!(released["id"], present["id"]);
    for list in ["stdFlags", "extraFlags", "tags"] {
        let kept = present[list].as_array().unwrap();
        assert!(released[list].as_array().unwrap().iter().all(|item| kept.contains(item)), "{list}");
    }
    released["executable"][0] = BOSQUET.into();
    std::fs::write(folder.path().join("bosquet.msc"), released.to_string()).unwrap();
    let mut minizinc = Command::new(std::env::var_os("MINIZINC").unwrap_or("minizinc".into()));
    minizinc.arg("--solver").arg(folder.path().join("bosquet.msc")).args(["-a", "--memory-limit", "4096"]);
    let output = stdout_of(minizinc.arg(Path::new(FOLDER).join("globals.mzn")));
    assert_eq!(output, "[2, 3, 3] 17 2..2\n----------\n==========\n");
}

#[test]
fn the_rust_api() -> Result<(), Error> {
    let mut model = Model::from_flatzinc(b"var 1..9: x :: output_var; solve satisfy;")?;
    let (x, y, is_small): (IntVar, IntVar, BoolVar) =
        (model.output("x").unwrap()[0], model.int_var(1..=9)?, model.bool_var());
    model.post("all_different", &[[x, y][..].into()])?;
    model.post("set_in", &[y.into(), Argument::set([1, 9])])?;
    model.post("int_le_reif", &[y.into(), 5.into(), is_small.into()])?;
    model.post("bool_eq", &[is_small.into(), true.into()])?;
    let mut options = Options::default();
    (options.time_limit, options.threads, options.seed) = (Some(Duration::from_secs(600)), 2, 7);
    let best = |model: &Model| {
        let mut last = None;
        let status = model.solve(&options, |solution: Solution| {
            last = Some([solution.value(x), solution.value(is_small)]);
            ControlFlow::Continue(())
        });
        (status, last)
    };
    model.minimize(x)?;
    assert_eq!(best(&model), (Ok(Status::Complete), Some([2, 1])));
    model.maximize(x)?;
    assert_eq!(best(&model), (Ok(Status::Complete), Some([9, 1])));
    assert_eq!(model.solve(&options, |_| ControlFlow::Break(()))?, Status::Stopped);
    model.post("bool_eq", &[BoolVar::from(false).into(), is_small.into()])?;
    assert_eq!(best(&model), (Ok(Status::Unsatisfiable), None));
    Ok(())
}
