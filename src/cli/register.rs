//! Writes and removes the solver configuration and the embedded MiniZinc library.

use std::fs;
use std::io;
use std::path::{Path, PathBuf};

use include_dir::{Dir, include_dir};
use serde_json::json;

static LIBRARY: Dir = include_dir!("$CARGO_MANIFEST_DIR/mznlib");
const CONFIGURATION_FILE: &str = "bosquet.msc";
const LIBRARY_FOLDER: &str = "bosquet-mznlib";

/// The crate's version, and a hash (FNV-1a) of the library, which tells builds of one version apart.
fn library_version() -> String {
    fn hash(folder: &Dir) -> u32 {
        let of_file = |file: &include_dir::File| {
            file.contents()
                .iter()
                .fold(0x811c_9dc5_u32, |hash, &byte| (hash ^ u32::from(byte)).wrapping_mul(0x0100_0193))
        };
        folder.files().map(of_file).chain(folder.dirs().map(hash)).fold(0, u32::wrapping_add)
    }
    format!("{}+{:08x}", env!("CARGO_PKG_VERSION"), hash(&LIBRARY))
}

pub fn warn_if_stale(registered: Option<&str>) {
    if let Some(registered) = registered.filter(|&registered| registered != library_version()) {
        log::warn!(
            "MiniZinc uses the library of Bosquet {registered}, but this is Bosquet {}: run `bosquet register` to refresh it",
            library_version()
        );
    }
}

/// Where MiniZinc looks for the user's solvers, given a way to read the environment.
fn user_folder(is_windows: bool, variable: impl Fn(&str) -> Option<PathBuf>) -> Result<PathBuf, String> {
    let (name, folder) = if is_windows { ("APPDATA", "MiniZinc") } else { ("HOME", ".minizinc") };
    let base = variable(name).filter(|base| !base.as_os_str().is_empty());
    base.map(|base| base.join(folder).join("solvers"))
        .ok_or_else(|| format!("{name} is not set, so name the folder with --dir"))
}

fn chosen_folder(folder: Option<PathBuf>) -> Result<PathBuf, String> {
    folder.map_or_else(|| user_folder(cfg!(windows), |name| std::env::var_os(name).map(PathBuf::from)), Ok)
}

/// MiniZinc 2.6 rejects a configuration with an `inputType`, so JSON is not the default.
fn configuration(executable: &str, takes_json: bool) -> serde_json::Value {
    let mut configuration = json!({
        "id": "org.bosquet.bosquet",
        "name": "Bosquet",
        "description": env!("CARGO_PKG_DESCRIPTION"),
        "version": env!("CARGO_PKG_VERSION"),
        "executable": [executable, "--library-version", library_version()],
        "mznlib": format!("./{LIBRARY_FOLDER}"),
        "tags": ["cp", "lcg", "int", "float", "set", "restart"],
        // MiniZinc's own handling of `-n-o` turns every count into 1. With the blank, it passes the flag on as it is.
        "stdFlags": ["-a", "-f", "-i", "-n", "-p", "-r", "-s", "-t", "-v", "-a-o", " -n-o", "--cp-profiler"],
        // The IDE shows these texts in place of the flags, in a narrow table.
        "extraFlags": [
            ["--explain", "Explain why there is no solution", "bool", "false"],
            ["--num-optimal", "Optimal solutions (0 for all)", "int:0:1000000", "1"],
            ["--memory-limit", "Memory limit (MB)", "int:0:1048576", "0"],
            ["--float-tolerance", "Float tolerance", "float", "1e-6"],
            ["--profile", "Profile constraints", "bool", "false"],
            ["--no-learning", "Turn learning off", "bool", "false"],
            ["--no-presolve", "Turn presolve off", "bool", "false"],
        ],
        "supportsMzn": false,
        "needsSolns2Out": true,
    });
    // Of these two, MiniZinc obeys the one that it reads last.
    let (key, value) = if takes_json { ("inputType", json!("JSON")) } else { ("supportsFzn", json!(true)) };
    configuration[key] = value;
    configuration
}

