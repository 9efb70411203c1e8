//! Reduces the input, hands it to the chosen algorithm, and takes the outcome back to the input.

use crate::engine::{self, Outcome, Settings};
use crate::goal::{Answer, Goal};
use crate::meter::Meter;
use crate::model::Incidence;
use crate::presolve::{Merge, Reduction};
use crate::proof::Step;
use crate::shaping::Shaping;
use crate::{Algorithm, Error, Hypergraph, Options, interval};

/// What an algorithm found, in the terms of the input.
pub(super) struct Found {
    pub(super) vertices: Vec<u32>,
    pub(super) bound: u64,
    pub(super) algorithm: Algorithm,
    pub(super) guarantee: Option<String>,
    /// A bound, and the steps that prove it.
    pub(super) proof: Option<(u64, Vec<Step>)>,
}

pub(super) fn check_algorithm(options: &Options) -> Result<(), Error> {
    match options.algorithm {
        Algorithm::Flow | Algorithm::Lp => {
            Err(Error::Unsuited(format!("the algorithm {} answers min-expansion only; use auto", options.algorithm)))
        }
        _ => Ok(()),
    }
}

/// Solves a goal that `popular` shows to be feasible. `watch` is as in [`Settings`].
pub(super) fn solve(
    input: &Hypergraph,
    shaping: &Shaping,
    goal: Goal,
    popular: &Answer,
    options: &Options,
    watch: &dyn Fn(u64, u64) -> bool,
    meter: &mut Meter,
) -> Result<Found, Error> {
    let is_auto = options.algorithm == Algorithm::Auto;
    let given = (!options.start.is_empty()).then(|| shaping.counted(&options.start));
    let mut start = popular.clone();
    given.iter().for_each(|given| goal.keep_better(&mut start, given.clone()));

    // The other algorithms have conditions on the input, which must not depend on the budget or on what is merged.
    let (budget, merge) = match goal {
        Goal::Densest { budget } if is_auto => (budget, Merge::All),
        _ => (u64::MAX, if is_auto { Merge::All } else { Merge::Nothing }),
    };
    let reduced = shaping.reduce(budget, merge, meter).and_then(|from| Some((goal.after(&from.settled)?, from)));
    let Some((rest, reduction)) = reduced else {
        let (vertices, bound) = (start.vertices, goal.trivial_bound(&input.incidence));
        return Ok(Found { vertices, bound, algorithm: options.algorithm, guarantee: None, proof: None });
    };
    let offset = goal.objective(&reduction.settled);
    let watch = |objective, bound| watch(objective + offset, bound + offset);
    let settings = Settings { certify: options.certify, watch: &watch, ..Settings::new(options) };

    let kernel = &reduction.graph;
    let (mut outcome, algorithm, guarantee) = match options.algorithm {
        Algorithm::Auto => auto(input, &reduction, rest, reduction.project(&start.vertices), &settings, meter),
        Algorithm::Interval => {
            let refusal = "the algorithm interval needs hyperedges that are runs of consecutive vertices; use auto";
            let outcome =
                runs(input, &reduction, rest, &settings, meter).ok_or_else(|| Error::Unsuited(refusal.into()))?;
            let guarantee = outcome.bound.is_met(rest.objective(&outcome.answer)).then(|| interval::GUARANTEE.into());
            (outcome, Algorithm::Interval, guarantee)
        }
        algorithm => {
            let (outcome, guarantee) = approximate(kernel, rest, options, &settings, meter)?;
            (outcome, algorithm, guarantee)
        }
    };
    given.iter().for_each(|given| rest.keep_better(&mut outcome.answer, reduction.project(&given.vertices)));

    // With no better evidence, the trivial bound is still one step to check.
    let proof = options.certify.then(|| {
        let (bound, steps) = match outcome.bound.evidence.take().and_then(std::sync::Arc::into_inner) {
            Some(evidence) => (evidence.bound, evidence.steps),
            None => (rest.trivial_bound(kernel), vec![Step::Close { price: 0 }]),
        };
        (bound + offset, std::iter::once(reduction.step()).chain(steps).collect())
    });
    let vertices = reduction.lift(&outcome.answer).vertices;
    Ok(Found { vertices, bound: outcome.bound.value + offset, algorithm, guarantee, proof })
}

/// The exact programme where the hyperedges are intervals, and the engine for all that it leaves unproved.
fn auto(
    input: &Hypergraph,
    reduction: &Reduction,
    goal: Goal,
    mut start: Answer,
    settings: &Settings,
    meter: &mut Meter,
) -> (Outcome, Algorithm, Option<String>) {
    let (graph, mut portion) = (&reduction.graph, meter.portion(0.7));
    // The programme leaves no evidence, so a certificate is worth first trying the engine's own proof.
    let by_runs = runs(input, reduction, goal, &Settings { certify: false, ..*settings }, &mut portion);
    meter.absorb(&portion);
    let Some(by_runs) = by_runs else {
        return (engine::solve(graph, goal, start, settings, meter), Algorithm::Auto, None);
    };
    let is_proved = by_runs.bound.is_met(goal.objective(&by_runs.answer));
    if is_proved && !settings.certify {
        return (by_runs, Algorithm::Interval, Some(interval::GUARANTEE.into()));
    }
    goal.keep_better(&mut start, by_runs.answer);
    let mut portion =
        if is_proved { meter.clone().capped(CERTIFYING_WORK + 500 * graph.size() as u64) } else { meter.clone() };
    let mut outcome = engine::solve(graph, goal, start, settings, &mut portion);
    meter.absorb(&portion);
    outcome.bound.merge(by_runs.bound);
    if is_proved {
        (outcome, Algorithm::Interval, Some(interval::GUARANTEE.into()))
    } else {
        (outcome, Algorithm::Auto, None)
    }
}

/// The least work that the engine gets to prove again, with evidence, what the interval programme proved.
const CERTIFYING_WORK: u64 = 200_000_000;

/// The interval programme, or `None` if the hyperedges are not runs.
fn runs(
    input: &Hypergraph,
    reduction: &Reduction,
    goal: Goal,
    settings: &Settings,
    meter: &mut Meter,
) -> Option<Outcome> {
    let (graph, solved) = (&reduction.graph, interval::solve_in_either_order(input, reduction, goal, meter)?);
    let mut outcome = if settings.certify {
        engine::assess(graph, goal, solved.answer, settings, meter)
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
    options: &Options,
    settings: &Settings,
    meter: &mut Meter,
) -> Result<(Outcome, Option<String>), Error> {
    // The bound comes first, since the algorithm may use all the time that it is left.
    let mut portion = meter.portion(0.3);
    let trivial = Outcome::trivial(graph, goal, Answer::default()).answer;
    let mut outcome = engine::assess(graph, goal, trivial, settings, &mut portion);
    meter.absorb(&portion);

    let mut portion = if options.polish { meter.portion(0.8) } else { meter.clone() };
    let approximation = crate::paper::solve(graph, goal, options, &mut portion)?;
    meter.absorb(&portion);
    outcome.answer = Answer::counted(graph, approximation.vertices);
    if options.polish {
        engine::polish(graph, goal, &mut outcome, options.seed, meter);
    }
    meter.inherit_stop(&portion);
    Ok((outcome, approximation.guarantee))
}
