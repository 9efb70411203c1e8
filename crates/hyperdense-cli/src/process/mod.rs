//! The command as a process: its terminal, signals, output files and exit code.

mod convert;
mod generate;
mod interrupt;
mod output;
mod progress;
mod question;

use std::ffi::OsString;
use std::io::{self, IsTerminal};
use std::sync::Arc;
use std::time::Instant;

use clap::{CommandFactory, Parser};
use hyperdense_io::internal::terminal_safe;

use crate::arguments::{Command, Reading, Side};
use crate::ask::Dataset;
use crate::failure::Failure;
use output::Messages;

/// How a run that was not refused ends.
enum Ending {
    /// With a result, even one that a limit or Ctrl-C cut short.
    Done,
    /// No answer is possible, or `verify` rejects the result.
    No,
}

/// Runs the command and returns its exit code. The first argument is the command's own name.
///
/// This is meant to be all that a process does. The time limit counts from this call, Ctrl-C and
/// the global thread pool are taken over, and the input's memory is left for the exit to free.
///
/// ```
/// assert_eq!(hyperdense_cli::run(["hyperdense", "--version"]), 0);
/// ```
pub fn run(arguments: impl IntoIterator<Item = impl Into<OsString>>) -> u8 {
    let started = Instant::now();
    let ending = match Command::try_parse_from(arguments.into_iter().map(Into::<OsString>::into)) {
        Ok(Command::Ask(question)) => question::run(&(*question).into(), started),
        Ok(Command::Convert(arguments)) => convert::run(&arguments),
        Ok(Command::Generate(arguments)) => generate::run(&arguments),
        Ok(Command::Completions { shell }) => complete(shell),
        Err(usage) => {
            // There is nowhere left to report that a message could not be printed.
            let _ = usage.print();
            return if usage.use_stderr() { 2 } else { 0 };
        }
    };
    match ending {
        Ok(Ending::Done) => 0,
        Ok(Ending::No) => 1,
        Err(failure) => {
            Messages::error(&failure);
            2
        }
    }
}

fn complete(shell: clap_complete::Shell) -> Result<Ending, Failure> {
    // The generator panics if it cannot write, so it never gets a pipe.
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut Command::command(), "hyperdense", &mut script);
    output::deliver(None, &[], |out| out.write_all(&script))?;
    Ok(Ending::Done)
}

/// Reads the input, and says how. `sides` is everything that the run will read.
fn read<'a>(
    reading: &Reading,
    sides: impl Iterator<Item = &'a Side>,
    messages: Messages,
) -> Result<Arc<Dataset>, Failure> {
    if sides.filter(|side| side.is_standard_input()).count() > 1 {
        return Err(Failure::usage("standard input can be read only once, but - is given twice"));
    }
    if let Some(threads) = reading.threads {
        // This fails only if a pool exists already, and that one then serves.
        let _ = rayon::ThreadPoolBuilder::new().num_threads(threads).build_global();
    }
    let spinner = if reading.file.is_standard_input() && io::stdin().is_terminal() {
        messages.notes(&["reading what you type, one hyperedge to a line; Ctrl-D ends it"]);
        None
    } else {
        progress::Line::start(messages, format!("reading {}", terminal_safe(reading.file.source.name())))
    };
    let dataset = Dataset::read(reading)?;
    drop(spinner);
    Ok(Arc::new(dataset))
}
