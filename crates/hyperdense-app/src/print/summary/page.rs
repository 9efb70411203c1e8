//! Lays text out in columns. Everything passes through `terminal_safe` here.

use std::borrow::Cow;

use hyperdense_io::internal::terminal_safe;
use unicode_width::{UnicodeWidthChar, UnicodeWidthStr};

use crate::print::screen::Screen;
use crate::print::words::number;

const PLAIN_WIDTH: usize = 100;
const NARROWEST: usize = 40;
const INDENT: &str = "  ";
/// The longest label of a fact, with the space after it.
const LABEL_WIDTH: usize = 13;
/// A list of names takes at most this many lines, and a name in a table this many columns.
const LIST_LINES: usize = 6;
const CELL_WIDTH: usize = 48;

pub(super) struct Page {
    pub(super) lines: Vec<String>,
    width: usize,
    pub(super) screen: Screen,
}

impl Page {
    pub(super) fn new(screen: Screen) -> Self {
        let width = screen.width.map_or(PLAIN_WIDTH, |width| {
            width.saturating_sub(2).clamp(NARROWEST, PLAIN_WIDTH)
        });
        Self {
            lines: Vec::new(),
            width,
            screen,
        }
    }

    /// The columns left for an indented block.
    pub(super) fn inner_width(&self) -> usize {
        self.width - INDENT.len()
    }

    /// Starts a section, with an empty line above it unless it is the first.
    pub(super) fn heading(&mut self, text: &str) {
        self.gap();
        let lines = fill(terminal_safe(text).split(' ').map(String::from), self.width);
        self.lines
            .extend(lines.iter().map(|line| (self.screen.strong)(line)));
    }

    pub(super) fn gap(&mut self) {
        if self.lines.last().is_some_and(|line| !line.is_empty()) {
            self.lines.push(String::new());
        }
    }

    pub(super) fn line(&mut self, text: &str) {
        self.lines
            .push(format!("{INDENT}{}", terminal_safe(text)).trim_end().into());
    }

    /// Sentences, which may take several lines.
    pub(super) fn paragraph(&mut self, text: &str) {
        for line in fill(text.split(' ').map(String::from), self.inner_width()) {
            self.line(&line);
        }
    }

    pub(super) fn fact(&mut self, label: &str, text: &str) {
        let lines = fill(
            terminal_safe(text).split(' ').map(String::from),
            self.inner_width() - LABEL_WIDTH,
        );
        self.labelled(label, lines);
    }

    /// Lists as many names as fit, and says how many are left out and which `option` lists them.
    pub(super) fn list(&mut self, label: &str, names: &[String], option: &str) {
        let width = self.inner_width() - LABEL_WIDTH;
        let separator = if names.iter().any(|name| name.contains(',')) {
            ";"
        } else {
            ","
        };
        let mut lines = Vec::new();
        for (position, name) in names.iter().enumerate() {
            let after = if position + 1 < names.len() {
                separator
            } else {
                ""
            };
            append(
                &mut lines,
                format!("{}{after}", cut(&terminal_safe(name), width - 1)),
                width,
            );
            if lines.len() > LIST_LINES {
                lines[LIST_LINES] = format!(
                    "and {} more ({} lists all)",
                    number(names.len() - position),
                    self.screen.spell(option)
                );
                break;
            }
        }
        self.labelled(label, lines);
    }

    fn labelled(&mut self, label: &str, lines: Vec<String>) {
        let label = padded(&terminal_safe(label), LABEL_WIDTH - 1);
        let mut margin = (self.screen.faint)(&label);
        for line in lines {
            self.lines.push(format!("{INDENT}{margin} {line}"));
            // Only the first line has the label.
            margin = " ".repeat(LABEL_WIDTH - 1);
        }
    }

    /// A table whose first row is its heading. Each column is `l`eft or `r`ight aligned.
    pub(super) fn table(&mut self, alignments: &str, rows: &[Vec<String>]) {
        let safe = |row: &Vec<String>| {
            row.iter()
                .map(|cell| terminal_safe(cell).into_owned())
                .collect()
        };
        let rows: Vec<Vec<String>> = rows.iter().map(safe).collect();
        let widest = |column: usize| {
            rows.iter()
                .map(|row| row[column].width())
                .max()
                .unwrap_or(0)
        };
        let widths: Vec<_> = (0..alignments.len()).map(widest).collect();
        for (position, row) in rows.iter().enumerate() {
            let cells = alignments.chars().zip(&widths).zip(row).enumerate().map(
                |(column, ((side, &width), cell))| match side {
                    'r' => " ".repeat(width - cell.width()) + cell,
                    _ if column + 1 == row.len() => cell.into(),
                    _ => padded(cell, width.min(CELL_WIDTH)),
                },
            );
            let line = cells.collect::<Vec<_>>().join("  ");
            // A number is never cut, even if its line then runs over.
            let line = if alignments.ends_with('l') {
                cut(line.trim_end(), self.inner_width())
            } else {
                line.trim_end().into()
            };
            let line = if position == 0 {
                (self.screen.faint)(&line)
            } else {
                line.into()
            };
            self.lines.push(format!("{INDENT}{line}"));
        }
    }
}

/// Text in at most this many columns, with an ellipsis if it had more.
fn cut(text: &str, width: usize) -> Cow<'_, str> {
    if text.width() <= width {
        return text.into();
    }
    let mut kept = String::new();
    let mut used = 0;
    for letter in text.chars() {
        used += letter.width().unwrap_or(0);
        if used >= width {
            break;
        }
        kept.push(letter);
    }
    kept.push('…');
    kept.into()
}

/// Text in exactly this many columns.
fn padded(text: &str, width: usize) -> String {
    let text = cut(text, width);
    format!("{text}{}", " ".repeat(width.saturating_sub(text.width())))
}

fn fill(words: impl Iterator<Item = String>, width: usize) -> Vec<String> {
    let mut lines = Vec::new();
    for word in words {
        append(&mut lines, word, width);
    }
    lines
}

/// Puts a piece of text, which is never broken, on the last line if it fits.
fn append(lines: &mut Vec<String>, piece: String, width: usize) {
    match lines.last_mut() {
        Some(line) if line.width() + 1 + piece.width() <= width => *line += &format!(" {piece}"),
        _ => lines.push(piece),
    }
}
