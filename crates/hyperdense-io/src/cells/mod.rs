//! Tables that are not text: workbooks, Parquet and Arrow files, and data in memory.
//!
//! Their cells are written out as separated text, a batch at a time. So they get the detection, the choice of columns
//! and the messages of a CSV file, from the same code. Only pairs skip the text, where there are typed columns.

mod archive;
mod arrow;
mod excel;
mod guard;
mod markup;
mod sheet;

use std::fmt::{Display, Write};
use std::sync::Arc;

pub use arrow::{ArrowTable, Cell, Column, Columns, batches};
pub(crate) use arrow::{is_arrow, is_parquet, open_arrow, open_parquet};
pub(crate) use excel::{is_workbook, open_workbook};

use crate::message::{Notes, ReadError, Result};
use crate::text::{CELL_SEPARATOR, Precision, float_text};

/// ASCII's record separator stands before each item of a cell that holds a list.
pub(crate) const ITEM_MARK: char = '\x1e';

/// ASCII's file separator stands between the items of a list that is itself an item of a list.
pub(crate) const CHOICE_MARK: char = '\x1c';

/// The items of a cell that holds a list, blank ones included.
pub(crate) fn list_items(cell: &str) -> impl Iterator<Item = &str> {
    cell.strip_prefix(ITEM_MARK)
        .unwrap_or(cell)
        .split_terminator(ITEM_MARK)
}

/// Rows of cells, to be read as a CSV file is.
///
/// ```
/// use hyperdense_io::internal::{Cells, Table};
/// use hyperdense_io::{Data, ReadOptions, Source, read};
///
/// struct Orders(Vec<(u32, &'static str)>);
///
/// impl Table for Orders {
///     fn columns(&self) -> Option<Vec<String>> {
///         Some(vec!["order".into(), "product".into()])
///     }
///
///     fn write_batch(&self, _: usize, cells: &mut Cells) -> Result<bool, String> {
///         for (order, product) in &self.0 {
///             cells.value(order);
///             cells.value(product);
///             cells.end_row();
///         }
///         Ok(false)
///     }
/// }
///
/// let source = Source::table("orders", Orders(vec![(7, "gin"), (7, "tonic"), (8, "gin")]));
/// let Data::Hypergraph(graph) = read(&source, &ReadOptions::default())?.data else { unreachable!() };
/// assert_eq!((graph.edge_name(0).as_ref(), graph.vertices_of(0).len()), ("7", 2));
/// # Ok::<(), hyperdense_io::ReadError>(())
/// ```
pub trait Table: Send + Sync {
    /// The names of the columns, or `None` if there are only rows. Messages count the names as row 1.
    fn columns(&self) -> Option<Vec<String>>;

    /// Whether a table without [`Self::columns`] may have a header among its rows, as a sheet may.
    fn may_hold_header(&self) -> bool {
        false
    }

    /// Writes one batch of rows, and says whether another follows. Batches are asked for in order,
    /// from 0. One is held in memory at a time, so some thousands of rows are a good size.
    ///
    /// # Errors
    /// The cause, if the rows cannot be had.
    fn write_batch(&self, batch: usize, cells: &mut Cells) -> Result<bool, String>;

    /// Which digits of the numbers in a column are meant.
    fn precision(&self, _column: usize) -> Precision {
        Precision::Unknown
    }

    /// Its typed columns, if it has them.
    fn as_columns(&self) -> Option<&dyn Columns> {
        None
    }
}

/// A table that was read from a file.
pub(crate) struct Stored {
    pub(crate) table: Arc<dyn Table>,
    /// How the file holds the table.
    pub(crate) storage: String,
    pub(crate) notes: Notes,
}

impl Stored {
    pub(crate) fn new(table: impl Table + 'static, storage: impl Into<String>) -> Self {
        Self {
            table: Arc::new(table),
            storage: storage.into(),
            notes: Notes::default(),
        }
    }
}

/// Rows without a header.
impl Table for Vec<Vec<String>> {
    fn columns(&self) -> Option<Vec<String>> {
        None
    }

    fn write_batch(&self, _: usize, cells: &mut Cells) -> Result<bool, String> {
        for row in self {
            for cell in row {
                cells.value(cell);
            }
            cells.end_row();
        }
        Ok(false)
    }
}

/// Rows without a header, whose numbers were never binary floats.
pub struct ExactRows(pub Vec<Vec<String>>);

