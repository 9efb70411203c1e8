//! A result, in the forms that the command writes.

use std::io::{self, Write};
use std::path::PathBuf;
use std::sync::Arc;

use hyperdense_cli::internal::{self, Screen};
use hyperdense_io::internal::write_file;
use pyo3::prelude::*;

use crate::worker;

/// The result of a question.
#[pyclass(frozen, module = "hyperdense._native")]
pub(crate) struct Document {
    pub(crate) document: Arc<internal::Document>,
    /// The files that were read for it.
    #[pyo3(get)]
    pub(crate) inputs: Vec<PathBuf>,
    pub(crate) threads: Option<usize>,
}

#[pymethods]
impl Document {
    #[getter]
    fn notes(&self) -> Vec<String> {
        self.document.notes().to_vec()
    }

    fn json(&self, py: Python<'_>) -> PyResult<String> {
        text(py, |out| self.document.write_json(out))
    }

    fn csv(&self, py: Python<'_>) -> PyResult<String> {
        text(py, |out| self.document.write_csv(Screen::Plain, out))
    }

    fn summary(&self, py: Python<'_>) -> PyResult<String> {
        text(py, |out| self.document.write_summary(Screen::Terminal { width: 100, colour: false }, out))
    }

    fn certificate(&self, py: Python<'_>) -> PyResult<String> {
        text(py, |out| serde_json::to_writer(&mut *out, &self.document.certificate()).map(|()| writeln!(out))?)
    }

    fn report(&self, py: Python<'_>) -> PyResult<String> {
        let document = Arc::clone(&self.document);
        worker::run(py, self.threads, move || document.report(), || Ok(()))
    }

    /// Writes a file whole or not at all, and never over one of `inputs`.
    #[staticmethod]
    fn write(py: Python<'_>, path: PathBuf, text: &str, inputs: Vec<PathBuf>) -> io::Result<()> {
        py.detach(|| write_file(&path, &inputs, |out| out.write_all(text.as_bytes())))
    }
}

fn text(py: Python<'_>, write: impl FnOnce(&mut dyn Write) -> io::Result<()> + Send) -> PyResult<String> {
    let mut bytes = Vec::new();
    py.detach(|| write(&mut bytes))?;
    Ok(String::from_utf8(bytes)?)
}
