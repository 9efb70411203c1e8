//! Reading an input, and asking questions of it.

use std::ffi::OsString;
use std::path::PathBuf;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, mpsc};
use std::time::Instant;

use hyperdense::Observer;
use hyperdense_cli::internal::{self, Asked, Control, Side};
use pyo3::exceptions::{PyKeyError, PyStopIteration};
use pyo3::prelude::*;

use crate::document::Document;
use crate::error::exception;
use crate::source::Source;
use crate::worker;

/// A subcommand with its arguments. Its time limit counts from when it is made.
#[pyclass(module = "hyperdense._native")]
pub(crate) struct Request {
    request: internal::Request,
    started: Instant,
}

#[pymethods]
impl Request {
    #[new]
    fn new(arguments: Vec<OsString>) -> PyResult<Self> {
        let started = Instant::now();
        Ok(Self { request: internal::Request::parse(arguments).map_err(exception)?, started })
    }

    /// Gives data in memory for an argument that would otherwise name a file.
    fn supply(&mut self, argument: &str, source: &Source) -> PyResult<()> {
        let internal::Request { asked, reading, conditions, solving, .. } = &mut self.request;
        let side = Side::from(source.0.clone());
        match (argument, asked) {
            ("data", _) => reading.file = side,
            ("costs", _) => reading.costs = Some(side),
            ("weights", _) => reading.weights = Some(side),
            ("aliases", _) => reading.aliases = Some(side),
            ("labels", _) => reading.labels = Some(side),
            ("have", _) => conditions.have.push(side),
            ("exclude", _) => conditions.exclude.push(side),
            ("require", _) => conditions.require.push(side),
            ("start", _) => solving.start = Some(side),
            ("selection", Asked::Evaluate { selection: own }) | ("result", Asked::Verify { result: own }) => {
                *own = side
            }
            _ => return Err(PyKeyError::new_err(argument.to_owned())),
        }
        Ok(())
    }

    fn read(&self, py: Python<'_>) -> PyResult<Dataset> {
        let reading = self.request.reading.clone();
        let dataset = worker::run(py, reading.threads, move || internal::Dataset::read(&reading), || Ok(()))?;
        Ok(Dataset(Arc::new(dataset)))
    }

    /// Answers the question. `paths` are the other files that it reads, which no output may replace.
    ///
    /// `progress` gets the objective, the bound and the seconds. It may raise `StopIteration` to
    /// settle for the best answer so far.
    fn ask(
        &self,
        py: Python<'_>,
        dataset: &Dataset,
        paths: Vec<PathBuf>,
        progress: Option<Bound<'_, PyAny>>,
    ) -> PyResult<Document> {
        let (request, dataset) = (self.request.clone(), Arc::clone(&dataset.0));
        let (threads, inputs) = (request.reading.threads, [&dataset.input.files[..], &paths].concat());
        for output in request.certificate.iter().chain(&request.report) {
            hyperdense_io::internal::check_output(output, &inputs)?;
        }

        let (interrupt, (sender, reports)) = (Arc::new(AtomicBool::new(false)), mpsc::channel());
        // Sending fails only once the caller has left, and then nobody is there to tell.
        let observer = progress.is_some().then(|| Observer::new(move |report| sender.send(report).unwrap_or(())));
        let control = Control { started: self.started, interrupt: Some(Arc::clone(&interrupt)), progress: observer };
        let tell = || {
            let latest = reports.try_iter().last().filter(|_| !interrupt.load(Ordering::Relaxed));
            let (Some(callback), Some(report)) = (&progress, latest) else { return Ok(()) };
            let figures = (report.objective.to_string(), report.bound.to_string(), report.elapsed.as_secs_f64());
            callback.call1(figures).map(drop).or_else(|error| {
                interrupt.store(true, Ordering::Relaxed);
                if error.is_instance_of::<PyStopIteration>(py) { Ok(()) } else { Err(error) }
            })
        };
        let outcome = worker::run(py, threads, move || internal::ask(&request, dataset, control), tell);
        let outcome = outcome.and_then(|document| tell().map(|()| document));
        // A search that was abandoned has to stop, and one that ended may still be asked for a report.
        interrupt.store(outcome.is_err(), Ordering::Relaxed);
        Ok(Document { document: Arc::new(outcome?), inputs, threads })
    }
}

/// An input that has been read.
#[pyclass(frozen, module = "hyperdense._native")]
pub(crate) struct Dataset(Arc<internal::Dataset>);

#[pymethods]
impl Dataset {
    #[getter]
    fn format(&self) -> &'static str {
        self.0.input.format.name()
    }

    #[getter]
    fn notes(&self) -> Vec<String> {
        self.0.input.notes.iter().map(ToString::to_string).collect()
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
