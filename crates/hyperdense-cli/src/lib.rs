//! The `hyperdense` command, as a function.
//!
//! [`run`] is all that this crate promises. To solve from Rust, use the `hyperdense` crate.

mod arguments;
mod process;

pub use process::run;

/// Release 0.1 kept these here for its Python package, which now uses the `hyperdense-app` crate.
#[doc(hidden)]
pub mod internal {
    pub use hyperdense_app::{Control, Dataset, Failure, Request, Screen, Side, ask};
}
