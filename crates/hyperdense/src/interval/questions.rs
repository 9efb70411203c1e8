//! The questions that can be asked of intervals directly.

use std::time::Instant;

use super::depth_ranking::DepthRanking;
use super::instance::IntervalInstance;
use super::solve::{Bounded, remainder, solve};
use crate::goal::Goal;
use crate::meter::Meter;
use crate::{Algorithm, Decimal, Error, Settings, Solution, Status, StopReason, audit};

impl IntervalInstance<'_> {
    /// What the deepest positions cover within each budget.
    pub(crate) fn baselines(&self, budgets: &[Decimal]) -> Vec<Decimal> {
        let (labels, taken, ranking) = (
            &self.intervals.labels,
            &self.part.taken,
            DepthRanking::new(&self.part.line),
        );
        let weight =
            |&budget| ranking.weight_within(labels.budget_units(budget).saturating_sub(taken.cost));
        budgets
            .iter()
            .map(|budget| labels.as_weight(taken.weight + weight(budget)))
            .collect()
    }

    /// The best segments for a goal.
    pub(crate) fn select(&self, goal: Goal, settings: &Settings) -> Result<Solution, Error> {
        let started = Instant::now();
        let mut meter = Meter::new(settings, started);
        let labels = &self.intervals.labels;
        let part = &self.part;
        let reachable = part.taken.weight + part.line.total_weight();
        let solution = Solution {
            status: Status::Infeasible,
            objective: Decimal::ZERO,
            bound: Decimal::ZERO,
            cost: labels.as_cost(part.taken.cost),
            weight: labels.as_weight(reachable),
            vertices: Vec::new(),
            edges: Vec::new(),
            baseline: None,
            algorithm: Algorithm::Interval,
            guarantee: None,
            stop_reason: StopReason::Proved,
            elapsed: started.elapsed(),
            proof: None,
            statistics: Default::default(),
        };
        if !goal.allows(part.taken.cost, reachable) {
            return Ok(solution);
        }

        let shown = |objective| goal.shown(labels, objective);
        let popular =
            part.lift(&DepthRanking::new(&part.line).answer(remainder(goal, &part.taken)));
        let Bounded { answer, bound } = solve(part, goal, &mut meter, &mut |objective, bound| {
            settings.tell(shown(objective), shown(bound), started);
            settings.is_close(objective.into(), bound.into())
        });
        let mut best = self.answer(&answer.vertices);
        for rival in [&popular.vertices, &settings.start] {
            if goal.objective(&best) != bound {
                goal.keep_better(&mut best, self.answer(rival));
            }
        }
        let vertices = match goal {
            Goal::Densest { budget } if self.conditions.fill => self.filled(&best, budget),
            _ => best.vertices,
        };

        let (best, edges) = self.recounted(vertices);
        let objective = goal.objective(&best);
        audit::recount(goal, &best, goal.objective(&answer))?;
        audit::bound(goal, &best, bound, [goal.objective(&popular)])?;
        let (status, stop_reason) = meter.verdict(
            objective == bound,
            settings.is_close(objective.into(), bound.into()),
        );
        Ok(Solution {
            status,
            stop_reason,
            guarantee: (objective == bound).then(|| super::GUARANTEE.into()),
            objective: shown(objective),
            bound: shown(bound),
            cost: labels.as_cost(best.cost),
            weight: labels.as_weight(best.weight),
            vertices: best.vertices,
            edges,
            baseline: Some(shown(goal.objective(&popular))),
            elapsed: started.elapsed(),
            ..solution
        })
    }
}
