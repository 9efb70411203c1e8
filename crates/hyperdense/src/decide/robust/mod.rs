//! Choices that hold up on later hyperedges.

mod smoothing;
mod validation;

use std::time::{Duration, Instant};

use smoothing::{choose, smoothed};
use validation::TENTHS;

use super::evaluate;
use crate::engine::Settings;
use crate::hypergraph::marked;
use crate::meter::Meter;
use crate::shaping::Shaping;
use crate::{Decimal, Error, Hypergraph, Options, Question, Solution, Status, StopReason, densest, min_union};

/// The α, in tenths, if there is no time to validate any.
const DEFAULT_TENTHS: u64 = 3;

/// An answer that is meant to do well on hyperedges that are yet to come.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Robust {
    /// The answer, counted on the input as it is. Its bound is that of the plain question. It does not
    /// aim to meet that bound, so it is never [`Status::Optimal`].
    pub solution: Solution,
    /// The share of each hyperedge's weight that was spread over its vertices.
    pub alpha: f64,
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
}

/// Answers [`Question::Densest`] or [`Question::MinUnion`] so that the answer lasts.
///
/// An exact answer fits the noise of rare vertices. This solves a smoothed hypergraph, in which each
/// hyperedge keeps 1 − α of its weight and shares the rest evenly among its vertices. It picks α by
/// holding out each fifth of the hyperedges in turn. For a target, it spends what the plain answer
/// costs in that way, and then adds the least that reaches the target.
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
    super::kernel::check_algorithm("a robust question", options)?;
    let (graph, shaping) = (&hypergraph.incidence, Shaping::new(hypergraph, options)?);
    let (plain, budget) = match question {
        Question::Densest { budget } => (densest(hypergraph, budget, &limited(options, PLAIN_SHARE))?, budget),
        Question::MinUnion { target } => {
            let plain = min_union(hypergraph, target, &limited(options, PLAIN_SHARE))?;
            let cost = plain.cost;
            (plain, cost)
        }
        _ => return Err(Error::Invalid("a robust answer is for densest or min-union".into())),
    };
    if plain.status == Status::Infeasible {
        return Ok(Robust { solution: plain, alpha: 0.0, trials: Vec::new() });
    }

    let mut meter = Meter::new(options, started);
    meter.spend(options.work_limit.map_or(0, |limit| (limit as f64 * PLAIN_SHARE) as usize));
    let settings = Settings::new(options);
    let room = hypergraph.budget_units(budget).min(graph.total_cost()) - shaping.required_cost;
    let mut portion = meter.portion(0.7);
    let scores = validation::scores(graph, &shaping, room, &settings, &mut portion).unwrap_or_default();
    meter.absorb(&portion);
    // Of equals the least smoothing wins, as it covers more of the input.
    let tenths =
        scores.iter().zip(TENTHS).rev().max_by_key(|&(score, _)| score).map_or(DEFAULT_TENTHS, |(_, tenths)| tenths);

    let is_densest = matches!(question, Question::Densest { .. });
    let mut portion = meter.portion(if is_densest { 1.0 } else { 0.5 });
    let chosen = choose(
        &smoothed(graph, &shaping.marks, &(0..0), tenths),
        &shaping,
        room,
        &plain.vertices,
        &settings,
        &mut portion,
    );
    meter.absorb(&portion);
    let mut stop_reason = portion.stop_reason().unwrap_or(StopReason::Finished);
    let (mut vertices, tenths) = chosen.map_or((plain.vertices.clone(), 0), |chosen| (marked(&chosen), tenths));
    // The plain questions add what is still needed: to reach the target, or to fill the budget.
    let rest = Options {
        have: vertices.iter().chain(&options.have).copied().collect(),
        start: plain.vertices.clone(),
        time_limit: options.time_limit.map(|limit| limit.saturating_sub(started.elapsed())),
        work_limit: options.work_limit.map(|limit| limit.saturating_sub(meter.work())),
        ..limited(options, 1.0)
    };
    let added = match question {
        Question::MinUnion { target } => Some(min_union(hypergraph, target, &rest)?),
        _ if options.fill => {
            let spent = graph.cost_of(&shaping.listed(&graph.mark(&vertices)));
            Some(densest(hypergraph, hypergraph.as_cost(room + shaping.required_cost - spent), &rest)?)
        }
        _ => None,
    };
    if let Some(added) = added {
        vertices.extend(added.vertices);
        stop_reason = if added.status == Status::Optimal { stop_reason } else { added.stop_reason };
    }

    let counted = evaluate(hypergraph, &vertices, options)?;
    let solution = Solution {
        status: Status::Feasible,
        objective: if is_densest { counted.weight } else { counted.cost },
        cost: counted.cost,
        weight: counted.weight,
        vertices: counted.vertices,
        edges: counted.edges,
        guarantee: None,
        stop_reason,
        elapsed: started.elapsed(),
        ..plain
    };
    let alpha = |tenths| tenths as f64 / 10.0;
    let trial = |(&weight, tenths)| Trial { alpha: alpha(tenths), weight: hypergraph.as_weight(weight) };
    Ok(Robust { solution, alpha: alpha(tenths), trials: scores.iter().zip(TENTHS).map(trial).collect() })
}

/// The share of the limits that goes to the plain question, which gives the bound and the baseline.
const PLAIN_SHARE: f64 = 0.15;

/// The options with a share of their limits. Nobody hears of progress, which would be towards another answer.
fn limited(options: &Options, share: f64) -> Options {
    Options {
        time_limit: options.time_limit.and_then(|limit| Duration::try_from_secs_f64(limit.as_secs_f64() * share).ok()),
        work_limit: options.work_limit.map(|limit| (limit as f64 * share) as u64),
        progress: None,
        ..options.clone()
    }
}
