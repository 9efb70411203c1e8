//! Rows of a table that are no data, or doubtful data.

use super::{Grid, Role};
use crate::error::{Result, quoted};
use crate::notes::Notes;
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
        if row.fields.len() == self.header.len()
            && row.iter().zip(&self.header).all(|(field, name)| field.eq_ignore_ascii_case(name))
        {
            notes.add("header again", row.line, || "skipped a repeat of the header".into());
            return Ok(false);
        }
        let first = row.get(0);
        let is_sum =
            ["total", "totals", "subtotal", "grand total", "sum"].iter().any(|word| word.eq_ignore_ascii_case(first));
        if is_sum && self.width < usize::MAX && row.iter().skip(1).all(|field| field.is_empty() || is_number(field)) {
            notes.add("total", row.line, || format!("skipped the row {} as a sum of the others", quoted(first)));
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
