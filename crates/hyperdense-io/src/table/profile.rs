//! What the first rows say about a column.

use foldhash::HashSet;

use super::{Grid, Role, Sample};
use crate::Separator;
use crate::cells::ITEM_MARK;
use crate::collect::is_missing;
use crate::text::{Moment, is_compact_date, is_number, literal_items, plain_integer};

/// What a value looks like.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum CellKind {
    Whole,
    /// Any other number.
    Fraction,
    Time,
    Word,
}

impl CellKind {
    pub(crate) fn of(value: &str) -> Self {
        match value {
            _ if value.bytes().all(|byte| byte.is_ascii_digit()) => Self::Whole,
            _ if is_number(value) => Self::Fraction,
            _ if Moment::parse(value).is_some() => Self::Time,
            _ => Self::Word,
        }
    }

    /// What nine in ten of the first values are, where whole numbers count among fractions.
    pub(super) fn of_most<'a>(values: impl Iterator<Item = &'a str>) -> Option<Self> {
        let kinds: Vec<Self> = values.take(50).map(Self::of).collect();
        let is_most = |among: &[Self]| {
            10 * kinds.iter().filter(|kind| among.contains(kind)).count() >= 9 * kinds.len()
        };
        match kinds[..] {
            [] => None,
            _ if is_most(&[Self::Whole]) => Some(Self::Whole),
            _ if is_most(&[Self::Whole, Self::Fraction]) => Some(Self::Fraction),
            _ if is_most(&[Self::Time]) => Some(Self::Time),
            _ => Some(Self::Word),
        }
    }
}

const TRUE_WORDS: [&str; 22] = [
    "true",
    "yes",
    "t",
    "y",
    "1,0",
    "x",
    "✓",
    "✔",
    "selected",
    "checked",
    "chosen",
    "ticked",
    "on",
    "present",
    "wahr",
    "ja",
    "vrai",
    "oui",
    "verdadero",
    "sí",
    "si",
    "sim",
];
const FALSE_WORDS: [&str; 16] = [
    "false", "no", "f", "n", "0,0", "-", "?", "✗", "off", "absent", "falsch", "nein", "faux",
    "non", "falso", "não",
];

/// What a cell of a true/false table says.
#[inline]
pub(crate) fn flag(value: &str) -> Option<bool> {
    match value {
        "0" | "" => Some(false),
        "1" => Some(true),
        _ => spelt_flag(value),
    }
}

fn spelt_flag(value: &str) -> Option<bool> {
    let is_among =
        |words: &[&str], text: &str| words.iter().any(|word| word.eq_ignore_ascii_case(text));
    if is_among(&FALSE_WORDS, value) {
        return Some(false);
    } else if is_among(&TRUE_WORDS, value) {
        return Some(true);
    } else if value.starts_with("0.") || value.starts_with("1.") {
        let number: f64 = value.parse().ok()?;
        return (number == 0.0 || number == 1.0).then_some(number == 1.0);
    }
    let denies = |prefix: &str| {
        let parts = value.split_at_checked(prefix.len());
        parts.is_some_and(|(start, rest)| {
            start.eq_ignore_ascii_case(prefix) && rest.len() > 3 && is_among(&TRUE_WORDS, rest)
        })
    };
    ["not_", "not ", "un"]
        .into_iter()
        .any(denies)
        .then_some(false)
}

/// The filled cells of a column.
pub(super) fn values(rows: &[Sample], column: usize) -> impl Iterator<Item = &str> + Clone {
    rows.iter()
        .map(move |row| row.get(column))
        .filter(|value| !value.is_empty())
}

/// The number of fields that nine rows in ten have, if they agree.
pub(super) fn common_width(rows: &[Sample]) -> Option<usize> {
    let mut widths: Vec<usize> = rows.iter().map(|row| row.fields.len()).collect();
    widths.sort_unstable();
    let middle = *widths.get(widths.len() / 2)?;
    let agreeing = widths.iter().filter(|&&width| width == middle).count();
    (10 * agreeing >= 9 * widths.len()).then_some(middle)
}

