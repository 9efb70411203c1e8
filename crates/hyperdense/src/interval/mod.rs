//! Interval hypergraphs, on which both problems are solved exactly (Section 7 of the paper).
//!
//! [`Intervals`] and hypergraphs of runs both become a `Line`. On it, `prices` finds the best
//! selection at a price per unit of cost, which gives a bound, and `sweep` is the dynamic programme
//! that this bound prunes. `solve` answers one goal with them, and `frontier` every budget.

mod builder;
mod chain;
mod coordinate;
mod counts;
mod depth_ranking;
mod frontier;
mod intervals;
mod labels;
mod line;
mod numbered;
mod part;
mod prices;
mod runs;
mod solve;
mod sweep;
#[cfg(test)]
mod tests;
mod window;

pub use builder::IntervalsBuilder;
pub use coordinate::{Axis, Coordinate, Segment};
pub(crate) use counts::{Counts, Run, depths, size_of_runs};
pub(crate) use frontier::{Tradeoff, Tradeoffs, frontier};
pub use intervals::Intervals;
pub(crate) use numbered::{may_be_runs, solve_in_either_order};
pub(crate) use part::OpenLine;
pub(crate) use runs::{frontier_of_runs, is_runs, solve_runs, without_idle};
pub(crate) use solve::{Bounded, solve};

/// What a result says of the programme when it ran to its end.
pub(crate) const GUARANTEE: &str = "exact (Theorem 7.1)";
