//! The fields of an answer as Python objects.

use hyperdense_app::{Field, Fields};
use pyo3::IntoPyObjectExt;
use pyo3::prelude::*;
use pyo3::types::{PyDict, PyInt, PyList};

/// What only the Python side knows how to make.
#[derive(FromPyObject)]
pub(crate) struct Makers<'py>(
    /// From a vertex's name to its label.
    Bound<'py, PyAny>,
    /// From a hyperedge's name, or its position from 1, to its label.
    Bound<'py, PyAny>,
    /// The class of records.
    Bound<'py, PyAny>,
);

impl<'py> Makers<'py> {
    pub(crate) fn object(&self, field: &Field) -> PyResult<Bound<'py, PyAny>> {
        let Self(vertex, edge, record) = self;
        let py = vertex.py();
        match field {
            Field::Null => py.None().into_bound_py_any(py),
            Field::Bool(value) => value.into_bound_py_any(py),
            Field::Exact(value) => number(py, *value),
            Field::Signed(digits) if digits.contains('.') => {
                digits.parse::<f64>()?.into_bound_py_any(py)
            }
            Field::Signed(digits) => py.get_type::<PyInt>().call1((digits,)),
            Field::Float(value) => value.into_bound_py_any(py),
            Field::Text(text) => text.into_bound_py_any(py),
            Field::Message(message) => message
                .spelled(crate::message::as_keywords)
                .into_bound_py_any(py),
            Field::Vertex(name) => vertex.call1((name,)),
            Field::Edge(name) => edge.call1((name,)),
            Field::EdgePosition(position) => edge.call1((position,)),
            Field::Span(span) => self.record(&span.fields()),
            Field::List(list) => {
                let items = list.iter().map(|item| self.object(&item));
                let items = items.collect::<PyResult<Vec<_>>>()?;
                PyList::new(py, items).map(Bound::into_any)
            }
            Field::Record(fields) => self.record(fields),
            Field::Map(entries) => {
                let map = PyDict::new(py);
                for (key, value) in entries {
                    map.set_item(self.object(key)?, self.object(value)?)?;
                }
                record.call1((map,))
            }
        }
    }

    fn record(&self, fields: &Fields) -> PyResult<Bound<'py, PyAny>> {
        let Self(.., record_class) = self;
        let record = record_class.call0()?;
        for (key, value) in fields {
            record.set_item(key, self.object(value)?)?;
        }
        Ok(record)
    }
}

/// An `int` if the number is whole, and otherwise the nearest `float`.
pub(crate) fn number(py: Python<'_>, value: hyperdense::Decimal) -> PyResult<Bound<'_, PyAny>> {
    match value.places() {
        0 => value.units().into_bound_py_any(py),
        _ => value.to_string().parse::<f64>()?.into_bound_py_any(py),
    }
}
