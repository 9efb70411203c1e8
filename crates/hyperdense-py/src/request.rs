//! A task with its options: reading its input, and asking its question.

use std::ffi::OsString;
use std::path::PathBuf;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, mpsc};
use std::time::Instant;

use hyperdense::{Observer, Progress};
use hyperdense_app::{Control, Kind, OPTIONS, Spec, Subcommand, Value};
use pyo3::exceptions::{PyKeyError, PyStopIteration};
use pyo3::prelude::*;

use crate::answer::SharedAnswer;
use crate::dataset::SharedDataset;
use crate::message::{exception, keyword};
use crate::objects::number;
use crate::source::MemorySource;
use crate::worker;

/// An option, as Python offers it.
#[pyclass(frozen, get_all, module = "hyperdense._native")]
pub(crate) struct Keyword {
    name: &'static str,
    kind: &'static str,
    help: &'static str,
    heading: &'static str,
    is_for_reading: bool,
    is_repeated: bool,
}

#[pymethods]
impl Keyword {
    /// The keywords of a task.
    #[staticmethod]
    fn of(task: &str) -> PyResult<Vec<Self>> {
        let options = named(task)?
            .options()
            .filter(|option| !option.is_for_command);
        let convert = |option: &Spec| {
            let kind = match option.kind {
                Kind::Switch => "switch",
                Kind::Number => "number",
                Kind::Text | Kind::Choice(_) => "text",
                Kind::Optional(_) => "optional",
                Kind::Column => "column",
                Kind::File => "file",
                Kind::List => "list",
                Kind::Output => "output",
                Kind::Assignment => "assignment",
            };
            Self {
                name: keyword(option.name),
                kind,
                help: option.help,
                heading: option.heading,
                is_for_reading: option.is_for_reading,
                is_repeated: option.is_repeated,
            }
        };
        Ok(options.map(convert).collect())
    }
}

fn named(task: &str) -> PyResult<Subcommand> {
    Subcommand::named(task).ok_or_else(|| PyKeyError::new_err(task.to_owned()))
}

#[derive(FromPyObject)]
enum Given<'py> {
    Switch(bool),
    Source(PyRef<'py, MemorySource>),
    Text(Bound<'py, pyo3::types::PyString>),
    Path(PathBuf),
}

/// A task with its options. Its time limit counts from when it is made.
#[pyclass(module = "hyperdense._native", name = "Request")]
pub(crate) struct StartedRequest {
    request: hyperdense_app::Request,
    started: Instant,
}

#[pymethods]
impl StartedRequest {
    #[new]
    fn new(task: &str) -> PyResult<Self> {
        Ok(Self {
            request: named(task)?.request(),
            started: Instant::now(),
        })
    }

    /// Sets an option. One that may be repeated gains a value.
    fn set(&mut self, name: &str, value: Given<'_>) -> PyResult<()> {
        let option = OPTIONS.iter().find(|option| keyword(option.name) == name);
        let option = option.ok_or_else(|| PyKeyError::new_err(name.to_owned()))?;
        let value = match (value, option.kind) {
            (Given::Switch(true), Kind::Optional(default)) => Value::Text(default.into()),
            (Given::Switch(false), Kind::Optional(_)) => return Ok(()),
            (Given::Switch(is_on), _) => Value::Switch(is_on),
            (Given::Source(source), _) => Value::Data(source.0.clone()),
            (Given::Text(text), _) => Value::Text(text.extract::<OsString>()?),
            (Given::Path(path), _) => Value::Path(path),
        };
        self.request.set(option, value).map_err(exception)
    }

    fn read(&self, py: Python<'_>) -> PyResult<SharedDataset> {
        let request = self.request.clone();
        let dataset = worker::run(
            py,
            request.threads,
            move || hyperdense_app::Dataset::read(&request),
            || Ok(()),
        )?;
        Ok(SharedDataset(Arc::new(dataset)))
    }

    /// The answer that `_pushdown` has found in a database, from its figures as JSON.
    fn answer_figures(&self, figures: &str) -> PyResult<SharedAnswer> {
        let answer = hyperdense_app::answer_figures(&self.request, figures, self.started)
            .map_err(exception)?;
        Ok(SharedAnswer {
            answer: Arc::new(answer),
            inputs: Vec::new(),
            threads: self.request.threads,
        })
    }

    /// Answers the question.
    ///
    /// `progress` gets the objective, the bound, the seconds and the source. It may raise `StopIteration` to
    /// settle for the best answer so far.
    fn ask(
        &self,
        py: Python<'_>,
        dataset: &SharedDataset,
        progress: Option<Bound<'_, PyAny>>,
    ) -> PyResult<SharedAnswer> {
        let request = self.request.clone();
        let dataset = Arc::clone(&dataset.0);
        let threads = request.threads;
        let inputs = dataset.files(&request);
        for output in request.certificate.iter().chain(&request.report) {
            hyperdense_io::internal::check_output(output, &inputs)?;
        }

        let interrupt = Arc::new(AtomicBool::new(false));
        let (sender, reports) = mpsc::channel();
        // Sending fails only once the caller has left, and then nobody is there to tell.
        let observer = progress
            .is_some()
            .then(|| Observer::new(move |report| sender.send(report).unwrap_or(())));
        let control = Control {
            started: self.started,
            interrupt: Some(Arc::clone(&interrupt)),
            progress: observer,
        };
        let tell = || match &progress {
            Some(callback) => tell_progress(callback, &reports, &interrupt),
            None => Ok(()),
        };
        let outcome = worker::run(
            py,
            threads,
            move || hyperdense_app::ask(&request, dataset, control),
            tell,
        );
        let outcome = outcome.and_then(|answer| tell().map(|()| answer));
        // A search that was abandoned has to stop, and one that ended may still be asked for a report.
        interrupt.store(outcome.is_err(), Ordering::Relaxed);
        Ok(SharedAnswer {
            answer: Arc::new(outcome?),
            inputs,
            threads,
        })
    }
}

/// Hands the waiting reports to the callback. Any exception of it interrupts the search, and all but `StopIteration`
/// are passed on. Reports that come after an interrupt are dropped.
fn tell_progress(
    callback: &Bound<'_, PyAny>,
    reports: &mpsc::Receiver<Progress>,
    interrupt: &AtomicBool,
) -> PyResult<()> {
    let py = callback.py();
    for report in reports.try_iter() {
        if interrupt.load(Ordering::Relaxed) {
            continue;
        }
        let objective = number(py, report.objective)?;
        let bound = number(py, report.bound)?;
        let seconds = report.elapsed.as_secs_f64();
        if let Err(error) = callback.call1((objective, bound, seconds, report.source)) {
            interrupt.store(true, Ordering::Relaxed);
            return if error.is_instance_of::<PyStopIteration>(py) {
                Ok(())
            } else {
                Err(error)
            };
        }
    }
    Ok(())
}
