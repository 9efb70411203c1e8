//! The `hyperdense` command, as a function.
//!
//! [`run`] is all that this crate promises. To solve from Rust, use the `hyperdense` crate.

// Data flows one way: `arguments` → `ask` → `render`. Only `process` touches the terminal, signals
// or output files, so the Python package can use the other three.
mod arguments;
mod ask;
mod failure;
mod process;
mod render;

pub use process::run;

/// What the Python package builds on. It may change in any release.
#[doc(hidden)]
pub mod internal {
    pub use crate::arguments::{Asked, Conditions, Reading, Request, Side, Solving, Writing};
    pub use crate::ask::{Control, Dataset, Document, ask};
    pub use crate::failure::Failure;
    pub use crate::render::Screen;
}
