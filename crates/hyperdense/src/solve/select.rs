//! From a budget or a target to a solution, on any kind of input: the baseline, the solver, and the recount.

use std::time::Instant;

use super::limits::{conflict, estimate_worths};
use super::{Count, Found, Instance, Job, connected};
use crate::error::{Error, ensure};
use crate::model::Decimal;
use crate::proof::Proof;
use crate::run::{Controls, Goal, Journal, Meter, SolverAnswer};
use crate::terms::{Baseline, Settings, Solution, Statistics, Status, StopReason};

/// The best answer that the limits let the instance's solver find. An answer that fails its recount is never returned.
pub(crate) fn select(
    instance: &dyn Instance,
    goal: Goal,
    settings: &Settings,
) -> Result<Solution, Error> {
    select_up_to(instance, goal, None, settings)
}

/// Like [`select`], where no answer can be better than a `known_bound`. The search ends once it meets that.
pub(crate) fn select_up_to(
    instance: &dyn Instance,
    goal: Goal,
    known_bound: Option<u64>,
    settings: &Settings,
) -> Result<Solution, Error> {
    if instance.conditions().connected {
        connected::select(instance, goal, known_bound, settings)
    } else {
        select_any(instance, goal, known_bound, settings)
    }
}

/// Like [`select_up_to`], whether or not the answer is connected.
pub(super) fn select_any(
    instance: &dyn Instance,
    goal: Goal,
    known_bound: Option<u64>,
    settings: &Settings,
) -> Result<Solution, Error> {
    let started = Instant::now();
    let units = instance.units();
    let shown = |objective| goal.shown(units, objective);

    // The baseline is the first answer, unless the caller has a better one.
    let ranking = instance.ranking(None);
    let ranked = Instant::now();
    let mut start = baseline(instance, &ranking, goal);
    let counting_time = ranked.elapsed();
    let baseline = start.as_ref().map(|popular| goal.objective(popular));
    for vertices in other_starts(instance, goal, settings) {
        if let Some(given) = instance.as_answer(&vertices) {
            goal.keep_allowed(&mut start, given);
        }
    }

    // The recount takes about as long as counting the baseline twice, and has to fit in the time limit too.
    let mut meter = Meter::new(settings, started).reserving(2 * counting_time);
    let listener = |objective, bound, source| {
        settings.tell_of(source, shown(objective), shown(bound), started)
    };
    let journal = Journal::new(goal, goal.trivial_bound(&units.incidence), &listener);
    let tightened = |bound: u64| known_bound.map_or(bound, |known| goal.tighter(known, bound));
    let is_close = |objective: u64, bound: u64| {
        known_bound == Some(objective)
            || settings.is_close(objective.into(), tightened(bound).into())
    };
    let job = Job {
        goal,
        ranking: &ranking,
        start,
        settings,
        controls: Controls {
            certify: settings.certify,
            watch: &is_close,
            journal: &journal,
            ..Controls::new(settings)
        },
    };
    let mut found = instance.solve(&job, &mut meter)?;
    found.bound = found.bound.map(tightened);

    let mut solution = conclude(instance, &job, &found, baseline, is_close, &mut meter)?;
    solution.baseline = baseline.map(shown);
    add_findings(&mut solution, found, instance, goal, &journal);
    solution.elapsed = started.elapsed();
    Ok(solution)
}

/// Gives a solution what the solver found beside the answer: the bound, its proof, and how the search went.
fn add_findings(
    solution: &mut Solution,
    found: Found,
    instance: &dyn Instance,
    goal: Goal,
    journal: &Journal,
) {
    let shown = |bound| goal.shown(instance.units(), bound);
    solution.bound = found.bound.map_or(Decimal::ZERO, shown);
    solution.algorithm = found.algorithm;
    solution.guarantee = found.guarantee;
    solution.proof = found
        .proof
        .map(|proof| no_tighter_than(solution.bound, goal, proof));
    solution.statistics = Statistics {
        input: instance.size(),
        presolved: found.presolved,
        candidates: found.candidates,
        ..journal.statistics()
    };
}

