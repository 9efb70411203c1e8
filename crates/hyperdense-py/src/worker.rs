//! Works on other threads, while the calling one stays free for Ctrl-C and callbacks.

use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::sync::mpsc;
use std::time::Duration;

use hyperdense_app::Failure;
use pyo3::exceptions::PyOSError;
use pyo3::prelude::*;

use crate::message::exception;

/// How long Ctrl-C or a report of progress may wait.
const TICK: Duration = Duration::from_millis(20);

/// Runs `work` without the GIL, and calls `on_tick` with it from time to time.
///
/// If a signal handler or `on_tick` raises, that is returned at once, and the work's result is
/// dropped whenever it comes. So the work must own its data, and never touches Python.
pub(crate) fn run<Outcome: Send + 'static>(
    py: Python<'_>,
    threads: Option<usize>,
    work: impl FnOnce() -> Result<Outcome, Failure> + Send + 'static,
    mut on_tick: impl FnMut() -> PyResult<()>,
) -> PyResult<Outcome> {
    // Each call has its own pool, since the threads of a global one would be missing after a fork.
    let pool = rayon::ThreadPoolBuilder::new()
        .num_threads(threads.unwrap_or(0))
        .build();
    let pool =
        pool.map_err(|error| PyOSError::new_err(format!("cannot start threads: {error}")))?;
    let (sender, mut receiver) = mpsc::channel();
    pool.spawn(move || drop(sender.send(catch_unwind(AssertUnwindSafe(work)))));
    loop {
        let waiting = &mut receiver;
        match py.detach(move || waiting.recv_timeout(TICK)) {
            Ok(Ok(outcome)) => return outcome.map_err(exception),
            Ok(Err(panic)) => resume_unwind(panic),
            Err(_) => {
                py.check_signals()?;
                on_tick()?;
            }
        }
    }
}
