//! Standard output, standard error and output files.

use std::fmt::Display;
use std::io::{self, BufWriter, ErrorKind, Write};
use std::path::{self, Path, PathBuf};

use console::style;
use hyperdense_app::{Dataset, Failure, FailureKind, Message, as_flags};
use hyperdense_io::internal::{check_output, terminal_safe, write_file};

const BUFFER_BYTES: usize = 1 << 16;

/// Writes to a file, whole or not at all, or else to standard output.
///
/// A closed pipe is no error: the reader has all that it wants.
pub(super) fn deliver<Made: Default, Error: Into<Failure>>(
    path: Option<&Path>,
    inputs: &[PathBuf],
    write: impl FnOnce(&mut dyn Write) -> Result<Made, Error>,
) -> Result<Made, Failure> {
    let mut refusal = None;
    let buffered = |out: &mut dyn Write| {
        let mut out = BufWriter::with_capacity(BUFFER_BYTES, out);
        let made = write(&mut out).map_err(|error| match error.into() {
            failure @ Failure {
                kind: FailureKind::Write(kind),
                ..
            } => io::Error::new(kind, failure.to_string()),
            failure => io::Error::other(refusal.insert(failure).to_string()),
        })?;
        out.flush().map(|()| made)
    };
    let written = match path {
        Some(path) if path.as_os_str() != "-" => {
            super::interrupt::clean_up_on_signals();
            write_file(path, inputs, buffered)
        }
        _ => buffered(&mut io::stdout().lock()).or_else(|error| match error.kind() {
            ErrorKind::BrokenPipe => Ok(Made::default()),
            kind => Err(io::Error::new(kind, format!("standard output: {error}"))),
        }),
    };
    written.map_err(|error| refusal.unwrap_or_else(|| error.into()))
}

/// Refuses outputs that could not be written, before any time is spent on what goes into them.
/// The result goes to standard output unless it has a path, and `extras` are written only if they have one.
pub(super) fn check(
    result: &Option<PathBuf>,
    extras: &[&Option<PathBuf>],
    inputs: &[PathBuf],
) -> Result<(), Failure> {
    let result = result.as_deref().unwrap_or(Path::new("-"));
    let mut taken = Vec::new();
    for path in extras
        .iter()
        .filter_map(|extra| extra.as_deref())
        .chain([result])
    {
        let place = if path.as_os_str() == "-" {
            PathBuf::from("standard output")
        } else {
            check_output(path, inputs)?;
            path::absolute(path)?
        };
        if taken.contains(&place) {
            return Err(io::Error::other(format!(
                "two outputs would both be written to {}",
                place.display()
            ))
            .into());
        }
        taken.push(place);
    }
    Ok(())
}

/// What goes to standard error.
#[derive(Clone, Copy)]
pub(super) struct Messages {
    pub(super) quiet: bool,
}

impl Messages {
    pub(super) fn how_it_was_read(self, dataset: &Dataset) {
        if !self.quiet {
            print(
                style("read").dim(),
                format_args!("{} as {}", dataset.name, dataset.input.description),
            );
        }
    }

    pub(super) fn notes(self, notes: &[Message]) {
        for note in notes {
            self.note(note.spelled(as_flags));
        }
    }

    pub(super) fn note(self, note: impl Display) {
        if !self.quiet {
            print(style("note:").yellow(), note);
        }
    }

    pub(super) fn log(line: &str) {
        // A closed standard error must not stop the result.
        let _ = writeln!(io::stderr(), "{line}");
    }

    pub(super) fn wrote(self, path: &Path) {
        if !self.quiet {
            print(style("wrote").dim(), path.display());
        }
    }

    pub(super) fn error(failure: &Failure) {
        print(
            style("error:").red().bold(),
            failure.message.spelled(as_flags),
        );
    }
}

fn print(label: console::StyledObject<&str>, message: impl Display) {
    let message = message.to_string();
    let lines: Vec<_> = message.lines().map(terminal_safe).collect();
    Messages::log(&format!("{} {}", label.for_stderr(), lines.join("\n")));
}
