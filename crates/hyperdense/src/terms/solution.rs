//! What a question returns.

use std::time::Duration;

use crate::model::{Decimal, Usage};
use crate::proof::Proof;
use crate::terms::{Algorithm, Statistics};

/// An answer to [`densest`](crate::densest) or [`min_union`](crate::min_union), with its bound.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Solution {
    /// Whether the answer is proved optimal, merely feasible, or does not exist.
    pub status: Status,
    /// The covered weight for `densest`, and the cost for `min_union`. It is 0 if there is no answer.
    pub objective: Decimal,
    /// No answer can be better than this. It is 0 if there is no answer.
    pub bound: Decimal,
    /// The cost of `vertices`. If there is no answer, that of the vertices which every answer would have to hold.
    pub cost: Decimal,
    /// The weight of `edges`. If there is no answer, what all the vertices that may be chosen would cover.
    pub weight: Decimal,
    /// The chosen vertices in rising order, without those already owned.
    pub vertices: Vec<u32>,
    /// Every covered hyperedge, in rising order.
    pub edges: Vec<u32>,
    /// What the answer uses of each of [`Hypergraph::limits`](crate::Hypergraph::limits).
    pub limits: Vec<Usage>,
    /// If the limits are why there is no answer, the positions among them of a few that leave none by themselves.
    pub conflict: Vec<usize>,
    /// The objective of taking vertices by popularity: weighted degree per cost.
    pub baseline: Option<Decimal>,
    /// The algorithm that found the answer.
    pub algorithm: Algorithm,
    /// What the paper promises of that algorithm. A run that was cut short has no guarantee.
    pub guarantee: Option<String>,
    /// Why the solver stopped.
    pub stop_reason: StopReason,
    /// How long it ran.
    pub elapsed: Duration,
    /// The evidence for a bound, if [`Settings::certify`](crate::Settings::certify) asked for it.
    pub proof: Option<Proof>,
    /// What each technique did.
    pub statistics: Statistics,
}

impl Solution {
    /// A solution that states only how its run ended. A caller that has solved by other means fills in the rest.
    pub fn new(status: Status, stop_reason: StopReason) -> Self {
        Self {
            status,
            objective: Decimal::ZERO,
            bound: Decimal::ZERO,
            cost: Decimal::ZERO,
            weight: Decimal::ZERO,
            vertices: Vec::new(),
            edges: Vec::new(),
            limits: Vec::new(),
            conflict: Vec::new(),
            baseline: None,
            algorithm: Algorithm::Auto,
            guarantee: None,
            stop_reason,
            elapsed: Duration::ZERO,
            proof: None,
            statistics: Statistics::default(),
        }
    }

    /// The distance from the objective to the bound, as a share of the larger of the two.
    pub fn gap(&self) -> f64 {
        relative_gap(self.objective.to_f64(), self.bound.to_f64())
    }
}

/// The gap between two whole numbers. It is 0 only if they are equal, even where floats cannot tell them apart.
pub(crate) fn gap_between(objective: u64, bound: u64) -> f64 {
    objective.abs_diff(bound) as f64 / objective.max(bound).max(1) as f64
}

pub(crate) fn relative_gap(objective: f64, bound: f64) -> f64 {
    if objective == bound {
        0.0
    } else {
        (objective - bound).abs() / objective.max(bound)
    }
}

/// An answer to [`min_expansion`](crate::min_expansion): the largest set of best weight per cost.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Expansion {
    /// [`Status::Optimal`], unless a limit cut the run short.
    pub status: Status,
    /// The cost of `vertices`.
    pub cost: Decimal,
    /// The weight of `edges`.
    pub weight: Decimal,
    /// The part of `weight` that is covered at no cost: by empty hyperedges, and by vertices that
    /// are owned or free. It would make every density infinite, so `density` leaves it out.
    pub free_weight: Decimal,
    /// (`weight` − `free_weight`) / `cost`, or 0 if the cost is 0.
    pub density: f64,
    /// No set is denser than this.
    pub bound: f64,
    /// The chosen vertices in rising order, without those already owned.
    pub vertices: Vec<u32>,
    /// Every covered hyperedge, in rising order.
    pub edges: Vec<u32>,
    /// The algorithm that found the answer.
    pub algorithm: Algorithm,
    /// Why the solver stopped.
    pub stop_reason: StopReason,
    /// How long it ran.
    pub elapsed: Duration,
    /// The evidence for the bound, if [`Settings::certify`](crate::Settings::certify) asked for it.
    pub proof: Option<Proof>,
}

/// What is known of an answer.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Status {
    /// It is proved that no answer is better.
    Optimal,
    /// It meets the conditions, but a better one may exist.
    Feasible,
    /// No selection meets the conditions.
    Infeasible,
    /// No answer was found, and none was proved impossible. Only [`Rules`](crate::Rules) and limits make that question hard.
    Unknown,
}

impl Status {
    /// The name that results use.
    pub fn name(self) -> &'static str {
        match self {
            Self::Optimal => "optimal",
            Self::Feasible => "feasible",
            Self::Infeasible => "infeasible",
            Self::Unknown => "unknown",
        }
    }

    /// Whether a result with this status holds an answer.
    pub fn has_answer(self) -> bool {
        matches!(self, Self::Optimal | Self::Feasible)
    }
}

/// Why a solver stopped.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum StopReason {
    /// The answer met the bound, or there is provably none.
    Proved,
    /// The algorithm ran to its end without a proof.
    Finished,
    /// The answer came within [`Settings::gap`](crate::Settings::gap) of the bound.
    Gap,
    /// The time limit passed.
    TimeLimit,
    /// The work limit was reached.
    WorkLimit,
    /// [`Settings::interrupt`](crate::Settings::interrupt) was set.
    Interrupted,
}

impl StopReason {
    /// The name that results use.
    pub fn name(self) -> &'static str {
        match self {
            Self::Proved => "proved",
            Self::Finished => "finished",
            Self::Gap => "gap",
            Self::TimeLimit => "time_limit",
            Self::WorkLimit => "work_limit",
            Self::Interrupted => "interrupted",
        }
    }
}
