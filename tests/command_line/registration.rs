//! `register`, `unregister` and `completions`.

use crate::support::{bosquet, run};

fn stdout(arguments: &[&str], home: &std::path::Path) -> String {
    let output = bosquet().args(arguments).env("HOME", home).env("APPDATA", home).output().unwrap();
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    String::from_utf8(output.stdout).unwrap()
}

#[test]
fn registering_again_refreshes_the_library_and_unregistering_removes_only_ours() {
    let home = tempfile::Builder::new().prefix("Zoé's home ").tempdir().unwrap();
    let solvers = home.path().join(if cfg!(windows) { "MiniZinc/solvers" } else { ".minizinc/solvers" });
    stdout(&["register"], home.path());
    let (stale, other) = (solvers.join("bosquet-mznlib/fzn_stale.mzn"), solvers.join("other.msc"));
    [&stale, &other].iter().for_each(|path| std::fs::write(path, "").unwrap());
    stdout(&["register"], home.path());
    assert!(!stale.exists() && solvers.join("bosquet-mznlib/bosquet.mzn").exists());
    assert!(stdout(&["unregister"], home.path()).starts_with("Removed"));
    assert_eq!(std::fs::read_dir(&solvers).unwrap().map(|entry| entry.unwrap().path()).collect::<Vec<_>>(), [other]);
    assert!(stdout(&["unregister"], home.path()).contains("was not registered"));
}

#[test]
fn a_library_from_another_version_is_named() {
    let run = run("solve satisfy;", &["--library-version", "0.0.1+abc"]);
    assert!(
        run.stderr.contains("library of Bosquet 0.0.1+abc") && run.stderr.contains("bosquet register"),
        "{}",
        run.stderr
    );
    assert_eq!(run.stdout, "----------\n");
}

#[test]
fn completions_list_the_flags() {
    for shell in ["bash", "zsh", "fish", "powershell"] {
        assert!(stdout(&["completions", shell], &std::env::temp_dir()).contains("memory-limit"));
    }
}

#[test]
fn json_input_is_asked_for_only_on_request() {
    let home = tempfile::tempdir().unwrap();
    let configuration = |flags: &[&str]| {
        stdout(&[&["register", "--dir", home.path().to_str().unwrap()], flags].concat(), home.path());
        std::fs::read_to_string(home.path().join("bosquet.msc")).unwrap()
    };
    assert!(!configuration(&[]).contains("inputType"));
    let with_json = configuration(&["--json"]);
    assert!(with_json.contains(r#""inputType": "JSON""#) && !with_json.contains("supportsFzn"));
}
