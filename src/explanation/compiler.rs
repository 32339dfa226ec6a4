//! Runs MiniZinc's compiler with the data and libraries of a user's command line.

use std::ffi::OsString;
use std::fs::File;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::time::Duration;

use serde_json::Value;

const POLL: Duration = Duration::from_millis(2);

/// MiniZinc's flags that take a value and decide what the model means.
const MEANINGFUL: &[&str] = &[
    "--solver",
    "-d",
    "--data",
    "-D",
    "--cmdline-data",
    "--cmdline-json-data",
    "-I",
    "--search-dir",
    "-G",
    "--globals-dir",
    "--mzn-globals-dir",
    "--stdlib-dir",
];
/// Those whose value may look like an input, and is not one.
const IRRELEVANT: &[&str] = &["-o", "--output-to-file", "--fzn", "--output-fzn-to-file", "--solution-checker"];

pub struct Compiler {
    executable: PathBuf,
    pub models: Vec<PathBuf>,
    arguments: Vec<OsString>,
}

/// The arguments that a parameter file stands for, such as the one that the IDE writes. It cannot be passed on whole, as
/// the compiler refuses the options for output. Its paths start from its own folder.
fn parameter_file(path: &Path) -> Option<Vec<OsString>> {
    let Value::Object(entries) = serde_json::from_slice(&std::fs::read(path).ok()?).ok()? else { return None };
    let mut arguments = Vec::new();
    for (key, value) in &entries {
        let flag = if key.starts_with('-') { key.clone() } else { format!("--{key}") };
        for value in value.as_array().map_or(std::slice::from_ref(value), Vec::as_slice) {
            match value {
                Value::Bool(true) => arguments.push((&flag).into()),
                Value::String(text) => {
                    let beside = path.with_file_name("").join(text);
                    let is_path = beside.exists() && (flag != "--solver" || text.ends_with(".msc"));
                    arguments.extend([(&flag).into(), if is_path { beside.into() } else { text.into() }]);
                }
                Value::Object(_) => arguments.extend([(&flag).into(), value.to_string().into()]),
                _ => {}
            }
        }
    }
    Some(arguments)
}

impl Compiler {
    /// Takes the models, data and libraries from the arguments of a `minizinc` command, and ignores the rest.
    pub fn new(executable: PathBuf, command_line: impl IntoIterator<Item = OsString>) -> Compiler {
        let mut compiler = Compiler { executable, models: Vec::new(), arguments: Vec::new() };
        let expanded = |argument: OsString| {
            let is_file = Path::new(&argument).extension().is_some_and(|extension| extension == "mpc");
            is_file.then(|| parameter_file(argument.as_ref())).flatten().unwrap_or(vec![argument])
        };
        let mut command_line = command_line.into_iter().flat_map(expanded);
        while let Some(argument) = command_line.next() {
            let text = argument.to_string_lossy().into_owned();
            let ends_in = |endings: &[&str]| !text.starts_with('-') && endings.iter().any(|end| text.ends_with(end));
            if MEANINGFUL.contains(&&*text) {
                compiler.arguments.extend([argument].into_iter().chain(command_line.next()));
            } else if IRRELEVANT.contains(&&*text) {
                command_line.next();
            } else if ends_in(&[".mzn"]) && !ends_in(&[".mzc.mzn"]) {
                compiler.models.push(argument.into());
            } else if ends_in(&[".dzn", ".json", ".mpc"])
                || ["-d", "-D", "-I", "-G", "--allow-multiple-assignments"].iter().any(|flag| text.starts_with(flag))
            {
                compiler.arguments.push(argument);
            }
        }
        compiler
    }

    /// Compiles `models`, with `folder` for its files. Returns the FlatZinc, and all that MiniZinc printed.
    pub fn compile(
        &self,
        models: &[PathBuf],
        folder: &Path,
        is_over: &dyn Fn() -> bool,
    ) -> Result<(Vec<u8>, String), String> {
        let (flat, log) = (folder.join("subset.fzn"), folder.join("messages"));
        let run = || {
            let messages = File::create(&log)?;
            File::create(&flat)?;
            let mut command = Command::new(&self.executable);
            command.args(&self.arguments).args(models).args(["--compile", "--no-output-ozn", "--fzn"]).arg(&flat);
            let mut child = command.stdin(Stdio::null()).stdout(messages.try_clone()?).stderr(messages).spawn()?;
            loop {
                match child.try_wait()? {
                    Some(status) => return Ok((status, std::fs::read(&flat)?, std::fs::read(&log)?)),
                    None if is_over() => child.kill()?,
                    None => {}
                }
                std::thread::sleep(POLL);
            }
        };
        let (status, flat, log) =
            run().map_err(|error: std::io::Error| format!("cannot run {}: {error}", self.executable.display()))?;
        let log = String::from_utf8_lossy(&log).into_owned();
        if status.success() { Ok((flat, log)) } else { Err(log) }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_what_defines_the_model_is_passed_on() {
        let line =
            "--solver b -a -t 9 --json-stream m.mzn m.mzc.mzn -o out.json -Dn=3 -D k=1 d.dzn --explain -I lib.mzn";
        let compiler = Compiler::new("minizinc".into(), line.split(' ').map(OsString::from));
        assert_eq!(compiler.models, [PathBuf::from("m.mzn")]);
        assert_eq!(compiler.arguments.join(" ".as_ref()), "--solver b -Dn=3 -D k=1 d.dzn -I lib.mzn");
    }
}
