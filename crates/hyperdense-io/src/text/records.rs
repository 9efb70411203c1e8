//! Splits text into rows of fields.
//!
//! The `csv` crate is not used here, because it takes an unclosed quote for a long field without a
//! word, and knows neither runs of spaces as a separator nor a space before a quote.

use std::borrow::Cow;

use memchr::{memchr, memchr_iter, memchr2, memrchr};

use super::CELL_SEPARATOR;
use super::{Separator, clean};
use crate::limits::MOST_FIELDS;
use crate::message::{Notes, ReadError, Remark, Result, quoted};
use crate::safe::without_guard;

/// Which lines are comments.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Comments {
    None,
    /// Those that start with `#` or `%` and a space, so that `#1001` and `#rust` can be names.
    Spaced,
    /// All that start with `#` or `%`.
    Marked,
}

/// How text is split.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Dialect {
    pub(crate) separator: Separator,
    pub(crate) comments: Comments,
    pub(crate) quotes: bool,
    /// Whether a line of nothing but separators is a row.
    pub(crate) blank_rows: bool,
    /// How many separators most lines have, or 0 if they differ. It tells a stray quote from one that spans lines.
    pub(crate) usual_separators: usize,
}

/// What a quote at the start of a field turns out to be.
enum Quote {
    ClosesAt(usize),
    Unclosed,
    /// It is part of the text, in a file that has no quoting.
    Stray,
}

impl Dialect {
    /// What the cells of a table are written in.
    pub(crate) const CELLS: Self = Self {
        separator: CELL_SEPARATOR,
        comments: Comments::None,
        ..Self::LINES
    };
    /// Numbers between spaces, as the benchmark formats have them.
    pub(crate) const NUMBERS: Self = Self {
        separator: Separator::Spaces,
        comments: Comments::Marked,
        ..Self::LINES
    };
    /// Each line is one field.
    pub(crate) const LINES: Self = Self {
        quotes: false,
        ..Self::separated(Separator::None)
    };

    /// CSV, with any separator.
    pub(crate) const fn separated(separator: Separator) -> Self {
        Self {
            separator,
            comments: Comments::Spaced,
            quotes: true,
            blank_rows: false,
            usual_separators: 0,
        }
    }

    pub(crate) fn is_comment(self, line: &[u8]) -> bool {
        match (self.comments, line) {
            (Comments::Marked, [b'#' | b'%', ..]) => true,
            (Comments::Spaced, [b'#' | b'%', next, ..]) => b" \t\n#%".contains(next),
            _ => false,
        }
    }

    /// Where the last whole record of `text` ends.
    pub(crate) fn last_record_end(self, text: &str) -> Option<usize> {
        let bytes = text.as_bytes();
        if !self.quotes || memchr(b'"', bytes).is_none() {
            return memrchr(b'\n', bytes).map(|end| end + 1);
        }
        let mut record_start = 0;
        let mut position = 0;
        while let Some(found) =
            memchr2(b'"', b'\n', &bytes[position..]).map(|offset| position + offset)
        {
            position = found + 1;
            if bytes[found] == b'\n' {
                record_start = position;
            } else if self.opens_field(&bytes[record_start..found])
                && !self.is_comment(&bytes[record_start..])
            {
                match self.quote(bytes, record_start, found) {
                    Quote::ClosesAt(close) => position = close + 1,
                    Quote::Unclosed => break,
                    Quote::Stray => {}
                }
            }
        }
        (record_start > 0).then_some(record_start)
    }

    /// Judges the quote at `open`, in the record that begins at `start`.
    ///
    /// Files with tabs or rarer separators often have no quoting. There a quote is stray if its line is a whole row as
    /// it stands, and it would swallow the rest of that. Commas and semicolons are too common within text to tell so.
    #[inline]
    fn quote(self, bytes: &[u8], start: usize, open: usize) -> Quote {
        let close = closing_quote(bytes, open);
        let may_stray = self.usual_separators > 0
            && ![Separator::COMMA, Separator::SEMICOLON].contains(&self.separator);
        if may_stray
            && let Some(length) = memchr(b'\n', &bytes[open..close.unwrap_or(bytes.len())])
            && self.separators_in(&bytes[open..open + length]) > 0
            && self.separators_in(&bytes[start..open + length]) == self.usual_separators
        {
            return Quote::Stray;
        }
        close.map_or(Quote::Unclosed, Quote::ClosesAt)
    }

