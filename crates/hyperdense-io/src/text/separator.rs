//! What separates fields, and how to tell.

use std::borrow::Cow;
use std::fmt;
use std::str::FromStr;

use super::{Dialect, Records, has_paired_brackets, is_number, literal_items};
use crate::message::{ReadError, Result, set};

/// ASCII's unit separator stands between cells.
pub(crate) const CELL_SEPARATOR: Separator = Separator::Character(0x1f);

/// Separators that a few databases export with. Hive writes the byte 1.
const RARE: [u8; 4] = [b'$', b'~', b'^', 1];

/// How many lines detection looks at.
const SAMPLE_LINES: usize = 200;
const SAMPLE_BYTES: usize = 1 << 20;

/// What separates the fields of a line.
///
/// As text it is `comma`, `semicolon`, `tab`, `pipe`, `space`, `aligned`, `first-space`, `none`, or one ASCII character.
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
    /// The first run of spaces alone, as between a count and a name of several words.
    FirstSpace,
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
            Self::Spaces | Self::Aligned | Self::FirstSpace => [b' ', b'\t'],
            Self::None => [b'\n'; 2],
        }
    }

    /// Whether it is a printed mark that few files have as their separator.
    pub(crate) fn is_rare(self) -> bool {
        matches!(self, Self::Character(mark) if mark.is_ascii_graphic() && RARE.contains(&mark))
    }

    pub(super) fn is(self, byte: u8) -> bool {
        self.bytes().contains(&byte)
    }
}

impl FromStr for Separator {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        const EXPECTED: &str = "a separator is comma, semicolon, tab, pipe, space, aligned, first-space, none, or one punctuation mark";
        let named = Self::NAMED
            .iter()
            .find(|(name, _)| name.eq_ignore_ascii_case(text));
        match (named, text.as_bytes()) {
            (Some(&(_, separator)), _) => Ok(separator),
            (_, b" " | b"spaces") => Ok(Self::Spaces),
            (_, b"aligned") => Ok(Self::Aligned),
            (_, b"first-space") => Ok(Self::FirstSpace),
            (_, b"\\t") => Ok(Self::TAB),
            (_, &[byte]) if !byte.is_ascii_alphanumeric() && !b"\"\r\n".contains(&byte) => {
                Ok(Self::Character(byte))
            }
            _ => Err(EXPECTED.into()),
        }
    }
}

impl fmt::Display for Separator {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match Self::NAMED.iter().find(|(_, separator)| separator == self) {
            Some((name, _)) => formatter.write_str(name),
            None if *self == Self::Aligned => formatter.write_str("aligned"),
            None if *self == Self::FirstSpace => formatter.write_str("first-space"),
            None => write!(formatter, "{}", char::from(self.bytes()[0])),
        }
    }
}

/// How well a separator explains the first lines. Each figure is a share of the rows.
#[derive(Clone, Copy)]
struct SeparatorFit {
    separator: Separator,
    /// Rows that it splits.
    split: f64,
    /// Rows that it splits into the most common number of fields.
    regular: f64,
    /// Rows that it splits into nothing but numbers.
    numeric: f64,
    has_empty_fields: bool,
}

