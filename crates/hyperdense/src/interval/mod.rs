//! Interval hypergraphs, on which both problems are solved exactly (Section 7 of the paper).

mod builder;
mod coordinate;
mod intervals;

pub use builder::IntervalsBuilder;
pub use coordinate::{Axis, Coordinate, Segment};
pub use intervals::Intervals;
