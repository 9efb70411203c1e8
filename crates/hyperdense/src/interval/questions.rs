//! The questions that can be asked of intervals directly.

use std::time::Instant;

use super::Intervals;
use super::conditions::Conditions;
use super::depth_ranking::DepthRanking;
use super::solve::{Bounded, remainder, solve};
use crate::goal::Goal;
use crate::meter::Meter;
use crate::{Algorithm, Decimal, Error, Hypergraph, Options, Solution, Status, StopReason, Target};

impl Intervals {
    /// The segments of total length at most `budget` that hold the most weight of whole intervals.
    ///
    /// The answer is exact unless a limit, or 300 MB of memory, stops the programme; the bound is
    /// valid either way. [`Options::fill`] pads with whole elementary segments.
    ///
    /// ```
    /// let mut builder = hyperdense::IntervalsBuilder::new();
    /// let track = builder.track("");
    /// for (start, end) in [(0, 40), (10, 30), (20, 50), (900, 915)] {
    ///     builder.interval(track, start.into(), end.into())?;
    /// }
    /// let intervals = builder.build()?;
    /// let solution = intervals.densest(50, &Default::default())?;
    /// assert_eq!((solution.weight, solution.status), (3.into(), hyperdense::Status::Optimal));
    /// let segments = intervals.segments(&solution.vertices);
    /// assert_eq!((segments[0].start, segments[0].end), (0.into(), 50.into()));
    /// # Ok::<(), hyperdense::Error>(())
    /// ```
    ///
    /// # Errors
    /// If the options contradict each other or name something that does not exist. A certificate, or
    /// an algorithm other than `Auto` and `Interval`, needs [`Self::to_hypergraph`] and fails as that does.
    pub fn densest(&self, budget: impl Into<Decimal>, options: &Options) -> Result<Solution, Error> {
        if needs_listing(options) {
            return self.ask_listed(options, |listed, options| crate::densest(listed, budget, options));
        }
        self.answer(Goal::Densest { budget: self.labels.budget_units(budget.into()) }, options)
    }

    /// The segments of least total length that hold a target weight of whole intervals.
    ///
    /// # Errors
    /// As for [`Self::densest`].
    pub fn min_union(&self, target: impl Into<Target>, options: &Options) -> Result<Solution, Error> {
        if needs_listing(options) {
            return self.ask_listed(options, |listed, options| crate::min_union(listed, target, options));
        }
        let target = target.into().units(self.labels.incidence.total_weight(), self.labels.weight_places);
        self.answer(Goal::MinUnion { target }, options)
    }

    /// Asks the listed hypergraph, within what listing it leaves of the time limit.
    fn ask_listed(
        &self,
        options: &Options,
        ask: impl FnOnce(&Hypergraph, &Options) -> Result<Solution, Error>,
    ) -> Result<Solution, Error> {
        let started = Instant::now();
        let listed = self.to_hypergraph()?;
        let time_limit = options.time_limit.map(|limit| limit.saturating_sub(started.elapsed()));
        let solution = ask(&listed, &Options { time_limit, ..options.clone() })?;
        Ok(Solution { elapsed: started.elapsed(), ..solution })
    }

    fn answer(&self, goal: Goal, options: &Options) -> Result<Solution, Error> {
        let started = Instant::now();
        let mut meter = Meter::new(options, started);
        let conditions = Conditions::new(self, options)?;
        let part = &conditions.part;
        let reachable = part.taken.weight + part.line.total_weight();
        let solution = Solution {
            status: Status::Infeasible,
            objective: Decimal::ZERO,
            bound: Decimal::ZERO,
            cost: self.labels.as_cost(part.taken.cost),
            weight: self.labels.as_weight(reachable),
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

        let shown = |objective| self.labels.as_objective(goal, objective);
        let popular = part.lift(&DepthRanking::new(&part.line).answer(remainder(goal, &part.taken)));
        let Bounded { answer, bound } = solve(part, goal, &mut meter, &mut |objective, bound| {
            options.tell(shown(objective), shown(bound), started);
            options.is_close(objective.into(), bound.into())
        });
        let mut best = conditions.answer(&answer.vertices);
        for rival in [&popular.vertices, &options.start] {
            if goal.objective(&best) != bound {
                goal.keep_better(&mut best, conditions.answer(rival));
            }
        }
        let vertices = match goal {
            Goal::Densest { budget } if options.fill => conditions.filled(&best, budget),
            _ => best.vertices,
        };

        let (best, edges) = conditions.recounted(vertices);
        let objective = goal.objective(&best);
        let (status, stop_reason) = meter.verdict(objective == bound, options.is_close(objective.into(), bound.into()));
        Ok(Solution {
            status,
            stop_reason,
            guarantee: (objective == bound).then(|| super::GUARANTEE.into()),
            objective: shown(objective),
            bound: shown(bound),
            cost: self.labels.as_cost(best.cost),
            weight: self.labels.as_weight(best.weight),
            vertices: best.vertices,
            edges,
            baseline: Some(shown(goal.objective(&popular))),
            elapsed: started.elapsed(),
            ..solution
        })
    }
}

fn needs_listing(options: &Options) -> bool {
    options.certify || !matches!(options.algorithm, Algorithm::Auto | Algorithm::Interval)
}
