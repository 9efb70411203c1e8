//! The way in: a [`Model`] and its questions.

mod at;
mod audit;
mod follow_ups;
mod functions;
mod model;
mod notes;
mod pool;

pub use functions::{
    densest, evaluate, explain, frontier, layers, min_expansion, min_union, order, robust,
};
pub use model::{Input, Model};
pub use notes::Unused;
pub use pool::Pool;
