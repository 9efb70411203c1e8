//! What the `hyperdense` command and the Python package share: a [`Request`] goes in, and an [`Answer`] comes out.
//!
//! ```
//! use hyperdense_app::{Control, Dataset, Field, Request, Task, ask};
//! use hyperdense_io::Source;
//!
//! let mut request = Request::new(Task::Densest);
//! request.file.push(Source::bytes("orders.csv", "order,product\n1,gin\n1,tonic\n2,gin\n3,rum\n").into());
//! request.budget = Some(2.into());
//! let answer = ask(&request, Dataset::read(&request)?.into(), Control::default())?;
//! assert!(matches!(answer.field("weight"), Some(Field::Exact(weight)) if weight == 2.into()));
//! # Ok::<(), hyperdense_app::Failure>(())
//! ```
//!
//! This crate follows its two front ends, which pin its version. For a stable interface, use the `hyperdense` crate.

// A module uses only those that are listed before it.
mod message;

mod evidence;

mod field;

mod kept;

mod request;

mod input;

mod answer;

mod ask;

mod print;

pub use answer::{Answer, Table};
pub use ask::{Control, answer_figures, ask, convert};
pub use field::{Field, Fields, List, Span};
pub use input::Dataset;
pub use message::{Failure, FailureKind, Mention, Message, Spelling, as_flags};
pub use print::{Form, Screen, number, progress_line};
pub use request::{
    Destination, HalfLife, Kind, OPTIONS, Request, Side, Spec, Subcommand, Task, Value, whole,
};

/// Has the doctests run the examples of the manual's page on Rust.
#[cfg(doctest)]
#[doc = include_str!("../../../docs/rust.md")]
struct RustManual;
