//! Solvers for two questions about a collection of sets, with a valid bound on every answer.
//!
//! An item is a *vertex* and a set is a *hyperedge*, which counts only when all of its vertices are
//! chosen. Build a [`Hypergraph`] from sets of names, or with a [`Builder`] to give costs and weights.
//! The `hyperdense-io` crate reads one from a file.
//!
//! | Function | Question |
//! |---|---|
//! | [`densest`] | Which vertices within a budget cover the most weight? |
//! | [`min_union`] | Which cheapest vertices cover a target weight? |
//! | [`min_expansion`] | Which vertices cover the most weight per cost? |
//! | [`frontier`], [`order`] | What is best at every budget, and in which order? |
//! | [`evaluate`], [`explain`] | What does a selection cover, and what is each vertex worth? |
//! | [`robust`], [`Holdout`] | Which choice will hold up on later hyperedges? |
//! | [`verify`] | Does a result or a [`Certificate`] hold? |
//!
//! Each function takes [`Options`]. A [`Model`] asks the same questions with what is asked ([`Conditions`]) kept apart
//! from how hard to try ([`Settings`]), and asks them of [`Intervals`] on a line too.
//!
//! ```
//! use hyperdense::{Hypergraph, Options, Status};
//!
//! let orders = Hypergraph::from_sets([
//!     vec!["milk", "bread", "jam"],
//!     vec!["milk", "eggs", "flour"],
//!     vec!["milk", "bread", "ham"],
//!     vec!["tea", "lemon"],
//!     vec!["tea"],
//! ])?;
//! let solution = hyperdense::densest(&orders, 2, &Options::default())?;
//! assert_eq!((solution.objective, solution.status), (2.into(), Status::Optimal));
//! // The two most popular items complete no order.
//! assert_eq!(solution.baseline, Some(0.into()));
//! # Ok::<(), hyperdense::Error>(())
//! ```

mod algorithm;
mod analysis;
mod ask;
mod audit;
mod bounds;
mod branch;
#[cfg(test)]
mod brute_force;
mod conditions;
mod engine;
mod error;
mod flow;
pub mod generate;
mod goal;
mod heuristics;
mod holdout;
mod instance;
mod interval;
mod journal;
mod meter;
mod model;
mod options;
mod paper;
mod parameters;
mod points;
mod popularity;
mod presolve;
mod proof;
mod question;
mod random;
mod rules;
mod settings;
mod solution;
mod solve;
mod statistics;
mod threads;
mod verify;

pub use algorithm::Algorithm;
pub use analysis::{
    Evaluation, Explanation, Forecast, NearMiss, Order, OrderStep, Robust, Trial, Worth,
};
pub use ask::{
    Input, Model, Unused, densest, evaluate, explain, frontier, min_expansion, min_union, order,
    robust,
};
pub use conditions::Conditions;
pub use error::{Cause, Error, Remedy};
pub use holdout::{Holdout, HoldoutScore};
pub use interval::{Axis, Coordinate, Intervals, IntervalsBuilder, Segment};
pub use model::{Builder, Decimal, Group, Hypergraph, Need, Rules, Tolerance};
pub use options::Options;
pub use parameters::Parameters;
pub use points::{Frontier, Point};
pub use proof::Proof;
pub use question::{Question, Target};
pub use settings::{Observer, Progress, Settings};
pub use solution::{Expansion, Solution, Status, StopReason};
pub use statistics::{Candidate, Size, Statistics, Tally};
pub use verify::{
    Certificate, CheckedBound, Claim, ClaimedPoint, Fault, Rejection, Verified, held_out, verify,
};
