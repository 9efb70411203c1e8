//! Notes and failures, in Python's spelling.

use hyperdense_app::{Failure, FailureKind, Kind, Mention, OPTIONS};
use pyo3::exceptions::{PyFileNotFoundError, PyRuntimeError, PyValueError};
use pyo3::prelude::*;
use pyo3::types::{PyString, PyType};

/// A note, or the reason for an exception.
#[pyclass(frozen, module = "hyperdense._native", name = "Message")]
pub(crate) struct KeywordMessage(pub(crate) hyperdense_app::Message);

#[pymethods]
impl KeywordMessage {
    #[getter]
    fn file(&self) -> Option<&str> {
        self.0.file.as_deref()
    }

    #[getter]
    fn line(&self) -> Option<u64> {
        self.0.line
    }

    /// The cause and the remedies, without the place.
    #[getter]
    fn text(&self) -> String {
        self.0.without_place(as_keywords)
    }

    /// If it is a stop between several readings, lines that show how each scored.
    #[getter]
    fn reasons(&self) -> Vec<String> {
        self.0.reasons().to_vec()
    }

    /// An exception carries its message, and a pool of processes pickles exceptions. Only the text need travel.
    fn __reduce__<'py>(&self, py: Python<'py>) -> (Bound<'py, PyType>, (String,)) {
        (py.get_type::<PyString>(), (self.__str__(),))
    }

    fn __str__(&self) -> String {
        self.0.spelled(as_keywords)
    }
}

/// What Python calls an option.
pub(crate) fn keyword(option: &str) -> &str {
    match option {
        "file" => "data",
        "budget" => "k",
        "target" => "p",
        "limit" => "limits",
        _ => option,
    }
}

/// Options as they can be pasted into a call.
pub(crate) fn as_keywords(mentions: &[Mention]) -> String {
    let spell = |Mention { option, value }: &Mention| {
        let kind = OPTIONS
            .iter()
            .find(|own| own.name == option)
            .map(|own| own.kind);
        let value = match (kind, value) {
            (Some(Kind::Switch | Kind::Optional(_)), None) => "True".into(),
            (_, None) => return keyword(option).into(),
            (Some(Kind::Number | Kind::Column), Some(value)) if value.parse::<f64>().is_ok() => {
                value.clone()
            }
            (Some(Kind::Column), Some(value)) if value.contains(',') => {
                format!("{:?}", Vec::from_iter(value.split(',')))
            }
            (_, Some(value)) => format!("{value:?}"),
        };
        format!("{}={value}", keyword(option))
    };
    mentions.iter().map(spell).collect::<Vec<_>>().join(", ")
}

/// The built-in exception that a Python user expects. Its `_message` tells a table which row is meant.
pub(crate) fn exception(Failure { kind, message }: Failure) -> PyErr {
    let text = message.spelled(as_keywords);
    let error = match kind {
        FailureKind::Write(kind) => std::io::Error::new(kind, text).into(),
        FailureKind::MissingFile => PyFileNotFoundError::new_err(text),
        FailureKind::Internal => PyRuntimeError::new_err(text),
        FailureKind::Usage | FailureKind::Input => PyValueError::new_err(text),
    };
    if kind != FailureKind::Input {
        return error;
    }
    let attached =
        Python::attach(|py| error.value(py).setattr("_message", KeywordMessage(message)));
    match attached {
        Ok(()) => error,
        Err(other) => other,
    }
}
