//! What speaks for a column as the key of order lines.
//!
//! The rows of a key lie together, have one date, and are counted by any line number. A customer or a day has some of
//! that too, but the order splits its rows further.

use super::candidate::{ReadingEvidence, certainty, share};
use super::column::{Content, SampledColumn};
use super::pairs::FreeColumns;
use crate::table::Role;
use crate::text::plain_integer;

pub(super) struct Key {
    pub(super) column: SampledColumn,
    /// The rows of each of its values.
    pub(super) groups: Vec<Vec<usize>>,
    pub(super) evidence: ReadingEvidence,
    /// A column of dates that changes within its values, which then may be customers and not orders.
    pub(super) changing_date: Option<usize>,
}

impl Key {
    /// A key that the user gave needs no evidence.
    pub(super) fn given(mut column: SampledColumn) -> Self {
        column.fill_down();
        Self {
            groups: column.groups(),
            column,
            evidence: ReadingEvidence::default(),
            changing_date: None,
        }
    }

    pub(super) fn judged(column: SampledColumn, table: &FreeColumns<'_>) -> Self {
        let filled = column.filled;
        let mut key = Self::given(column);
        if key.column.filled > filled {
            key.evidence
                .add(-1.0, "the key is blank on the rows that would continue it");
        }
        key.judge_heading(table);
        key.judge_content(table);
        key.judge_rows();
        key.judge_dates(table);
        key.judge_other_columns(table);
        key
    }

    fn judge_heading(&mut self, table: &FreeColumns<'_>) {
        match self.column.role {
            Some(Role::Edge) if table.has_sole_heading(&self.column, Role::Edge) => self
                .evidence
                .add(8.0, "the key has the only heading of a key"),
            Some(Role::Edge) => self.evidence.add(4.0, "the key has the heading of a key"),
            Some(Role::Name) => self.evidence.add(0.5, "the key has the heading of a name"),
            Some(_) => self
                .evidence
                .add(-4.0, "the key has the heading of something else"),
            None => {}
        }
    }

    fn judge_content(&mut self, table: &FreeColumns<'_>) {
        let column = &self.column;
        let sure = certainty(column.filled);
        match column.content {
            Content::Amounts => self.evidence.add(-6.0 * sure, "the keys are amounts"),
            Content::Times => self.evidence.add(-6.0 * sure, "the keys are dates"),
            Content::Flags => self.evidence.add(
                -4.0 * certainty(column.filled / 4),
                "the keys are true or false",
            ),
            Content::Counts => self.evidence.add(
                -3.0 * certainty(column.filled / 4),
                "the keys are small counts",
            ),
            Content::Sentences => self.evidence.add(-2.0, "the keys are long texts"),
            Content::Phrases => self.evidence.add(-0.5, "the keys are not codes"),
            Content::Codes | Content::RowNumbers => {}
        }
        let number = |value: &str| {
            plain_integer(value.trim_start_matches(|letter: char| !matches!(letter, '1'..='9')))
        };
        let numbers: Option<Vec<u64>> =
            table.grid.values(column.positions[0]).map(number).collect();
        let is_monotone =
            |numbers: Vec<u64>| numbers.is_sorted() || numbers.iter().rev().is_sorted();
        if column.distinct > 2 && numbers.is_some_and(is_monotone) {
            self.evidence
                .add(0.4, "the keys come in the order of their numbers");
        }
        let blank = 1.0 - share(column.filled, column.codes.len());
        self.evidence.add(
            -6.0 * blank * certainty(column.codes.len()),
            "the key is blank in some rows",
        );
    }

    fn judge_rows(&mut self) {
        let column = &self.column;
        if column.repeats() == 0 {
            return self.evidence.add(
                -3.0 * certainty(column.filled / 2),
                "no two rows have the same key",
            );
        } else if column.distinct == 1 {
            return self.evidence.add(
                -3.0 * certainty(column.filled / 4),
                "all rows have the same key",
            );
        }
        let sure = certainty(column.repeats().min(column.distinct - 1));
        if column.runs() == column.distinct {
            self.evidence
                .add(4.0 * sure, "the rows of each key lie together");
        } else if column.lies_together() {
            self.evidence
                .add(2.0 * sure, "the rows of most keys lie together");
        }
        self.evidence
            .add(share(column.distinct, column.filled), "there are many keys");
    }

    fn judge_dates(&mut self, table: &FreeColumns<'_>) {
        let column = &self.column;
        let dates = || {
            table
                .days
                .iter()
                .filter(|days| !column.positions.contains(&days.positions[0]))
        };
        let has_own_date = dates().any(|days| days.distinct > 1 && column.determines(days));
        if has_own_date {
            self.evidence
                .add(2.0 * certainty(column.repeats()), "each key has one date");
        }
        // The lines of an order may ship on different days, but then the order has a date of its own too.
        let is_order = has_own_date && table.has_sole_heading(column, Role::Edge);
        if !is_order && let Some(days) = dates().find(|days| !column.determines(days)) {
            self.changing_date = Some(days.positions[0]);
            let is_likely =
                has_own_date || column.role == Some(Role::Edge) && column.lies_together();
            self.evidence.doubt(
                if is_likely { 0.0 } else { -2.0 },
                "a date changes within a key",
            );
        }
    }

    fn judge_other_columns(&mut self, table: &FreeColumns<'_>) {
        let column = &self.column;
        if table
            .line_numbers
            .iter()
            .any(|numbers| numbers.counts(&self.groups))
        {
            self.evidence.add(
                3.0 * certainty(column.repeats()),
                "another column counts the rows of each key",
            );
        }
        let is_finer = |other: &&SampledColumn| {
            other.content.may_name()
                && other.distinct > column.distinct
                && other.filled >= column.filled
                && other.repeats_often()
                && other.determines(column)
        };
        if let Some(finer) = table
            .columns
            .iter()
            .filter(is_finer)
            .max_by_key(|finer| finer.lies_together())
        {
            let is_property = finer.lies_together() && !column.lies_together();
            let points = if is_property { -7.0 } else { -3.0 };
            let sure = certainty((finer.distinct - column.distinct).min(finer.repeats()));
            self.evidence.add(
                points * sure,
                "another column splits the rows of a key further",
            );
        }
    }
}