    pub(crate) fn separators_in(self, line: &[u8]) -> usize {
        memchr_iter(self.separator.bytes()[0], line).count()
    }

    /// Whether a field starts after this part of a record.
    fn opens_field(self, before: &[u8]) -> bool {
        let last = before
            .iter()
            .rev()
            .find(|&&byte| self.separator.is(byte) || !is_blank(byte));
        last.is_none_or(|&byte| self.separator.is(byte))
    }
}

/// The trimmed fields of a record, without the empty ones at its end.
#[derive(Clone, Copy)]
pub(crate) struct Row<'a> {
    pub(crate) line: u64,
    pub(crate) fields: &'a [Cow<'a, str>],
    /// How many fields there were, empty ones included.
    pub(crate) width: usize,
}

impl<'a> Row<'a> {
    /// A field, which is empty if the row stops before it.
    #[inline]
    pub(crate) fn get(self, column: usize) -> &'a str {
        self.fields.get(column).map_or("", |field| field)
    }

    pub(crate) fn iter(self) -> impl ExactSizeIterator<Item = &'a str> + Clone {
        self.fields.iter().map(|field| &**field)
    }

    /// The fields that together are a name, joined by bars. It is empty if they all are.
    #[inline]
    pub(crate) fn key(self, columns: &[usize]) -> Cow<'a, str> {
        joined_key(columns, |column| self.get(column).into())
    }

    pub(crate) fn to_strings(self) -> Vec<String> {
        self.iter().map(str::to_owned).collect()
    }

    pub(crate) fn error(self, cause: impl std::fmt::Display) -> ReadError {
        ReadError::at(self.line, cause)
    }
}

/// The cells of some columns as one name.
#[inline]
pub(crate) fn joined_key<'a>(
    columns: &[usize],
    cell: impl Fn(usize) -> Cow<'a, str>,
) -> Cow<'a, str> {
    match columns {
        &[column] => cell(column),
        _ if columns.iter().all(|&column| cell(column).is_empty()) => "".into(),
        // A bar within a field is escaped, so that different keys stay different.
        _ => {
            let escaped = |&column: &usize| cell(column).replace('\\', r"\\").replace('|', r"\|");
            columns
                .iter()
                .map(escaped)
                .collect::<Vec<_>>()
                .join("|")
                .into()
        }
    }
}

/// The rows of a text that ends in `\n`, without empty rows, comments and stray marks.
pub(crate) struct Records<'a> {
    text: &'a str,
    position: usize,
    line: u64,
    pub(crate) dialect: Dialect,
    fields: Vec<Cow<'a, str>>,
    is_ascii: bool,
    pub(crate) notes: Notes,
}

impl<'a> Records<'a> {
    pub(crate) fn new(text: &'a str, line: u64, dialect: Dialect) -> Self {
        debug_assert!(text.is_empty() || text.ends_with('\n'));
        Self {
            text,
            position: 0,
            line,
            dialect,
            fields: Vec::new(),
            is_ascii: text.is_ascii(),
            notes: Notes::default(),
        }
    }

    /// The byte and the line at which the next record starts.
    pub(crate) fn position(&self) -> (usize, u64) {
        (self.position, self.line)
    }

