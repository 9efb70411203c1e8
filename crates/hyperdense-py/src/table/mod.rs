//! A data frame, read as a CSV file is. Its columns are Arrow arrays, shared with the frame where it has them.

mod cell;
mod column;

use hyperdense_io::internal::{Cells, Pairs};
use pyo3::prelude::*;

use cell::Cell;
pub(crate) use column::Column;
use column::batches;

/// Named columns of one length.
#[pyclass(frozen, module = "hyperdense._native")]
#[derive(Clone)]
pub(crate) struct Table {
    names: Vec<String>,
    /// `None` keeps the place of a column that will not be looked at.
    columns: Vec<Option<Column>>,
    rows: usize,
}

#[pymethods]
impl Table {
    #[new]
    fn new(columns: Vec<(String, Option<PyRef<'_, Column>>)>) -> Self {
        let (names, columns): (_, Vec<_>) =
            columns.into_iter().map(|(name, column)| (name, column.as_deref().cloned())).unzip();
        Self { rows: columns.iter().flatten().map(Column::len).min().unwrap_or(0), names, columns }
    }
}

impl hyperdense_io::internal::Table for Table {
    fn columns(&self) -> Option<Vec<String>> {
        Some(self.names.clone())
    }

    fn write_batch(&self, batch: usize, cells: &mut Cells) -> Result<bool, String> {
        let Some(rows) = batches(self.rows).nth(batch) else { return Ok(false) };
        let columns = self.columns.iter().map(Option::as_ref);
        let columns: Vec<_> = columns.map(|column| column.map_or(Vec::new(), |own| own.cells(rows.clone()))).collect();
        for row in 0..rows.len() {
            for column in &columns {
                match column.get(row).unwrap_or(&Cell::Missing) {
                    Cell::Float(number) => cells.float(*number),
                    Cell::List(items) => cells.list(items),
                    cell => cells.value(cell),
                }
            }
            cells.end_row();
        }
        Ok(rows.end < self.rows)
    }

    fn write_pairs(&self, key: usize, vertex: usize, pairs: &mut Pairs) -> bool {
        let is_plain = |column: &&Column| column.holds_plain_names();
        let [Some(keys), Some(vertices)] = [key, vertex].map(|at| self.columns.get(at)?.as_ref().filter(is_plain))
        else {
            return false;
        };
        for rows in batches(self.rows) {
            for (key, vertex) in keys.cells(rows.clone()).iter().zip(&vertices.cells(rows)) {
                key.as_name(|key| vertex.as_name(|vertex| pairs.add(key, vertex)));
            }
        }
        true
    }
}