/// Treats what is already gone as removed, and says whether there was anything.
fn removed(result: io::Result<()>) -> io::Result<bool> {
    result.map(|()| true).or_else(|error| if error.kind() == io::ErrorKind::NotFound { Ok(false) } else { Err(error) })
}

/// The library is staged beside its place, so that a failed write leaves the old one working.
fn write(folder: &Path, configuration: &serde_json::Value) -> io::Result<()> {
    fs::create_dir_all(folder)?;
    let staging = tempfile::tempdir_in(folder)?;
    let (library, file) = (staging.path().join(LIBRARY_FOLDER), staging.path().join("configuration"));
    fs::create_dir(&library)?;
    LIBRARY.extract(&library)?;
    fs::write(&file, format!("{configuration:#}\n"))?;
    removed(fs::remove_dir_all(folder.join(LIBRARY_FOLDER)))?;
    fs::rename(library, folder.join(LIBRARY_FOLDER))?;
    fs::rename(file, folder.join(CONFIGURATION_FILE))
}

/// Writes the configuration and the library, and returns the configuration's path.
pub fn write_configuration(folder: &Path, takes_json: bool) -> Result<PathBuf, String> {
    let executable = std::env::current_exe().map_err(|error| format!("cannot find this executable: {error}"))?;
    let executable = executable
        .to_str()
        .ok_or_else(|| format!("MiniZinc needs a Unicode path, and {} is not one", executable.display()))?;
    write(folder, &configuration(executable, takes_json))
        .map_err(|error| format!("cannot write to {}: {error}", folder.display()))?;
    Ok(folder.join(CONFIGURATION_FILE))
}

pub fn register(folder: Option<PathBuf>, takes_json: bool) -> Result<String, String> {
    let hint = if folder.is_some() { "\nMiniZinc finds it there if that folder is on MZN_SOLVER_PATH." } else { "" };
    let folder = chosen_folder(folder)?;
    write_configuration(&folder, takes_json)?;
    Ok(format!("Registered Bosquet {} in {}{hint}\n", env!("CARGO_PKG_VERSION"), folder.display()))
}

pub fn unregister(folder: Option<PathBuf>) -> Result<String, String> {
    let folder = chosen_folder(folder)?;
    let remove = || {
        Ok::<_, io::Error>(
            removed(fs::remove_file(folder.join(CONFIGURATION_FILE)))?
                | removed(fs::remove_dir_all(folder.join(LIBRARY_FOLDER)))?,
        )
    };
    let found = remove().map_err(|error| format!("cannot remove Bosquet from {}: {error}", folder.display()))?;
    Ok(format!(
        "{} {}\n",
        if found { "Removed Bosquet from" } else { "Bosquet was not registered in" },
        folder.display()
    ))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_system_has_its_folder() {
        let variable = |name: &str| {
            Some(PathBuf::from(if name == "HOME" { "/Users/Zoé B" } else { r"C:\Users\Zoé B\AppData\Roaming" }))
        };
        assert_eq!(user_folder(false, variable).unwrap(), Path::new("/Users/Zoé B").join(".minizinc").join("solvers"));
        assert_eq!(
            user_folder(true, variable).unwrap(),
            Path::new(r"C:\Users\Zoé B\AppData\Roaming").join("MiniZinc").join("solvers")
        );
        assert!(user_folder(true, |_| None).unwrap_err().contains("APPDATA"));
    }

    #[test]
    fn a_windows_path_survives_the_configuration() {
        let path = r#"C:\Program Files\Zoé's "tools"\bosquet.exe"#;
        let read: serde_json::Value = serde_json::from_str(&configuration(path, false).to_string()).unwrap();
        assert_eq!(read["executable"][0], path);
    }
}
