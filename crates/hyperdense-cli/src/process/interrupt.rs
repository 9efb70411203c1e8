//! Ctrl-C and other signals.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

/// The exit code of a process that Ctrl-C ended: 128 plus the signal's number.
const INTERRUPTED: i32 = 130;

/// Makes a write past the file size limit an error like any other. The signal would end the process at once, and
/// leave its temporary file behind.
pub(super) fn survive_size_limit() {
    #[cfg(unix)]
    // If the handler cannot be set, the signal keeps its usual meaning.
    let _ = signal_hook::flag::register(signal_hook::consts::SIGXFSZ, Arc::default());
}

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
