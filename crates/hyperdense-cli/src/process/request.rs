//! Carries out a request: reads its input, and writes its result and its files.

use std::io::{self, IsTerminal};
use std::path::PathBuf;
use std::sync::Arc;
use std::sync::atomic::AtomicBool;
use std::time::Instant;

use console::style;
use hyperdense::Observer;
use hyperdense_app::{
    Answer, Control, Dataset, Failure, Form, Request, Screen, Side, Task, as_flags, ask, convert,
    progress_line,
};
use hyperdense_io::internal::terminal_safe;

use super::output::{self, Messages, deliver};
use super::progress::ProgressLine;
use super::{Ending, interrupt};

pub(super) fn run(request: &Request, started: Instant) -> Result<Ending, Failure> {
    let messages = Messages {
        quiet: request.quiet,
    };
    let dataset = read(request, messages);
    if request.verbose && request.task == Task::Info {
        log_reasons(&dataset);
    }
    let dataset = dataset?;
    // Until now there was no answer to print, so Ctrl-C simply ended the process.
    let interrupt = request.task.searches().then(interrupt::catch);
    if request.task != Task::Info {
        messages.how_it_was_read(&dataset);
    }
    let inputs = dataset.files(request);
    let form = Form::of(request);
    // The summary shows the notes itself, so they are told here only if nobody would see them there.
    let shows_notes = form == Form::Summary && screen(request).width.is_some();
    if !shows_notes || matches!(request.task, Task::Verify | Task::Convert) {
        messages.notes(&dataset.notes);
    }
    output::check(
        &request.output,
        &[&request.certificate, &request.report],
        &inputs,
    )?;
    if request.task == Task::Convert {
        messages.notes(&deliver(request.output.as_deref(), &inputs, |out| {
            convert(request, dataset, out)
        })?);
        return Ok(Ending::Done);
    }

    let answer = ask_with_progress(request, dataset, started, interrupt, messages)?;
    messages.notes(answer.notes());
    if request.verbose && request.task.searches() {
        // A closed standard error must not stop the result.
        let _ = answer.write(Form::Statistics, Screen::plain(as_flags), &mut io::stderr());
    }

    write_outputs(request, &answer, form, &inputs, messages)?;
    let ending = if answer.is_negative() {
        Ending::No
    } else {
        Ending::Done
    };
    // The exit frees a large input faster than dropping it would.
    std::mem::forget(answer);
    Ok(ending)
}

/// Tells how each reading of the input scored, even if none won.
fn log_reasons(dataset: &Result<Arc<Dataset>, Failure>) {
    let reasons = match dataset {
        Ok(dataset) => &dataset.input.reasons,
        Err(failure) => failure.message.reasons(),
    };
    for line in reasons {
        Messages::log(line);
    }
}

/// Asks the question. Its progress goes to the log under `--verbose`, or else to a line that is erased at the end.
fn ask_with_progress(
    request: &Request,
    dataset: Arc<Dataset>,
    started: Instant,
    interrupt: Option<Arc<AtomicBool>>,
    messages: Messages,
) -> Result<Answer, Failure> {
    let line = if request.verbose {
        None
    } else {
        ProgressLine::start(messages, "working".into())
    };
    let log = request
        .verbose
        .then(|| Observer::new(|progress| Messages::log(&progress_line(&progress))));
    let control = Control {
        started,
        interrupt,
        progress: log.or(line.as_ref().map(ProgressLine::observer)),
    };
    ask(request, dataset, control)
}

/// Writes the result in its `form`, and then the certificate and the report, if they were asked for.
fn write_outputs(
    request: &Request,
    answer: &Answer,
    form: Form,
    inputs: &[PathBuf],
    messages: Messages,
) -> Result<(), Failure> {
    deliver(request.output.as_deref(), inputs, |out| {
        answer.write(form, screen(request), out)
    })?;
    let report = if answer.is_negative() {
        None
    } else {
        request.report.as_ref()
    };
    for (path, form) in [
        (request.certificate.as_ref(), Form::Certificate),
        (report, Form::Report),
    ] {
        if let Some(path) = path {
            deliver(Some(path), inputs, |out| {
                answer.write(form, Screen::plain(as_flags), out)
            })?;
            messages.wrote(path);
        }
    }
    Ok(())
}

fn read(request: &Request, messages: Messages) -> Result<Arc<Dataset>, Failure> {
    if let Some(threads) = request.threads {
        // This fails only if a pool exists already, and that one then serves.
        let _ = rayon::ThreadPoolBuilder::new()
            .num_threads(threads)
            .build_global();
    }
    let _spinner = if request.file.iter().any(Side::is_standard_input) && io::stdin().is_terminal()
    {
        messages.note("reading what you type, one hyperedge to a line; Ctrl-D ends it");
        None
    } else {
        let name = request.file.first().map_or("", |file| file.source.name());
        ProgressLine::start(messages, format!("reading {}", terminal_safe(name)))
    };
    let started = Instant::now();
    let mut dataset = Dataset::read(request)?;
    if request.task.searches() {
        if !request.needs_rows() {
            dataset.add_up_sales();
        }
        super::memory::return_freed(started.elapsed());
    }
    Ok(Arc::new(dataset))
}

fn screen(request: &Request) -> Screen {
    if request.output.is_some() || !io::stdout().is_terminal() {
        return Screen::plain(as_flags);
    }
    Screen {
        width: Some(console::Term::stdout().size().1.into()),
        strong: |text| style(text).bold().to_string(),
        faint: |text| style(text).dim().to_string(),
        spelling: as_flags,
    }
}
