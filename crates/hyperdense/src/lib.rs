//! Solvers for two questions about a collection of sets.

mod algorithm;
#[cfg(test)]
mod brute_force;
mod decide;
mod engine;
mod error;
mod flow;
pub mod generate;
mod goal;
mod hypergraph;
mod interval;
mod meter;
mod options;
mod paper;
mod popularity;
mod proof;
mod questions;
mod reduce;
mod shaping;
mod solution;
mod verify;

pub use algorithm::Algorithm;
pub use decide::{
    Evaluation, Explanation, Frontier, Holdout, HoldoutScore, NearMiss, Order, OrderStep, Point, Robust, Trial, Worth,
    evaluate, explain, frontier, order, robust,
};
pub use error::Error;
pub use hypergraph::{Builder, Decimal, Hypergraph};
pub use interval::{Axis, Coordinate, Intervals, IntervalsBuilder, Segment};
pub use options::{Observer, Options, Progress, Target};
pub use proof::Proof;
pub use questions::{densest, min_expansion, min_union};
pub use solution::{Expansion, Solution, Status, StopReason};
pub use verify::{Certificate, CheckedBound, Claim, ClaimedPoint, Fault, Question, Rejection, Verified, verify};
