//! The tests of `where` and `drop_edges`: a column, a comparison and a value.

use std::cmp::Ordering;

use super::{Clock, Line};
use crate::collect::Signed;
use crate::message::{ReadError, Result, quoted};
use crate::table::{Grid, Kind};
use crate::text::{Moment, Numbers, comparable, is_number};

/// What becomes of a row.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Verdict {
    Keep,
    SkipRow,
    DropEdge,
}

/// Each comparison, with whether it holds of a cell that is below, equal to and above the value. Longer ones come first.
const COMPARISONS: [(&str, [bool; 3]); 8] = [
    ("<=", [true, true, false]),
    (">=", [false, true, true]),
    ("!=", [true, false, true]),
    ("<>", [true, false, true]),
    ("==", [false, true, false]),
    ("=", [false, true, false]),
    ("<", [true, false, false]),
    (">", [false, false, true]),
];

enum Value {
    Text,
    Number(Signed, Numbers),
    /// A date without a time stands for its whole day.
    Time(Moment, Clock),
}

pub(crate) struct Filter {
    pub(crate) column: usize,
    /// As it was typed.
    pub(super) test: String,
    holds: [bool; 3],
    text: String,
    value: Value,
    ignore_case: bool,
}

impl Filter {
    /// The column that a test names, its comparison, and its value.
    pub(crate) fn parts(test: &str) -> Option<(&str, [bool; 3], &str)> {
        let comparison = |at: usize| COMPARISONS.iter().find(|(sign, _)| test[at..].starts_with(sign));
        let (at, (sign, holds)) = test.char_indices().skip(1).find_map(|(at, _)| Some((at, comparison(at)?)))?;
        let bare = |text| {
            ['"', '\''].iter().find_map(|&quote| str::strip_prefix(text, quote)?.strip_suffix(quote)).unwrap_or(text)
        };
        Some((bare(test[..at].trim()), *holds, bare(test[at + sign.len()..].trim())))
    }

    pub(super) fn new(grid: &Grid<'_>, option: &'static str, test: &str) -> Result<Self> {
        let malformed =
            || ReadError::of_option(option, format!("takes a test such as 'quantity>0', not {}", quoted(test)));
        let (name, holds, text) = Self::parts(test).ok_or_else(malformed)?;
        let column = grid.find_one(Some(name))?.ok_or_else(malformed)?;
        let is_ordering = holds[0] != holds[2];
        let value = match (Moment::parse(text), grid.kind(column)) {
            (_, Some(Kind::Word)) if !is_ordering => Value::Text,
            (_, Some(Kind::Time)) | (Some(_), _) if !text.is_empty() => {
                let unreadable = || {
                    format!("compares a column of times with {}, which is none; write it as 2024-01-31", quoted(text))
                };
                let moment = Moment::parse(text).ok_or_else(|| ReadError::of_option(option, unreadable()))?;
                Value::Time(moment, Clock::new(grid, column, Some(text))?)
            }
            _ if is_number(text) => {
                Value::Number(grid.numbers([]).with_mark_of(text).signed(text, "value", 1)?, grid.numbers([column]))
            }
            (_, Some(Kind::Whole | Kind::Fraction)) if is_ordering => {
                return Err(ReadError::of_option(
                    option,
                    format!("compares a column of numbers with {}, which is none", quoted(text)),
                ));
            }
            _ => Value::Text,
        };
        let ignore_case = grid.options.ignore_case;
        Ok(Self { column, test: test.into(), holds, text: comparable(text, ignore_case), value, ignore_case })
    }

    /// An empty cell equals only the empty value, and is neither below nor above any.
    pub(super) fn holds_of(&self, line: Line<'_>) -> Result<bool> {
        let is_ordering = self.holds[0] != self.holds[2];
        let ordering = match &self.value {
            Value::Number(value, numbers) => line.amount(self.column, *numbers, "value").map(|own| own.compare(*value)),
            Value::Time(value, clock) => clock.compare(line, self.column, *value),
            Value::Text => match comparable(&line.text(self.column), self.ignore_case) {
                text if text.is_empty() && is_ordering => return Ok(false),
                text => Ok(text.cmp(&self.text)),
            },
        };
        match ordering {
            Ok(ordering) => {
                Ok(self.holds[usize::from(ordering != Ordering::Less) + usize::from(ordering == Ordering::Greater)])
            }
            Err(_) if !is_ordering => Ok(self.holds[0]),
            Err(_) if crate::collect::is_missing(&line.text(self.column)) => Ok(false),
            Err(error) => Err(error),
        }
    }
}
