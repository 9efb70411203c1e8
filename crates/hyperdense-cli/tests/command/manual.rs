//! Runs every `console` block of the README and `docs/`, and compares what it prints.
//!
//! Times are not compared, and a line of `...` stands for any lines. The blocks of one page share a
//! folder. With `UPDATE_MANUAL=1`, output that differs is written into the page instead.

use std::path::Path;
use std::process::Command;
use std::{env, fs};

use regex_lite::{Captures, Regex};

use crate::support::{BINARY, Folder, Run, project_root};

#[test]
fn the_examples_print_what_the_manual_shows() {
    let docs = fs::read_dir(project_root().join("docs"))
        .unwrap()
        .map(|entry| entry.unwrap().path());
    let pages = docs.chain(
        fs::read_dir(project_root())
            .unwrap()
            .map(|entry| entry.unwrap().path()),
    );
    let block = Regex::new(r"(?ms)^```console\n(.*?)^```$").unwrap();
    // A command runs on while its lines end in a backslash, and its output runs up to the next one.
    let example = Regex::new(r"(?m)^\$ ((?:.*\\\n)*.*\n)((?:[^$\n].*\n|\n)*)").unwrap();
    let (mut count, mut differences) = (0, Vec::new());
    for path in pages.filter(|path| path.extension().is_some_and(|ending| ending == "md")) {
        let (folder, page) = (Folder::new(), fs::read_to_string(&path).unwrap());
        let mut replay = |found: &Captures| {
            let (command, shown) = (&found[1], &found[2]);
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
            example
                .replace_all(&found[0][..found[0].len() - 3], &mut replay)
                .into_owned()
                + "```"
        });
        if env::var_os("UPDATE_MANUAL").is_some() && updated != page {
            fs::write(&path, updated.as_ref()).unwrap();
        }
    }
    assert!(count > 0);
    assert!(
        differences.is_empty() || env::var_os("UPDATE_MANUAL").is_some(),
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
