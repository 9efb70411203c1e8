//! Finds out which strengths do best on hyperedges that the solver has not seen.
//!
//! One strength is varied at a time, while the others stay at their best so far. All combinations would take many times
//! as long, and the choices hardly depend on each other.

use std::ops::Range;

use super::demand::{Case, Demand};
use super::{Forecast, Strengths, Trial};
use crate::error::Error;
use crate::run::{Controls, Goal, Meter, side_by_side};
use crate::solve::{AnyInstance, Listed, baseline};

/// The values of α that are tried. A little smoothing already changes much, so they lie closer there.
const ALPHAS: [f64; 6] = [0.1, 0.2, 0.4, 0.0, 0.7, 1.0];
/// The half-lives that are tried, as shares of the time that the input spans.
const HALF_LIVES: [f64; 4] = [1.0 / 4.0, 1.0 / 12.0, 1.0 / 40.0, 1.0 / 120.0];
const POOLS: [f64; 6] = [3.0, 10.0, 1.0, 30.0, 0.3, 0.0];
/// The α if there is no time to compare any.
const UNTRIED_ALPHA: f64 = 0.3;
/// The input is cut into this many runs. Each is held out in turn, or with times or parts only the newest.
const FOLDS: u64 = 5;

/// A lead over popularity is worth the risk if it is above this many standard errors, or this share of the score.
const CLEAR_ERRORS: f64 = 2.0;
const CLEAR_SHARE: f64 = 0.02;

/// What validation has settled on, and why.
#[derive(Clone, Default)]
pub(super) struct Validated {
    pub(super) strengths: Strengths,
    pub(super) trials: Vec<Trial>,
    pub(super) untried: usize,
}

/// How some strengths did on what was held out.
#[derive(Clone, Copy, Debug, Default)]
struct Score {
    strengths: Strengths,
    /// The weight that their choices covered.
    weight: u64,
    /// The weight that popularity covered.
    baseline: u64,
    /// The variance of their difference if they are equally good: the squared weights of the
    /// hyperedges that only one of the two covered, as each is then as likely to fall either way.
    variance: f64,
}

impl Score {
    /// Whether popularity did as well, for all that chance lets one tell. Then it is the safer choice.
    fn is_matched_by_popularity(&self) -> bool {
        let lead = self.weight as f64 - self.baseline as f64;
        lead < (CLEAR_ERRORS * self.variance.sqrt()).min(CLEAR_SHARE * self.weight as f64)
    }
}

/// The hyperedges that are held out in turn. The newest come first, since they are most like the future.
pub(super) fn folds(edge_count: usize) -> impl Iterator<Item = Range<u32>> {
    let boundary = move |fold: u64| (edge_count as u64 * fold / FOLDS) as u32;
    let all = (0..FOLDS)
        .rev()
        .map(move |fold| boundary(fold)..boundary(fold + 1));
    all.filter(|held| !held.is_empty())
}

/// The strengths for a demand. The `cases` that there is time for are tried, from the first on.
pub(super) fn validate(
    demand: &Demand,
    cases: &[Case],
    controls: &Controls,
    meter: &mut Meter,
) -> Result<Validated, Error> {
    let uncapped = without_cap_on_changes(demand.input)?;
    let Some(input) = uncapped.as_ref().and_then(AnyInstance::listed) else {
        return Ok(search(demand, cases, controls, meter));
    };
    let mut uncapped = Demand::new(input, demand.forecast)?;
    uncapped.typical_share = demand.typical_share;
    Ok(search(&uncapped, cases, controls, meter))
}