impl Grid<'_> {
    /// How many columns there are.
    pub(crate) fn width(&self) -> usize {
        let widest = || {
            self.sample
                .iter()
                .map(|row| row.fields.len())
                .max()
                .unwrap_or(0)
        };
        self.header.as_ref().map_or_else(widest, Vec::len)
    }

    /// The name of a column in the header, which may be empty.
    pub(crate) fn heading(&self, column: usize) -> &str {
        self.header
            .as_ref()
            .and_then(|header| header.get(column))
            .map_or("", String::as_str)
    }

    pub(crate) fn role(&self, column: usize) -> Option<Role> {
        self.roles.get(column).copied().flatten()
    }

    pub(crate) fn columns_with(&self, role: Role) -> impl Iterator<Item = usize> {
        (0..self.header.as_ref().map_or(0, Vec::len))
            .filter(move |&column| self.role(column) == Some(role))
    }

    pub(crate) fn values(&self, column: usize) -> impl Iterator<Item = &str> + Clone {
        values(&self.sample, column)
    }

    pub(crate) fn kind(&self, column: usize) -> Option<CellKind> {
        CellKind::of_most(self.values(column))
    }

    /// The kind of a column, apart from cells such as `n/a` that stand for no value.
    pub(crate) fn kind_of_known(&self, column: usize) -> Option<CellKind> {
        CellKind::of_most(self.values(column).filter(|value| !is_missing(value)))
    }

    pub(crate) fn distinct(&self, column: usize) -> HashSet<&str> {
        self.values(column).collect()
    }

    /// Whether a column is true or false. A survey writes the heading itself into the cells that were ticked.
    pub(super) fn is_flags(&self, column: usize) -> bool {
        self.values(column).all(|value| {
            flag(value).is_some() || value == self.heading(column) || is_missing(value)
        })
    }

    /// Whether some columns are a true/false table.
    pub(super) fn are_flags(&self, columns: &[usize]) -> bool {
        let is_filled = |&column: &usize| self.values(column).next().is_some();
        columns.len() > 1
            && columns.iter().all(|&column| self.is_flags(column))
            && columns.iter().any(is_filled)
    }

    /// Whether two columns name the same things, as the ends of a graph's edges do.
    pub(crate) fn overlap(&self, left: usize, right: usize) -> bool {
        !self.distinct(left).is_disjoint(&self.distinct(right))
    }

    /// Whether a column is the one in which a data frame writes its row numbers or names.
    pub(crate) fn is_frame_index(&self, column: usize) -> bool {
        let is_unnamed =
            column == 0 && self.width() > 2 && self.header.is_some() && self.heading(0).is_empty();
        is_unnamed || self.heading(column).starts_with("__index_level_")
    }

    /// Whether all numbers of a column are dates such as `20240131`.
    pub(crate) fn holds_compact_dates(&self, column: usize) -> bool {
        let mut values = self
            .values(column)
            .filter(|value| !is_missing(value))
            .peekable();
        values.peek().is_some() && values.all(is_compact_date)
    }

    /// Whether a typed column holds lists.
    pub(crate) fn is_nested(&self, column: usize) -> bool {
        self.stream.is_cells() && self.values(column).any(|cell| cell.starts_with(ITEM_MARK))
    }

    /// Whether a column holds lists as a program prints them.
    pub(crate) fn holds_literals(&self, column: usize) -> bool {
        let values = || self.values(column).take(100);
        let is_list = |value: &&str| {
            literal_items(value)
                .is_some_and(|items| items.len() != 1 || value.contains(['\'', '"']))
        };
        // R prints a list of one as its item.
        let is_of_r = values().any(|value| value.starts_with("c(\""));
        // `(1, 2)` may as well be a point, and in a data frame a tuple is a label.
        let is_label = |value: &str| {
            let is_whole_line = self.dialect.separator == Separator::None;
            value.starts_with('(')
                && !is_whole_line
                && (self.stream.is_cells() || !value.contains(['\'', '"']))
        };
        values().any(|value| {
            is_list(&value) && !is_label(value) && value.contains([',', '\'', '"', ' '])
        }) && (is_of_r || values().all(|value| literal_items(value).is_some() || is_missing(value)))
    }

    /// Whether a column counts the rows, from any start.
    pub(crate) fn counts_rows(&self, column: usize) -> bool {
        counts_rows(&self.sample, column)
    }
}

/// Whether a column counts some rows, from any start.
pub(super) fn counts_rows(rows: &[Sample], column: usize) -> bool {
    let numbers = || rows.iter().map(|row| plain_integer(row.get(column)));
    let mut steps = numbers().zip(numbers().skip(1));
    steps.all(|(number, next)| {
        number.is_some() && next == number.and_then(|number| number.checked_add(1))
    })
}
