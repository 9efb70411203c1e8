//! The frontier of intervals, in the terms of the public API.

use std::time::Instant;

use super::depth_ranking::DepthRanking;
use super::frontier::{Tradeoff, Tradeoffs, frontier};
use super::instance::IntervalInstance;
use crate::meter::Meter;
use crate::model::marked;
use crate::{Decimal, Error, Frontier, Point, Settings, Status, StopReason};

impl IntervalInstance<'_> {
    /// The most weight for every total length up to `max_k`.
    pub(crate) fn frontier(
        &self,
        max_k: Option<Decimal>,
        settings: &Settings,
    ) -> Result<Frontier, Error> {
        let started = Instant::now();
        let mut meter = Meter::new(settings, started);
        let labels = &self.intervals.labels;
        let (part, taken) = (&self.part, &self.part.taken);
        let most_cost = max_k
            .map_or(u64::MAX, |max_k| labels.budget_units(max_k))
            .min(taken.cost + part.line.total_cost());
        if most_cost < taken.cost {
            let (status, stop_reason) = (Status::Infeasible, StopReason::Proved);
            return Ok(Frontier {
                status,
                points: Vec::new(),
                stop_reason,
                elapsed: started.elapsed(),
            });
        }

        let ranking = DepthRanking::new(&part.line);
        let Tradeoffs {
            mut points,
            exact,
            bound,
        } = frontier(part, most_cost, &mut meter);
        self.unlist_owned(&mut points[0].added);
        let mut budgets: Vec<u64> = points.iter().map(|point| point.cost).collect();
        if let Some(&Tradeoff { cost, weight, .. }) =
            points.last().filter(|last| last.cost < most_cost)
        {
            points.push(Tradeoff {
                cost,
                weight,
                bound,
                added: Vec::new(),
                removed: Vec::new(),
            });
            budgets.push(most_cost);
        }
        let point = |(
            budget,
            Tradeoff {
                cost,
                weight,
                bound,
                added,
                removed,
            },
        )| Point {
            k: labels.as_cost(budget),
            cost: labels.as_cost(cost),
            weight: labels.as_weight(weight),
            bound: labels.as_weight(bound),
            baseline: labels.as_weight(taken.weight + ranking.weight_within(budget - taken.cost)),
            added,
            removed,
        };
        let (status, stop_reason) = meter.verdict(exact, false);
        self.audit(&points)?;
        let points = budgets.into_iter().zip(points).map(point).collect();
        Ok(Frontier {
            status,
            points,
            stop_reason,
            elapsed: started.elapsed(),
        })
    }

    /// Recounts the cost of every point, and the weight of the last and of those at each power of eight. A weight
    /// takes a pass over the intervals, and there may be as many points as intervals.
    fn audit(&self, points: &[Tradeoff]) -> Result<(), Error> {
        let (mut chosen, mut cost) = (vec![false; self.intervals.vertex_count()], 0u64);
        for (number, point) in (1usize..).zip(points) {
            for (vertices, sign) in [(&point.removed, -1), (&point.added, 1)] {
                for &vertex in vertices {
                    chosen[vertex as usize] = sign > 0;
                    cost = cost
                        .wrapping_add_signed(sign * self.intervals.lengths[vertex as usize] as i64);
                }
            }
            let is_sampled = number == points.len()
                || (number.is_power_of_two() && number.ilog2().is_multiple_of(3));
            if cost != point.cost
                || (is_sampled && self.recounted(marked(&chosen)).0.weight != point.weight)
            {
                return Err(Error::Internal(format!(
                    "point {number} does not have its stated cost and weight"
                )));
            }
        }
        Ok(())
    }
}
