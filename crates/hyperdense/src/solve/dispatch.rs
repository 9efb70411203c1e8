//! Reduces the input, hands it to the chosen algorithm, and takes the outcome back to the input.

use crate::engine::{self, Controls, Outcome};
use crate::goal::{Answer, Goal};
use crate::instance::Instance;
use crate::journal::{Journal, Listener};
use crate::meter::Meter;
use crate::model::Incidence;
use crate::paper::{self, Approximation};
use crate::presolve::{Merge, Reduction};
use crate::proof::Steps;
use crate::{Algorithm, Candidate, Cause, Error, Hypergraph, Remedy, Settings, Size, Statistics, interval};

/// What an algorithm found, in the terms of the input.
pub(super) struct Found {
    pub(super) vertices: Vec<u32>,
    /// Their objective, as the algorithm counted it.
    pub(super) stated: u64,
    /// The best objective of any answer in the run, on any thread.
    pub(super) best_seen: u64,
    pub(super) bound: u64,
    pub(super) algorithm: Algorithm,
    pub(super) guarantee: Option<String>,
    /// A bound, and the steps that prove it.
    pub(super) proof: Option<(u64, Steps)>,
    pub(super) statistics: Statistics,
}

/// Solves a goal that `popular` shows to be feasible.
pub(super) fn solve(
    instance: &Instance,
    goal: Goal,
    popular: &Answer,
    settings: &Settings,
    listener: Listener,
    meter: &mut Meter,
) -> Result<Found, Error> {
    let input = instance.hypergraph;
    let is_auto = settings.algorithm == Algorithm::Auto;
    let given = (!settings.start.is_empty()).then(|| instance.counted(&settings.start));
    let mut start = popular.clone();
    given.iter().for_each(|given| goal.keep_better(&mut start, given.clone()));

    // The other algorithms have conditions on the input, which must not depend on the budget or on what is merged.
    let (budget, merge) = match goal {
        Goal::Densest { budget } if is_auto => (budget, Merge::All),
        _ => (u64::MAX, if is_auto { Merge::All } else { Merge::Nothing }),
    };
    let input_size = Size::of(&input.incidence);
    let reduced = instance.reduce(budget, merge, meter).and_then(|from| Some((goal.after(&from.settled)?, from)));
    let Some((rest, reduction)) = reduced else {
        let (stated, bound) = (goal.objective(&start), goal.trivial_bound(&input.incidence));
        let statistics = Statistics { input: input_size, presolved: input_size, ..Statistics::default() };
        return Ok(Found {
            vertices: start.vertices,
            stated,
            best_seen: stated,
            bound,
            algorithm: settings.algorithm,
            guarantee: None,
            proof: None,
            statistics,
        });
    };
    let offset = goal.objective(&reduction.settled);
    let watch = |objective: u64, bound: u64| settings.is_close((objective + offset).into(), (bound + offset).into());
    let listener = |objective, bound, source| listener(objective + offset, bound + offset, source);
    let journal = Journal::new(rest, rest.trivial_bound(&reduction.graph), &listener);
    let controls = Controls { certify: settings.certify, watch: &watch, journal: &journal, ..Controls::new(settings) };

    let (kernel, mut candidates) = (&reduction.graph, Vec::new());
    let (mut outcome, algorithm, guarantee) = match settings.algorithm {
        Algorithm::Auto => auto(input, &reduction, rest, reduction.project(&start.vertices), &controls, meter),
        Algorithm::Interval => {
            let refusal = Cause::OutsideAlgorithm {
                algorithm: "interval",
                needs: "hyperedges that are runs of consecutive vertices".into(),
            };
            let outcome = runs(input, &reduction, rest, &controls, meter)
                .ok_or_else(|| refusal.with(Remedy::Set { option: "algorithm", value: "auto" }))?;
            let guarantee = outcome.bound.is_met(rest.objective(&outcome.answer)).then(|| interval::GUARANTEE.into());
            (outcome, Algorithm::Interval, guarantee)
        }
        algorithm => {
            let (outcome, approximation) = approximate(kernel, rest, settings, &controls, meter)?;
            let shown = |(name, own, won)| Candidate { name, objective: goal.shown(input, own + offset), won };
            candidates = approximation.candidates.into_iter().map(shown).collect();
            (outcome, algorithm, approximation.guarantee)
        }
    };
    given.iter().for_each(|given| rest.keep_better(&mut outcome.answer, reduction.project(&given.vertices)));

    let proof = settings.certify.then(|| {
        let (bound, steps) = outcome.bound.clone().into_steps(kernel);
        (bound + offset, Steps::from([reduction.step()]).then(&steps))
    });
    let vertices = reduction.lift(&outcome.answer).vertices;
    let statistics = Statistics { input: input_size, presolved: Size::of(kernel), candidates, ..journal.statistics() };
    let stated = rest.objective(&outcome.answer) + offset;
    let seen = journal.best_objective().map(|objective| objective + offset).into_iter().chain([goal.objective(&start)]);
    let best_seen = seen.fold(stated, |best, other| if goal.prefers(other, best) { other } else { best });
    Ok(Found {
        vertices,
        stated,
        best_seen,
        bound: outcome.bound.value + offset,
        algorithm,
        guarantee,
        proof,
        statistics,
    })
}

