//! Finds the model that `--explain` and `bosquet explain` speak of.

use std::ffi::OsString;
use std::path::PathBuf;

use sysinfo::{ProcessRefreshKind, ProcessesToUpdate, System, UpdateKind};

use super::arguments::Sources;
use super::register;
use crate::explanation::{self, Compiler, Conflict, FlatText, Source};
use crate::search::{Failure, Options, SharedState};

/// The `minizinc` command that started this process, if one did. MiniZinc tells a solver nothing of the model's files.
fn calling_minizinc() -> Option<Compiler> {
    let mut system = System::new();
    let details = ProcessRefreshKind::nothing().with_exe(UpdateKind::Always).with_cmd(UpdateKind::Always);
    let own = sysinfo::get_current_pid().ok()?;
    system.refresh_processes_specifics(ProcessesToUpdate::Some(&[own]), false, details);
    let parent = system.process(own)?.parent()?;
    system.refresh_processes_specifics(ProcessesToUpdate::Some(&[parent]), false, details);
    let parent = system.process(parent)?;
    let executable =
        parent.exe().filter(|path| path.file_stem().is_some_and(|stem| stem.eq_ignore_ascii_case("minizinc")))?;
    Some(Compiler::new(executable.into(), parent.cmd().iter().skip(1).cloned()))
}

/// Explains a FlatZinc file that has no solution: by its MiniZinc model if that can be found, or else by its own items.
pub fn explain_flatzinc(
    name: &str,
    bytes: &[u8],
    options: &Options,
    shared: &SharedState,
    report: impl Fn(Conflict),
) -> Result<(), Failure> {
    if let Some(compiler) = calling_minizinc() {
        let source = Source::new(compiler, &|| shared.is_over()).map_err(Failure::Refused);
        let cause = match source.and_then(|source| explanation::explain(&source, options, shared, &report)) {
            Err(fault @ Failure::Internal(_)) => return Err(fault),
            Ok(false) => return Ok(()),
            _ if shared.is_over() => return Ok(()),
            Ok(true) => "compiled again, it has a solution".into(),
            Err(Failure::Refused(cause)) => cause,
        };
        log::warn!("the MiniZinc model cannot be used for the explanation: {cause}");
    }
    match FlatText::new(name, bytes) {
        Ok(text) => explanation::explain(&text, options, shared, report).map(drop),
        Err(cause) => Err(Failure::Refused(format!("cannot explain why there is no solution: {cause}"))),
    }
}

/// Explains a MiniZinc model, with this build's own library. Returns whether it has a solution.
pub fn explain_sources(
    sources: &Sources,
    options: &Options,
    shared: &SharedState,
    report: impl Fn(Conflict),
) -> Result<bool, Failure> {
    let folder =
        tempfile::tempdir().map_err(|error| Failure::Refused(format!("cannot make a temporary folder: {error}")))?;
    let configuration = register::write_configuration(folder.path(), false).map_err(Failure::Refused)?;
    let mut command_line: Vec<OsString> = vec!["--solver".into(), configuration.into()];
    for file in &sources.files {
        if !["mzn", "dzn", "json"].iter().any(|&known| file.extension().is_some_and(|extension| extension == known)) {
            return Err(Failure::Refused(format!("{} is not a .mzn, .dzn or .json file", file.display())));
        }
        command_line.push(PathBuf::from(".").join(file).into());
    }
    command_line.extend(sources.data.iter().flat_map(|data| ["-D".into(), data.into()]));
    command_line.extend(sources.include.iter().flat_map(|folder| ["-I".into(), folder.into()]));
    let compiler = Compiler::new(std::env::var_os("MINIZINC").unwrap_or("minizinc".into()).into(), command_line);
    match Source::new(compiler, &|| shared.is_over()) {
        Ok(source) => explanation::explain(&source, options, shared, report),
        Err(_) if shared.is_over() => Ok(false),
        Err(cause) => Err(Failure::Refused(cause.replacen("Error: ", "", 1))),
    }
}