/// The input without the limits that count from a selection in use, if it has any. That selection has seen the
/// hyperedges which validation holds out, so whatever stayed nearest to it would seem best.
fn without_cap_on_changes(input: Listed<'_>) -> Result<Option<AnyInstance<'_>>, Error> {
    let instance = input.instance();
    if instance
        .conditions()
        .limits
        .iter()
        .all(|limit| limit.exempt.is_empty())
    {
        return Ok(None);
    }
    let mut conditions = instance.conditions().clone();
    conditions.limits.retain(|limit| limit.exempt.is_empty());
    AnyInstance::of_hypergraph(instance.units(), conditions).map(Some)
}

fn search(demand: &Demand, cases: &[Case], controls: &Controls, meter: &mut Meter) -> Validated {
    let forecast = demand.forecast;
    let is_pooled = cases.iter().any(|case| case.part.is_some());
    let mut strengths = Strengths {
        alpha: 0.0,
        half_life: forecast.half_life,
        pool: if is_pooled { POOLS[0] } else { 0.0 },
        by_popularity: false,
    };
    if forecast.strengths.is_some() || !forecast.validate {
        return Validated {
            strengths: forecast.strengths.unwrap_or(strengths),
            ..Validated::default()
        };
    }
    strengths.alpha = ALPHAS[0];

    let stages = stages(&forecast, is_pooled);
    let mut validation = Validation {
        demand,
        cases,
        controls,
        scores: Vec::new(),
        untried: 0,
    };
    validation.fit_cases_to_the_limits(strengths, stages.iter().map(Vec::len).sum(), meter);
    for variations in stages {
        let varied = variations.iter().map(|variation| variation.of(strengths));
        validation.try_all([strengths].into_iter().chain(varied), meter);
        strengths = validation.best().map_or(strengths, |best| best.strengths);
    }
    match validation.best() {
        Some(best) => strengths.by_popularity = !is_pooled && best.is_matched_by_popularity(),
        None => strengths.alpha = UNTRIED_ALPHA,
    }
    let units = demand.input.instance().units();
    let trial = |score: &Score| Trial {
        alpha: score.strengths.alpha,
        half_life: score.strengths.half_life,
        pool: is_pooled.then_some(score.strengths.pool),
        weight: units.as_weight(score.weight),
        baseline: units.as_weight(score.baseline),
    };
    Validated {
        strengths,
        trials: validation.scores.iter().map(trial).collect(),
        untried: validation.untried,
    }
}

/// The values to try for each strength that is open, in the order in which the strengths are settled.
fn stages(forecast: &Forecast, is_pooled: bool) -> Vec<Vec<Variation>> {
    let mut stages = Vec::new();
    if is_pooled {
        stages.push(POOLS.map(Variation::Pool).to_vec());
    }
    let span = forecast
        .times
        .and_then(|times| Some(times.last()? - times.first()?));
    if let Some(span) = span
        && span > 0.0
        && forecast.half_life.is_none()
    {
        let half_lives = HALF_LIVES.map(|share| Variation::HalfLife(share * span));
        stages.push(half_lives.to_vec());
    }
    stages.push(ALPHAS.map(Variation::Alpha).to_vec());
    stages
}

/// A new value for one of the strengths.
#[derive(Clone, Copy)]
enum Variation {
    Pool(f64),
    HalfLife(f64),
    Alpha(f64),
}

impl Variation {
    fn of(self, strengths: Strengths) -> Strengths {
        match self {
            Self::Pool(pool) => Strengths { pool, ..strengths },
            Self::HalfLife(half_life) => Strengths {
                half_life: Some(half_life),
                ..strengths
            },
            Self::Alpha(alpha) => Strengths { alpha, ..strengths },
        }
    }
}

struct Validation<'a> {
    demand: &'a Demand<'a>,
    cases: &'a [Case<'a>],
    controls: &'a Controls<'a>,
    scores: Vec<Score>,
    untried: usize,
}