    /// The text that is left, for a caller with a faster way through simple lines.
    pub(crate) fn rest(&self) -> &'a [u8] {
        &self.text.as_bytes()[self.position..]
    }

    /// Passes over lines that the caller took from [`Self::rest`].
    pub(crate) fn advance(&mut self, bytes: usize, lines: u64) {
        self.position += bytes;
        self.line += lines;
    }

    /// The next row, and a place for notes on it.
    pub(crate) fn next_row(&mut self) -> Result<Option<(Row<'_>, &mut Notes)>> {
        while let Some(first) = self.rest().first() {
            if b"#%<=>|`-+(".contains(first) && self.skip_stray_line() {
                continue;
            }
            let line = self.line;
            self.split_record()?;
            let filled = self
                .fields
                .iter()
                .rposition(|field| !field.is_empty())
                .map_or(0, |last| last + 1);
            if filled > 0 || (self.dialect.blank_rows && self.fields.len() > 1) {
                let row = Row {
                    line,
                    fields: &self.fields[..filled],
                    width: self.fields.len(),
                };
                return Ok(Some((row, &mut self.notes)));
            }
        }
        Ok(None)
    }

    /// Skips the next line if it is a comment, a merge-conflict mark or the frame of a table, and says whether it did.
    #[cold]
    fn skip_stray_line(&mut self) -> bool {
        let rest = self.rest();
        let length = memchr(b'\n', rest).unwrap_or(rest.len() - 1);
        let text = &self.text[self.position..self.position + length];
        let is_conflict = ["<<<<<<< ", "||||||| ", ">>>>>>> "]
            .iter()
            .any(|mark| text.starts_with(mark))
            && !self.dialect.separator.is(rest[0]);
        if self.dialect.comments == Comments::None {
            return false;
        } else if is_conflict || ["=======", "<<<<<<<", ">>>>>>>"].contains(&text.trim_end()) {
            let message = "skipped a merge-conflict mark; both sides of the conflict were read";
            self.notes.add("conflict", self.line, || message);
        } else if text.starts_with("```") {
            self.notes.add("fence", self.line, || {
                Remark::aside("skipped a Markdown code fence")
            });
        } else if is_table_decoration(text) {
            self.notes.add("decoration", self.line, || {
                Remark::aside(format!(
                    "skipped {}, which only frames the table",
                    quoted(text)
                ))
            });
        } else if !self.dialect.is_comment(rest) {
            return false;
        } else if self.dialect.comments == Comments::Spaced || rest[1].is_ascii_digit() {
            self.notes.add("comment", self.line, || {
                format!("skipped {} as a comment", quoted(text))
            });
        }
        self.advance(length + 1, 1);
        true
    }

    /// Puts the fields of the next record into `self.fields`, and moves past that record.
    fn split_record(&mut self) -> Result<()> {
        let bytes = self.text.as_bytes();
        let separator = self.dialect.separator;
        let stops = separator.bytes();
        let is_spaces = matches!(
            separator,
            Separator::Spaces | Separator::Aligned | Separator::FirstSpace
        );
        let is_padding = |byte: u8| is_blank(byte) && (is_spaces || byte != stops[0]);
        let field_end = |from: usize, is_first: bool| {
            let length = match separator {
                Separator::FirstSpace if !is_first => memchr(b'\n', &bytes[from..]),
                Separator::Aligned => bytes[from..]
                    .windows(2)
                    .position(|pair| matches!(pair, [b'\t' | b'\n', _] | b"  ")),
                _ => bytes[from..]
                    .iter()
                    .position(|&byte| byte == stops[0] || byte == stops[1] || byte == b'\n'),
            };
            length.map_or(bytes.len() - 1, |length| from + length)
        };
        self.fields.clear();
        let mut start = self.position;
        loop {
            while is_padding(bytes[start]) {
                start += 1;
            }
            let is_first = self.fields.is_empty();
            let (field, end) = if bytes[start] == b'"' && self.dialect.quotes {
                self.quoted_field(start, |from| field_end(from, is_first))?
            } else {
                let end = field_end(start, is_first);
                (self.tidy(&self.text[start..end]), end)
            };
            if !(is_spaces && end == start) {
                self.fields.push(field);
            }
            start = end + 1;
            if bytes[end] == b'\n' {
                self.position = start;
                self.line += 1;
                return Ok(());
            }
            if self.fields.len() >= MOST_FIELDS {
                return Err(ReadError::at(
                    self.line,
                    format!("the line has more fields than the limit of {MOST_FIELDS}"),
                ));
            }
        }
    }

    /// The field whose quote opens at `start`, and where it ends.
    fn quoted_field(
        &mut self,
        start: usize,
        field_end: impl Fn(usize) -> usize,
    ) -> Result<(Cow<'a, str>, usize)> {
        let unclosed = |line| {
            ReadError::at(
                line,
                "a quote opens here and is not closed; is the file cut off?",
            )
        };
        let close = match self
            .dialect
            .quote(self.text.as_bytes(), self.position, start)
        {
            Quote::ClosesAt(close) => close,
            Quote::Unclosed => return Err(unclosed(self.line)),
            Quote::Stray => {
                let end = field_end(start);
                return Ok((self.tidy(&self.text[start..end]), end));
            }
        };
        let inside = &self.text[start + 1..close];
        let end = field_end(close + 1);
        let is_whole = self.text[close + 1..end].trim().is_empty();
        if !inside.bytes().any(|byte| byte == b'"' || byte == b'\n') && is_whole {
            return Ok((self.tidy(inside), end));
        }
        match (is_whole, count_lines(inside)) {
            (true, breaks) => {
                if breaks > 0 {
                    self.note_swallowed_rows(close);
                }
                self.line += breaks;
                let unescaped = without_guard(inside).replace("\"\"", "\"");
                Ok((clean(&unescaped).into_owned().into(), end))
            }
            // Such as `"Big" apple`, from a program that does not quote its fields.
            (false, 0) => Ok((self.tidy(&self.text[start..end]), end)),
            (false, _) => Err(unclosed(self.line)),
        }
    }

    /// Notes a field that closes at `close`, if each line that it spans looks like a whole row.
    #[cold]
    fn note_swallowed_rows(&mut self, close: usize) {
        let dialect = self.dialect;
        let mut is_suspect = dialect.usual_separators > 0;
        let mut start = self.position;
        while is_suspect && start < close {
            let line = self.text[start..].lines().next().unwrap_or_default();
            is_suspect = dialect.separators_in(line.as_bytes()) == dialect.usual_separators;
            start += line.len() + 1;
        }
        if is_suspect {
            let cause = "a quote opens here and closes on a later line, so lines that look like rows were read as one field";
            self.notes.add("swallowed", self.line, || cause);
        }
    }

    #[inline]
    fn tidy(&self, field: &'a str) -> Cow<'a, str> {
        let field = if self.dialect.quotes {
            without_guard(field)
        } else {
            field
        };
        let is_trimmed = |byte: Option<&u8>| byte.is_none_or(|&byte| byte > b' ');
        let is_clean = is_trimmed(field.as_bytes().first())
            && is_trimmed(field.as_bytes().last())
            && (self.is_ascii || field.is_ascii());
        if is_clean { field.into() } else { clean(field) }
    }
}