impl SeparatorFit {
    fn new(head: &str, separator: Separator) -> Self {
        let mut records = Records::new(head, 1, Dialect::separated(separator));
        let mut widths = Vec::new();
        let mut rows = 0;
        let mut numeric = 0;
        let mut has_empty_fields = false;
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

fn data_lines(sample: &str) -> impl Iterator<Item = &str> + Clone {
    sample
        .lines()
        .map(str::trim)
        .filter(|line| !line.is_empty() && !line.starts_with("# "))
}

/// Whether each line is a list as a program prints it, such as `{2, 7}`. Its commas then lie within one field.
fn are_literal_lists(sample: &str) -> bool {
    let is_list = |line: &str| {
        // In `(a),(b)` the brackets belong to the names.
        let inside = line.get(1..line.len() - 1).unwrap_or_default();
        literal_items(line).is_some()
            && (line.starts_with(char::is_alphabetic) || has_paired_brackets(inside))
    };
    data_lines(sample).all(is_list) && data_lines(sample).any(|line| line.contains(','))
}

/// A mark such as `$`, if every line has it equally often and that holds of no usual separator.
fn rare_separator(sample: &str) -> Option<Separator> {
    let lines = data_lines(sample);
    let first = lines.clone().next()?;
    let is_regular = |mark: u8| {
        let count = |line: &str| line.bytes().filter(|&byte| byte == mark).count();
        // Some exports end each row but the header with one more.
        let usual = count(first)..=count(first) + 1;
        count(first) > 0 && lines.clone().all(|line| usual.contains(&count(line)))
    };
    let has_fields = |mark: u8| {
        first
            .split(char::from(mark))
            .filter(|field| !field.is_empty())
            .count()
            > 2
    };
    let mark = RARE
        .into_iter()
        .find(|&mark| has_fields(mark) && is_regular(mark))?;
    let first_has_usual = first.contains([',', ';', '|', '\t']);
    let is_alone = !first_has_usual && !is_regular(b' ') && lines.clone().count() > 2;
    is_alone.then_some(Separator::Character(mark))
}

/// How many separators four in five of the first lines have, or 0 if they do not agree.
pub(crate) fn usual_separators(head: &str, dialect: Dialect) -> usize {
    if !matches!(dialect.separator, Separator::Character(_)) {
        return 0;
    }
    let lines = head
        .lines()
        .filter(|line| !line.is_empty())
        .take(SAMPLE_LINES);
    let mut counts: Vec<usize> = lines
        .map(|line| dialect.separators_in(line.as_bytes()))
        .collect();
    counts.sort_unstable();
    let middle = counts.get(counts.len() / 2).copied().unwrap_or(0);
    let agreeing = counts.iter().filter(|&&count| count == middle).count();
    if 5 * agreeing >= 4 * counts.len() {
        middle
    } else {
        0
    }
}

/// The separator of the lines in `head`. A file `is_csv` if its name says that spaces do not separate.
pub(crate) fn detect_separator(head: &str, is_csv: bool) -> Result<Separator> {
    // The start of a very long line shows as much as all of it would, at a fraction of the memory.
    let start = (head.len() > 4 * SAMPLE_BYTES)
        .then(|| format!("{}\n", &head[..head.floor_char_boundary(SAMPLE_BYTES)]));
    let sample = first_lines(start.as_deref().unwrap_or(head));
    if are_literal_lists(sample) {
        return Ok(Separator::None);
    } else if let Some(separator) = rare_separator(sample) {
        return Ok(separator);
    }
    let present = Separator::NAMED[..4]
        .iter()
        .filter(|(_, separator)| sample.as_bytes().contains(&separator.bytes()[0]));
    let mut fits: Vec<_> = present
        .map(|&(_, separator)| SeparatorFit::new(sample, separator))
        .filter(|fit| fit.split > 0.0)
        .collect();
    fits.sort_by(|left, right| right.score().total_cmp(&left.score()));
    let Some(&best) = fits.first() else {
        return Ok(Separator::Spaces);
    };
    let spaces = SeparatorFit::new(sample, Separator::Spaces);
    let is_spaced_numbers = spaces.numeric > best.numeric
        && spaces.numeric >= 0.8 * best.split
        && !best.has_empty_fields;
    let aligned = SeparatorFit::new(sample, Separator::Aligned);
    if !is_csv
        && best.separator != Separator::TAB
        && !sample.contains('\t')
        && aligned.regular >= 0.9
        && aligned.regular > best.regular
    {
        return Err(doubt_on_aligned(best.separator));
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
    let mut error = ReadError::doubt(None, "cannot tell what separates the fields");
    for fit in [&best, rival] {
        error = error.remedy(
            [set("separator", fit.separator)],
            format!("it splits {:.0}% of the first lines", 100.0 * fit.split),
        );
    }
    Err(error)
}

/// The lines that detection looks at.
fn first_lines(head: &str) -> &str {
    let lines = head
        .split_inclusive('\n')
        .filter(|line| !line.starts_with("# "));
    let sample_end = lines.take(SAMPLE_LINES).last().map_or(0, |last| {
        last.as_ptr().addr() + last.len() - head.as_ptr().addr()
    });
    // A file sorted by size may start with many lines of one item.
    let sample = &head[..sample_end];
    if sample.contains([',', ';', '|', '\t', ' ']) {
        sample
    } else {
        head
    }
}

/// The stop for lines that runs of spaces split more regularly than the `best` mark does.
fn doubt_on_aligned(best: Separator) -> ReadError {
    let as_list = [
        set("separator", "aligned"),
        set("edge", 1),
        set("split", char::from(best.bytes()[0])),
    ];
    ReadError::doubt(None, "cannot tell what separates the fields")
        .remedy(as_list, "a name is followed by several spaces and a list")
        .remedy([set("separator", best)], "the spaces are part of the names")
}
