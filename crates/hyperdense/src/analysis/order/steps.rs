//! What [`order`](crate::order) returns.

use std::time::Duration;

use crate::analysis::knee;
use crate::model::Decimal;
use crate::terms::{Status, StopReason, relative_gap};

/// A sequence of vertices, with the area under its curve of weight against cost.
///
/// The *area* is the sum of the weight covered at each budget k = 1, 2, …, `max_k`. If costs have
/// decimal places, k rises in steps of the last place, and the sum is multiplied by that step.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Order {
    /// [`Status::Infeasible`] means that the required hyperedges cost more than the largest budget.
    pub status: Status,
    /// The area of `steps`.
    pub objective: Decimal,
    /// No order has more area than this.
    pub bound: Decimal,
    /// The area of taking vertices by popularity.
    pub baseline: Decimal,
    /// The largest budget: the one asked for, or the cost of all that may be chosen if that is less.
    pub max_k: Decimal,
    /// The weight that is covered before the first step, by what is owned.
    pub initial_weight: Decimal,
    /// The vertices to take, up to `max_k`.
    pub steps: Vec<OrderStep>,
    /// Why the solver stopped.
    pub stop_reason: StopReason,
    /// How long it ran.
    pub elapsed: Duration,
}

impl Order {
    /// The `k` of the step at which more stops paying, as [`knee`](crate::knee) finds it.
    pub fn knee(&self) -> Option<Decimal> {
        let position = knee(self.steps.iter().map(|step| (step.k, step.weight)))?;
        Some(self.steps[position].k)
    }

    /// The distance from the area to its bound, as a share of the bound.
    pub fn gap(&self) -> f64 {
        relative_gap(self.objective.to_f64(), self.bound.to_f64())
    }
}

/// One vertex of an [`Order`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct OrderStep {
    /// The vertex.
    pub vertex: u32,
    /// The cost of this step and all before it.
    pub k: Decimal,
    /// The weight that is covered after this step.
    pub weight: Decimal,
    /// No order covers more than this within `k`.
    pub bound: Decimal,
    /// The weight that taking vertices by popularity covers within `k`.
    pub baseline: Decimal,
    /// The hyperedges that this step completes, in rising order.
    pub completes: Vec<u32>,
    /// If it completes none, the next hyperedge that needs its vertex. If the order ends before such a one is complete, it
    /// is the one that then lacks the fewest vertices. It is `None` if no hyperedge is left that needs the vertex.
    pub towards: Option<u32>,
}
