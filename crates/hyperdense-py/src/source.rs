//! Data in memory, to be read in place of a file.

use hyperdense_app::Side;
use hyperdense_io::internal::{ArrowTable, ExactRows, Listing};
use pyo3::prelude::*;

use crate::table::NamedColumns;

/// Data in memory, with the name that messages give it.
#[pyclass(frozen, module = "hyperdense._native", name = "Source")]
pub(crate) struct MemorySource(pub(crate) Side);

#[pymethods]
impl MemorySource {
    #[staticmethod]
    fn of_bytes(name: String, contents: &[u8]) -> Self {
        Self(hyperdense_io::Source::bytes(name, contents).into())
    }

    #[staticmethod]
    fn of_rows(name: String, rows: Vec<Vec<String>>) -> Self {
        Self(hyperdense_io::Source::table(name, rows).into())
    }

    /// Rows whose numbers were never floats, so that all their digits count.
    #[staticmethod]
    fn of_exact_rows(name: String, rows: Vec<Vec<String>>) -> Self {
        Self(hyperdense_io::Source::table(name, ExactRows(rows)).into())
    }

    /// Marks a list as an earlier result, whose unknown names are skipped and not refused.
    fn as_result(&self) -> Self {
        Self(self.0.clone().into_result())
    }

    #[staticmethod]
    fn of_table(name: String, table: &NamedColumns) -> Self {
        Self(hyperdense_io::Source::table(name, ArrowTable::new(table.0.clone())).into())
    }

    /// `starts` and `members` are the bytes of arrays of 32-bit numbers, as in a sparse matrix.
    #[staticmethod]
    fn of_sets(
        name: String,
        vertices: Vec<String>,
        edges: Vec<String>,
        starts: &[u8],
        members: &[u8],
    ) -> Self {
        let numbers = |bytes: &[u8]| {
            bytes
                .as_chunks()
                .0
                .iter()
                .copied()
                .map(u32::from_ne_bytes)
                .collect()
        };
        let listing = Listing {
            vertices,
            edges,
            starts: numbers(starts),
            members: numbers(members),
        };
        Self(hyperdense_io::Source::listing(name, listing).into())
    }
}
