//! Ctrl-C and other signals.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use hyperdense_io::internal::abandon_writes;

/// Whether [`catch`] has taken over Ctrl-C.
static IS_CAUGHT: AtomicBool = AtomicBool::new(false);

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
    IS_CAUGHT.store(true, Ordering::Relaxed);
    // If the handler cannot be set, Ctrl-C keeps its usual meaning.
    let _ = ctrlc::set_handler(move || {
        if raised.swap(true, Ordering::Relaxed) {
            abandon_writes();
            std::process::exit(INTERRUPTED);
        }
    });
    flag
}

/// From now on, a signal that ends the process first removes the temporary file of any write that is under way.
#[cfg(unix)]
pub(super) fn clean_up_on_signals() {
    use signal_hook::consts::{SIGINT, SIGTERM};

    static STARTED: std::sync::Once = std::sync::Once::new();
    STARTED.call_once(|| {
        let numbers: &[_] = if IS_CAUGHT.load(Ordering::Relaxed) {
            &[SIGTERM]
        } else {
            &[SIGTERM, SIGINT]
        };
        // If the handler cannot be set, the signals keep their usual meaning.
        let Ok(mut signals) = signal_hook::iterator::Signals::new(numbers) else {
            return;
        };
        std::thread::spawn(move || {
            if let Some(number) = signals.forever().next() {
                abandon_writes();
                // A shell can tell that it was the signal which ended the process.
                let _ = signal_hook::low_level::emulate_default_handler(number);
            }
        });
    });
}

/// From now on, Ctrl-C first removes the temporary file of any write that is under way.
#[cfg(not(unix))]
pub(super) fn clean_up_on_signals() {
    if !IS_CAUGHT.load(Ordering::Relaxed) {
        catch().store(true, Ordering::Relaxed);
    }
}
