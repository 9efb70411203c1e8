//! Ctrl-C.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

/// The exit code of a process that Ctrl-C ended: 128 plus the signal's number.
const INTERRUPTED: i32 = 130;

/// A flag that the first Ctrl-C sets. A second one ends the process at once.
pub(super) fn catch() -> Arc<AtomicBool> {
    let flag = Arc::new(AtomicBool::new(false));
    let raised = Arc::clone(&flag);
    // If the handler cannot be set, Ctrl-C keeps its usual meaning.
    let _ = ctrlc::set_handler(move || {
        if raised.swap(true, Ordering::Relaxed) {
            std::process::exit(INTERRUPTED);
        }
    });
    flag
}
