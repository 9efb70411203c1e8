//! Runs a subcommand that asks something of an input.

use std::io::{self, IsTerminal, Write};
use std::time::Instant;

use super::output::{self, Messages, deliver};
use super::{Ending, interrupt, progress};
use crate::arguments::{Asked, Request, Writing};
use crate::ask::{Control, Document, ask};
use crate::failure::Failure;
use crate::render::Screen;

pub(super) fn run(request: &Request, started: Instant) -> Result<Ending, Failure> {
    let messages = Messages { quiet: request.writing.quiet };
    let dataset = super::read(&request.reading, request.sides(), messages)?;
    // Until now there was no answer to print, so Ctrl-C simply ended the process.
    let interrupt = request.searches().then(interrupt::catch);
    if !matches!(request.asked, Asked::Info) {
        messages.how_it_was_read(&dataset);
    } else if request.writing.json {
        messages.notes(&dataset.input.notes);
    }
    let inputs = output::inputs(&dataset, request.sides());
    output::check(&request.writing.output, &[&request.certificate, &request.report], &inputs)?;

    let line = progress::Line::start(messages, "working".into());
    let control = Control { started, interrupt, progress: line.as_ref().map(progress::Line::observer) };
    let document = ask(request, dataset, control)?;
    drop(line);
    messages.notes(document.notes());

    deliver(request.writing.output.as_deref(), &inputs, |out| write_result(&document, &request.writing, out))?;
    if let (Some(path), Some(certificate)) = (&request.certificate, document.certificate()) {
        deliver(Some(path), &inputs, |out| {
            serde_json::to_writer(&mut *out, certificate)?;
            writeln!(out)
        })?;
        messages.wrote(path);
    }
    match &request.report {
        Some(_) if document.is_negative() => messages.notes(&["there is no answer, so no report was written"]),
        Some(path) => {
            let page = document.report()?;
            deliver(Some(path), &inputs, |out| out.write_all(page.as_bytes()))?;
            messages.wrote(path);
        }
        None => {}
    }
    let ending = if document.is_negative() { Ending::No } else { Ending::Done };
    // The exit frees a large input faster than dropping it would.
    std::mem::forget(document);
    Ok(ending)
}

fn write_result(document: &Document, writing: &Writing, out: &mut dyn Write) -> io::Result<()> {
    let screen = match writing.output.is_none() && io::stdout().is_terminal() {
        true => Screen::Terminal { width: console::Term::stdout().size().1.into(), colour: console::colors_enabled() },
        false => Screen::Plain,
    };
    match writing {
        Writing { json: true, .. } => document.write_json(out),
        Writing { csv: true, .. } => document.write_csv(screen, out),
        Writing { bed: true, .. } => document.write_bed(out),
        _ => document.write_summary(screen, out),
    }
}
