//! A column of the sample as numbers, so that columns are quick to compare.

use std::borrow::Cow;

use foldhash::HashMap;

use crate::table::{CellKind, Grid, Role, Sample};
use crate::text::joined_key;

/// A name of more bytes than this, on average, is a sentence.
const LONGEST_NAME: usize = 60;

/// What the values of a column look like.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Content {
    /// Numbers or single words, as ids are.
    Codes,
    /// Several words, or addresses of mail.
    Phrases,
    Sentences,
    /// Small whole numbers, of which many are 1.
    Counts,
    RowNumbers,
    /// Numbers with decimals or a currency.
    Amounts,
    Times,
    Flags,
}

impl Content {
    fn of(grid: &Grid<'_>, column: usize) -> Self {
        let values = grid.values(column);
        let filled = values.clone().count();
        let has_fractions = || values.clone().any(|value| dressed_integer(value).is_none());
        let bytes = || values.clone().map(str::len).sum::<usize>();
        let phrases = || {
            values
                .clone()
                .filter(|value| value.contains([' ', '@']))
                .count()
        };
        let ones = || {
            values
                .clone()
                .filter(|&value| value == "1" || value == "1.0")
                .count()
        };
        match grid.kind(column) {
            None => Self::Codes,
            Some(CellKind::Time) => Self::Times,
            _ if grid.is_flags(column) => Self::Flags,
            Some(CellKind::Fraction) if has_fractions() => Self::Amounts,
            Some(CellKind::Word) if bytes() > LONGEST_NAME * filled => Self::Sentences,
            Some(CellKind::Word) if 2 * phrases() > filled => Self::Phrases,
            Some(CellKind::Word) => Self::Codes,
            _ if filled > 2 && grid.counts_rows(column) => Self::RowNumbers,
            _ if grid.holds_compact_dates(column) => Self::Times,
            _ if 4 * ones() > filled => Self::Counts,
            _ => Self::Codes,
        }
    }

    /// Whether such values may well name something.
    pub(super) fn may_name(self) -> bool {
        matches!(self, Self::Codes | Self::Phrases | Self::Sentences)
    }
}

/// A whole number as a data frame or a spreadsheet may have dressed it: `7.0`, or `450,000` with any mark.
fn dressed_integer(text: &str) -> Option<u64> {
    let text = text.strip_suffix(".0").unwrap_or(text);
    let mut groups = text.split([',', '.', ' ', '\u{a0}']);
    let first = groups.next()?;
    let mut number: u64 = first.parse().ok()?;
    for group in groups {
        if group.len() != 3 || first.len() > 3 || number == 0 {
            return None;
        }
        number = number.checked_mul(1000)?.checked_add(group.parse().ok()?)?;
    }
    Some(number)
}

/// One column, or several that together are a name.
#[derive(Clone, Debug)]
pub(super) struct SampledColumn {
    pub(super) positions: Vec<usize>,
    pub(super) role: Option<Role>,
    pub(super) content: Content,
    /// For each row, the number of its value in the order of first appearance.
    pub(super) codes: Vec<Option<u32>>,
    pub(super) filled: usize,
    pub(super) distinct: usize,
}

impl SampledColumn {
    pub(super) fn new(grid: &Grid<'_>, positions: &[usize]) -> Self {
        Self::of_cells(grid, positions, |row| {
            joined_key(positions, |column| row.get(column).into())
        })
    }

    /// The days of a column of dates, without their times. It is `None` for any other column.
    pub(super) fn of_days(grid: &Grid<'_>, position: usize) -> Option<Self> {
        let has_days = grid
            .values(position)
            .all(|value| value.contains(['-', '/', '.']));
        if grid.kind(position) != Some(CellKind::Time) || !has_days {
            return None;
        }
        Some(Self::of_cells(grid, &[position], |row| {
            row.get(position)
                .split([' ', 'T'])
                .next()
                .unwrap_or_default()
                .into()
        }))
    }

    fn of_cells<'a>(
        grid: &'a Grid<'_>,
        positions: &[usize],
        cell: impl Fn(&'a Sample) -> Cow<'a, str>,
    ) -> Self {
        let mut numbers: HashMap<Cow<'_, str>, u32> = HashMap::default();
        let mut codes = Vec::with_capacity(grid.sample.len());
        for row in &grid.sample {
            let text = cell(row);
            let next = numbers.len() as u32;
            if text.is_empty() {
                codes.push(None);
            } else {
                codes.push(Some(*numbers.entry(text).or_insert(next)));
            }
        }
        Self {
            positions: positions.to_vec(),
            role: grid.role(positions[0]),
            content: Content::of(grid, positions[0]),
            filled: codes.iter().flatten().count(),
            distinct: numbers.len(),
            codes,
        }
    }

