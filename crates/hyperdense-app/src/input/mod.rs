//! An input that has been read, and the conditions that a request puts on it.

mod content;
mod dataset;
mod intervals;
mod lists;
mod problem;
mod timeline;

pub(crate) use content::Size;
pub use dataset::Dataset;

pub(crate) use problem::Problem;
