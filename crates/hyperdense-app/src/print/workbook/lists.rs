//! The sheets that a buyer decides with: the list, what to drop, and what would come next.

use std::borrow::Cow;

use hyperdense::Rules;
use hyperdense_io::internal::{CatalogTable, OWN_COLUMNS};
use rust_xlsxwriter::XlsxError;

use super::book::WorkbookWriter;
use crate::answer::{Answer, RangeLists, VertexRow};
use crate::field::Field;
use crate::message::Failure;

/// Excel keeps no more digits of a number than these.
const MOST_DIGITS: usize = 15;

pub(super) struct BuyerSheets<'a> {
    answer: &'a Answer,
    lists: Cow<'a, RangeLists>,
    catalog: CatalogTable,
    has_sales: bool,
}

impl<'a> BuyerSheets<'a> {
    /// A curve and segments have no such lists.
    pub(super) fn of(answer: &'a Answer) -> Result<Option<Self>, Failure> {
        let problem = &answer.problem;
        let sales = answer.problem.sales();
        let lists = match answer.parts() {
            Some(parts) => Cow::Borrowed(&parts.lists),
            None if answer.finding.selection().is_none() || problem.intervals().is_some() => {
                return Ok(None);
            }
            None => Cow::Owned(answer.lists(answer.reasons()?.as_deref(), sales.as_deref())),
        };
        let catalog = problem.dataset.input.catalog_table()?;
        Ok(Some(Self {
            answer,
            lists,
            catalog,
            has_sales: sales.is_some(),
        }))
    }

    pub(super) fn add_list(&self, book: &mut WorkbookWriter) -> Result<(), XlsxError> {
        let has_change = self.answer.problem.current.is_some();
        let own = [
            ("worth", true),
            ("change", has_change),
            ("sales", self.has_sales),
        ];
        let mut columns = self.answer.list_columns(&own);
        columns.extend(self.answer.replan_columns());
        self.add(book, "List", columns, &self.lists.chosen, &[])
    }

    pub(super) fn add_next(&self, book: &mut WorkbookWriter) -> Result<(), XlsxError> {
        if self.lists.next.is_empty() {
            return Ok(());
        }
        let mut columns = self
            .answer
            .list_columns(&[("gain", true), ("sales", self.has_sales)]);
        columns.retain(|&column| column != "copies");
        self.add(book, "Next", columns, &self.lists.next, &[])
    }

    /// Adds a sheet of these rows with the catalogue's columns behind them, and then names that the input lacks.
    fn add(
        &self,
        book: &mut WorkbookWriter,
        name: &str,
        own: Vec<&'static str>,
        rows: &[VertexRow],
        absent: &[String],
    ) -> Result<(), XlsxError> {
        let table = self.answer.list_table(own, rows.into());
        let further: Vec<String> = self
            .catalog
            .columns
            .iter()
            .map(|(heading, _)| catalogue_heading(heading))
            .collect();
        let columns: Vec<&str> = table
            .columns
            .iter()
            .copied()
            .chain(further.iter().map(String::as_str))
            .collect();
        let known = table.rows().zip(rows).map(|(mut cells, row)| {
            if let Some(listed) = self.catalog.rows.get(row.vertex as usize) {
                for (text, &(_, has_numbers)) in listed.iter().zip(&self.catalog.columns) {
                    cells.push(cell(text, has_numbers));
                }
            }
            cells
        });
        let unknown = absent.iter().map(|name| {
            let cell = |&column: &&str| match column {
                "vertex" => name.clone().into(),
                "change" => "drop".into(),
                _ => Field::Null,
            };
            table.columns.iter().map(cell).collect()
        });
        book.add(name, &columns, known.chain(unknown))
    }
}

/// What is in use now and not in the answer. For a curve, that is at its end.
pub(super) fn add_dropped(
    book: &mut WorkbookWriter,
    answer: &Answer,
    buying: Option<&BuyerSheets>,
) -> Result<(), XlsxError> {
    let Some(current) = &answer.problem.current else {
        return Ok(());
    };
    if answer.is_negative() {
        return Ok(());
    }
    let of_curve = || BuyerSheets {
        answer,
        lists: Cow::Owned(answer.lists(None, None)),
        catalog: CatalogTable::default(),
        has_sales: false,
    };
    let buying = if let Some(buying) = buying {
        buying
    } else {
        &of_curve()
    };
    let mut columns = Vec::new();
    if answer.parts().is_some() {
        columns.push("part");
    }
    columns.extend(["vertex", "name"]);
    if answer.problem.rules().is_some_and(Rules::has_copies) {
        columns.push("copies");
    }
    columns.push("change");
    if buying.has_sales {
        columns.push("sales");
    }
    buying.add(
        book,
        "Drop",
        columns,
        &buying.lists.dropped,
        &current.absent,
    )
}

/// A heading of the catalogue that no column of ours has, so that the list reads back as it was meant.
fn catalogue_heading(heading: &str) -> String {
    let is_ours = |own: &&str| own.eq_ignore_ascii_case(heading.trim());
    if OWN_COLUMNS.iter().chain(&["part", "gain"]).any(is_ours) {
        format!("{heading} (catalogue)")
    } else {
        heading.into()
    }
}

/// A cell is a number only if that shows it unchanged. A code such as 007 stays text.
fn cell<'a>(text: &str, has_numbers: bool) -> Field<'a> {
    let is_unchanged = |value: f64| {
        let digits = if text.contains('.') {
            text.trim_end_matches('0').trim_end_matches('.')
        } else {
            text
        };
        value.is_finite() && value.to_string() == digits
    };
    match text {
        "" => Field::Null,
        _ if has_numbers && text.len() <= MOST_DIGITS && text.parse().is_ok_and(is_unchanged) => {
            Field::Signed(text.into())
        }
        _ => text.to_owned().into(),
    }
}
