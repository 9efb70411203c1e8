//! An input that has been read, and the conditions that a request puts on it.

mod content;
mod database;
mod dataset;
mod intervals;
mod limits;
mod lists;
mod names;
mod problem;
mod sales;
mod scope;
mod timeline;
mod vertex_list;

pub(crate) use content::InputSize;
pub(crate) use database::{Database, DatabaseHeadings, FetchedKernel};
pub use dataset::Dataset;

pub(crate) use problem::PosedProblem;
pub(crate) use vertex_list::{VertexList, distinct, without};
