//! Answers whose vertices are joined by the hyperedges that they cover.
//!
//! The engine first answers without that condition. Its bound holds either way, and an answer that happens to be
//! connected keeps its proof. Otherwise a local search joins the parts of that answer and improves on the result, and
//! branch and bound proves small cases. Both count on a [`Coverage`](crate::model::Coverage), so they keep every rule
//! and limit.

mod check;
mod group;
mod growth;
mod network;
mod paths;
mod rounds;
mod search;
mod stamps;
mod surroundings;
#[cfg(test)]
mod tests;
mod tree;
mod trimming;

use std::time::{Duration, Instant};

use super::select::{baseline, check_bound, select_any, without_answer};
use super::{Instance, RuledInstance};
use crate::error::{Error, ensure};
use crate::run::{Controls, Goal, Meter};
use crate::terms::{Baseline, Settings, Solution, Status, StopReason};
pub(crate) use check::unjoined;
use network::ItemNetwork;
use rounds::ConnectedOutcome;
use surroundings::surroundings;

/// The share of the limits after which the engine's answer shows whether it is worth going on without the condition.
const FIRST_SHARE: f64 = 0.15;
/// The share of the rest that the engine then gets. Its better answer may yet have to be joined.
const SECOND_SHARE: f64 = 0.85;
/// About how long it takes to find the surroundings of an answer, and to count the result.
const JOINING_PER_INCIDENCE: Duration = Duration::from_nanos(30);
/// How many times as large the next surroundings are, once some have been searched to the end.
const WIDENING: usize = 4;

pub(super) fn select(
    instance: &dyn Instance,
    goal: Goal,
    known_bound: Option<u64>,
    settings: &Settings,
) -> Result<Solution, Error> {
    let started = Instant::now();
    let mut meter = Meter::new(settings, started);
    let is_connected = |solution: &Solution| -> Result<bool, Error> {
        let fault = unjoined(instance, &solution.vertices, &solution.edges)?;
        Ok(solution.status.has_answer() && fault.is_none())
    };
    // `known_bound` holds only for connected answers, so the engine may pass it.
    let mut solve_within = |portion: Settings| {
        meter.spend(portion.work_limit.unwrap_or(0) as usize);
        select_any(instance, goal, None, &portion)
    };

    let mut starts = given_starts(settings);
    let first = settings.portion(FIRST_SHARE);
    let first_work = first.work_limit.unwrap_or(0);
    let mut plain = solve_within(first)?;
    let is_cut_short = matches!(
        plain.stop_reason,
        StopReason::TimeLimit | StopReason::WorkLimit
    );
    if is_cut_short && is_connected(&plain)? {
        let mut second = settings.after(started, first_work).portion(SECOND_SHARE);
        let for_joining = JOINING_PER_INCIDENCE.mul_f64(instance.size().incidences as f64);
        second.time_limit = second
            .time_limit
            .map(|limit| limit.saturating_sub(for_joining));
        second.start = plain.vertices.clone();
        starts.push(plain.vertices);
        plain = solve_within(second)?;
    }

    let is_final = matches!(plain.stop_reason, StopReason::Proved | StopReason::Gap);
    let mut solution = if plain.status == Status::Infeasible || (is_final && is_connected(&plain)?)
    {
        plain
    } else {
        starts.push(plain.vertices.clone());
        let request = ConnectedRequest {
            instance,
            goal,
            known_bound,
            settings,
            started,
        };
        request.search(plain, &starts, &mut meter)?
    };
    solution.baseline = connected_baseline(instance, goal)?
        .map(|objective| goal.shown(instance.units(), objective));
    solution.elapsed = started.elapsed();
    Ok(solution)
}

/// The caller's start, and the selections that the answer has to match.
fn given_starts(settings: &Settings) -> Vec<Vec<u32>> {
    let mut starts = Vec::new();
    if !settings.start.is_empty() {
        starts.push(settings.start.clone());
    }
    for baseline in &settings.baselines {
        if let Baseline::Selection(vertices) = baseline {
            starts.push(vertices.clone());
        }
    }
    starts
}

/// The objective of taking vertices by popularity, if that is a connected answer.
fn connected_baseline(instance: &dyn Instance, goal: Goal) -> Result<Option<u64>, Error> {
    let Some(popular) = baseline(instance, &instance.ranking(None), goal) else {
        return Ok(None);
    };
    let edges = instance.count(&popular.vertices).edges;
    let is_connected = unjoined(instance, &popular.vertices, &edges)?.is_none();
    Ok(is_connected.then(|| goal.objective(&popular)))
}