impl Table for ExactRows {
    fn columns(&self) -> Option<Vec<String>> {
        None
    }

    fn write_batch(&self, batch: usize, cells: &mut Cells) -> Result<bool, String> {
        self.0.write_batch(batch, cells)
    }

    fn precision(&self, _: usize) -> Precision {
        Precision::Exact
    }
}

/// Takes the cells of a [`Table`], from left to right and row by row.
#[derive(Debug, Default)]
pub struct Cells {
    text: String,
    is_within_row: bool,
}

impl Cells {
    /// Adds a cell. A missing value is the empty text, and a time is its ISO 8601 text.
    pub fn value(&mut self, value: impl Display) {
        self.start_cell();
        self.write(value);
    }

    /// Adds a cell that holds a floating-point number. NaN is a missing value, and `7.0` is `7`.
    pub fn float(&mut self, value: f64) {
        self.value(float_text(value));
    }

    /// Adds a cell that holds several items.
    pub fn list(&mut self, items: impl IntoIterator<Item = impl Display>) {
        self.start_cell();
        self.text.push(ITEM_MARK);
        for item in items {
            self.write(item);
            self.text.push(ITEM_MARK);
        }
    }

    /// Ends a row.
    pub fn end_row(&mut self) {
        self.text.push('\n');
        self.is_within_row = false;
    }

    fn start_cell(&mut self) {
        if self.is_within_row {
            self.text.push(CELL_SEPARATOR.bytes()[0].into());
        }
        self.is_within_row = true;
    }

    /// A line break in a cell becomes a space, as it does in a name from any other source.
    fn write(&mut self, value: impl Display) {
        let start = self.text.len();
        // Writing to a string fails only if the value's own code does, and then the cell is empty.
        let _ = write!(self.text, "{value}");
        if self.text.as_bytes()[start..]
            .iter()
            .any(|&byte| byte < b' ')
        {
            let cell = self.text.split_off(start);
            self.text.push_str(
                &cell
                    .replace("\r\n", " ")
                    .replace(['\r', '\n', '\x1e', '\x1f'], " "),
            );
        }
    }
}

/// A time of day or a length of time, as `09:30:00`.
fn time_of_day(nanoseconds: i128) -> String {
    let sign = if nanoseconds < 0 { "-" } else { "" };
    let seconds = nanoseconds.abs() / 1_000_000_000;
    let fraction = format!(".{:09}", nanoseconds.abs() % 1_000_000_000);
    let fraction = fraction.trim_end_matches('0').trim_end_matches('.');
    format!(
        "{sign}{:02}:{:02}:{:02}{fraction}",
        seconds / 3600,
        seconds / 60 % 60,
        seconds % 60
    )
}

/// The text of a table, piece by piece.
pub(crate) struct TableText {
    pub(crate) table: Arc<dyn Table>,
    has_header: Option<bool>,
    cells: Cells,
    /// How much of `cells` is handed out.
    taken: usize,
    next_batch: Option<usize>,
}

impl TableText {
    pub(crate) fn new(table: Arc<dyn Table>) -> Self {
        let mut cells = Cells::default();
        let columns = table.columns();
        if let Some(columns) = &columns {
            for name in columns {
                cells.value(name);
            }
            cells.end_row();
        }
        let has_header = if columns.is_some() {
            Some(true)
        } else if table.may_hold_header() {
            None
        } else {
            Some(false)
        };
        Self {
            table,
            has_header,
            cells,
            taken: 0,
            next_batch: Some(0),
        }
    }

    pub(crate) fn has_header(&self) -> Option<bool> {
        self.has_header
    }

    /// Appends about `count` bytes to `text`, and says whether there may be more.
    pub(crate) fn append(&mut self, count: usize, text: &mut String) -> Result<bool> {
        if let Some(batch) = self.next_batch
            && self.cells.text.len() - self.taken < count
        {
            self.cells.text.drain(..self.taken);
            self.taken = 0;
            let has_more = self
                .table
                .write_batch(batch, &mut self.cells)
                .map_err(ReadError::new)?;
            self.next_batch = has_more.then_some(batch + 1);
        }
        let end = self.cells.text.ceil_char_boundary(self.taken + count);
        text.push_str(&self.cells.text[self.taken..end]);
        self.taken = end;
        Ok(self.next_batch.is_some() || end < self.cells.text.len())
    }
}
