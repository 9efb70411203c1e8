//! Lays text out for a terminal. Everything passes through `terminal_safe` here.

use std::borrow::Cow;

use console::{Alignment, Style, measure_text_width, pad_str, truncate_str};
use hyperdense_io::internal::terminal_safe;

use crate::render::words::number;

const PLAIN_WIDTH: usize = 100;
const NARROWEST: usize = 40;
const INDENT: &str = "  ";
/// The longest label of a fact, with the space after it.
const LABEL_WIDTH: usize = 13;
/// A list of names takes at most this many lines, and a name in a table this many columns.
const LIST_LINES: usize = 6;
const CELL_WIDTH: usize = 48;

/// Where a summary is shown.
#[derive(Clone, Copy)]
pub enum Screen {
    /// A file, a pipe or a string.
    Plain,
    /// A terminal.
    Terminal {
        /// Its columns.
        width: usize,
        /// Whether it may be sent styles.
        colour: bool,
    },
}

pub(super) struct Page {
    pub(super) lines: Vec<String>,
    width: usize,
    strong: Style,
    faint: Style,
}

impl Page {
    pub(super) fn new(screen: Screen) -> Self {
        let (width, colour) = match screen {
            Screen::Plain => (PLAIN_WIDTH, false),
            Screen::Terminal { width, colour } => (width.saturating_sub(2).clamp(NARROWEST, PLAIN_WIDTH), colour),
        };
        let style = Style::new().force_styling(colour);
        Self { lines: Vec::new(), width, strong: style.clone().bold(), faint: style.dim() }
    }

    /// The columns left for an indented block.
    pub(super) fn inner_width(&self) -> usize {
        self.width - INDENT.len()
    }

    /// Starts a section, with an empty line above it unless it is the first.
    pub(super) fn heading(&mut self, text: &str) {
        self.gap();
        let lines = fill(terminal_safe(text).split(' ').map(String::from), self.width);
        self.lines.extend(lines.iter().map(|line| self.strong.apply_to(line).to_string()));
    }

    pub(super) fn gap(&mut self) {
        if self.lines.last().is_some_and(|line| !line.is_empty()) {
            self.lines.push(String::new());
        }
    }

    pub(super) fn line(&mut self, text: &str) {
        self.lines.push(format!("{INDENT}{}", terminal_safe(text)).trim_end().into());
    }

    pub(super) fn fact(&mut self, label: &str, text: &str) {
        let lines = fill(terminal_safe(text).split(' ').map(String::from), self.inner_width() - LABEL_WIDTH);
        self.labelled(label, lines);
    }

    /// Lists as many names as fit, and says how many are left out and which `flag` lists them.
    pub(super) fn list(&mut self, label: &str, names: &[Cow<str>], flag: &str) {
        let width = self.inner_width() - LABEL_WIDTH;
        let separator = if names.iter().any(|name| name.contains(',')) { ";" } else { "," };
        let mut lines = Vec::new();
        for (position, name) in names.iter().enumerate() {
            let after = if position + 1 < names.len() { separator } else { "" };
            append(&mut lines, format!("{}{after}", truncate_str(&terminal_safe(name), width - 1, "…")), width);
            if lines.len() > LIST_LINES {
                lines[LIST_LINES] = format!("and {} more ({flag} lists all)", number(names.len() - position));
                break;
            }
        }
        self.labelled(label, lines);
    }

    fn labelled(&mut self, label: &str, lines: Vec<String>) {
        let label = pad_str(&terminal_safe(label), LABEL_WIDTH - 1, Alignment::Left, Some("…")).into_owned();
        let labels =
            [self.faint.apply_to(label).to_string()].into_iter().chain(std::iter::repeat(" ".repeat(LABEL_WIDTH - 1)));
        self.lines.extend(labels.zip(lines).map(|(label, line)| format!("{INDENT}{label} {line}")));
    }

    /// A table whose first row is its heading. Each column is `l`eft or `r`ight aligned.
    pub(super) fn table(&mut self, alignments: &str, rows: &[Vec<String>]) {
        let safe = |row: &Vec<String>| row.iter().map(|cell| terminal_safe(cell).into_owned()).collect();
        let rows: Vec<Vec<String>> = rows.iter().map(safe).collect();
        let widest = |column: usize| rows.iter().map(|row| measure_text_width(&row[column])).max().unwrap_or(0);
        let widths: Vec<_> = (0..alignments.len()).map(widest).collect();
        for (position, row) in rows.iter().enumerate() {
            let cells =
                alignments.chars().zip(&widths).zip(row).enumerate().map(
                    |(column, ((side, &width), cell))| match side {
                        'r' => pad_str(cell, width, Alignment::Right, None),
                        _ if column + 1 == row.len() => cell.into(),
                        _ => pad_str(cell, width.min(CELL_WIDTH), Alignment::Left, Some("…")),
                    },
                );
            let line = cells.collect::<Vec<_>>().join("  ");
            // A number is never cut, even if its line then runs over.
            let line = if alignments.ends_with('l') {
                truncate_str(line.trim_end(), self.inner_width(), "…")
            } else {
                line.trim_end().into()
            };
            let style = if position == 0 { &self.faint } else { &Style::new() };
            self.lines.push(format!("{INDENT}{}", style.apply_to(line)));
        }
    }
}

fn fill(words: impl Iterator<Item = String>, width: usize) -> Vec<String> {
    let mut lines = Vec::new();
    words.for_each(|word| append(&mut lines, word, width));
    lines
}

/// Puts a piece of text, which is never broken, on the last line if it fits.
fn append(lines: &mut Vec<String>, piece: String, width: usize) {
    match lines.last_mut() {
        Some(line) if measure_text_width(line) + 1 + measure_text_width(&piece) <= width => {
            *line += &format!(" {piece}")
        }
        _ => lines.push(piece),
    }
}
