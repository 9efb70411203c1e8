//! Tables whose columns are Arrow arrays: Parquet files, Arrow files and data frames.

mod cell;
mod ipc;
mod nested;
mod parquet;

use std::ops::Range;
use std::sync::Mutex;

use arrow_array::{Array, ArrayRef};
use arrow_schema::DataType;
pub use cell::Cell;
pub(crate) use ipc::{is_arrow, open_arrow};
pub(crate) use parquet::{is_parquet, open_parquet};
use rayon::prelude::*;

use super::{Cells, Table};
use crate::text::Precision;

/// Cells are decoded this many rows at a time, which fits the processor's cache.
const BATCH_ROWS: usize = 2048;
/// Detection gets at least this many cells, which is more text than it asks for, so it never waits for a whole part.
const HEAD_CELLS: usize = 1 << 16;

/// Arrays of one type, end to end.
#[derive(Clone, Debug)]
pub struct Column {
    /// The type of the arrays.
    pub data_type: DataType,
    /// The arrays.
    pub chunks: Vec<ArrayRef>,
}

impl Column {
    /// How many rows it has.
    pub fn rows(&self) -> usize {
        self.chunks.iter().map(Array::len).sum()
    }

    /// The name of the Python type of its values or their items, if they can be read.
    pub fn kind(&self) -> Option<&'static str> {
        cell::kind(&self.data_type)
    }

    /// The values of some rows.
    pub fn cells(&self, rows: Range<usize>) -> Vec<Cell<'_>> {
        let mut cells = Vec::with_capacity(rows.len());
        let mut start = 0;
        for chunk in &self.chunks {
            let from = rows.start.max(start);
            let to = rows.end.min(start + chunk.len());
            if from < to {
                cell::decode(chunk, from - start..to - start, &mut cells);
            }
            start += chunk.len();
        }
        cells
    }
}

/// Some rows, in runs that are worth decoding together.
pub fn batches(rows: Range<usize>) -> impl Iterator<Item = Range<usize>> {
    rows.clone()
        .step_by(BATCH_ROWS)
        .map(move |start| start..rows.end.min(start + BATCH_ROWS))
}

/// Named columns that are stored in parts, such as the row groups of Parquet. Each column is read by itself.
pub trait Columns: Send + Sync {
    /// Their headings.
    fn names(&self) -> Vec<String>;
    /// How many rows each part has.
    fn parts(&self) -> Vec<usize>;
    /// One column of one part, of which only the first `rows` are needed.
    ///
    /// # Errors
    /// The cause, if it cannot be read.
    fn read(&self, part: usize, column: usize, rows: usize) -> Result<Column, String>;

    /// The type of a column, if the table has a part and it can be read.
    fn data_type(&self, column: usize) -> Option<DataType> {
        let rows = *self.parts().first()?;
        if column >= self.names().len() {
            return None;
        }
        Some(self.read(0, column, rows.min(1)).ok()?.data_type)
    }
}

/// Columns in memory. One without arrays keeps the place of a column that will not be looked at.
impl Columns for Vec<(String, Column)> {
    fn names(&self) -> Vec<String> {
        self.iter().map(|(name, _)| name.clone()).collect()
    }

    fn parts(&self) -> Vec<usize> {
        vec![
            self.iter()
                .map(|(_, column)| column.rows())
                .max()
                .unwrap_or(0),
        ]
    }

    fn read(&self, _: usize, column: usize, _: usize) -> Result<Column, String> {
        Ok(self[column].1.clone())
    }
}

/// [`Columns`] as rows of text, for detection and for the formats that need every column.
pub struct ArrowTable {
    columns: Box<dyn Columns>,
    cursor: Mutex<BatchCursor>,
}

/// Where the next batch of an [`ArrowTable`] starts.
#[derive(Default)]
struct BatchCursor {
    part: usize,
    row: usize,
    /// The columns of this part, up to row `loaded`.
    columns: Vec<Column>,
    loaded: usize,
}

impl ArrowTable {
    /// Wraps the columns.
    pub fn new(columns: impl Columns + 'static) -> Self {
        Self {
            columns: Box::new(columns),
            cursor: Mutex::default(),
        }
    }
}

/// Decodes some rows column by column, and writes them row by row.
fn write_rows(columns: &[Column], rows: Range<usize>, cells: &mut Cells) {
    let decoded: Vec<_> = columns
        .iter()
        .map(|column| column.cells(rows.clone()))
        .collect();
    for row in 0..rows.len() {
        for column in &decoded {
            match column.get(row).unwrap_or(&Cell::Missing) {
                Cell::List(items) => cells.list(items),
                cell => cells.value(cell),
            }
        }
        cells.end_row();
    }
}

impl Table for ArrowTable {
    fn columns(&self) -> Option<Vec<String>> {
        Some(self.columns.names())
    }

    fn write_batch(&self, batch: usize, cells: &mut Cells) -> Result<bool, String> {
        // The lock is not held while the pool works, since a thread that waits there may be given this very task.
        let lock = || self.cursor.lock().map_err(|error| error.to_string());
        let mut cursor = std::mem::take(&mut *lock()?);
        if batch == 0 {
            cursor = BatchCursor::default();
        }
        let parts = self.columns.parts();
        let width = self.columns.names().len();
        if width == 0 {
            return Ok(false);
        }
        let Some(&rows) = parts.get(cursor.part) else {
            return Ok(false);
        };
        if cursor.row == cursor.loaded {
            cursor.loaded = if batch == 0 {
                rows.min(HEAD_CELLS.div_ceil(width).max(100))
            } else {
                rows
            };
            let read = |column| self.columns.read(cursor.part, column, cursor.loaded);
            cursor.columns = (0..width)
                .into_par_iter()
                .map(read)
                .collect::<Result<_, _>>()?;
        }
        let end = cursor.loaded.min(cursor.row + BATCH_ROWS);
        write_rows(&cursor.columns, cursor.row..end, cells);
        let next = if end < rows {
            BatchCursor { row: end, ..cursor }
        } else {
            BatchCursor {
                part: cursor.part + 1,
                ..BatchCursor::default()
            }
        };
        let has_more = next.part < parts.len();
        *lock()? = next;
        Ok(has_more)
    }

    fn precision(&self, column: usize) -> Precision {
        self.columns
            .data_type(column)
            .map_or(Precision::Unknown, |data_type| cell::precision(&data_type))
    }

    fn as_columns(&self) -> Option<&dyn Columns> {
        Some(&*self.columns)
    }
}
