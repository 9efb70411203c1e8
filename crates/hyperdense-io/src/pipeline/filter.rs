//! The tests of `where`, `drop_edges` and a limit: a column, a comparison and a value.

use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use foldhash::HashMap;

use super::{Clock, TableLine};
use crate::cells::list_items;
use crate::message::{ReadError, Result, quoted};
use crate::table::{CellKind, Grid, Role};
use crate::text::{
    Moment, Numbers, Operator, Row, Signed, TestParts, comparable, is_number, split_test,
};

/// What becomes of a row.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum RowVerdict {
    Keep,
    SkipRow,
    DropEdge,
}

/// What a test compares each cell with.
enum Operand {
    Text,
    Number(Signed, Numbers),
    /// A date without a time stands for its whole day.
    Time(Moment, Clock),
    /// The test was made elsewhere: these are its outcomes by name, and that for any other name.
    Decided(HashMap<String, bool>, bool),
}

impl Operand {
    /// Reads the value of a test as text, a number or a time, whichever fits what the column holds.
    fn new(
        grid: &Grid<'_>,
        column: usize,
        comparison: Operator,
        text: &str,
        option: &'static str,
    ) -> Result<Self> {
        let is_name = has_padded_names(grid, column, text);
        let is_ordering = comparison.is_ordering();
        let kind = if grid.is_nested(column) {
            None
        } else {
            grid.kind(column)
        };
        let value = match (Moment::parse(text), kind) {
            (Some(moment), _)
                if grid.holds_compact_dates(column)
                    && let Some(date) = moment.compact_date() =>
            {
                Self::Number(i64::from(date).into(), grid.numbers([column]))
            }
            (_, kind) if !is_ordering && (is_name || kind == Some(CellKind::Word)) => Self::Text,
            (Some(_), Some(CellKind::Whole | CellKind::Fraction)) if !is_number(text) => {
                let cause = format!(
                    "compares the date {} with numbers; are they dates saved as such?",
                    quoted(text)
                );
                return Err(ReadError::of_option(option, cause));
            }
            (_, Some(CellKind::Time)) | (Some(_), _) if !text.is_empty() => {
                Self::time(grid, column, text, option)?
            }
            _ if grid.numbers([column]).may_group(text) => {
                let cause = format!(
                    "has {}, which can be read in two ways; leave out marks for thousands",
                    quoted(text)
                );
                return Err(ReadError::of_option(option, cause));
            }
            _ if is_number(text) => Self::Number(
                grid.numbers([])
                    .with_mark_of(text)
                    .signed(text, "value", 1)?,
                grid.numbers([column]),
            ),
            (_, Some(CellKind::Whole | CellKind::Fraction)) if is_ordering => {
                return Err(ReadError::of_option(
                    option,
                    format!(
                        "compares a column of numbers with {}, which is none",
                        quoted(text)
                    ),
                ));
            }
            _ => Self::Text,
        };
        Ok(value)
    }

    fn time(grid: &Grid<'_>, column: usize, text: &str, option: &'static str) -> Result<Self> {
        let Some(moment) = Moment::parse(text) else {
            let cause = format!(
                "compares a column of times with {}, which is none; write it as 2024-01-31",
                quoted(text)
            );
            return Err(ReadError::of_option(option, cause));
        };
        Ok(Self::Time(moment, Clock::new(grid, column, Some(text))?))
    }
}

/// Whether a column holds names, and one of those or the `text` of a test starts with zeros. As a name, 007 is not 7.
fn has_padded_names(grid: &Grid<'_>, column: usize, text: &str) -> bool {
    let is_padded = |text: &str| {
        text.len() > 1 && text.starts_with('0') && CellKind::of(text) == CellKind::Whole
    };
    let is_of_names = matches!(
        grid.role(column),
        Some(Role::Edge | Role::Vertex | Role::Name)
    );
    is_of_names && grid.values(column).chain([text]).any(is_padded)
}

