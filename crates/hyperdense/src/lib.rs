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
//! | [`layers`] | Which do so first, which next, and so on? |
//! | [`frontier`], [`order`] | What is best at every budget, and in which order? |
//! | [`evaluate`], [`explain`] | What does a selection cover, and what is each vertex worth? |
//! | [`robust`], [`Holdout`] | Which choice will hold up on later hyperedges? |
//! | [`verify`] | Does a result or a [`Certificate`] hold? |
//!
//! Each function takes [`Options`]. A [`Model`] asks the same questions with what is asked ([`Conditions`]) kept apart
//! from how hard to try ([`Settings`]), and asks them of [`Intervals`] on a line too. A [`Limit`] among the conditions puts
//! a minimum or a maximum on any sum over the chosen vertices. [`Model::alternatives`] and [`Model::replan`] follow an
//! answer up.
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

// A module uses only those that are listed before it, which `testing/layers.rs` checks. The blank lines keep rustfmt
// from sorting the layers.

// Errors, the hypergraph, and the steps of a proof.
mod error;
mod model;
mod proof;

// What a caller names.
mod terms;

// What every search needs.
mod run;

// The techniques, each of which builds on those before it.
mod multipliers;
mod presolve;

mod loads;

mod flow;

mod bounds;
mod branch;
mod heuristics;
mod rules;

// The solvers.
mod engine;
mod interval;
mod paper;

// Random inputs, and the checker. Neither uses a solver.
pub mod generate;
mod verify;

// One answer to a budget or a target, on any kind of input.
mod solve;

// The questions that build on such answers.
mod analysis;

// The entry points.
mod ask;

#[cfg(test)]
mod testing;

pub use analysis::{
    Alternatives, Evaluation, Explanation, Forecast, Frontier, Gain, Holdout, HoldoutScore,
    NearMiss, Order, OrderStep, Part, Point, Replan, Robust, Strengths, Trial, Worth, knee,
};
pub use ask::{
    Input, Model, Pool, Unused, densest, evaluate, explain, frontier, layers, min_expansion,
    min_union, order, robust,
};
pub use error::{Cause, Error, Remedy};
pub use interval::{Axis, Coordinate, Intervals, IntervalsBuilder, Segment};
pub use model::{Builder, Decimal, Group, Hypergraph, Limit, Need, Rules, Tolerance, Usage};
pub use proof::Proof;
pub use terms::{
    Algorithm, Baseline, Candidate, Conditions, Differ, Expansion, Layer, Layers, Observer,
    Options, Parameters, Progress, Question, Settings, Size, Solution, Statistics, Status,
    StopReason, Tally, Target,
};
pub use verify::{
    Certificate, CheckedBound, Claim, ClaimedLayer, ClaimedPoint, Fault, Rejection, Verified,
    held_out, verify,
};
