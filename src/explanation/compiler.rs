//! Runs MiniZinc's compiler with the data and libraries of a user's command line.

use std::ffi::OsString;
use std::fs::File;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::time::Duration;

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
    "--param-file",
    "--param-file-no-push",
];
/// Those whose value may look like an input, and is not one.
const IRRELEVANT: &[&str] = &["-o", "--output-to-file", "--fzn", "--output-fzn-to-file", "--solution-checker"];

pub struct Compiler {
    executable: PathBuf,
    pub models: Vec<PathBuf>,
    arguments: Vec<OsString>,
}

impl Compiler {
    /// Takes the models, data and libraries from the arguments of a `minizinc` command, and ignores the rest.
    pub fn new(executable: PathBuf, command_line: impl IntoIterator<Item = OsString>) -> Compiler {
        let mut compiler = Compiler { executable, models: Vec::new(), arguments: Vec::new() };
        let mut command_line = command_line.into_iter();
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
