//! A result as rows and columns.

use std::borrow::Cow;

use super::{Answer, Finding};
use crate::field::{Field, Fields, List, fields};

/// The chosen vertices, the points of a frontier, or the steps of an order.
pub struct Table<'a> {
    /// The headings.
    pub columns: Vec<&'static str>,
    records: List<'a>,
}

impl<'a> Table<'a> {
    pub(super) fn new(columns: Vec<&'static str>, records: List<'a>) -> Self {
        Self { columns, records }
    }

    /// The rows, each with a value for every column.
    pub fn rows(&self) -> impl ExactSizeIterator<Item = Vec<Field<'a>>> {
        self.records.iter().map(|record| {
            let mut fields = match record {
                Field::Record(fields) => fields,
                Field::Span(span) => span.fields(),
                _ => Vec::new(),
            };
            let cell = |column| {
                Some(
                    fields
                        .swap_remove(fields.iter().position(|(key, _)| key == column)?)
                        .1,
                )
            };
            self.columns.iter().map(cell).map(Field::from).collect()
        })
    }
}

impl Answer {
    /// The result as a table.
    pub fn table(&self) -> Table<'_> {
        let later: &[_] = if self.problem.holdout.is_some() {
            &["holdout_weight", "holdout_baseline"]
        } else {
            &[]
        };
        let name: &[_] = if self.problem.dataset.input.names.is_empty() {
            &[]
        } else {
            &["name"]
        };
        match &self.finding {
            Finding::Frontier(frontier) => Table {
                columns: [
                    &[
                        "k", "cost", "weight", "bound", "baseline", "proved", "added", "removed",
                    ],
                    later,
                ]
                .concat(),
                records: List::new(frontier.points.len(), |row| {
                    self.curve_row(self.point_keys(frontier, row), row)
                }),
            },
            Finding::Order(order) => Table {
                columns: [
                    &["step", "vertex"],
                    name,
                    &["k", "weight", "bound", "baseline", "completes"],
                    later,
                ]
                .concat(),
                records: List::new(order.steps.len(), |row| {
                    let mut keys = self.curve_row(self.step_keys(order, row), row);
                    keys.push((
                        "name",
                        self.problem.display_name(order.steps[row].vertex).into(),
                    ));
                    keys
                }),
            },
            _ => self.selection_table(),
        }
    }

    fn curve_row<'a>(&self, mut keys: Fields<'a>, row: usize) -> Fields<'a> {
        let (weight, baseline) = self
            .later
            .get(row)
            .map(|score| (score.weight, score.baseline))
            .unzip();
        keys.extend(
            fields! { "step": row + 1, "holdout_weight": weight, "holdout_baseline": baseline },
        );
        keys
    }

    fn selection_table(&self) -> Table<'_> {
        if let Some(intervals) = self.problem.intervals() {
            let track = intervals
                .track_names()
                .iter()
                .any(|track| !track.is_empty())
                .then_some("track");
            let columns = track
                .into_iter()
                .chain(["start", "end", "length"])
                .collect();
            return Table {
                columns,
                records: self.problem.vertices(self.finding.vertices()),
            };
        }
        let rows = match self.parts() {
            Some(parts) => Cow::Borrowed(&parts.lists.chosen[..]),
            None => self.lists(self.explanation.as_ref(), None).chosen.into(),
        };
        let has_worth =
            self.explanation.is_some() || (self.parts().is_some() && self.request.explain);
        let has_change = self.comparison.changes.is_some()
            || (self.parts().is_some() && self.problem.current.is_some());
        self.list_table(
            self.list_columns(&[("worth", has_worth), ("change", has_change)]),
            rows,
        )
    }
}
