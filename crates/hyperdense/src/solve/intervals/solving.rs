//! A budget or a target on intervals, by the exact programme.

use super::IntervalInstance;
use crate::error::Error;
use crate::interval::{self, Bounded};
use crate::model::Hypergraph;
use crate::proof::Proof;
use crate::run::{Goal, Meter};
use crate::solve::{Found, Instance, Job, PlainInstance};
use crate::terms::{Algorithm, Target};

/// The programme's share of the time, when the rest is needed to prove its bound again with evidence.
const SHARE_BESIDE_A_PROOF: f64 = 0.7;

pub(super) fn solve(
    instance: &IntervalInstance,
    job: &Job,
    meter: &mut Meter,
) -> Result<Found, Error> {
    // The checker knows only hypergraphs. Intervals that are too deep to list are refused before any search.
    let listed = if job.controls.certify {
        Some(instance.intervals.to_hypergraph()?)
    } else {
        None
    };
    // The baseline meets the goal if anything does.
    let Some(start) = &job.start else {
        return Ok(Found::impossible(Algorithm::Interval));
    };
    let goal = job.goal;
    // Under a work limit the search must take the same course with a certificate as without.
    let share = if listed.is_some() && job.settings.work_limit.is_none() {
        SHARE_BESIDE_A_PROOF
    } else {
        1.0
    };
    let mut portion = meter.within_share_of_time(share);
    let mut bounded = run_programme(instance, job, &mut portion);
    meter.absorb(&portion);
    meter.inherit_stop(&portion);
    if goal.objective(&bounded.answer) != bounded.bound {
        bounded.answer = instance.count_without_idle(&bounded.answer.vertices).answer;
        goal.keep_better(
            &mut bounded.answer,
            instance.count_without_idle(&start.vertices).answer,
        );
    }

    let proof = match &listed {
        Some(listed) => prove(instance, listed, job, &bounded, meter)?,
        None => None,
    };
    let line = &instance.part.line;
    let is_exact = goal.objective(&bounded.answer) == bounded.bound;
    Ok(Found {
        prices: Vec::new(),
        answer: Some(bounded.answer),
        bound: Some(bounded.bound),
        algorithm: Algorithm::Interval,
        guarantee: is_exact.then(|| interval::GUARANTEE.into()),
        proof,
        presolved: interval::size_of_runs(line.vertex_count() as usize, line.runs.iter().copied()),
        candidates: Vec::new(),
    })
}

/// Runs the programme, and enters each better answer and bound in the journal.
fn run_programme(instance: &IntervalInstance, job: &Job, meter: &mut Meter) -> Bounded {
    let journal = job.controls.journal;
    let mut last_objective = None;
    let mut last_bound = None;
    let mut watch = |objective, bound| {
        let new_objective = (last_objective != Some(objective)).then_some(objective);
        let new_bound = (last_bound != Some(bound)).then_some(bound);
        journal.heuristic("interval", 0, new_objective);
        journal.bound("interval", 0, new_bound);
        last_objective = Some(objective);
        last_bound = Some(bound);
        (job.controls.watch)(objective, bound)
    };
    let before = meter.work();
    let bounded = interval::solve(&instance.part, job.goal, meter, &mut watch);
    journal.bound("interval", meter.work() - before, None);
    bounded
}

/// Has the engine prove the programme's bound on the listed intervals.
fn prove(
    instance: &IntervalInstance,
    listed: &Hypergraph,
    job: &Job,
    bounded: &Bounded,
    meter: &Meter,
) -> Result<Option<Proof>, Error> {
    // Lengths may need fewer decimal places than the coordinates do, so the listed hypergraph has units of its own.
    let units = instance.units();
    let cost = |own| listed.budget_units(units.as_cost(own));
    let weight = |own| Target::Weight(units.as_weight(own)).units(listed);
    let (goal, bound) = match job.goal {
        Goal::Densest { budget } => (
            Goal::Densest {
                budget: cost(budget),
            },
            weight(bounded.bound),
        ),
        Goal::MinUnion { target } => (
            Goal::MinUnion {
                target: weight(target),
            },
            cost(bounded.bound),
        ),
    };
    let plain = PlainInstance::new(listed, instance.conditions.clone())?;
    let meter = &mut plain.meter_for_interval_bound(meter);
    Ok(plain.prove(goal, &bounded.answer.vertices, bound, job.settings, meter))
}
