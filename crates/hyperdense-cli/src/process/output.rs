//! Standard output, standard error and output files.

use std::fmt::Display;
use std::io::{self, BufWriter, ErrorKind, Write};
use std::path::{self, Path, PathBuf};

use console::style;
use hyperdense_io::internal::{check_output, terminal_safe, write_file};

use crate::arguments::Side;
use crate::ask::Dataset;
use crate::failure::Failure;

const BUFFER_BYTES: usize = 1 << 16;

/// Writes to a file, whole or not at all, or else to standard output.
///
/// A closed pipe is no error: the reader has all that it wants.
pub(super) fn deliver<Made: Default>(
    path: Option<&Path>,
    inputs: &[PathBuf],
    write: impl FnOnce(&mut dyn Write) -> io::Result<Made>,
) -> io::Result<Made> {
    let buffered = |out: &mut dyn Write| {
        let mut out = BufWriter::with_capacity(BUFFER_BYTES, out);
        let made = write(&mut out)?;
        out.flush().map(|()| made)
    };
    match path {
        Some(path) if path.as_os_str() != "-" => write_file(path, inputs, buffered),
        _ => buffered(&mut io::stdout().lock()).or_else(|error| match error.kind() {
            ErrorKind::BrokenPipe => Ok(Made::default()),
            kind => Err(io::Error::new(kind, format!("standard output: {error}"))),
        }),
    }
}

/// Every file that a run reads, and so must not write.
pub(super) fn inputs<'a>(dataset: &Dataset, sides: impl Iterator<Item = &'a Side>) -> Vec<PathBuf> {
    sides.filter_map(|side| side.path.clone()).chain(dataset.input.files.iter().cloned()).collect()
}

/// Refuses outputs that could not be written, before any time is spent on what goes into them.
/// The result goes to standard output unless it has a path, and `extras` are written only if they have one.
pub(super) fn check(result: &Option<PathBuf>, extras: &[&Option<PathBuf>], inputs: &[PathBuf]) -> Result<(), Failure> {
    let result = result.as_deref().unwrap_or(Path::new("-"));
    let mut taken = Vec::new();
    for path in extras.iter().filter_map(|extra| extra.as_deref()).chain([result]) {
        let place = if path.as_os_str() == "-" {
            PathBuf::from("standard output")
        } else {
            check_output(path, inputs)?;
            path::absolute(path)?
        };
        if taken.contains(&place) {
            return Err(Failure::usage(format!("two outputs would both be written to {}", place.display())));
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
            print(style("read").dim(), format_args!("{} as {}", dataset.name, dataset.input.description));
        }
        self.notes(&dataset.input.notes);
    }

    pub(super) fn notes(self, notes: &[impl Display]) {
        if !self.quiet {
            notes.iter().for_each(|note| print(style("note:").yellow(), note));
        }
    }

    pub(super) fn wrote(self, path: &Path) {
        if !self.quiet {
            print(style("wrote").dim(), path.display());
        }
    }

    pub(super) fn error(failure: &Failure) {
        print(style("error:").red().bold(), failure);
    }
}

fn print(label: console::StyledObject<&str>, message: impl Display) {
    let message = message.to_string();
    let lines: Vec<_> = message.lines().map(terminal_safe).collect();
    // A closed standard error must not stop the result.
    let _ = io::stderr().write_all(format!("{} {}\n", label.for_stderr(), lines.join("\n")).as_bytes());
}
