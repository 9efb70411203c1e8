//! `hyperdense._native`: the command's reading, asking and rendering, for the Python package.
//!
//! Options arrive as the command's arguments, so both accept the same values and give the same
//! messages. Labels arrive and leave as text, and the Python side gives them their types back.

mod dataset;
mod document;
mod error;
mod source;
mod table;
mod worker;

// Arrays of objects are read in place, which is safe only while no other thread runs Python code.
#[pyo3::pymodule(name = "_native", gil_used = true)]
mod native {
    use std::ffi::OsString;

    use pyo3::prelude::*;

    #[pymodule_export]
    use crate::dataset::{Dataset, Request};
    #[pymodule_export]
    use crate::document::Document;
    #[pymodule_export]
    use crate::source::Source;
    #[pymodule_export]
    use crate::table::{Column, Table};

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");

    /// Runs the command, and returns its exit code.
    #[pyfunction]
    fn run(py: Python<'_>, arguments: Vec<OsString>) -> u8 {
        py.detach(|| hyperdense_cli::run(arguments))
    }
}
