//! The frontier of intervals, in the terms of the public API.

use std::time::Instant;

use super::depth_ranking::DepthRanking;
use super::frontier::{Tradeoff, Tradeoffs, frontier};
use super::instance::IntervalInstance;
use crate::meter::Meter;
use crate::{Decimal, Error, Frontier, Point, Settings, Status, StopReason};

impl IntervalInstance<'_> {
    /// The most weight for every total length up to `max_k`.
    pub(crate) fn frontier(&self, max_k: Option<Decimal>, settings: &Settings) -> Result<Frontier, Error> {
        let started = Instant::now();
        let mut meter = Meter::new(settings, started);
        let labels = &self.intervals.labels;
        let (part, taken) = (&self.part, &self.part.taken);
        let most_cost =
            max_k.map_or(u64::MAX, |max_k| labels.budget_units(max_k)).min(taken.cost + part.line.total_cost());
        if most_cost < taken.cost {
            let (status, stop_reason) = (Status::Infeasible, StopReason::Proved);
            return Ok(Frontier { status, points: Vec::new(), stop_reason, elapsed: started.elapsed() });
        }

        let ranking = DepthRanking::new(&part.line);
        let Tradeoffs { mut points, exact, bound } = frontier(part, most_cost, &mut meter);
        self.unlist_owned(&mut points[0].added);
        let mut budgets: Vec<u64> = points.iter().map(|point| point.cost).collect();
        if let Some(&Tradeoff { cost, weight, .. }) = points.last().filter(|last| last.cost < most_cost) {
            points.push(Tradeoff { cost, weight, bound, added: Vec::new(), removed: Vec::new() });
            budgets.push(most_cost);
        }
        let point = |(budget, Tradeoff { cost, weight, bound, added, removed })| Point {
            k: labels.as_cost(budget),
            cost: labels.as_cost(cost),
            weight: labels.as_weight(weight),
            bound: labels.as_weight(bound),
            baseline: labels.as_weight(taken.weight + ranking.weight_within(budget - taken.cost)),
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
