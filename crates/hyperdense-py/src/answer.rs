//! The answer to a request.

use std::path::PathBuf;
use std::sync::Arc;

use hyperdense_app::{Failure, Form, Screen};
use hyperdense_io::internal::write_file;
use pyo3::exceptions::{PyKeyError, PyValueError};
use pyo3::prelude::*;

use crate::message::{KeywordMessage, as_keywords, exception};
use crate::objects::Makers;
use crate::worker;

/// The width of a summary, which suits a notebook.
const WIDTH: usize = 100;

type ObjectRow<'py> = Vec<Bound<'py, PyAny>>;

/// The result of a question.
#[pyclass(frozen, module = "hyperdense._native", name = "Answer")]
pub(crate) struct SharedAnswer {
    pub(crate) answer: Arc<hyperdense_app::Answer>,
    /// The files that were read for it.
    #[pyo3(get)]
    pub(crate) inputs: Vec<PathBuf>,
    pub(crate) threads: Option<usize>,
}

#[pymethods]
impl SharedAnswer {
    #[getter]
    fn notes(&self) -> Vec<KeywordMessage> {
        self.answer
            .notes()
            .iter()
            .cloned()
            .map(KeywordMessage)
            .collect()
    }

    #[getter]
    fn keys(&self) -> Vec<&'static str> {
        self.answer
            .fields()
            .into_iter()
            .map(|(key, _)| key)
            .collect()
    }

    /// What the two axes of a curve measure.
    #[getter]
    fn axes(&self) -> (String, String) {
        self.answer.axes()
    }

    /// The summary's first sentence, and its labelled facts.
    #[getter]
    fn account(&self) -> (String, Vec<(&'static str, String)>) {
        self.answer.account()
    }

    /// The answer of a frontier or an order within one budget.
    fn at(&self, py: Python<'_>, budget: &str) -> PyResult<Self> {
        let budget = budget.parse().map_err(Failure::from).map_err(exception)?;
        let curve = Arc::clone(&self.answer);
        let answer = worker::run(py, self.threads, move || curve.at(budget), || Ok(()))?;
        Ok(Self {
            answer: Arc::new(answer),
            inputs: self.inputs.clone(),
            threads: self.threads,
        })
    }

    fn field<'py>(&self, key: &str, makers: Makers<'py>) -> PyResult<Bound<'py, PyAny>> {
        let field = self
            .answer
            .field(key)
            .ok_or_else(|| PyKeyError::new_err(key.to_owned()))?;
        makers.object(&field)
    }

    /// The headings and the rows.
    fn table<'py>(
        &self,
        makers: Makers<'py>,
    ) -> PyResult<(Vec<&'static str>, Vec<ObjectRow<'py>>)> {
        let table = self.answer.table();
        let rows = table
            .rows()
            .map(|row| row.iter().map(|cell| makers.object(cell)).collect());
        Ok((table.columns.clone(), rows.collect::<PyResult<_>>()?))
    }

    /// The answer in one of its forms.
    fn printed(&self, py: Python<'_>, form: &str) -> PyResult<Vec<u8>> {
        match form {
            "json" => self.print(py, Form::Json, None),
            "summary" => self.print(py, Form::Summary, Some(WIDTH)),
            "certificate" => self.print(py, Form::Certificate, None),
            "report" => self.print(py, Form::Report, None),
            _ => Err(PyValueError::new_err(format!("there is no form {form:?}"))),
        }
    }

    /// What the command would write to a file of this name.
    fn printed_for(&self, py: Python<'_>, path: PathBuf) -> PyResult<Vec<u8>> {
        self.print(py, self.answer.form_for(&path), None)
    }

    /// Writes a file whole or not at all, and never over one of `inputs`.
    #[staticmethod]
    fn write(
        py: Python<'_>,
        path: PathBuf,
        contents: &[u8],
        inputs: Vec<PathBuf>,
    ) -> std::io::Result<()> {
        py.detach(|| write_file(&path, &inputs, |out| out.write_all(contents)))
    }
}

impl SharedAnswer {
    fn print(&self, py: Python<'_>, form: Form, width: Option<usize>) -> PyResult<Vec<u8>> {
        let answer = Arc::clone(&self.answer);
        let print = move || {
            if form == Form::Report {
                answer.prepare_report()?;
            }
            let screen = Screen {
                width,
                ..Screen::plain(as_keywords)
            };
            let mut bytes = Vec::new();
            answer.write(form, screen, &mut bytes)?;
            Ok(bytes)
        };
        worker::run(py, self.threads, print, || Ok(()))
    }
}
