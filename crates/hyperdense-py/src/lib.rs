//! `hyperdense._native`: the application's requests and answers, as Python objects.
//!
//! The solver knows labels only by name, so the Python side hands in the functions that give them their types back.

mod answer;
mod dataset;
mod generate;
mod message;
mod objects;
mod request;
mod source;
mod table;
mod worker;

/// The system's allocator gives large blocks back at once, and touching fresh pages slows every solve.
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

// Arrays of objects are read in place, which is safe only while no other thread runs Python code.
#[pyo3::pymodule(name = "_native", gil_used = true)]
mod native {
    use std::ffi::OsString;

    use pyo3::prelude::*;

    #[pymodule_export]
    use crate::answer::SharedAnswer;
    #[pymodule_export]
    use crate::dataset::SharedDataset;
    #[pymodule_export]
    use crate::generate::{generate_intervals, generate_orders, generate_uniform};
    #[pymodule_export]
    use crate::message::KeywordMessage;
    #[pymodule_export]
    use crate::request::{Keyword, StartedRequest};
    #[pymodule_export]
    use crate::source::MemorySource;
    #[pymodule_export]
    use crate::table::{ChunkedColumn, NamedColumns};

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");

    /// Runs the command, and returns its exit code.
    #[pyfunction]
    fn run(py: Python<'_>, arguments: Vec<OsString>) -> u8 {
        py.detach(|| hyperdense_cli::run(arguments))
    }
}