/// Whether a line is a rule such as `----+---`, or a footer such as `(3 rows affected)`, as database shells print them.
fn is_table_decoration(line: &str) -> bool {
    if let Some(inside) = line
        .trim_end()
        .strip_prefix('(')
        .and_then(|rest| rest.strip_suffix(')'))
    {
        let words = inside.trim_start_matches(|letter: char| letter.is_ascii_digit());
        let footers = [
            " row",
            " rows",
            " row affected",
            " rows affected",
            " row(s) affected",
        ];
        return words != inside && footers.contains(&words);
    }
    line.bytes().all(|byte| b"-=+|:,; \t".contains(&byte))
        && (line.contains("---") || line.contains("==="))
}

fn is_blank(byte: u8) -> bool {
    byte == b' ' || byte == b'\t'
}

pub(crate) fn count_lines(text: &str) -> u64 {
    memchr_iter(b'\n', text.as_bytes()).count() as u64
}

/// The quote that closes the one at `open`. Two in a row stand for one.
fn closing_quote(bytes: &[u8], open: usize) -> Option<usize> {
    let mut position = open + 1;
    loop {
        position += memchr(b'"', &bytes[position..])?;
        if *bytes.get(position + 1)? != b'"' {
            return Some(position);
        }
        position += 2;
    }
}