pub(crate) struct Filter {
    pub(crate) column: usize,
    has_lists: bool,
    /// As it was typed.
    pub(super) test: String,
    comparison: Operator,
    text: String,
    value: Operand,
    ignore_case: bool,
    /// Whether a cell differed from the value by its case alone.
    pub(super) has_met_other_case: AtomicBool,
}

impl Filter {
    pub(crate) fn new(grid: &Grid<'_>, option: &'static str, test: &str) -> Result<Self> {
        let malformed = || {
            ReadError::of_option(
                option,
                format!("takes a test such as 'quantity>0', not {}", quoted(test)),
            )
        };
        let TestParts {
            column: name,
            comparison,
            value: text,
        } = split_test(test).ok_or_else(malformed)?;
        let column = grid.find_one(Some(name))?.ok_or_else(malformed)?;
        let has_lists = grid.is_nested(column);
        if has_lists && option == "where" {
            let cause = format!(
                "tests one value a row, but {} holds lists; give each item a row first",
                quoted(name)
            );
            return Err(ReadError::of_option(option, cause));
        }
        let value = Operand::new(grid, column, comparison, text, option)?;
        // Every program spells these in its own case.
        let ignore_case =
            grid.options.ignore_case || ["true", "false"].contains(&text.to_lowercase().as_str());
        Ok(Self {
            column,
            has_lists,
            test: test.into(),
            comparison,
            text: comparable(text, ignore_case),
            value,
            ignore_case,
            has_met_other_case: false.into(),
        })
    }

    /// The filter for a column of names, from the outcomes that this one had for each name and for any other.
    pub(crate) fn decided(
        self,
        column: usize,
        outcomes: HashMap<String, bool>,
        otherwise: bool,
        ignore_case: bool,
    ) -> Self {
        Self {
            column,
            has_lists: false,
            value: Operand::Decided(outcomes, otherwise),
            ignore_case,
            ..self
        }
    }

    /// The names for which a [decided](Self::decided) filter has this outcome.
    pub(super) fn names_with(&self, outcome: bool) -> impl Iterator<Item = &String> {
        let outcomes = if let Operand::Decided(outcomes, _) = &self.value {
            Some(outcomes)
        } else {
            None
        };
        outcomes
            .into_iter()
            .flatten()
            .filter(move |(_, own)| **own == outcome)
            .map(|(name, _)| name)
    }

    /// Whether the test holds of a row. It holds of a list if it does of any item.
    pub(crate) fn holds_of(&self, line: TableLine<'_>) -> Result<bool> {
        if !self.has_lists {
            return self.holds_at(line, self.column);
        }
        let cell = line.text(self.column);
        let fields: Vec<_> = list_items(&cell).map(Into::into).collect();
        let items = TableLine::Text(Row {
            line: line.number(),
            width: fields.len(),
            fields: &fields,
        });
        for item in 0..fields.len() {
            if self.holds_at(items, item)? {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// An empty cell equals only the empty value, and is neither below nor above any.
    fn holds_at(&self, line: TableLine<'_>, column: usize) -> Result<bool> {
        let is_ordering = self.comparison.is_ordering();
        let ordering = match &self.value {
            Operand::Number(value, numbers) => line
                .amount(column, *numbers, "value")
                .map(|own| own.compare(*value)),
            Operand::Time(value, clock) => clock.compare(line, column, *value),
            Operand::Decided(outcomes, otherwise) => {
                let name = comparable(&line.text(column), self.ignore_case);
                return Ok(*outcomes.get(&name).unwrap_or(otherwise));
            }
            Operand::Text => match comparable(&line.text(column), self.ignore_case) {
                text if text.is_empty() && is_ordering => return Ok(false),
                text => {
                    if text != self.text && text.eq_ignore_ascii_case(&self.text) {
                        self.has_met_other_case.store(true, Relaxed);
                    }
                    Ok(text.cmp(&self.text))
                }
            },
        };
        match ordering {
            Ok(ordering) => Ok(self.comparison.holds(ordering)),
            Err(_) if !is_ordering => Ok(self.comparison.below),
            Err(_) if crate::collect::is_missing(&line.text(column)) => Ok(false),
            Err(error) => Err(error),
        }
    }
}
