//! A Parquet file, of which only the columns that are needed are decoded.

use std::io::Read;
use std::sync::Arc;

use arrow_schema::{DataType, FieldRef, Schema, TimeUnit};
use parquet::arrow::ProjectionMask;
use parquet::arrow::arrow_reader::{
    ArrowReaderMetadata, ArrowReaderOptions, ParquetRecordBatchReaderBuilder,
};
use parquet::basic::Type as PhysicalType;
use parquet::errors::ParquetError;
use parquet::file::reader::ChunkReader;

use super::nested::{Leaf, leaves};
use super::{ArrowTable, Column, Columns};
use crate::cells::Stored;
use crate::cells::guard::guarded;
use crate::limits::{MOST_INCIDENCES, check_claimed};
use crate::message::{ReadError, Result};

const KIND: &str = "Parquet";
const CHUNK_ROWS: usize = 1 << 16;

pub(crate) fn is_parquet(magic: &[u8]) -> bool {
    // A text file could start with the same letters, but not with a control byte after them.
    matches!(magic, [b'P', b'A', b'R', b'1', next, ..] if !next.is_ascii_graphic() && !next.is_ascii_whitespace())
}

/// Each column is read through a reader of its own from `open`, since threads cannot share a position in a file.
pub(crate) fn open_parquet<Bytes: ChunkReader + 'static>(
    open: impl Fn() -> std::io::Result<Bytes> + Send + Sync + 'static,
) -> Result<Stored> {
    let metadata = guarded(KIND, || load_metadata(&open()?)).map_err(ReadError::new)?;
    let rows = metadata
        .metadata()
        .row_groups()
        .iter()
        .map(|group| group.num_rows().unsigned_abs())
        .fold(0, u64::saturating_add);
    if rows > MOST_INCIDENCES as u64 {
        check_claimed(rows, "rows", 1)?;
    }
    if guarded(KIND, || is_several(&open()?, &metadata)).map_err(ReadError::new)? {
        return Err(ReadError::new(
            "this is several Parquet files joined end to end; give them as separate files",
        ));
    }
    let leaves = leaves(metadata.schema().fields());
    Ok(Stored::new(
        ArrowTable::new(Parquet {
            open,
            metadata,
            leaves,
        }),
        KIND,
    ))
}

/// The footer, with the types in which we want the columns.
fn load_metadata(bytes: &impl ChunkReader) -> Result<ArrowReaderMetadata, ParquetError> {
    let stored = ArrowReaderMetadata::load(bytes, ArrowReaderOptions::new())?;
    let mut physical = stored
        .parquet_schema()
        .columns()
        .iter()
        .map(|column| column.physical_type());
    let fields: Vec<FieldRef> = stored
        .schema()
        .fields()
        .iter()
        .map(|field| retyped(field, &mut physical))
        .collect();
    let wanted = ArrowReaderOptions::new().with_schema(Arc::new(Schema::new(fields)));
    Ok(ArrowReaderMetadata::try_new(stored.metadata().clone(), wanted).unwrap_or(stored))
}

/// A field as we read it. `physical` has the stored type of each leaf, in their order.
fn retyped(field: &FieldRef, physical: &mut dyn Iterator<Item = PhysicalType>) -> FieldRef {
    let data_type = match field.data_type() {
        DataType::Struct(children) => DataType::Struct(
            children
                .iter()
                .map(|child| retyped(child, physical))
                .collect(),
        ),
        DataType::List(item) => DataType::List(retyped(item, physical)),
        DataType::LargeList(item) => DataType::LargeList(retyped(item, physical)),
        DataType::FixedSizeList(item, size) => {
            DataType::FixedSizeList(retyped(item, physical), *size)
        }
        DataType::Map(entries, is_sorted) => DataType::Map(retyped(entries, physical), *is_sorted),
        leaf => match (physical.next(), leaf) {
            // Nanoseconds wrap around after the year 2262, and warehouses write 9999 for "no end".
            (Some(PhysicalType::INT96), DataType::Timestamp(_, zone)) => {
                DataType::Timestamp(TimeUnit::Microsecond, zone.clone())
            }
            // A view refers to a string of the file's dictionary, where the plain types would copy it into each row.
            (_, DataType::Utf8 | DataType::LargeUtf8) => DataType::Utf8View,
            (_, DataType::Binary | DataType::LargeBinary) => DataType::BinaryView,
            _ => leaf.clone(),
        },
    };
    Arc::new(field.as_ref().clone().with_data_type(data_type))
}

/// The footer of the last of several joined files describes the start of the first, so the seam comes after that.
fn is_several(
    bytes: &impl ChunkReader,
    metadata: &ArrowReaderMetadata,
) -> Result<bool, ParquetError> {
    const SEAM: &[u8] = b"PAR1PAR1";
    let chunks = metadata
        .metadata()
        .row_groups()
        .iter()
        .flat_map(|group| group.columns());
    let end = chunks
        .map(|chunk| chunk.byte_range())
        .map(|(start, length)| start + length)
        .max()
        .unwrap_or(0);
    let mut rest = bytes.get_read(end.min(bytes.len()))?;
    let mut window = Vec::new();
    while rest.by_ref().take(1 << 20).read_to_end(&mut window)? > 0 {
        if memchr::memmem::find(&window, SEAM).is_some() {
            return Ok(true);
        }
        window.drain(..window.len().saturating_sub(SEAM.len()));
    }
    Ok(false)
}

struct Parquet<Open> {
    open: Open,
    metadata: ArrowReaderMetadata,
    leaves: Vec<Leaf>,
}

impl<Bytes: ChunkReader + 'static, Open: Fn() -> std::io::Result<Bytes> + Send + Sync> Columns
    for Parquet<Open>
{
    fn names(&self) -> Vec<String> {
        self.leaves.iter().map(|leaf| leaf.name.clone()).collect()
    }

    fn parts(&self) -> Vec<usize> {
        self.metadata
            .metadata()
            .row_groups()
            .iter()
            .map(|group| group.num_rows().unsigned_abs() as usize)
            .collect()
    }

    fn read(&self, part: usize, column: usize, rows: usize) -> Result<Column, String> {
        let leaf = &self.leaves[column];
        guarded(KIND, || {
            let reader = ParquetRecordBatchReaderBuilder::new_with_metadata(
                (self.open)()?,
                self.metadata.clone(),
            )
            .with_projection(ProjectionMask::roots(
                self.metadata.parquet_schema(),
                [leaf.field],
            ))
            .with_row_groups(vec![part])
            .with_batch_size(rows.clamp(1, CHUNK_ROWS))
            .build()?;
            let batches = reader
                .take(rows.div_ceil(CHUNK_ROWS))
                .collect::<Result<Vec<_>, _>>()?;
            let column = leaf.column(batches.iter().map(|batch| batch.column(0)));
            if column.rows() < rows {
                return Err(ParquetError::EOF("a column has too few rows".into()));
            }
            Ok(column)
        })
    }
}