/// The solution for what the solver has found: its answer after the recount, or what stands in the way of one.
/// `baseline` is the objective of the popularity ranking.
fn conclude(
    instance: &dyn Instance,
    job: &Job,
    found: &Found,
    baseline: Option<u64>,
    is_close: impl Fn(u64, u64) -> bool,
    meter: &mut Meter,
) -> Result<Solution, Error> {
    let goal = job.goal;
    match (&found.answer, found.bound) {
        (Some(answer), Some(bound)) => {
            let mut count = recount(instance, job, answer)?;
            estimate_worths(&mut count.limits, instance, goal, &found.prices);
            let others = baseline
                .into_iter()
                .chain(job.controls.journal.best_objective());
            check_bound(goal, &count.answer, bound, others)?;
            let objective = goal.objective(&count.answer);
            let (status, stop_reason) =
                meter.verdict(objective == bound, is_close(objective, bound));
            Ok(count.into_solution(goal, instance.units(), status, stop_reason))
        }
        (None, Some(_)) => Ok(without_answer(
            instance,
            Status::Unknown,
            meter.stop_reason_so_far(),
        )),
        (None, None) => Ok(Solution {
            conflict: conflict(instance, goal, job.ranking, meter),
            ..without_answer(instance, Status::Infeasible, StopReason::Proved)
        }),
        (Some(_), None) => Err(Error::Internal(
            "an answer was found, and proved impossible".into(),
        )),
    }
}

/// What a ranking takes, if that meets the goal.
pub(crate) fn baseline(
    instance: &dyn Instance,
    ranking: &[u32],
    goal: Goal,
) -> Option<SolverAnswer> {
    let answer = instance.as_answer(&instance.take(ranking, goal))?;
    goal.allows(answer.cost, answer.weight).then_some(answer)
}

/// What the caller's start and further baselines choose.
fn other_starts(instance: &dyn Instance, goal: Goal, settings: &Settings) -> Vec<Vec<u32>> {
    let mut starts = Vec::new();
    if !settings.start.is_empty() {
        starts.push(settings.start.clone());
    }
    for baseline in &settings.baselines {
        starts.push(match baseline {
            Baseline::Scores(scores) => instance.take(&instance.ranking(Some(scores)), goal),
            Baseline::Selection(vertices) => vertices.clone(),
        });
    }
    starts
}

/// Counts the solver's answer on the input, without its idle vertices, and fills the budget if that was asked for.
fn recount(instance: &dyn Instance, job: &Job, answer: &SolverAnswer) -> Result<Count, Error> {
    let mut count = instance.count_without_idle(&answer.vertices);
    if let Goal::Densest { budget } = job.goal
        && instance.conditions().fill
    {
        count = instance.count(&instance.fill(job.ranking, &count.answer.vertices, budget));
    }
    count.check(instance.conditions())?;
    let stated = job.goal.objective(answer);
    let counted = job.goal.objective(&count.answer);
    ensure(!job.goal.prefers(stated, counted), || {
        format!("an answer was said to reach {stated}, but reaches {counted}")
    })?;
    Ok(count)
}

/// Checks that an answer meets its goal, and that neither its objective nor any of the `others` is past the bound.
pub(crate) fn check_bound(
    goal: Goal,
    answer: &SolverAnswer,
    bound: u64,
    others: impl IntoIterator<Item = u64>,
) -> Result<(), Error> {
    let SolverAnswer { cost, weight, .. } = *answer;
    ensure(goal.allows(cost, weight), || {
        format!("an answer of cost {cost} and weight {weight} misses {goal:?}")
    })?;
    for objective in others.into_iter().chain([goal.objective(answer)]) {
        ensure(!goal.prefers(objective, bound), || {
            format!("an answer reaches {objective}, past the bound {bound}")
        })?;
    }
    Ok(())
}

/// A solution without an answer says what stands in the way: the cost that is required, and the weight within reach.
pub(super) fn without_answer(
    instance: &dyn Instance,
    status: Status,
    stop_reason: StopReason,
) -> Solution {
    Solution {
        cost: instance.units().as_cost(instance.required_cost()),
        weight: instance.units().as_weight(instance.reachable_weight()),
        ..Solution::new(status, stop_reason)
    }
}

/// Evidence that is gathered after the search may prove more than the search did. Its steps then prove the search's
/// bound as well, and that is the one to state, so that asking for a certificate changes no figure.
fn no_tighter_than(bound: Decimal, goal: Goal, mut proof: Proof) -> Proof {
    proof.bound = match goal {
        Goal::Densest { .. } => proof.bound.max(bound),
        Goal::MinUnion { .. } => proof.bound.min(bound),
    };
    proof
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_false_answer_or_bound_becomes_an_internal_error() {
        let goal = Goal::Densest { budget: 2 };
        let answer = SolverAnswer {
            vertices: vec![0, 1],
            cost: 2,
            weight: 1,
        };
        assert_eq!(check_bound(goal, &answer, 15, [15]), Ok(()));
        let past = check_bound(goal, &answer, 1, [15]).unwrap_err().to_string();
        assert!(past.contains("past the bound 1") && past.contains("please report it"));
        let over = check_bound(Goal::Densest { budget: 1 }, &answer, 15, []).unwrap_err();
        assert!(over.to_string().contains("misses"));
    }
}