/// A budget or a target whose plain answer will not do.
struct ConnectedRequest<'a> {
    instance: &'a dyn Instance,
    goal: Goal,
    known_bound: Option<u64>,
    settings: &'a Settings,
    started: Instant,
}

impl ConnectedRequest<'_> {
    /// Puts the best connected answer that the meter lets it find in the place of the `plain` one.
    fn search(
        &self,
        plain: Solution,
        starts: &[Vec<u32>],
        meter: &mut Meter,
    ) -> Result<Solution, Error> {
        let Self {
            instance,
            goal,
            settings,
            ..
        } = *self;
        let units = instance.units();
        let shown = |objective| goal.shown(units, objective);
        let plain_bound = goal.units(units, plain.bound);
        let bound = goal.tighter(plain_bound, self.known_bound.unwrap_or(plain_bound));

        let watch = |objective: u64, bound: u64| {
            settings.tell_of("connected", shown(objective), shown(bound), self.started);
            objective == bound || settings.is_close(objective.into(), bound.into())
        };
        let controls = Controls {
            watch: &watch,
            ..Controls::new(settings)
        };
        let mut starts = starts.to_vec();
        starts.extend(self.rankings());
        let outcome = self.widening(bound, starts, &controls, meter)?;

        let solution = match outcome.best {
            Some(best) => {
                let bound = if outcome.is_proved {
                    goal.objective(&best)
                } else {
                    bound
                };
                self.recounted(&best.vertices, bound, meter)?
            }
            None if outcome.is_proved => {
                without_answer(instance, Status::Infeasible, StopReason::Proved)
            }
            None => Solution {
                bound: shown(bound),
                ..without_answer(instance, Status::Unknown, meter.stop_reason_so_far())
            },
        };
        Ok(Solution {
            // The evidence is for a bound, and so is of no use to a result without an answer.
            proof: if solution.status.has_answer() {
                plain.proof
            } else {
                None
            },
            statistics: plain.statistics,
            ..solution
        })
    }

    /// Searches the surroundings of the starts, and wider ones each time that it has exhausted them. Its best answer is
    /// one of vertices, and no longer of items.
    fn widening(
        &self,
        bound: u64,
        mut starts: Vec<Vec<u32>>,
        controls: &Controls,
        meter: &mut Meter,
    ) -> Result<ConnectedOutcome, Error> {
        let Self { instance, goal, .. } = *self;
        let mut size = meter.parameters().connected_surroundings;
        loop {
            let part = surroundings(instance, &starts, size)?;
            let unfolded = match &part {
                Some(part) => RuledInstance::new(&part.hypergraph, part.conditions.clone())?,
                None => RuledInstance::new(instance.units(), instance.conditions().clone())?,
            };
            let mut outcome = rounds::solve(
                &ItemNetwork::new(&unfolded)?,
                goal,
                bound,
                &starts,
                controls,
                meter,
            );
            if let Some(best) = &mut outcome.best {
                best.vertices = unfolded.listed(&best.vertices);
                starts.push(best.vertices.clone());
            }
            if part.as_ref().is_none_or(|part| part.is_complete) {
                return Ok(outcome);
            }
            if !outcome.is_proved || meter.stopped() {
                return Ok(ConnectedOutcome {
                    is_proved: false,
                    ..outcome
                });
            }
            size = size.saturating_mul(WIDENING);
        }
    }

    /// What popularity and the caller's scores take, which the answer has to match wherever it is connected.
    fn rankings(&self) -> Vec<Vec<u32>> {
        let take = |scores| {
            self.instance
                .take(&self.instance.ranking(scores), self.goal)
        };
        let mut taken = vec![take(None)];
        for baseline in &self.settings.baselines {
            if let Baseline::Scores(scores) = baseline {
                taken.push(take(Some(scores)));
            }
        }
        taken
    }

    /// Counts the search's answer on the input. One that fails is never returned.
    fn recounted(&self, vertices: &[u32], bound: u64, meter: &Meter) -> Result<Solution, Error> {
        let Self { instance, goal, .. } = *self;
        let units = instance.units();
        let count = instance.count(vertices);
        count.check(instance.conditions())?;
        check_bound(goal, &count.answer, bound, [])?;
        let fault = unjoined(instance, &count.answer.vertices, &count.edges)?;
        ensure(fault.is_none(), || "an answer is not connected".into())?;
        let objective = goal.objective(&count.answer);
        let is_close = self.settings.is_close(objective.into(), bound.into());
        let (status, stop_reason) = meter.verdict(objective == bound, is_close);
        Ok(Solution {
            bound: goal.shown(units, bound),
            ..count.into_solution(goal, units, status, stop_reason)
        })
    }
}
