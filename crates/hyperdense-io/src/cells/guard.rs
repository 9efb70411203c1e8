//! Keeps a damaged file from bringing the program down inside another crate's reader.

use std::cell::Cell;
use std::fmt::Display;
use std::panic::{self, AssertUnwindSafe};
use std::sync::Once;

thread_local! {
    static IS_GUARDED: Cell<bool> = const { Cell::new(false) };
}

/// Runs a reader of `kind` files, and turns its error or its panic into a cause.
pub(super) fn guarded<T, E: Display>(
    kind: &str,
    read: impl FnOnce() -> Result<T, E>,
) -> Result<T, String> {
    // A panic prints its message before it can be caught, so the hook has to stay silent for these.
    static SILENCE: Once = Once::new();
    SILENCE.call_once(|| {
        let usual = panic::take_hook();
        panic::set_hook(Box::new(move |panic| {
            if !IS_GUARDED.get() {
                usual(panic);
            }
        }));
    });
    let was_guarded = IS_GUARDED.replace(true);
    let outcome = panic::catch_unwind(AssertUnwindSafe(read));
    IS_GUARDED.set(was_guarded);
    match outcome {
        Ok(result) => result.map_err(|error| {
            format!("cannot read it as {kind}; is it damaged or cut off? ({error})")
        }),
        Err(_) => Err(format!(
            "cannot read it as {kind}: it is damaged, or holds a type that is not supported"
        )),
    }
}
