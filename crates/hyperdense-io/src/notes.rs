//! Remarks on input that was read but looks suspicious.

use std::fmt;

use crate::error::write_located;

/// A remark on input that was read all the same. Its [`Display`](fmt::Display) text is safe for a terminal.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Note {
    /// The name of the file.
    pub file: String,
    /// The first line or row that it concerns, counted from 1.
    pub line: Option<u64>,
    /// What was seen, and what was done about it.
    pub message: String,
}

impl fmt::Display for Note {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write_located(formatter, &self.file, self.line, &self.message)
    }
}

/// The notes on one file: the first of each kind, and how often that kind came up.
#[derive(Debug, Default)]
pub(crate) struct Notes(Vec<Entry>);

#[derive(Debug)]
struct Entry {
    kind: &'static str,
    line: Option<u64>,
    message: String,
    count: u64,
}

impl Notes {
    /// Notes something that may come up on many lines.
    pub(crate) fn add(&mut self, kind: &'static str, line: impl Into<Option<u64>>, message: impl FnOnce() -> String) {
        match self.0.iter_mut().find(|entry| entry.kind == kind) {
            Some(entry) => entry.count += 1,
            None => self.0.push(Entry { kind, line: line.into(), message: message(), count: 1 }),
        }
    }

    /// Notes something that comes up once.
    pub(crate) fn once(&mut self, line: impl Into<Option<u64>>, message: impl Into<String>) {
        self.0.push(Entry { kind: "", line: line.into(), message: message.into(), count: 1 });
    }

    /// Adds the notes on a later part of the file.
    pub(crate) fn append(&mut self, later: Self) {
        for new in later.0 {
            match self.0.iter_mut().find(|entry| entry.kind == new.kind && !new.kind.is_empty()) {
                Some(entry) => entry.count += new.count,
                None => self.0.push(new),
            }
        }
    }

    pub(crate) fn finish(mut self, file: &str) -> Vec<Note> {
        self.0.sort_by_key(|entry| entry.line.unwrap_or(u64::MAX));
        let note = |Entry { line, message, count, .. }| {
            let message = if count > 1 { format!("{message} (and {} more like it)", count - 1) } else { message };
            Note { file: file.to_owned(), line, message }
        };
        self.0.into_iter().map(note).collect()
    }
}
