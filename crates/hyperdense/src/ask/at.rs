//! The answer of a frontier or an order within one budget.

use std::time::Duration;

use super::Model;
use crate::analysis::{Frontier, Order};
use crate::error::{Cause, Error};
use crate::model::Decimal;
use crate::terms::{Solution, Status, StopReason};

impl Model<'_> {
    /// The answer within `budget` that a frontier of this model holds.
    ///
    /// # Errors
    /// If the frontier has no answer within the budget, or names a vertex that does not exist.
    pub fn frontier_at(&self, frontier: &Frontier, budget: Decimal) -> Result<Solution, Error> {
        let points = &frontier.points;
        let within = points
            .iter()
            .rfind(|point| point.k <= budget)
            .ok_or_else(|| too_small(budget))?;
        let bound = points
            .iter()
            .find(|point| point.k >= budget)
            .map(|point| point.bound);
        self.solution(
            &frontier.selection(budget),
            bound,
            within.baseline,
            frontier.stop_reason,
            frontier.elapsed,
        )
    }

    /// The first steps of an order of this model, as far as they fit `budget`.
    ///
    /// # Errors
    /// If they do not cover the required hyperedges, or name a vertex that does not exist.
    pub fn order_at(&self, order: &Order, budget: Decimal) -> Result<Solution, Error> {
        let steps = &order.steps[..order.steps.partition_point(|step| step.k <= budget)];
        let mut vertices: Vec<u32> = steps.iter().map(|step| step.vertex).collect();
        // The vertices of a cycle of prerequisites come together or not at all.
        while !self.evaluate(&vertices)?.broken.is_empty() && !vertices.is_empty() {
            vertices.pop();
        }
        let counted = self.evaluate(&vertices)?;
        if !order.status.has_answer() || !counted.unmet.is_empty() || !counted.broken.is_empty() {
            return Err(too_small(budget));
        }
        let bound = order
            .steps
            .iter()
            .find(|step| step.k >= budget)
            .map(|step| step.bound);
        let baseline = steps
            .last()
            .map_or(order.initial_weight, |step| step.baseline);
        self.solution(&vertices, bound, baseline, order.stop_reason, order.elapsed)
    }

    /// Past the end of a curve there is no `bound`, and only the weight of all that may be chosen is known.
    fn solution(
        &self,
        vertices: &[u32],
        bound: Option<Decimal>,
        baseline: Decimal,
        stop_reason: StopReason,
        elapsed: Duration,
    ) -> Result<Solution, Error> {
        let counted = self.evaluate(vertices)?;
        let bound = bound.unwrap_or_else(|| {
            self.instance
                .units()
                .as_weight(self.instance.reachable_weight())
        });
        let (status, stop_reason) = match stop_reason {
            _ if bound == counted.weight => (Status::Optimal, StopReason::Proved),
            StopReason::Proved => (Status::Feasible, StopReason::Finished),
            other => (Status::Feasible, other),
        };
        Ok(Solution {
            objective: counted.weight,
            bound,
            cost: counted.cost,
            weight: counted.weight,
            vertices: counted.vertices,
            edges: counted.edges,
            limits: counted.limits,
            baseline: Some(baseline),
            elapsed,
            ..Solution::new(status, stop_reason)
        })
    }
}

fn too_small(budget: Decimal) -> Error {
    Cause::OutOfRange {
        option: "the budget",
        range: "enough for what is required",
        value: budget.to_string(),
    }
    .into()
}
