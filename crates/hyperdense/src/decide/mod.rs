//! Questions that help to decide: every budget, an order, the reasons for an answer, and whether it will last.

mod frontier;

pub use frontier::{Frontier, Point};
