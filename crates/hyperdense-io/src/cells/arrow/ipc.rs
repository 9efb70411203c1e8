//! A file or a stream in Arrow's own format, which is also Feather's.

use std::io::Cursor;

use arrow_array::{RecordBatch, RecordBatchReader};
use arrow_ipc::reader::{FileReader, StreamReader};
use arrow_schema::ArrowError;

use super::ArrowTable;
use super::nested::leaves;
use crate::cells::Stored;
use crate::cells::guard::guarded;
use crate::message::{ReadError, Result};

const KIND: &str = "Arrow";
const FILE_MAGIC: &[u8] = b"ARROW1\0\0";

pub(crate) fn is_arrow(magic: &[u8]) -> bool {
    magic.starts_with(FILE_MAGIC) || matches!(magic, [0xff, 0xff, 0xff, 0xff, _, _, _, 0, ..])
}

pub(crate) fn open_arrow(bytes: &[u8]) -> Result<Stored> {
    let read = || {
        let reader: Box<dyn RecordBatchReader> = match bytes.starts_with(FILE_MAGIC) {
            true => Box::new(FileReader::try_new(Cursor::new(bytes), None)?),
            false => Box::new(StreamReader::try_new(bytes, None)?),
        };
        let (leaves, batches) = (
            leaves(reader.schema().fields()),
            reader.collect::<Result<Vec<RecordBatch>, _>>()?,
        );
        let columns = leaves.iter().map(|leaf| {
            (
                leaf.name.clone(),
                leaf.column(batches.iter().map(|own| own.column(leaf.field))),
            )
        });
        Ok::<Vec<_>, ArrowError>(columns.collect())
    };
    Ok(Stored::new(
        ArrowTable::new(guarded(KIND, read).map_err(ReadError::new)?),
        KIND,
    ))
}
