//! Rows of a table that are no data, or doubtful data.

use super::{Grid, Role};
use crate::message::{Notes, Result, quoted};
use crate::text::{Row, is_number};

/// What every row of a table is checked for.
pub(crate) struct RowChecks {
    header: Vec<String>,
    /// Rows with more fields than this have a stray separator.
    width: usize,
    quantity: Option<usize>,
}

impl RowChecks {
    pub(crate) fn new(grid: &Grid<'_>) -> Self {
        let header = grid.header.clone().unwrap_or_default();
        let width = if header.is_empty() { usize::MAX } else { header.len() };
        Self { width, quantity: grid.columns_with(Role::Quantity).next(), header }
    }

    /// For lists, whose rows may have any length.
    pub(crate) fn ragged(grid: &Grid<'_>) -> Self {
        Self { width: usize::MAX, quantity: None, ..Self::new(grid) }
    }

    #[inline]
    pub(crate) fn is_data(&self, row: Row<'_>, notes: &mut Notes) -> Result<bool> {
        if row.fields.len() > self.width {
            let counts = format!("the row has {} fields and the header has {}", row.fields.len(), self.width);
            return Err(row.error(format!("{counts}; does a field hold the separator without quotes?")));
        }
        if repeats_header(&self.header, row.fields) {
            notes.add("header again", row.line, || "skipped a repeat of the header");
            return Ok(false);
        }
        if self.width < usize::MAX && is_sum(row.fields) {
            notes.add("total", row.line, || format!("skipped the row {} as a sum of the others", quoted(row.get(0))));
            return Ok(false);
        }
        if let Some(column) = self.quantity.filter(|&column| row.get(column).starts_with(['-', '−', '('])) {
            let seen = || format!("{} is {}", quoted(&self.header[column]), quoted(row.get(column)));
            notes.add("negative", row.line, || {
                format!("{}, as for a return, but the row counts like any other", seen())
            });
        }
        Ok(true)
    }
}

#[inline]
pub(super) fn repeats_header(header: &[String], fields: &[impl AsRef<str>]) -> bool {
    fields.len() == header.len()
        && fields.iter().zip(header).all(|(field, name)| field.as_ref().eq_ignore_ascii_case(name))
}

/// Whether a row, which is not empty, is the word for a total and then only numbers.
#[inline]
pub(super) fn is_sum(fields: &[impl AsRef<str>]) -> bool {
    let words = ["total", "totals", "subtotal", "grand total"];
    words.iter().any(|word| word.eq_ignore_ascii_case(fields[0].as_ref()))
        && fields[1..].iter().all(|field| field.as_ref().is_empty() || is_number(field.as_ref()))
}
