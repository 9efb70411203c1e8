//! A result as rows and columns.

use std::borrow::Cow;

use hyperdense::{Frontier, Order};

use super::curves::aims;
use super::{Answer, MainFinding};
use crate::field::{Field, Fields, List, fields};

/// The chosen vertices, the points of a frontier, the steps of an order, or each vertex with its layer.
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
            let mut cells = Vec::with_capacity(self.columns.len());
            for column in &self.columns {
                let cell = match fields.iter().position(|(key, _)| key == column) {
                    Some(position) => {
                        let (_, value) = fields.swap_remove(position);
                        value
                    }
                    None => Field::Null,
                };
                cells.push(cell);
            }
            cells
        })
    }
}

impl Answer {
    /// The result as a table.
    pub fn table(&self) -> Table<'_> {
        match &self.finding {
            MainFinding::Frontier(frontier) => self.frontier_table(frontier),
            MainFinding::Order(order) => self.order_table(order),
            MainFinding::Layers(layers) => self.layer_table(layers),
            _ => self.selection_table(),
        }
    }

    fn frontier_table<'a>(&'a self, frontier: &'a Frontier) -> Table<'a> {
        let mut columns = vec![
            "k", "cost", "weight", "bound", "baseline", "proved", "added", "removed",
        ];
        columns.extend(self.holdout_columns());
        let row = |row| self.curve_row(self.point_keys(frontier, row), row);
        Table::new(columns, List::new(frontier.points.len(), row))
    }

    fn order_table<'a>(&'a self, order: &'a Order) -> Table<'a> {
        let problem = &self.problem;
        let mut columns = vec!["step", "vertex"];
        if !problem.dataset.input.names.is_empty() {
            columns.push("name");
        }
        columns.extend(["k", "weight", "bound", "baseline", "completes"]);
        if self.whole_sequence.is_some() {
            columns.retain(|&column| column != "bound");
        }
        columns.extend(self.holdout_columns());
        columns.push("towards");
        if !problem.dataset.input.lines.is_empty() {
            columns.push("text");
        }
        let row = move |row: usize| {
            let step = &order.steps[row];
            let texts: Vec<&str> = aims(step).filter_map(|edge| problem.line(edge)).collect();
            let mut keys = self.curve_row(self.step_keys(order, row), row);
            keys.extend(
                fields! { "name": problem.display_name(step.vertex), "text": texts.join("; ") },
            );
            keys
        };
        Table::new(columns, List::new(order.steps.len(), row))
    }

    fn holdout_columns(&self) -> &'static [&'static str] {
        match self.problem.holdout {
            Some(_) => &["holdout_weight", "holdout_baseline"],
            None => &[],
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
            let mut columns = vec!["start", "end", "length"];
            if intervals
                .track_names()
                .iter()
                .any(|track| !track.is_empty())
            {
                columns.insert(0, "track");
            }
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
        let mut columns = self.list_columns(&[("worth", has_worth), ("change", has_change)]);
        columns.extend(self.replan_columns());
        self.list_table(columns, rows)
    }
}
