//! Choices that hold up on later hyperedges.

mod smoothing;
mod validation;

use std::time::{Duration, Instant};

use smoothing::{choose, smoothed};
use validation::{Score, Validation};

use super::evaluate::{Evaluation, evaluate};
use super::popular::popular_within;
use crate::engine::Settings;
use crate::meter::Meter;
use crate::shaping::Shaping;
use crate::{Decimal, Error, Hypergraph, Options, Question, Solution, Status, StopReason, densest, min_union};

/// The α, in tenths, if there is no time to validate any.
const DEFAULT_TENTHS: u64 = 3;

/// The share of the limits that goes to the plain question, which gives the bound and the baseline.
const PLAIN_SHARE: f64 = 0.15;

/// The share of what is then left that validation may use.
const VALIDATION_SHARE: f64 = 0.7;

/// An answer that is meant to do well on hyperedges that are yet to come.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Robust {
    /// The answer, counted on the input as it is. Its bound is that of the plain question. It does not
    /// aim to meet that bound, so it is never [`Status::Optimal`].
    pub solution: Solution,
    /// The share of each hyperedge's weight that did best when spread over its vertices.
    pub alpha: f64,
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
    /// The weight that its choices covered of them.
    pub weight: Decimal,
    /// The weight that popularity covered of them.
    pub baseline: Decimal,
}

/// Answers [`Question::Densest`] or [`Question::MinUnion`] so that the answer lasts.
///
/// An exact answer fits the noise of rare vertices. This solves a smoothed hypergraph, in which each
/// hyperedge keeps 1 − α of its weight and shares the rest evenly among its vertices. It picks α by
/// holding out each fifth of the hyperedges in turn, and keeps to popularity if no α clearly beats it
/// there. For a target, it spends what the plain answer costs in that way, and then adds the least
/// that reaches the target.
///
/// ```
/// use hyperdense::{Hypergraph, Question, robust};
///
/// let orders = Hypergraph::from_sets([["tea", "milk"], ["jam", "bread"], ["tea", "milk"], ["tea", "milk"]])?;
/// let answer = robust(&orders, Question::Densest { budget: 2.into() }, &Default::default())?;
/// assert_eq!(answer.solution.weight, 3.into());
/// # Ok::<(), hyperdense::Error>(())
/// ```
///
/// # Errors
/// If the question is another one, and otherwise as for [`frontier`](crate::frontier).
pub fn robust(hypergraph: &Hypergraph, question: Question, options: &Options) -> Result<Robust, Error> {
    let started = Instant::now();
    super::check_algorithm("a robust question", options)?;
    let (graph, shaping) = (&hypergraph.incidence, Shaping::new(hypergraph, options)?);
    let (plain, budget) = match question {
        Question::Densest { budget } => (densest(hypergraph, budget, &limited(options, PLAIN_SHARE))?, Some(budget)),
        Question::MinUnion { target } => (min_union(hypergraph, target, &limited(options, PLAIN_SHARE))?, None),
        _ => return Err(Error::Invalid("a robust answer is for densest or min-union".into())),
    };
    if plain.status == Status::Infeasible {
        return Ok(Robust { solution: plain, alpha: 0.0, by_popularity: false, trials: Vec::new() });
    }
    let most_cost = hypergraph.budget_units(budget.unwrap_or(plain.cost)).min(graph.total_cost());
    let room = most_cost - shaping.required_cost;

    let mut meter = Meter::new(options, started);
    meter.spend(options.work_limit.map_or(0, |limit| (limit as f64 * PLAIN_SHARE) as usize));
    let settings = Settings::new(options);
    let mut portion = meter.portion(VALIDATION_SHARE);
    let scores = Validation { graph, shaping: &shaping, room }.scores(&settings, &mut portion);
    meter.absorb(&portion);
    // Of equals the least smoothing wins, as it covers more of the input.
    let best = scores.iter().rev().max_by_key(|score| score.weight);
    let tenths = best.map_or(DEFAULT_TENTHS, |score| score.tenths);

    let mut portion = meter.portion(if budget.is_some() { 1.0 } else { 0.5 });
    let is_worth_solving = !best.is_some_and(Score::is_matched_by_popularity) && !portion.stopped();
    let whole = is_worth_solving.then(|| smoothed(graph, &shaping.marks, &(0..0), tenths));
    let chosen = whole.and_then(|whole| choose(&whole, &shaping, room, &plain.vertices, &settings, &mut portion));
    meter.absorb(&portion);
    let by_popularity = chosen.is_none();
    let mut vertices = shaping.listed(&chosen.unwrap_or_else(|| popular_within(hypergraph, &shaping, most_cost)));

    // The plain questions add what is still needed: to reach the target, or to fill the budget.
    let rest = Options {
        have: [&vertices[..], &options.have].concat(),
        start: plain.vertices.clone(),
        time_limit: options.time_limit.map(|limit| limit.saturating_sub(started.elapsed())),
        work_limit: options.work_limit.map(|limit| limit.saturating_sub(meter.work())),
        ..limited(options, 1.0)
    };
    let unspent = hypergraph.as_cost(most_cost - graph.cost_of(&vertices));
    let added = match question {
        Question::MinUnion { target } => Some(min_union(hypergraph, target, &rest)?),
        _ => options.fill.then(|| densest(hypergraph, unspent, &rest)).transpose()?,
    };
    let unfinished = added.as_ref().filter(|added| added.status != Status::Optimal).map(|added| added.stop_reason);
    vertices.extend(added.into_iter().flat_map(|added| added.vertices));

    let Evaluation { cost, weight, vertices, edges, .. } = evaluate(hypergraph, &vertices, options)?;
    let solution = Solution {
        status: Status::Feasible,
        objective: if budget.is_some() { weight } else { cost },
        cost,
        weight,
        vertices,
        edges,
        guarantee: None,
        stop_reason: unfinished.or(portion.stop_reason()).unwrap_or(StopReason::Finished),
        elapsed: started.elapsed(),
        ..plain
    };
    let alpha = |tenths| tenths as f64 / 10.0;
    let trial = |score: &Score| Trial {
        alpha: alpha(score.tenths),
        weight: hypergraph.as_weight(score.weight),
        baseline: hypergraph.as_weight(score.baseline),
    };
    Ok(Robust { solution, alpha: alpha(tenths), by_popularity, trials: scores.iter().map(trial).collect() })
}

/// The options with a share of their limits. Nobody hears of progress, which would be towards another answer.
fn limited(options: &Options, share: f64) -> Options {
    Options {
        time_limit: options.time_limit.and_then(|limit| Duration::try_from_secs_f64(limit.as_secs_f64() * share).ok()),
        work_limit: options.work_limit.map(|limit| (limit as f64 * share) as u64),
        progress: None,
        ..options.clone()
    }
}
