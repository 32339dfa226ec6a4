//! Hands the parts of a split to GNU parallel or to SLURM, and waits for them.
//!
//! Paths reach the workers' shells through the environment, so nothing in them is ever read as a command.

use std::io::{Seek, Write};
use std::process::Command;

use super::arguments::{Launcher, Merge};

/// Increasing numbers, as in `1-3,7`.
pub fn ranges(numbers: &[usize]) -> String {
    let show = |run: &[usize]| match run {
        [first, .., last] => format!("{first}-{last}"),
        _ => run[0].to_string(),
    };
    numbers.chunk_by(|a, b| a + 1 == *b).map(show).collect::<Vec<_>>().join(",")
}

pub fn run_parts(launcher: Launcher, arguments: &Merge, parts: &[usize]) -> Result<(), String> {
    let program = match launcher {
        Launcher::Parallel => "parallel",
        Launcher::Slurm => "sbatch",
    };
    let (time, threads) = (arguments.time_limit, arguments.parallel);
    let script =
        |number: &str| format!(r#"exec "$BOSQUET" -t {time} -p {threads} --part {number} "$BOSQUET_SPLIT" >/dev/null"#);
    let run = || {
        let folder = arguments.folder.canonicalize()?;
        let mut command = Command::new(program);
        command.env("BOSQUET", std::env::current_exe()?).env("BOSQUET_SPLIT", &folder).stdout(std::io::stderr());
        match launcher {
            Launcher::Parallel => {
                let mut numbers = tempfile::tempfile()?;
                parts.iter().try_for_each(|number| writeln!(numbers, "{number}"))?;
                numbers.rewind()?;
                command.args(["--env", "BOSQUET", "--env", "BOSQUET_SPLIT"]).args(&arguments.options);
                command.arg(script("{}")).stdin(numbers);
            }
            Launcher::Slurm => {
                // SLURM would take a `%` in the folder's name for a pattern, so the shell opens the log.
                let log = r#" 2>"$BOSQUET_SPLIT/part-$SLURM_ARRAY_TASK_ID.log""#;
                command.args(["--wait", "--job-name=bosquet", "--output=/dev/null"]);
                command.args([format!("--array={}", ranges(parts)), format!("--cpus-per-task={threads}")]);
                command.args(&arguments.options).arg("--wrap").arg(script("$SLURM_ARRAY_TASK_ID") + log);
            }
        }
        command.status()
    };
    let status = run().map_err(|error| format!("cannot run `{program}`: {error}"))?;
    if !status.success() {
        log::warn!("`{program}` ended with {status}");
    }
    Ok(())
}
