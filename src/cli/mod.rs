//! The `bosquet` command.

mod arguments;
mod explain;
mod input;
mod launch;
mod output;
mod parts;
mod profiler;
mod register;
mod reports;
mod run;
mod solution_file;

use std::io::Write;
use std::process::ExitCode;

use clap::{CommandFactory, Parser};

use crate::splitting::Part;
use arguments::{Arguments, Command, Solve};

/// Runs the command that the process's arguments ask for.
pub fn main() -> ExitCode {
    let arguments = Arguments::parse_from(arguments::command_line());
    start_logging(arguments.solve.verbose || matches!(arguments.command, Some(Command::Explain { verbose: true, .. })));
    let result = match arguments.command {
        Some(Command::Register { place, json }) => register::register(place.dir, json),
        Some(Command::Unregister(place)) => register::unregister(place.dir),
        Some(Command::Explain { sources, time_limit, .. }) => {
            return run::run(
                Solve { sources: Some(sources), time_limit: time_limit.map(i128::from), ..Solve::default() },
                None,
            );
        }
        Some(Command::Split(split)) => parts::split(&split),
        Some(Command::Merge(merge)) => match parts::merge(&merge) {
            Ok(status) => return status,
            Err(cause) => Err(cause),
        },
        Some(Command::Parameters) => Ok(crate::parameters::Parameters::default().listing()),
        Some(Command::Completions { shell }) => {
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut Arguments::command(), "bosquet", &mut script);
            Ok(String::from_utf8_lossy(&script).into_owned())
        }
        None => match arguments
            .solve
            .part
            .zip(arguments.solve.file.as_ref())
            .map(|(number, folder)| Part::open(folder, number))
        {
            Some(Ok(None)) => Ok("% This part need not run.\n".into()),
            Some(Err(cause)) => Err(cause),
            Some(Ok(part)) => return run::run(arguments.solve, part),
            None => return run::run(arguments.solve, None),
        },
    };
    match result {
        Ok(text) => {
            // A reader that has gone away is no fault of ours.
            std::io::stdout().write_all(text.as_bytes()).ok();
            ExitCode::SUCCESS
        }
        Err(cause) => {
            log::error!("{cause}");
            ExitCode::FAILURE
        }
    }
}

fn start_logging(verbose: bool) {
    let filter = env_logger::Env::default().filter_or("BOSQUET_LOG", if verbose { "info" } else { "warn" });
    env_logger::Builder::from_env(filter)
        .format(|out, record| match record.level() {
            log::Level::Error => writeln!(out, "Error: {}", record.args()),
            log::Level::Warn => writeln!(out, "Warning: {}", record.args()),
            _ => writeln!(out, "{}", record.args()),
        })
        .init();
}
