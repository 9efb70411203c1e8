//! A Parquet file, read in batches of rows.

use std::sync::{Arc, Mutex};

use hyperdense::Decimal;
use parquet::basic::{LogicalType, TimeUnit};
use parquet::errors::ParquetError;
use parquet::file::reader::{ChunkReader, FileReader, SerializedFileReader};
use parquet::record::Field;
use parquet::record::reader::RowIter;

use super::guard::guarded;
use super::{Cells, Table};
use crate::limits::{MOST_INCIDENCES, check_claimed};
use crate::message::{ReadError, Result};
use crate::text::{Stream, seconds_text};

const KIND: &str = "Parquet";
const BATCH_ROWS: usize = 4096;

pub(crate) fn is_parquet(magic: &[u8]) -> bool {
    // A text file could start with the same letters, but not with a control byte after them.
    matches!(magic, [b'P', b'A', b'R', b'1', next, ..] if !next.is_ascii_graphic() && !next.is_ascii_whitespace())
}

pub(crate) fn open_parquet(bytes: impl ChunkReader + 'static) -> Result<Stream> {
    let file = guarded(KIND, || SerializedFileReader::new(bytes)).map_err(ReadError::new)?;
    let metadata = file.metadata().file_metadata();
    if metadata.num_rows().unsigned_abs() > MOST_INCIDENCES as u64 {
        check_claimed(metadata.num_rows().unsigned_abs(), "rows", 1)?;
    }
    let column = |field: &Arc<parquet::schema::types::Type>| match field.get_basic_info().logical_type_ref() {
        Some(LogicalType::Timestamp(time)) => Column {
            name: field.name().into(),
            is_utc: time.is_adjusted_to_u_t_c,
            counts_nanoseconds: time.unit == TimeUnit::NANOS,
        },
        _ => Column { name: field.name().into(), ..Column::default() },
    };
    let columns = guarded(KIND, || Ok::<_, String>(metadata.schema().get_fields().iter().map(column).collect()));
    let columns = columns.map_err(ReadError::new)?;
    let rows = Mutex::new(RowIter::from_file_into(Box::new(file)));
    Ok(Stream::of_table(Arc::new(Parquet { columns, rows }), Some(KIND.into())))
}

struct Parquet {
    columns: Vec<Column>,
    rows: Mutex<RowIter<'static>>,
}

#[derive(Default)]
struct Column {
    name: String,
    is_utc: bool,
    /// The row reader gives such a time as a bare number.
    counts_nanoseconds: bool,
}

impl Table for Parquet {
    fn columns(&self) -> Option<Vec<String>> {
        Some(self.columns.iter().map(|column| column.name.clone()).collect())
    }

    fn write_batch(&self, _: usize, cells: &mut Cells) -> Result<bool, String> {
        let mut rows = self.rows.lock().map_err(|error| error.to_string())?;
        guarded(KIND, || {
            let mut count = 0;
            for row in rows.by_ref().take(BATCH_ROWS) {
                for ((_, field), column) in row?.get_column_iter().zip(&self.columns) {
                    match field {
                        Field::Str(text) => cells.value(text),
                        Field::Double(number) => cells.float(*number),
                        Field::ListInternal(list) => cells.list(list.elements().iter().map(|item| column.text(item))),
                        other => cells.value(column.text(other)),
                    }
                }
                cells.end_row();
                count += 1;
            }
            Ok::<_, ParquetError>(count == BATCH_ROWS && !self.columns.is_empty())
        })
    }
}

impl Column {
    fn text(&self, field: &Field) -> String {
        let time = |count: i64, nanoseconds: i128| {
            seconds_text(i128::from(count) * nanoseconds, self.is_utc).unwrap_or_else(|| count.to_string())
        };
        match field {
            Field::Null => String::new(),
            Field::Str(text) => text.clone(),
            Field::Bytes(bytes) => match bytes.as_utf8() {
                Ok(text) => text.into(),
                Err(_) => bytes.data().iter().map(|byte| format!("{byte:02x}")).collect(),
            },
            Field::Float(number) if number.is_nan() => String::new(),
            Field::Float(number) => number.to_string(),
            Field::Double(number) => number.to_string(),
            Field::Long(count) if self.counts_nanoseconds => time(*count, 1),
            Field::TimestampMicros(count) => time(*count, 1000),
            Field::TimestampMillis(count) => time(*count, 1_000_000),
            // The crate writes a decimal without places as `7.`, which is another name than `7`.
            Field::Decimal(_) => {
                field.to_string().parse::<Decimal>().map_or_else(|_| field.to_string(), |exact| exact.to_string())
            }
            other => other.to_string(),
        }
    }
}
