//! Runs every `console` block of the README and `docs/`, and compares what it prints.
//!
//! Times are not compared, and a line of `...` stands for any lines. The blocks of one page share a
//! folder. With `UPDATE_MANUAL=1`, output that differs is written into the page instead.

use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, fs};

use regex_lite::{Captures, Regex};

use crate::support::{BINARY, Folder, Run, project_root};

/// The Markdown files of `docs/` and of the project's root.
fn pages() -> Vec<PathBuf> {
    let mut pages = Vec::new();
    for directory in [project_root().join("docs"), project_root()] {
        for entry in fs::read_dir(directory).unwrap() {
            let path = entry.unwrap().path();
            if path.extension().is_some_and(|ending| ending == "md") {
                pages.push(path);
            }
        }
    }
    pages
}

#[test]
fn the_examples_print_what_the_manual_shows() {
    let is_updating = env::var_os("UPDATE_MANUAL").is_some();
    let block = Regex::new(r"(?ms)^```console\n(.*?)^```$").unwrap();
    // A command runs on while its lines end in a backslash, and its output runs up to the next one.
    let example = Regex::new(r"(?m)^\$ ((?:.*\\\n)*.*\n)((?:[^$\n].*\n|\n)*)").unwrap();
    let mut count = 0;
    let mut differences = Vec::new();
    for path in pages() {
        let folder = Folder::new();
        let page = fs::read_to_string(&path).unwrap();
        let mut replay = |found: &Captures| {
            let command = &found[1];
            let shown = &found[2];
            let printed = run(&folder, command);
            count += 1;
            if agrees(shown, &printed) {
                return found[0].to_owned();
            }
            differences.push(format!(
                "{}\n$ {command}{printed}but the page shows\n{shown}",
                path.display()
            ));
            format!("$ {command}{printed}")
        };
        let updated = block.replace_all(&page, |found: &Captures| {
            let unclosed = found[0].strip_suffix("```").unwrap();
            example.replace_all(unclosed, &mut replay).into_owned() + "```"
        });
        if is_updating && updated != page {
            fs::write(&path, updated.as_ref()).unwrap();
        }
    }
    assert!(count > 0);
    assert!(
        differences.is_empty() || is_updating,
        "{}",
        differences.join("\n")
    );
}

/// What a shell command prints on both streams, with the built binary first on the path.
fn run(folder: &Folder, command: &str) -> String {
    let path = format!(
        "{}:{}",
        Path::new(BINARY).parent().unwrap().display(),
        env::var("PATH").unwrap()
    );
    let mut shell = Command::new("sh");
    shell
        .args(["-c", &format!("exec 2>&1\n{command}")])
        .env("PATH", path)
        .current_dir(folder.path("."));
    Run::from(shell.output().unwrap()).out
}

fn agrees(shown: &str, printed: &str) -> bool {
    let time = Regex::new(r#"\d+\.\d+ s\b|"seconds": [-+.e\d]+"#).unwrap();
    let shown = time.replace_all(shown, "TIME");
    let line = |line: &str| {
        if line.trim() == "..." {
            "(?:.*\n)*".into()
        } else {
            regex_lite::escape(line) + "\n"
        }
    };
    let pattern = format!("^{}$", shown.lines().map(line).collect::<String>());
    Regex::new(&pattern)
        .unwrap()
        .is_match(&time.replace_all(printed, "TIME"))
}

#[test]
fn only_times_and_elisions_may_differ() {
    assert!(agrees(
        "done in 0.01 s\n...\nend\n",
        "done in 2.50 s\none\ntwo\nend\n"
    ));
    assert!(!agrees("10 sets in 0.01 s\n", "11 sets in 0.01 s\n"));
    assert!(!agrees("first\n", "first\nsecond\n"));
}
