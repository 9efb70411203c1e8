//! A data frame, read as a CSV file is. Its columns are Arrow arrays, shared with the frame where it has them.

mod column;
mod stream;

use arrow_schema::DataType;
use pyo3::prelude::*;

pub(crate) use column::ChunkedColumn;

/// Named columns of one length.
#[pyclass(frozen, module = "hyperdense._native", name = "Table")]
pub(crate) struct NamedColumns(pub(crate) Vec<(String, hyperdense_io::internal::Column)>);

#[pymethods]
impl NamedColumns {
    /// `None` keeps the place of a column that will not be looked at.
    #[new]
    fn new(columns: Vec<(String, Option<PyRef<'_, ChunkedColumn>>)>) -> Self {
        let unread = || hyperdense_io::internal::Column {
            data_type: DataType::Null,
            chunks: Vec::new(),
        };
        Self(
            columns
                .into_iter()
                .map(|(name, column)| (name, column.map_or_else(unread, |own| own.0.clone())))
                .collect(),
        )
    }
}
