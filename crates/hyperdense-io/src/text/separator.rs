//! What separates fields, and how to tell.

use std::borrow::Cow;
use std::fmt;
use std::str::FromStr;

use super::{Dialect, Records, is_number};
use crate::message::{ReadError, Result, set};

/// ASCII's unit separator stands between cells.
pub(crate) const CELL_SEPARATOR: Separator = Separator::Character(0x1f);

/// How many lines detection looks at.
const SAMPLE_LINES: usize = 200;
const SAMPLE_BYTES: usize = 1 << 20;

/// What separates the fields of a line.
///
/// As text it is `comma`, `semicolon`, `tab`, `pipe`, `space`, `aligned`, `none`, or one ASCII character.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Separator {
    /// One ASCII character.
    #[non_exhaustive]
    Character(u8),
    /// Any run of spaces and tabs.
    Spaces,
    /// Nothing: a line is one field.
    None,
    /// A tab, or two or more spaces, as between columns that are lined up for the eye.
    Aligned,
}

impl Separator {
    pub(crate) const COMMA: Self = Self::Character(b',');
    pub(crate) const SEMICOLON: Self = Self::Character(b';');
    pub(crate) const TAB: Self = Self::Character(b'\t');
    /// The rarer a character is in names and numbers, the earlier it comes and wins a tie.
    const NAMED: [(&str, Self); 6] = [
        ("tab", Self::TAB),
        ("semicolon", Self::SEMICOLON),
        ("pipe", Self::Character(b'|')),
        ("comma", Self::COMMA),
        ("space", Self::Spaces),
        ("none", Self::None),
    ];

    /// The bytes that end a field, beside the end of the line.
    #[inline]
    pub(crate) fn bytes(self) -> [u8; 2] {
        match self {
            Self::Character(byte) => [byte; 2],
            Self::Spaces | Self::Aligned => [b' ', b'\t'],
            Self::None => [b'\n'; 2],
        }
    }

    pub(super) fn is(self, byte: u8) -> bool {
        self.bytes().contains(&byte)
    }
}

impl FromStr for Separator {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        match (Self::NAMED.iter().find(|(name, _)| name.eq_ignore_ascii_case(text)), text.as_bytes()) {
            (Some(&(_, separator)), _) => Ok(separator),
            (_, b" " | b"spaces") => Ok(Self::Spaces),
            (_, b"aligned") => Ok(Self::Aligned),
            (_, b"\\t") => Ok(Self::TAB),
            (_, &[byte]) if !byte.is_ascii_alphanumeric() && !b"\"\r\n".contains(&byte) => Ok(Self::Character(byte)),
            _ => {
                Err("a separator is comma, semicolon, tab, pipe, space, aligned, none, or one punctuation mark".into())
            }
        }
    }
}

impl fmt::Display for Separator {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match Self::NAMED.iter().find(|(_, separator)| separator == self) {
            Some((name, _)) => formatter.write_str(name),
            None if *self == Self::Aligned => formatter.write_str("aligned"),
            None => write!(formatter, "{}", char::from(self.bytes()[0])),
        }
    }
}

/// How well a separator explains the first lines. Each figure is a share of the rows.
#[derive(Clone, Copy)]
struct Fit {
    separator: Separator,
    /// Rows that it splits.
    split: f64,
    /// Rows that it splits into the most common number of fields.
    regular: f64,
    /// Rows that it splits into nothing but numbers.
    numeric: f64,
    has_empty_fields: bool,
}

impl Fit {
    fn new(head: &str, separator: Separator) -> Self {
        let mut records = Records::new(head, 1, Dialect::separated(separator));
        let (mut widths, mut rows, mut numeric, mut has_empty_fields) = (Vec::new(), 0, 0, false);
        while let Ok(Some((row, _))) = records.next_row() {
            rows += 1;
            if row.width > 1 && !row.fields.iter().any(cuts_into_quotes) {
                widths.push(row.width);
                numeric += usize::from(
                    row.iter()
                        .take(50)
                        .all(|field| !field.contains(' ') && is_number(field)),
                );
                has_empty_fields |= row.iter().any(str::is_empty);
            }
        }
        widths.sort_unstable();
        let regular = widths
            .chunk_by(usize::eq)
            .map(<[usize]>::len)
            .max()
            .unwrap_or(0);
        let share = |count: usize| count as f64 / f64::from(rows.max(1));
        Self {
            separator,
            split: share(widths.len()),
            regular: share(regular),
            numeric: share(numeric),
            has_empty_fields,
        }
    }

