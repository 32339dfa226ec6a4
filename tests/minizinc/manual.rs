//! The manual's models and commands run.

use std::path::Path;
use std::process::Command;

use crate::support::{BOSQUET, project_path, solve, stdout_of};

/// The fenced blocks of a page that are marked with `language`.
fn blocks(page: &Path, language: &str) -> Vec<String> {
    let text = std::fs::read_to_string(page).unwrap();
    text.split("```")
        .skip(1)
        .step_by(2)
        .filter_map(|block| block.strip_prefix(language)?.strip_prefix('\n'))
        .map(String::from)
        .collect()
}

#[test]
fn each_reference_model_has_a_solution() {
    let pages = std::fs::read_dir(project_path("docs/globals")).unwrap();
    let models: Vec<String> = pages.flat_map(|page| blocks(&page.unwrap().path(), "minizinc")).collect();
    assert!(models.len() >= 20);
    for model in models {
        assert!(solve(&model, &[]).contains("----------\n"), "{model}");
    }
}

#[test]
fn the_tutorial_says_what_its_commands_print() {
    assert!(run_sessions("docs/tutorial.md", "network.mzn") >= 4);
}

#[test]
fn the_page_on_explanations_says_what_its_command_prints() {
    assert_eq!(run_sessions("docs/explain.md", "tour.mzn"), 1);
}

#[test]
fn the_page_on_floats_says_what_its_command_prints() {
    assert_eq!(run_sessions("docs/floats.md", "pipes.mzn"), 1);
}

/// Each `console` block is one command, followed by lines that its output must contain. Returns how many there are.
fn run_sessions(page: &str, model_name: &str) -> usize {
    let page = project_path(page);
    let home = tempfile::tempdir().unwrap();
    std::fs::write(home.path().join(model_name), &blocks(&page, "minizinc")[0]).unwrap();
    let mut path = vec![Path::new(BOSQUET).parent().unwrap().to_owned()];
    path.extend(std::env::split_paths(&std::env::var_os("PATH").unwrap()));
    let sessions = blocks(&page, "console");
    stdout_of(Command::new(BOSQUET).arg("register").env("HOME", home.path()));
    for session in &sessions {
        let (command, expected) = session.strip_prefix("$ ").unwrap().split_once('\n').unwrap();
        let mut shell = Command::new("sh");
        shell
            .args(["-c", &format!("{command} 2>&1")])
            .current_dir(home.path())
            .env("HOME", home.path())
            .env_remove("MZN_SOLVER_PATH");
        let output = stdout_of(shell.env("PATH", std::env::join_paths(&path).unwrap()));
        assert!(
            expected.lines().flat_map(|line| line.split("...")).all(|part| output.contains(part.trim())),
            "{command} printed\n{output}"
        );
    }
    sessions.len()
}

#[test]
fn the_page_of_papers_names_files_that_exist() {
    let text = std::fs::read_to_string(project_path("docs/papers.md")).unwrap();
    let files: Vec<&str> = text.split('`').filter(|word| word.ends_with(".rs") || word.ends_with(".mzn")).collect();
    assert!(files.len() >= 40);
    for file in files {
        let path = file.strip_prefix("c/").map_or(file.into(), |rest| format!("constraints/{rest}"));
        assert!(project_path("src").join(path).exists(), "{file}");
    }
}
