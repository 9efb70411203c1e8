//! The best weight for every budget.

mod points;

pub use points::{Frontier, Point};
