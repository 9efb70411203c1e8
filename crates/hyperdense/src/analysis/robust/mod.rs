//! Choices that hold up on later hyperedges.

mod smoothing;
mod validation;

use std::time::{Duration, Instant};

use smoothing::{Recipe, choose, smoothed};
use validation::{Score, Validation};

use crate::error::Error;
use crate::model::Decimal;
use crate::run::{Controls, Goal, Meter};
use crate::solve::{Instance, PlainInstance, check_bound, select};
use crate::terms::{Conditions, Question, Settings, Solution, Status, StopReason};

/// The α, in tenths, if there is no time to validate any.
const DEFAULT_TENTHS: u64 = 3;

/// The share of the limits that goes to the plain question, which gives the bound and the baseline.
const PLAIN_SHARE: f64 = 0.15;

/// The share of what is then left that validation may use.
const VALIDATION_SHARE: f64 = 0.7;

/// How to look ahead from the hyperedges so far.
#[derive(Clone, Copy, Debug, Default)]
#[non_exhaustive]
pub struct Forecast<'a> {
    /// The time of each hyperedge, in rising order. With times, validation holds out only the newest hyperedges, and
    /// chooses the half-life too. Without them, a hyperedge's position stands for its time.
    pub times: Option<&'a [f64]>,
    /// The age, in the unit of the times, at which a hyperedge counts half.
    pub half_life: Option<f64>,
    /// Whether to choose the smoothing, and any half-life that is not given, by validation.
    pub validate: bool,
}

/// An answer that is meant to do well on hyperedges that are yet to come.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Robust {
    /// The answer, counted on the input as it is. Its bound is that of the plain question. It does not
    /// aim to meet that bound, so it is never [`Status::Optimal`].
    pub solution: Solution,
    /// The share of each hyperedge's weight that did best when spread over its vertices.
    pub alpha: f64,
    /// The half-life that was used.
    pub half_life: Option<f64>,
    /// Whether the vertices were taken by popularity instead, because not even `alpha` did clearly
    /// better than that, or the limits left no time to solve.
    pub by_popularity: bool,
    /// How each α did in validation. It is empty if the limits left no time for that.
    pub trials: Vec<Trial>,
}

/// How one α did on hyperedges that were held out.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Trial {
    /// The α.
    pub alpha: f64,
    /// The half-life.
    pub half_life: Option<f64>,
    /// The weight that its choices covered of them.
    pub weight: Decimal,
    /// The weight that popularity covered of them.
    pub baseline: Decimal,
}

