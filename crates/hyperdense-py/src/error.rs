//! The command's failures as Python exceptions.

use hyperdense_cli::internal::Failure;
use pyo3::PyErr;
use pyo3::exceptions::{PyFileNotFoundError, PyValueError};

/// The built-in exception that a Python user expects, with the command's message.
pub(crate) fn exception(failure: Failure) -> PyErr {
    let message = failure.to_string();
    match failure {
        Failure::Write(error) => error.into(),
        Failure::Read(error) if error.is_missing_file() => PyFileNotFoundError::new_err(message),
        Failure::Usage(_) | Failure::Read(_) | Failure::Refused(_) => PyValueError::new_err(message),
    }
}
