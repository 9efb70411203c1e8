//! An input that has been read.

use std::sync::Arc;

use pyo3::prelude::*;

use crate::message::Message;

/// An input that has been read.
#[pyclass(frozen, module = "hyperdense._native")]
pub(crate) struct Dataset(pub(crate) Arc<hyperdense_app::Dataset>);

#[pymethods]
impl Dataset {
    #[getter]
    fn format(&self) -> &'static str {
        self.0.input.format.name()
    }

    #[getter]
    fn notes(&self) -> Vec<Message> {
        self.0.notes.iter().cloned().map(Message).collect()
    }

    /// The positions of the columns of a table that named the hyperedges.
    #[getter]
    fn edge_columns(&self) -> Vec<usize> {
        self.0.input.edge_columns.clone()
    }

    /// The positions of the columns of a table that held the vertices.
    #[getter]
    fn vertex_columns(&self) -> Vec<usize> {
        self.0.input.vertex_columns.clone()
    }
}
