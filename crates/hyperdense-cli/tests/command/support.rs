//! A folder to run the command in.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, Output, Stdio};

use serde_json::Value;
use tempfile::TempDir;

pub(crate) const BINARY: &str = env!("CARGO_BIN_EXE_hyperdense");

/// `hub` is the most popular item, but the three others complete more.
pub(crate) const SETS: &str = "a b\nb c\na c\na b c\nhub p q\nhub r s\nhub t u\nhub v w\n";

pub(crate) fn project_root() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../..")
}

/// A temporary folder that holds `sets.txt` and a copy of `examples/`.
pub(crate) struct Folder(TempDir);

pub(crate) struct Run {
    pub(crate) code: Option<i32>,
    pub(crate) out: String,
    pub(crate) err: String,
}

impl From<Output> for Run {
    fn from(output: Output) -> Self {
        let text = |bytes| String::from_utf8(bytes).unwrap();
        Self {
            code: output.status.code(),
            out: text(output.stdout),
            err: text(output.stderr),
        }
    }
}

impl Run {
    /// The standard output as JSON, whatever the exit code.
    #[track_caller]
    pub(crate) fn json(&self) -> Value {
        match serde_json::from_str(&self.out) {
            Ok(value) => value,
            Err(error) => panic!("{error}\n{}{}", self.out, self.err),
        }
    }
}

impl Folder {
    pub(crate) fn new() -> Self {
        let folder = Self(TempDir::new().unwrap()).with("sets.txt", SETS);
        let examples = folder.path("examples");
        fs::create_dir(&examples).unwrap();
        for entry in fs::read_dir(project_root().join("examples")).unwrap() {
            let entry = entry.unwrap();
            if entry.path().is_file() {
                fs::copy(entry.path(), examples.join(entry.file_name())).unwrap();
            }
        }
        folder
    }

    pub(crate) fn with(self, name: &str, text: &str) -> Self {
        self.write(name, text);
        self
    }

    pub(crate) fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub(crate) fn write(&self, name: &str, text: &str) {
        fs::write(self.path(name), text).unwrap();
    }

    pub(crate) fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap()
    }

    pub(crate) fn read_json(&self, name: &str) -> Value {
        serde_json::from_str(&self.read(name)).unwrap()
    }

    /// The command with arguments that have spaces between them. What stands in single quotes is one argument.
    pub(crate) fn command(&self, arguments: &str) -> Command {
        let mut command = Command::new(BINARY);
        for (number, part) in arguments.split('\'').enumerate() {
            if number % 2 == 1 {
                command.arg(part);
            } else {
                command.args(part.split_whitespace());
            }
        }
        command.current_dir(self.0.path());
        command
            .stdin(Stdio::null())
            .stdout(Stdio::piped())
            .stderr(Stdio::piped());
        command
    }

    pub(crate) fn run(&self, arguments: &str) -> Run {
        self.command(arguments).output().unwrap().into()
    }

    /// The standard output of a run that must succeed.
    #[track_caller]
    pub(crate) fn out(&self, arguments: &str) -> String {
        let run = self.run(arguments);
        assert_eq!(run.code, Some(0), "{arguments}\n{}{}", run.out, run.err);
        run.out
    }

    #[track_caller]
    pub(crate) fn json(&self, arguments: &str) -> Value {
        serde_json::from_str(&self.out(&format!("{arguments} --json"))).unwrap()
    }

    /// Asserts that a run exits 2, prints no result, and says all of `causes`.
    #[track_caller]
    pub(crate) fn refuses(&self, arguments: &str, causes: &[&str]) {
        let run = self.run(arguments);
        assert_eq!(
            (run.code, run.out.as_str()),
            (Some(2), ""),
            "{arguments}\n{}",
            run.err
        );
        assert!(
            causes.iter().all(|cause| run.err.contains(cause)),
            "{arguments} should say {causes:?}:\n{}",
            run.err
        );
    }

    /// Asserts that `verify` with these arguments exits 1, and that its verdict says `cause`.
    #[track_caller]
    pub(crate) fn rejects(&self, arguments: &str, cause: &str) {
        let run = self.run(&format!("verify {arguments}"));
        assert_eq!(run.code, Some(1), "{arguments}\n{}{}", run.out, run.err);
        assert_contains(&run.out, cause);
    }
}

#[track_caller]
pub(crate) fn assert_contains(text: &str, part: &str) {
    assert!(text.contains(part), "{part:?} is not in:\n{text}");
}

/// The value that each of the `rows` has for `key`.
pub(crate) fn column(rows: &Value, key: &str) -> Value {
    let rows = rows.as_array().unwrap();
    rows.iter().map(|row| row[key].clone()).collect()
}

/// Asserts that `actual` has every key of `expected`, with the same value.
#[track_caller]
pub(crate) fn assert_has(actual: &Value, expected: Value) {
    for (key, value) in expected.as_object().unwrap() {
        assert_eq!(actual.get(key), Some(value), "{key} in {actual}");
    }
}
