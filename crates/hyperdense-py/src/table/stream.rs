//! Takes over the batches of an Arrow stream.

use std::sync::Arc;

use arrow_array::cast::AsArray;
use arrow_array::ffi_stream::RecordBatchStreamReader;
use arrow_array::types::Int8Type;
use arrow_array::{ArrayRef, BooleanArray, RecordBatch, RecordBatchReader};
use arrow_schema::{ArrowError, DataType, Field};
use hyperdense_io::internal::Column;
use pyo3::exceptions::{PyKeyboardInterrupt, PyValueError};
use pyo3::prelude::*;
use pyo3::types::PyCapsule;

/// The named columns of what `__arrow_c_stream__` returned.
pub(super) fn columns(capsule: &Bound<'_, PyCapsule>) -> PyResult<Vec<(String, Column)>> {
    let py = capsule.py();
    let stream = capsule.pointer_checked(Some(c"arrow_array_stream"))?;
    // SAFETY: by the Arrow PyCapsule Interface, a capsule of this name points to a valid stream,
    // which a consumer may move out. `from_raw` does, and leaves it marked as released.
    let reader = unsafe { RecordBatchStreamReader::from_raw(stream.as_ptr().cast()) };
    let mut reader = reader.map_err(exception)?;
    let mut batches = Vec::new();
    // A database may run its query only now, on threads that need the GIL.
    while let Some(batch) = py.detach(|| reader.next()) {
        py.check_signals()?;
        batches.push(batch.map_err(exception)?);
    }
    let schema = reader.schema();
    let fields = schema.fields().iter().enumerate();
    Ok(fields
        .map(|(position, field)| (field.name().clone(), column(field, &batches, position)))
        .collect())
}

fn column(field: &Field, batches: &[RecordBatch], position: usize) -> Column {
    let chunks = batches.iter().map(|batch| batch.column(position));
    // This extension stores a truth value in a byte, which would otherwise be read as a number.
    if field.extension_type_name() == Some("arrow.bool8") && *field.data_type() == DataType::Int8 {
        let truths = |chunk: &ArrayRef| -> ArrayRef {
            Arc::new(BooleanArray::from_unary(
                chunk.as_primitive::<Int8Type>(),
                |byte| byte != 0,
            ))
        };
        return Column {
            data_type: DataType::Boolean,
            chunks: chunks.map(truths).collect(),
        };
    }
    Column {
        data_type: field.data_type().clone(),
        chunks: chunks.cloned().collect(),
    }
}

fn exception(error: ArrowError) -> PyErr {
    let cause = error.to_string();
    // A stream that runs Python code takes Ctrl-C itself, and can pass it on only as text.
    if cause.contains("KeyboardInterrupt") {
        return PyKeyboardInterrupt::new_err(());
    }
    PyValueError::new_err(format!("cannot read the table: {cause}"))
}
