//! A file or a stream in Arrow's own format, which is also Feather's.

use std::io::Cursor;

use arrow_array::RecordBatch;
use arrow_ipc::reader::{FileReader, StreamReader};
use arrow_schema::{ArrowError, SchemaRef};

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
        let (schema, batches) = if bytes.starts_with(FILE_MAGIC) {
            read_file(bytes)?
        } else {
            read_streams(bytes)?
        };
        let leaves = leaves(schema.fields());
        let columns = leaves.iter().map(|leaf| {
            let arrays = batches.iter().map(|batch| batch.column(leaf.field));
            (leaf.name.clone(), leaf.column(arrays))
        });
        Ok::<Vec<_>, ArrowError>(columns.collect())
    };
    Ok(Stored::new(
        ArrowTable::new(guarded(KIND, read).map_err(ReadError::new)?),
        KIND,
    ))
}

/// A file's footer lists its batches, so of files that were joined only the last would be read.
fn read_file(bytes: &[u8]) -> Result<(SchemaRef, Vec<RecordBatch>), ArrowError> {
    let seam = [b"ARROW1", FILE_MAGIC].concat();
    if memchr::memmem::find(bytes, &seam).is_some() {
        return Err(ArrowError::IpcError(
            "several files were joined into this one; give them one by one".into(),
        ));
    }
    let reader = FileReader::try_new(Cursor::new(bytes), None)?;
    Ok((reader.schema(), reader.collect::<Result<_, _>>()?))
}

/// One stream, or several with the same columns, end to end.
fn read_streams(mut bytes: &[u8]) -> Result<(SchemaRef, Vec<RecordBatch>), ArrowError> {
    let schema = StreamReader::try_new(bytes, None)?.schema();
    let mut batches = Vec::new();
    while bytes.iter().any(|&byte| byte != 0) {
        let reader = StreamReader::try_new(&mut bytes, None)?;
        if reader.schema().fields() != schema.fields() {
            return Err(ArrowError::IpcError(
                "streams with different columns were joined into this file".into(),
            ));
        }
        batches.extend(reader.collect::<Result<Vec<_>, _>>()?);
    }
    Ok((schema, batches))
}