pub(crate) fn robust(
    instance: &PlainInstance,
    question: Question,
    forecast: Forecast,
    settings: &Settings,
) -> Result<Robust, Error> {
    let started = Instant::now();
    let (hypergraph, graph) = (instance.hypergraph, &instance.hypergraph.incidence);
    let goal = Goal::of(question, hypergraph)?;
    let budget = if let Question::Densest { budget } = question {
        Some(budget)
    } else {
        None
    };
    let Forecast {
        times,
        half_life,
        validate,
    } = forecast;
    let is_timed = |times: &[f64]| {
        times.len() == graph.edge_count()
            && times.is_sorted()
            && times.iter().all(|time| time.is_finite())
    };
    if !times.is_none_or(is_timed) || !half_life.is_none_or(|half_life| half_life > 0.0) {
        return Err(Error::Invalid(
            "the times must rise, one for each hyperedge, and a half-life must be above 0".into(),
        ));
    }
    let plain = select(instance, goal, &limited(settings, PLAIN_SHARE))?;
    if plain.status == Status::Infeasible {
        return Ok(Robust {
            solution: plain,
            alpha: 0.0,
            half_life,
            by_popularity: false,
            trials: Vec::new(),
        });
    }
    let most_cost = hypergraph
        .budget_units(budget.unwrap_or(plain.cost))
        .min(graph.total_cost());
    let room = most_cost - instance.required_cost;

    let mut meter = Meter::new(settings, started);
    meter.spend(
        settings
            .work_limit
            .map_or(0, |limit| (limit as f64 * PLAIN_SHARE) as usize),
    );
    let controls = Controls::new(settings);
    let mut portion = meter.portion(VALIDATION_SHARE);
    let validation = Validation {
        graph,
        instance,
        room,
        forecast,
    };
    let scores = if validate {
        validation.scores(&controls, &mut portion)
    } else {
        Vec::new()
    };
    meter.absorb(&portion);
    let best = Score::best(&scores);
    let recipe = best.map_or(
        Recipe {
            tenths: if validate { DEFAULT_TENTHS } else { 0 },
            half_life,
        },
        |score| score.recipe,
    );

    let mut portion = meter.portion(if budget.is_some() { 1.0 } else { 0.5 });
    let is_worth_solving = !best.is_some_and(Score::is_matched_by_popularity) && !portion.stopped();
    let whole = is_worth_solving.then(|| smoothed(graph, &instance.marks, &(0..0), times, recipe));
    let chosen = whole.and_then(|whole| {
        choose(
            &whole,
            instance,
            room,
            &plain.vertices,
            &controls,
            &mut portion,
        )
    });
    meter.absorb(&portion);
    let by_popularity = chosen.is_none();
    let mut vertices = match chosen {
        Some(chosen) => instance.listed(&chosen),
        None => instance.take(&instance.ranking(None), Goal::Densest { budget: most_cost }),
    };

    // The plain questions add what is still needed: to reach the target, or to fill the budget.
    let rest = Settings {
        start: plain.vertices.clone(),
        time_limit: settings
            .time_limit
            .map(|limit| limit.saturating_sub(started.elapsed())),
        work_limit: settings
            .work_limit
            .map(|limit| limit.saturating_sub(meter.work())),
        ..limited(settings, 1.0)
    };
    let have = [&vertices[..], &instance.conditions.have].concat();
    let so_far = PlainInstance::new(
        hypergraph,
        Conditions {
            have,
            ..instance.conditions.clone()
        },
    )?;
    let unspent = Goal::Densest {
        budget: most_cost - graph.cost_of(&vertices),
    };
    let added = match goal {
        Goal::MinUnion { .. } => Some(select(&so_far, goal, &rest)?),
        Goal::Densest { .. } => instance
            .conditions
            .fill
            .then(|| select(&so_far, unspent, &rest))
            .transpose()?,
    };
    let unfinished = added
        .as_ref()
        .filter(|added| added.status != Status::Optimal)
        .map(|added| added.stop_reason);
    vertices.extend(added.into_iter().flat_map(|added| added.vertices));

    let count = instance.count(&vertices);
    count.check(&instance.conditions)?;
    let cost = hypergraph.as_cost(count.answer.cost);
    let weight = hypergraph.as_weight(count.answer.weight);
    let units = if budget.is_some() {
        hypergraph.weight_places
    } else {
        hypergraph.cost_places
    };
    check_bound(
        goal,
        &count.answer,
        plain.bound.floor_at(units).unwrap_or(0) as u64,
        [],
    )?;
    let solution = Solution {
        status: Status::Feasible,
        objective: if budget.is_some() { weight } else { cost },
        cost,
        weight,
        vertices: count.answer.vertices,
        edges: count.edges,
        guarantee: None,
        stop_reason: unfinished
            .or(portion.stop_reason())
            .unwrap_or(StopReason::Finished),
        elapsed: started.elapsed(),
        ..plain
    };
    let alpha = |tenths| tenths as f64 / 10.0;
    let trial = |score: &Score| Trial {
        alpha: alpha(score.recipe.tenths),
        half_life: score.recipe.half_life,
        weight: hypergraph.as_weight(score.weight),
        baseline: hypergraph.as_weight(score.baseline),
    };
    Ok(Robust {
        solution,
        alpha: alpha(recipe.tenths),
        half_life: recipe.half_life,
        by_popularity,
        trials: scores.iter().map(trial).collect(),
    })
}

/// The settings with a share of their limits. Nobody hears of progress, which would be towards another answer.
fn limited(settings: &Settings, share: f64) -> Settings {
    Settings {
        time_limit: settings
            .time_limit
            .and_then(|limit| Duration::try_from_secs_f64(limit.as_secs_f64() * share).ok()),
        work_limit: settings
            .work_limit
            .map(|limit| (limit as f64 * share) as u64),
        progress: None,
        ..settings.clone()
    }
}
