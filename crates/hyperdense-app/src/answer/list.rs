//! A selection as a buyer sees it: what to keep, add and drop, and what would come next.

use std::borrow::Cow;

use hyperdense::{Decimal, Error, Explanation, Rules};

use super::{Answer, Replanned, Table};
use crate::field::{Field, Fields, List, fields};

/// So many of the best additions are listed.
const MOST_NEXT: usize = 200;

/// One vertex of a list.
#[derive(Clone)]
pub(crate) struct VertexRow {
    /// The position of the part that the list is for.
    pub(crate) part: Option<usize>,
    pub(crate) vertex: u32,
    copies: usize,
    /// What is lost without it or, for an addition, gained with it.
    worth: Option<Decimal>,
    replanned: Option<Replanned>,
    change: &'static str,
    sales: Option<f64>,
}

#[derive(Clone, Default)]
pub(crate) struct RangeLists {
    pub(crate) chosen: Vec<VertexRow>,
    pub(crate) dropped: Vec<VertexRow>,
    pub(crate) next: Vec<VertexRow>,
}

impl Answer {
    /// The explanation of a single selection, which is made now if none was asked for.
    pub(crate) fn reasons(&self) -> Result<Option<Cow<'_, Explanation>>, Error> {
        if let Some(explanation) = &self.explanation {
            return Ok(Some(Cow::Borrowed(explanation)));
        }
        if self.is_negative() || self.problem.dataset.database.is_some() {
            return Ok(None);
        }
        let explanation = self
            .problem
            .model()?
            .explain_within(&self.finding.vertices(), &self.settings)?;
        Ok(explanation.map(Cow::Owned))
    }

    /// The lists of a single selection. With an explanation, the chosen vertices come by falling worth.
    pub(crate) fn lists(
        &self,
        explanation: Option<&Explanation>,
        sales: Option<&[f64]>,
    ) -> RangeLists {
        let row = |vertex: u32, copies, worth, change| VertexRow {
            part: None,
            vertex,
            copies,
            worth,
            replanned: None,
            change,
            sales: sales.map(|sales| sales[vertex as usize]),
        };
        let chosen = self.finding.vertices();
        let changes = self.comparison.changes.as_ref();
        let chosen_row = |vertex: u32, worth| {
            let copies = chosen.partition_point(|&own| own <= vertex)
                - chosen.partition_point(|&own| own < vertex);
            let is_added =
                changes.is_some_and(|changes| changes.added.binary_search(&vertex).is_ok());
            VertexRow {
                replanned: self.replanned(vertex),
                ..row(vertex, copies, worth, if is_added { "add" } else { "keep" })
            }
        };
        let mut lists = RangeLists::default();
        if let Some(explanation) = explanation {
            lists.chosen.extend(
                explanation
                    .worth
                    .iter()
                    .map(|own| chosen_row(own.vertex, Some(own.weight))),
            );
            let next = explanation.additions.iter().take(MOST_NEXT);
            lists
                .next
                .extend(next.map(|own| row(own.vertex, 1, Some(own.weight), "add")));
        } else {
            lists.chosen.extend(
                chosen
                    .chunk_by(u32::eq)
                    .map(|copies| chosen_row(copies[0], None)),
            );
        }
        if let Some(changes) = changes {
            for copies in changes.removed.chunk_by(u32::eq) {
                lists
                    .dropped
                    .push(row(copies[0], copies.len(), None, "drop"));
            }
        }
        lists
    }

    /// The columns that this input gives any list, and then the `others`.
    pub(crate) fn list_columns(&self, others: &[(&'static str, bool)]) -> Vec<&'static str> {
        let input = &self.problem.dataset.input;
        let columns = [
            ("part", self.parts().is_some()),
            ("vertex", true),
            ("name", !input.names.is_empty()),
            ("group", !input.groups.is_empty()),
            (
                "copies",
                self.problem.rules().is_some_and(Rules::has_copies),
            ),
            ("cost", true),
        ];
        let applying = columns.iter().chain(others).filter(|(_, applies)| *applies);
        applying.map(|(name, _)| *name).collect()
    }

    /// The columns that `replan` adds to a list of chosen vertices.
    pub(crate) fn replan_columns(&self) -> &'static [&'static str] {
        if self.request.replan {
            &["replanned", "proved", "added", "removed"]
        } else {
            &[]
        }
    }

    pub(crate) fn list_table<'a>(
        &'a self,
        columns: Vec<&'static str>,
        rows: Cow<'a, [VertexRow]>,
    ) -> Table<'a> {
        let places = self.problem.weight_places().unwrap_or(0) as usize;
        Table::new(
            columns,
            List::new(rows.len(), move |position| {
                self.row_keys(&rows[position], places)
            }),
        )
    }

    fn row_keys(&self, row: &VertexRow, weight_places: usize) -> Fields<'_> {
        let problem = &self.problem;
        let vertex = row.vertex;
        let part = row
            .part
            .zip(self.parts())
            .map(|(part, parts)| parts.parts[part].name.as_str());
        let mut keys = fields! {
            "part": part,
            "vertex": problem.content().vertex(vertex),
            "name": problem.display_name(vertex),
            "group": problem.groups_of(vertex),
            "copies": row.copies,
            "cost": problem.content().cost(vertex),
            "worth": row.worth,
            "gain": row.worth,
            "change": row.change,
            "sales": row.sales.map(|sales| Field::Signed(format!("{sales:.weight_places$}"))),
        };
        if let Some(replanned) = &row.replanned {
            keys.extend(self.replanned_keys(replanned));
        }
        keys
    }
}