/// The exact programme where the hyperedges are intervals, and the engine for all that it leaves unproved.
fn auto(
    input: &Hypergraph,
    reduction: &Reduction,
    goal: Goal,
    mut start: Answer,
    controls: &Controls,
    meter: &mut Meter,
) -> (Outcome, Algorithm, Option<String>) {
    let (graph, mut portion) = (&reduction.graph, meter.portion(0.7));
    // The programme leaves no evidence, so a certificate is worth first trying the engine's own proof.
    let by_runs = runs(input, reduction, goal, &Controls { certify: false, ..*controls }, &mut portion);
    meter.absorb(&portion);
    let Some(by_runs) = by_runs else {
        return (engine::solve(graph, goal, start, controls, meter), Algorithm::Auto, None);
    };
    let is_proved = by_runs.bound.is_met(goal.objective(&by_runs.answer));
    if is_proved && !controls.certify {
        return (by_runs, Algorithm::Interval, Some(interval::GUARANTEE.into()));
    }
    goal.keep_better(&mut start, by_runs.answer);
    let mut portion = if is_proved {
        meter.clone().capped(meter.parameters().certifying_work + 500 * graph.size() as u64)
    } else {
        meter.clone()
    };
    let mut outcome = engine::solve(graph, goal, start, controls, &mut portion);
    meter.absorb(&portion);
    outcome.bound.merge(by_runs.bound);
    if is_proved {
        (outcome, Algorithm::Interval, Some(interval::GUARANTEE.into()))
    } else {
        (outcome, Algorithm::Auto, None)
    }
}

/// The interval programme, or `None` if the hyperedges are not runs.
fn runs(
    input: &Hypergraph,
    reduction: &Reduction,
    goal: Goal,
    controls: &Controls,
    meter: &mut Meter,
) -> Option<Outcome> {
    let before = meter.work();
    let (graph, solved) = (&reduction.graph, interval::solve_in_either_order(input, reduction, goal, meter)?);
    controls.journal.heuristic("interval", 0, Some(goal.objective(&solved.answer)));
    controls.journal.bound("interval", meter.work() - before, Some(solved.bound));
    let mut outcome = if controls.certify {
        engine::assess(graph, goal, solved.answer, controls, meter)
    } else {
        Outcome::trivial(graph, goal, solved.answer)
    };
    outcome.bound.tighten(solved.bound, None);
    Some(outcome)
}

/// One of the paper's algorithms, with a bound from the engine and its guarantee if it ran to the end.
fn approximate(
    graph: &Incidence,
    goal: Goal,
    settings: &Settings,
    controls: &Controls,
    meter: &mut Meter,
) -> Result<(Outcome, Approximation), Error> {
    // The bound comes first, since the algorithm may use all the time that it is left.
    let mut portion = meter.portion(0.3);
    let trivial = Outcome::trivial(graph, goal, Answer::default()).answer;
    let mut outcome = engine::assess(graph, goal, trivial, controls, &mut portion);
    meter.absorb(&portion);

    let mut portion = if settings.polish { meter.portion(0.8) } else { meter.clone() };
    let approximation = paper::solve(graph, goal, outcome.bound.value, settings, &mut portion)?;
    outcome.answer = Answer::counted(graph, approximation.vertices.clone());
    let objective = goal.objective(&outcome.answer);
    controls.journal.heuristic(settings.algorithm.name(), portion.work() - meter.work(), Some(objective));
    meter.absorb(&portion);
    if settings.polish {
        engine::polish(graph, goal, &mut outcome, controls, meter);
    }
    meter.inherit_stop(&portion);
    Ok((outcome, approximation))
}
