//! An input that has been read.

use std::sync::Arc;

use hyperdense::{Decimal, Question};
use hyperdense_io::Data;
use pyo3::prelude::*;

use crate::message::KeywordMessage;
use crate::worker;

/// An input that has been read.
#[pyclass(frozen, module = "hyperdense._native", name = "Dataset")]
pub(crate) struct SharedDataset(pub(crate) Arc<hyperdense_app::Dataset>);

#[pymethods]
impl SharedDataset {
    #[getter]
    fn format(&self) -> &'static str {
        self.0.input.format.name()
    }

    #[getter]
    fn notes(&self) -> Vec<KeywordMessage> {
        self.0.notes.iter().cloned().map(KeywordMessage).collect()
    }

    /// If the reading was guessed, lines that show how each candidate scored.
    #[getter]
    fn reasons(&self) -> Vec<String> {
        self.0.input.reasons.clone()
    }

    /// The whole cost and weight at the corners of the envelope around a budget, or else a target.
    fn corners(&self, py: Python<'_>, is_budget: bool, amount: u64) -> PyResult<[(u128, u128); 2]> {
        let dataset = Arc::clone(&self.0);
        let amount = Decimal::from(amount);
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

    /// The position of the column of a table that held the weights.
    #[getter]
    fn weight_column(&self) -> Option<usize> {
        self.0.input.amounts.weight_column
    }

    /// The position of the column of a table that held the costs.
    #[getter]
    fn cost_column(&self) -> Option<usize> {
        self.0.input.amounts.cost_column
    }

    /// Whether the rows of a hyperedge were added up for its weight.
    #[getter]
    fn adds_rows(&self) -> bool {
        self.0.input.amounts.adds_rows
    }

    /// Whether some hyperedge needs several copies of a vertex.
    #[getter]
    fn has_copies(&self) -> bool {
        let Data::Hypergraph(graph) = &self.0.input.data else {
            return false;
        };
        graph
            .rules()
            .is_some_and(|rules| rules.needs.iter().any(|need| need.copies > 1))
    }

    /// The name of each vertex of a hypergraph, and its cost with all its digits.
    fn costs(&self) -> Vec<(String, String)> {
        let Data::Hypergraph(graph) = &self.0.input.data else {
            return Vec::new();
        };
        let vertices = 0..graph.vertex_count() as u32;
        vertices
            .map(|vertex| {
                (
                    graph.vertex_name(vertex).into(),
                    graph.cost(vertex).to_string(),
                )
            })
            .collect()
    }

    /// The positions of the columns of a table that held the vertices.
    #[getter]
    fn vertex_columns(&self) -> Vec<usize> {
        self.0.input.vertex_columns.clone()
    }
}