    /// How many rows have a value that an earlier one had.
    pub(super) fn repeats(&self) -> usize {
        self.filled - self.distinct
    }

    /// Whether the values repeat too often for this column to settle another column by chance.
    pub(super) fn repeats_often(&self) -> bool {
        self.repeats() >= (self.filled / 10).max(2)
    }

    /// How many stretches of equal values the column has. If equal values lie together, that is one for each.
    pub(super) fn runs(&self) -> usize {
        let mut codes: Vec<u32> = self.codes.iter().flatten().copied().collect();
        codes.dedup();
        codes.len()
    }

    /// Whether values repeat, and nearly all that are equal lie together.
    pub(super) fn lies_together(&self) -> bool {
        let runs = self.runs();
        runs < self.filled && 10 * runs <= 11 * self.distinct
    }

    /// Whether rows with the same value here have the same value in `other`, wherever they have any.
    pub(super) fn determines(&self, other: &Self) -> bool {
        let mut firsts = vec![None; self.distinct];
        for (own, theirs) in self.codes.iter().zip(&other.codes) {
            if let (Some(own), Some(theirs)) = (*own, *theirs)
                && *firsts[own as usize].get_or_insert(theirs) != theirs
            {
                return false;
            }
        }
        true
    }

    /// Gives each blank row the value above it, if each value stands once and the first row has one.
    pub(super) fn fill_down(&mut self) {
        let starts_filled = self.codes.first().is_some_and(Option::is_some);
        if !starts_filled || self.filled == self.codes.len() || self.repeats() > 0 {
            return;
        }
        for row in 1..self.codes.len() {
            self.codes[row] = self.codes[row].or(self.codes[row - 1]);
        }
        self.filled = self.codes.len();
    }

    /// The rows of each value.
    pub(super) fn groups(&self) -> Vec<Vec<usize>> {
        let mut groups = vec![Vec::new(); self.distinct];
        for (row, code) in self.codes.iter().enumerate() {
            if let Some(code) = code {
                groups[*code as usize].push(row);
            }
        }
        groups
    }
}

/// A column whose numbers could count the lines of an order: 1, 2, 3, or 10, 20, 30.
pub(super) struct LineNumbers {
    pub(super) position: usize,
    /// The number in each row, unless that is a stray row such as one of units.
    numbers: Vec<Option<u64>>,
    first: u64,
    step: u64,
}

impl LineNumbers {
    pub(super) fn new(grid: &Grid<'_>, position: usize) -> Option<Self> {
        let numbers: Vec<Option<u64>> = grid
            .sample
            .iter()
            .map(|row| dressed_integer(row.get(position)))
            .collect();
        if 10 * numbers.iter().flatten().count() < 9 * numbers.len() {
            return None;
        }
        let first = *numbers.iter().flatten().min()?;
        let step = numbers
            .iter()
            .flatten()
            .filter(|&&number| number > first)
            .min()?
            - first;
        let is_round =
            [1, 10, 100, 1000, 10_000].contains(&step) && [0, step, 2 * step].contains(&first);
        is_round.then_some(Self {
            position,
            numbers,
            first,
            step,
        })
    }

    /// Whether the column counts the rows within nine in ten of some groups, in whatever order those rows stand.
    pub(super) fn counts(&self, groups: &[Vec<usize>]) -> bool {
        let mut counted = 0;
        let mut steps = 0;
        let mut is_in_order = true;
        for rows in groups {
            let mut numbers: Vec<u64> = rows.iter().filter_map(|&row| self.numbers[row]).collect();
            is_in_order &= numbers.is_sorted();
            let later_rows = numbers.len().saturating_sub(1);
            numbers.sort_unstable();
            if (0..)
                .zip(numbers)
                .all(|(place, number)| number == self.first + place * self.step)
            {
                counted += 1;
                steps += later_rows;
            }
        }
        // Items with low numbers could pass by chance, so any but the usual way to count takes more rows to tell.
        let is_usual = self.first == self.step && is_in_order;
        let is_telling = steps >= 4 && groups.iter().any(|rows| rows.len() > 2);
        groups.len() > 2
            && steps > 0
            && (is_usual || is_telling)
            && 10 * counted >= 9 * groups.len()
    }

    /// Whether the column starts again and again, and otherwise goes on by its step. That shows without knowing the key.
    pub(super) fn restarts(&self) -> bool {
        let numbers: Vec<u64> = self.numbers.iter().flatten().copied().collect();
        let follows = |pair: &&[u64]| {
            pair[1] == self.first || pair[1].checked_sub(pair[0]) == Some(self.step)
        };
        let starts = numbers
            .iter()
            .filter(|&&number| number == self.first)
            .count();
        starts > 2 && 10 * numbers.windows(2).filter(follows).count() >= 9 * (numbers.len() - 1)
    }
}
