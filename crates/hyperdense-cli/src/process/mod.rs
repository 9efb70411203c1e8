//! The command as a process: its terminal, signals, output files and exit code.

mod generate;
mod interrupt;
mod memory;
mod output;
mod progress;
mod request;

use std::ffi::OsString;
use std::time::Instant;

use hyperdense_app::Failure;

use crate::arguments::{self, Invocation};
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
    interrupt::survive_size_limit();
    let words: Vec<OsString> = arguments.into_iter().map(Into::into).collect();
    let ending = match arguments::command(words.get(1)).try_get_matches_from(&words) {
        Ok(matches) => arguments::invocation(&matches).and_then(|invocation| match invocation {
            Invocation::Ask(request) => request::run(&request, started),
            Invocation::Generate(arguments) => generate::run(&arguments),
            Invocation::Complete(shell) => complete(shell),
        }),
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
    clap_complete::generate(
        shell,
        &mut arguments::command(None),
        "hyperdense",
        &mut script,
    );
    output::deliver(None, &[], |out| out.write_all(&script))?;
    Ok(Ending::Done)
}