impl Validation<'_> {
    /// The score of most weight. Of equals, it is that which changes the weights least.
    fn best(&self) -> Option<&Score> {
        let key = |score: &Score| {
            let Strengths {
                alpha,
                half_life,
                pool,
                ..
            } = score.strengths;
            (
                score.weight,
                -alpha,
                half_life.unwrap_or(f64::INFINITY),
                -pool,
            )
        };
        self.scores
            .iter()
            .reduce(|best, next| if key(next) > key(best) { next } else { best })
    }

    /// Keeps as many cases as one of so many trials gets through within its share of the limits.
    fn fit_cases_to_the_limits(
        &mut self,
        strengths: Strengths,
        trial_count: usize,
        meter: &mut Meter,
    ) {
        if self.cases.len() > 1 {
            let mut portion = meter.portion(1.0 / (trial_count + 1) as f64);
            let outcomes = self.run(&[strengths], &mut portion);
            meter.absorb(&portion);
            let done = outcomes
                .iter()
                .take_while(|outcome| outcome.is_some())
                .count();
            self.cases = &self.cases[..done.max(1)];
        }
    }

    /// Scores those of the candidates that are new. One counts only if it gets through all cases.
    fn try_all(&mut self, candidates: impl Iterator<Item = Strengths>, meter: &mut Meter) {
        let mut new: Vec<Strengths> = Vec::new();
        for strengths in candidates {
            if !new.contains(&strengths)
                && self.scores.iter().all(|score| score.strengths != strengths)
            {
                new.push(strengths);
            }
        }
        let outcomes = self.run(&new, meter);
        for (&strengths, outcomes) in new.iter().zip(outcomes.chunks(self.cases.len().max(1))) {
            if outcomes.iter().any(Option::is_none) {
                self.untried += 1;
                continue;
            }
            let mut sum = Score {
                strengths,
                ..Score::default()
            };
            for outcome in outcomes.iter().flatten() {
                sum.weight += outcome.weight;
                sum.baseline += outcome.baseline;
                sum.variance += outcome.variance;
            }
            self.scores.push(sum);
        }
    }

    /// The score of each candidate in each case, where the meter leaves time for it.
    fn run(&self, candidates: &[Strengths], meter: &mut Meter) -> Vec<Option<Score>> {
        let Self { demand, cases, .. } = *self;
        let Controls { threads, seed, .. } = *self.controls;
        let mut outcomes = vec![None; candidates.len() * cases.len()];
        let count = outcomes.len();
        let mut first_jobs: Vec<usize> = (0..threads.min(count)).collect();
        let work = |&mut first: &mut usize, _: &Vec<Option<Score>>, meter: &mut Meter| {
            let mut done = Vec::new();
            for job in (first..count).step_by(threads) {
                let strengths = candidates[job / cases.len()];
                let case = &cases[job % cases.len()];
                done.push((job, score(demand, case, strengths, seed, meter)));
            }
            done
        };
        side_by_side(
            &mut first_jobs,
            &mut outcomes,
            meter,
            work,
            |outcomes, done| {
                for (job, outcome) in done {
                    outcomes[job] = outcome;
                }
            },
        );
        outcomes
    }
}

/// One trial of one case, unless the meter cuts it short.
fn score(
    demand: &Demand,
    case: &Case,
    strengths: Strengths,
    seed: u64,
    meter: &mut Meter,
) -> Option<Score> {
    let instance = demand.input.instance();
    let graph = demand.graph();
    if meter.spend(graph.size()) {
        return None;
    }
    let chosen = demand.choose(
        case,
        strengths,
        None,
        &Controls::single_threaded(seed),
        meter,
    );
    if meter.stopped() {
        return None;
    }

    let all: Vec<u32> = graph.edges().collect();
    let (held, seen): (Vec<u32>, Vec<u32>) = case
        .part
        .unwrap_or(&all)
        .iter()
        .partition(|edge| case.held.contains(edge));
    let mut degrees = vec![0.0; graph.vertex_count()];
    for edge in seen {
        for &vertex in graph.members(edge) {
            degrees[vertex as usize] += graph.weight(edge) as f64;
        }
    }
    let goal = Goal::Densest {
        budget: case.budget,
    };
    let popular = baseline(instance, &instance.ranking(Some(&degrees)), goal);
    let covered =
        |vertices: Option<Vec<u32>>| vertices.map_or(Vec::new(), |own| instance.count(&own).edges);
    let by_choice = covered(chosen);
    let by_popularity = covered(popular.map(|popular| popular.vertices));

    let mut score = Score::default();
    for edge in held {
        let weight_in =
            |edges: &[u32]| graph.weight(edge) * u64::from(edges.binary_search(&edge).is_ok());
        let ours = weight_in(&by_choice);
        let theirs = weight_in(&by_popularity);
        score.weight += ours;
        score.baseline += theirs;
        score.variance += (ours.abs_diff(theirs) as f64).powi(2);
    }
    Some(score)
}
