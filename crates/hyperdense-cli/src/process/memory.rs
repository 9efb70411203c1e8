//! Returns the memory that reading has freed.

use std::time::Duration;

/// After a shorter read there is little to return, and touching those pages again would only cost time.
const LONG_READ: Duration = Duration::from_millis(300);

/// The allocator keeps freed memory for a second, in pieces that are too small for the solver's arrays. The peak of a
/// large run would then be that of reading and that of solving together.
pub(super) fn return_freed(reading_time: Duration) {
    if reading_time >= LONG_READ {
        // SAFETY: it has no preconditions, and frees nothing that is in use.
        unsafe { libmimalloc_sys::mi_collect(true) };
    }
}