    fn score(self) -> f64 {
        self.split + self.regular
    }
}

/// Whether a field has a quote beside another separator, which then is the real one. A field that
/// was properly quoted and holds a quote has been unescaped, so it is not borrowed.
#[expect(clippy::ptr_arg, reason = "whether it is borrowed matters")]
fn cuts_into_quotes(field: &Cow<'_, str>) -> bool {
    let is_mark = |pair: &[u8]| {
        matches!(
            pair,
            [b'"', b',' | b';' | b'|' | b'\t'] | [b',' | b';' | b'|' | b'\t', b'"']
        )
    };
    matches!(field, Cow::Borrowed(text) if text.as_bytes().windows(2).any(is_mark))
}

/// The separator of the lines in `head`. A file `is_csv` if its name says that spaces do not separate.
pub(crate) fn detect_separator(head: &str, is_csv: bool) -> Result<Separator> {
    // The start of a very long line shows as much as all of it would, at a fraction of the memory.
    let start = (head.len() > 4 * SAMPLE_BYTES)
        .then(|| format!("{}\n", &head[..head.floor_char_boundary(SAMPLE_BYTES)]));
    let head = start.as_deref().unwrap_or(head);
    let lines = head
        .split_inclusive('\n')
        .filter(|line| !line.starts_with("# "));
    let sample_end = lines.take(SAMPLE_LINES).last().map_or(0, |last| {
        last.as_ptr().addr() + last.len() - head.as_ptr().addr()
    });
    // A file sorted by size may start with many lines of one item.
    let sample = Some(&head[..sample_end])
        .filter(|sample| sample.contains([',', ';', '|', '\t', ' ']))
        .unwrap_or(head);
    let present = Separator::NAMED[..4]
        .iter()
        .filter(|(_, separator)| sample.as_bytes().contains(&separator.bytes()[0]));
    let mut fits: Vec<_> = present
        .map(|&(_, separator)| Fit::new(sample, separator))
        .filter(|fit| fit.split > 0.0)
        .collect();
    fits.sort_by(|left, right| right.score().total_cmp(&left.score()));
    let Some(&best) = fits.first() else {
        return Ok(Separator::Spaces);
    };
    let spaces = Fit::new(sample, Separator::Spaces);
    let is_spaced_numbers = spaces.numeric > best.numeric
        && spaces.numeric >= 0.8 * best.split
        && !best.has_empty_fields;
    let aligned = Fit::new(sample, Separator::Aligned);
    if !is_csv
        && best.separator != Separator::TAB
        && !sample.contains('\t')
        && aligned.regular >= 0.9
        && aligned.regular > best.regular
    {
        let as_list = [
            set("separator", "aligned"),
            set("edge", 1),
            set("split", char::from(best.separator.bytes()[0])),
        ];
        return Err(ReadError::new("cannot tell what separates the fields")
            .remedy(as_list, "a name is followed by several spaces and a list")
            .remedy(
                [set("separator", best.separator)],
                "the spaces are part of the names",
            ));
    }
    let rival = match fits.get(1) {
        // Every line has the same three or more words, and the mark is only in a few of them.
        _ if !is_csv
            && spaces.regular == 1.0
            && best.split < 0.5
            && sample.split_whitespace().count() >= 3 * sample.lines().count() =>
        {
            return Ok(Separator::Spaces);
        }
        _ if is_spaced_numbers && !sample.contains(", ") || spaces.numeric > 2.0 * best.split => {
            return Ok(Separator::Spaces);
        }
        Some(second) if best.regular < 0.7 && second.split > 0.8 * best.split => second,
        _ if !is_csv && best.split < 0.2 && spaces.split > 4.0 * best.split => &spaces,
        _ => return Ok(best.separator),
    };
    let choice = |error: ReadError, fit: &Fit| {
        error.remedy(
            [set("separator", fit.separator)],
            format!("it splits {:.0}% of the first lines", 100.0 * fit.split),
        )
    };
    Err([&best, rival].into_iter().fold(
        ReadError::new("cannot tell what separates the fields"),
        choice,
    ))
}
