//! Remarks on input that was read but looks suspicious.

use std::fmt;

use super::quote::located;
use super::remedy::{Remedy, Setting, Spelling, as_flags};

/// A remark on input that was read all the same. Its [`Display`](fmt::Display) text is safe for a terminal.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Note {
    /// The name of the file.
    pub file: String,
    /// The first line or row that it concerns, counted from 1.
    pub line: Option<u64>,
    /// The cause, and then the remedies as flags.
    pub message: String,
    /// What was seen, and what was done about it. It names no option.
    pub cause: String,
    /// The options that would have it read otherwise.
    pub remedies: Vec<Remedy>,
}

impl Note {
    /// The whole note, with options as a front end spells them. It is safe for a terminal.
    pub fn spelt(&self, spell: Spelling<'_>) -> String {
        located(
            &self.file,
            self.line,
            &with_remedies(&self.cause, &self.remedies, spell),
        )
    }
}

fn with_remedies(cause: &str, remedies: &[Remedy], spell: Spelling<'_>) -> String {
    let leads = std::iter::once("; pass").chain(std::iter::repeat(", or"));
    let advice = leads
        .zip(remedies)
        .map(|(lead, own)| format!("{lead} {} if {}", spell(&own.settings), own.effect));
    std::iter::once(cause.to_owned()).chain(advice).collect()
}

impl fmt::Display for Note {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&located(&self.file, self.line, &self.message))
    }
}

/// A note without its place.
#[derive(Debug)]
pub(crate) struct Remark {
    cause: String,
    remedies: Vec<Remedy>,
}

impl Remark {
    pub(crate) fn remedy(
        mut self,
        settings: impl Into<Vec<Setting>>,
        effect: impl Into<String>,
    ) -> Self {
        self.remedies.push(Remedy {
            settings: settings.into(),
            effect: effect.into(),
        });
        self
    }
}

impl<Cause: Into<String>> From<Cause> for Remark {
    fn from(cause: Cause) -> Self {
        Self {
            cause: cause.into(),
            remedies: Vec::new(),
        }
    }
}

/// The notes on one file: the first of each kind, and how often that kind came up.
#[derive(Debug, Default)]
pub(crate) struct Notes(Vec<Entry>);

#[derive(Debug)]
struct Entry {
    kind: &'static str,
    line: Option<u64>,
    remark: Remark,
    count: u64,
}

impl Notes {
    /// Notes something that may come up on many lines.
    pub(crate) fn add<Text: Into<Remark>>(
        &mut self,
        kind: &'static str,
        line: impl Into<Option<u64>>,
        remark: impl FnOnce() -> Text,
    ) {
        match self.0.iter_mut().find(|entry| entry.kind == kind) {
            Some(entry) => entry.count += 1,
            None => self.0.push(Entry {
                kind,
                line: line.into(),
                remark: remark().into(),
                count: 1,
            }),
        }
    }

    /// Notes something that comes up once.
    pub(crate) fn once(&mut self, line: impl Into<Option<u64>>, remark: impl Into<Remark>) {
        self.0.push(Entry {
            kind: "",
            line: line.into(),
            remark: remark.into(),
            count: 1,
        });
    }

    /// Adds the notes on a later part of the file.
    pub(crate) fn append(&mut self, later: Self) {
        for new in later.0 {
            match self
                .0
                .iter_mut()
                .find(|entry| entry.kind == new.kind && !new.kind.is_empty())
            {
                Some(entry) => entry.count += new.count,
                None => self.0.push(new),
            }
        }
    }

    pub(crate) fn finish(mut self, file: &str) -> Vec<Note> {
        self.0.sort_by_key(|entry| entry.line.unwrap_or(u64::MAX));
        let note = |Entry {
                        line,
                        remark: Remark { cause, remedies },
                        count,
                        ..
                    }| {
            let cause = if count > 1 {
                format!("{cause} (and {} more like it)", count - 1)
            } else {
                cause
            };
            Note {
                file: file.to_owned(),
                line,
                message: with_remedies(&cause, &remedies, &as_flags),
                cause,
                remedies,
            }
        };
        self.0.into_iter().map(note).collect()
    }
}
