//! An input that has been read.

use std::sync::Arc;

use hyperdense::{Decimal, Question};
use pyo3::prelude::*;

use crate::message::Message;
use crate::worker;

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

    /// The whole cost and weight at the corners of the envelope around a budget, or else a target.
    fn corners(&self, py: Python<'_>, is_budget: bool, amount: u64) -> PyResult<[(u128, u128); 2]> {
        let (dataset, amount) = (Arc::clone(&self.0), Decimal::from(amount));
        let question = if is_budget {
            Question::Densest { budget: amount }
        } else {
            Question::MinUnion {
                target: amount.into(),
            }
        };
        let corners = worker::run(py, None, move || dataset.corners(question), || Ok(()))?;
        Ok(corners.map(|(cost, weight)| (cost.units(), weight.units())))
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
