//! The frontier of intervals, in the terms of the public API.

use std::time::Instant;

use super::Intervals;
use super::conditions::Conditions;
use super::depth_ranking::DepthRanking;
use super::frontier::{Tradeoff, Tradeoffs, frontier};
use crate::meter::Meter;
use crate::{Decimal, Error, Frontier, Options, Point, Status, StopReason};

impl Intervals {
    /// The most weight for every total length up to `max_k`, or up to that of all intervals.
    ///
    /// There is a point wherever the weight rises, and one at the largest budget. The frontier is
    /// exact unless a limit stops it, or it has more than 500,000 points. The points after that are
    /// then nested selections with valid bounds.
    ///
    /// # Errors
    /// If the options contradict each other or name something that does not exist.
    pub fn frontier(&self, max_k: Option<Decimal>, options: &Options) -> Result<Frontier, Error> {
        let started = Instant::now();
        let mut meter = Meter::new(options, started);
        let conditions = Conditions::new(self, options)?;
        let (part, taken) = (&conditions.part, &conditions.part.taken);
        let most_cost =
            max_k.map_or(u64::MAX, |max_k| self.labels.budget_units(max_k)).min(taken.cost + part.line.total_cost());
        if most_cost < taken.cost {
            let (status, stop_reason) = (Status::Infeasible, StopReason::Proved);
            return Ok(Frontier { status, points: Vec::new(), stop_reason, elapsed: started.elapsed() });
        }

        let ranking = DepthRanking::new(&part.line);
        let Tradeoffs { mut points, exact, bound } = frontier(part, most_cost, &mut meter);
        conditions.unlist_owned(&mut points[0].added);
        let mut budgets: Vec<u64> = points.iter().map(|point| point.cost).collect();
        if let Some(&Tradeoff { cost, weight, .. }) = points.last().filter(|last| last.cost < most_cost) {
            points.push(Tradeoff { cost, weight, bound, added: Vec::new(), removed: Vec::new() });
            budgets.push(most_cost);
        }
        let point = |(budget, Tradeoff { cost, weight, bound, added, removed })| Point {
            k: self.labels.as_cost(budget),
            cost: self.labels.as_cost(cost),
            weight: self.labels.as_weight(weight),
            bound: self.labels.as_weight(bound),
            baseline: self.labels.as_weight(taken.weight + ranking.weight_within(budget - taken.cost)),
            added,
            removed,
        };
        let (status, stop_reason) = meter.verdict(exact, false);
        Ok(Frontier {
            status,
            points: budgets.into_iter().zip(points).map(point).collect(),
            stop_reason,
            elapsed: started.elapsed(),
        })
    }
}
