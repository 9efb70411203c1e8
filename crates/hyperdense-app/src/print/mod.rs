//! Gives an answer its forms: a summary for a person, JSON, CSV, a workbook, BED and a web page. Nothing here solves.

mod account;
mod backtest;
mod conditions;
mod csv;
mod curve;
mod follow_ups;
mod json;
mod later;
mod limits;
mod log;
mod milestones;
mod parts;
mod plot;
mod reasons;
mod report;
mod rivals;
mod screen;
mod section;
mod summary;
mod words;
mod workbook;

use std::io::{self, Write};
use std::path::Path;

pub use log::progress_line;
pub use screen::Screen;
pub use words::number;

use crate::answer::{Answer, MainFinding};
use crate::message::Failure;
use crate::request::Request;

/// A form that an answer can be written in.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Form {
    /// A few lines for a person.
    Summary,
    /// Every [field](Answer::fields), as one object.
    Json,
    /// The [table](Answer::table).
    Csv,
    /// The table as an Excel workbook, with the summary on a second sheet.
    Workbook,
    /// The chosen segments.
    Bed,
    /// A web page that works offline. A single answer must have been [prepared](Answer::prepare_report).
    Report,
    /// The certificate, which the request must have asked for.
    Certificate,
    /// What each technique did.
    Statistics,
}

impl Form {
    /// The form in which a request wants its result: by its flags, or else by the extension of its output.
    pub fn of(request: &Request) -> Self {
        match request.extension().as_deref() {
            _ if request.json => Self::Json,
            _ if request.bed => Self::Bed,
            _ if request.wants_workbook() => Self::Workbook,
            _ if request.wants_csv() => Self::Csv,
            Some("json") => Self::Json,
            Some("html" | "htm") if request.wants_report() => Self::Report,
            _ => Self::Summary,
        }
    }
}

impl Answer {
    /// Writes the answer.
    ///
    /// # Errors
    /// If it does not have that form, or `out` fails.
    pub fn write(&self, form: Form, screen: Screen, out: &mut dyn Write) -> Result<(), Failure> {
        match form {
            Form::Summary => self.write_summary(screen, out),
            Form::Json => json::write(&self.fields(), out),
            Form::Csv => csv::write(&self.table(), screen, out),
            Form::Workbook => {
                self.problem.check_names_fit_cells()?;
                out.write_all(&workbook::bytes(self)?)
            }
            Form::Bed => self.write_bed(out),
            Form::Report if self.is_negative() => self
                .write(Form::Summary, screen, out)
                .map_err(io::Error::other),
            Form::Report => out.write_all(report::page(self)?.as_bytes()),
            Form::Certificate => {
                let certificate = self
                    .certificate
                    .as_ref()
                    .ok_or_else(|| Failure::usage("`certificate` is missing"))?;
                serde_json::to_writer(&mut *out, certificate)
                    .map_err(io::Error::from)
                    .and_then(|()| writeln!(out))
            }
            Form::Statistics => match self.finding.statistics() {
                Some(statistics) => log::write_statistics(statistics, out),
                None => Ok(()),
            },
        }?;
        Ok(())
    }

    /// The form that `output` would give this answer in a file of that name.
    pub fn form_for(&self, path: &Path) -> Form {
        let mut request = Request::new(self.request.task);
        request.output = Some(path.into());
        Form::of(&request)
    }

    /// The summary's first sentence and its labelled facts. Both are empty for `info` and `verify`.
    pub fn account(&self) -> (String, Vec<(&'static str, String)>) {
        if matches!(self.finding, MainFinding::Info | MainFinding::Verdict(_)) {
            return Default::default();
        }
        let account =
            account::Account::new(self, &words::Wording::new(self), &curve::Curve::of(self));
        (account.headline, account.facts)
    }

    /// What the two axes of a curve measure, in the user's own words.
    pub fn axes(&self) -> (String, String) {
        let words = words::Wording::new(self);
        (words.cost_title(), words.weight_title())
    }

    fn write_summary(&self, screen: Screen, out: &mut dyn Write) -> io::Result<()> {
        // For BED input, unless a person reads along, the summary is the comment of a BED file of the answer.
        let is_bed = self.problem.dataset.input.format == hyperdense_io::Format::Bed
            && screen.width.is_none()
            && self.request.task.searches()
            && self.finding.selection().is_some();
        for line in summary::lines(self, screen, is_bed) {
            if is_bed {
                writeln!(out, "{}", format!("# {line}").trim_end())?;
            } else {
                writeln!(out, "{line}")?;
            }
        }
        if is_bed {
            self.write_bed(out)?;
        }
        Ok(())
    }

    fn write_bed(&self, out: &mut dyn Write) -> io::Result<()> {
        let Some(intervals) = self.problem.intervals() else {
            return Ok(());
        };
        hyperdense_io::write_bed(
            intervals,
            &intervals.segments(&self.finding.vertices()),
            out,
        )
    }
}
