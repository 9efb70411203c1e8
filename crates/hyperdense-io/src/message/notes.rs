//! Remarks on input that was read but looks suspicious.

use std::fmt;
use std::panic::Location;

use super::quote::{counted, located};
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
    /// Whether it is on something that cannot have changed the answer.
    pub(crate) is_aside: bool,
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
    let mut text = cause.to_owned();
    for (position, remedy) in remedies.iter().enumerate() {
        let lead = if position == 0 {
            super::lead_to_remedy(cause)
        } else {
            ", or"
        };
        text += &format!("{lead} {} if {}", spell(&remedy.settings), remedy.effect);
    }
    text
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
    is_aside: bool,
}

impl Remark {
    /// A remark on something that cannot have changed the answer, such as a skipped title. These come last.
    pub(crate) fn aside(cause: impl Into<String>) -> Self {
        Self {
            is_aside: true,
            ..cause.into().into()
        }
    }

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
            is_aside: false,
        }
    }
}

/// The notes on an input: the first of each kind, and how often that kind came up.
#[derive(Debug, Default)]
pub(crate) struct Notes {
    entries: Vec<NoteEntry>,
}

/// What makes two notes alike.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum NoteKind {
    Named(&'static str),
    /// The place in the code that makes the note. Such notes are merged across files, but not within one.
    Once(&'static Location<'static>),
}

#[derive(Debug)]
struct NoteEntry {
    kind: NoteKind,
    /// The first of several files in which the note came up.
    file: Option<String>,
    line: Option<u64>,
    remark: Remark,
    count: u64,
    files: usize,
}

impl Notes {
    /// Notes something that may come up on many lines.
    pub(crate) fn add<Text: Into<Remark>>(
        &mut self,
        kind: &'static str,
        line: impl Into<Option<u64>>,
        remark: impl FnOnce() -> Text,
    ) {
        match self
            .entries
            .iter_mut()
            .find(|entry| entry.kind == NoteKind::Named(kind))
        {
            Some(entry) => entry.count += 1,
            None => self.push(NoteKind::Named(kind), line.into(), remark().into()),
        }
    }

    /// Notes something that comes up once in a file.
    #[track_caller]
    pub(crate) fn once(&mut self, line: impl Into<Option<u64>>, remark: impl Into<Remark>) {
        self.push(
            NoteKind::Once(Location::caller()),
            line.into(),
            remark.into(),
        );
    }

    fn push(&mut self, kind: NoteKind, line: Option<u64>, remark: Remark) {
        self.entries.push(NoteEntry {
            kind,
            file: None,
            line,
            remark,
            count: 1,
            files: 1,
        });
    }

    /// Adds the notes on a later part of the file.
    pub(crate) fn append(&mut self, later: Self) {
        for new in later.entries {
            let is_same = |entry: &&mut NoteEntry| {
                entry.kind == new.kind && matches!(new.kind, NoteKind::Named(_))
            };
            match self.entries.iter_mut().find(is_same) {
                Some(entry) => entry.count += new.count,
                None => self.entries.push(new),
            }
        }
    }

    /// Adds the notes on one of several files. One like an earlier file's is only counted.
    pub(crate) fn append_file(&mut self, file: &str, later: Self) {
        let earlier = self.entries.len();
        let mut counted_kinds = Vec::new();
        for new in later.entries {
            match self.entries[..earlier]
                .iter_mut()
                .find(|entry| entry.kind == new.kind)
            {
                Some(entry) => {
                    entry.count += new.count;
                    entry.files += usize::from(!counted_kinds.contains(&new.kind));
                    counted_kinds.push(new.kind);
                }
                None => self.entries.push(NoteEntry {
                    file: Some(file.to_owned()),
                    ..new
                }),
            }
        }
    }

    /// Forgets the note of a kind, unless it came up in so many files.
    pub(crate) fn keep_if_in(&mut self, kind: &'static str, least_files: usize) {
        self.entries
            .retain(|entry| entry.kind != NoteKind::Named(kind) || entry.files >= least_files);
    }

    pub(crate) fn forget(&mut self, kind: &'static str) {
        self.keep_if_in(kind, usize::MAX);
    }

    /// Forgets the lines of the notes that name no file. Of several files, they would not say which they are in.
    pub(crate) fn forget_loose_lines(&mut self) {
        for entry in self.entries.iter_mut().filter(|entry| entry.file.is_none()) {
            entry.line = None;
        }
    }

    /// The notes in the order to show them. Those that name no file yet are on `file`.
    pub(crate) fn finish(mut self, file: &str) -> Vec<Note> {
        self.entries
            .sort_by_key(|entry| (entry.remark.is_aside, entry.line.unwrap_or(u64::MAX)));
        self.entries
            .into_iter()
            .map(|entry| entry.into_note(file))
            .collect()
    }
}

impl NoteEntry {
    fn into_note(self, file: &str) -> Note {
        let Remark {
            mut cause,
            remedies,
            is_aside,
        } = self.remark;
        if self.files > 1 {
            cause += &format!(
                " (and {} more like it, in {})",
                self.count - 1,
                counted(self.files, "file")
            );
        } else if self.count > 1 {
            cause += &format!(" (and {} more like it)", self.count - 1);
        }
        Note {
            file: self.file.unwrap_or_else(|| file.to_owned()),
            line: self.line,
            message: with_remedies(&cause, &remedies, &as_flags),
            cause,
            remedies,
            is_aside,
        }
    }
}
