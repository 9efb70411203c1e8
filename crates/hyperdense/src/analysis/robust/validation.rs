//! Finds out which smoothing and half-life do best on hyperedges that the solver has not seen.

use std::ops::Range;

use rand::{Rng, SeedableRng};

use super::Forecast;
use super::smoothing::{Recipe, choose, smoothed};
use crate::analysis::sequence::pass_work;
use crate::model::Incidence;
use crate::run::{Controls, Meter, Random, side_by_side};
use crate::solve::{PlainInstance, popularity};

/// The values of α that are tried, in tenths. A little smoothing already changes much, so they lie closer there.
const TENTHS: [u64; 6] = [0, 1, 2, 4, 7, 10];

/// The half-lives that are tried, as shares of the time that the input spans.
const HALF_LIVES: [f64; 4] = [1.0 / 4.0, 1.0 / 12.0, 1.0 / 40.0, 1.0 / 120.0];
/// The α under which half-lives are compared. A short half-life leaves little data, so it needs some smoothing.
const TENTHS_FOR_HALF_LIVES: u64 = 1;
/// The input is cut into this many parts. Each is held out in turn, or with times only the newest.
const FOLDS: u64 = 5;

/// A lead over popularity is worth the risk if it is above this many standard errors, or this share of the score.
const CLEAR_ERRORS: f64 = 2.0;
const CLEAR_SHARE: f64 = 0.02;

/// How one recipe did on the parts held out.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Score {
    pub(super) recipe: Recipe,
    /// The weight that its choices covered.
    pub(super) weight: u64,
    /// The weight that popularity covered.
    pub(super) baseline: u64,
    /// The variance of their difference if they are equally good: the squared weights of the
    /// hyperedges that only one of the two covered, as each is then as likely to fall either way.
    variance: f64,
}

impl Score {
    /// Of equals the first wins, which changes the weights least.
    pub(super) fn best(scores: &[Self]) -> Option<&Self> {
        scores.iter().rev().max_by_key(|score| score.weight)
    }

    /// Whether popularity did as well, for all that chance lets one tell. Then it is the safer choice.
    pub(super) fn is_matched_by_popularity(&self) -> bool {
        let lead = self.weight as f64 - self.baseline as f64;
        lead < (CLEAR_ERRORS * self.variance.sqrt()).min(CLEAR_SHARE * self.weight as f64)
    }
}

/// The question that is validated: the most weight for spending `room` beside the taken vertices.
pub(super) struct Validation<'a> {
    pub(super) graph: &'a Incidence,
    pub(super) instance: &'a PlainInstance<'a>,
    pub(super) room: u64,
    pub(super) forecast: Forecast<'a>,
}

impl Validation<'_> {
    /// The score of each recipe that there was time for.
    pub(super) fn scores(&self, controls: &Controls, meter: &mut Meter) -> Vec<Score> {
        let with_each_alpha =
            |half_life| TENTHS.map(|tenths| Recipe { tenths, half_life }).to_vec();
        let span = self
            .forecast
            .times
            .and_then(|times| Some(times.last()? - times.first()?))
            .filter(|&span| span > 0.0);
        let Some(span) = span.filter(|_| self.forecast.half_life.is_none()) else {
            return self.score_all(&with_each_alpha(self.forecast.half_life), controls, meter);
        };
        // All pairs would take three times as long, and the two choices hardly depend on each other.
        let half_lives = std::iter::once(None).chain(HALF_LIVES.map(|share| Some(share * span)));
        let mut recipes: Vec<Recipe> = half_lives
            .map(|half_life| Recipe {
                tenths: TENTHS_FOR_HALF_LIVES,
                half_life,
            })
            .collect();
        recipes.insert(0, Recipe::default());
        let mut scores = self.score_all(&recipes, controls, meter);
        let mut more = Score::best(&scores)
            .map(|best| with_each_alpha(best.recipe.half_life))
            .unwrap_or_default();
        more.retain(|recipe| !recipes.contains(recipe) && recipe.tenths < 10);
        scores.extend(self.score_all(&more, controls, meter));
        scores
    }

    /// The last part goes first, since it is most like the future. Parts that the meter leaves no time
    /// for do not count, and if that is all of them there are no scores.
    fn score_all(&self, recipes: &[Recipe], controls: &Controls, meter: &mut Meter) -> Vec<Score> {
        let (graph, instance, mut scores) = (self.graph, self.instance, Vec::new());
        let boundary = |fold: u64| (graph.edge_count() as u64 * fold / FOLDS) as u32;
        let folds = (if self.forecast.times.is_some() {
            FOLDS - 1
        } else {
            0
        }..FOLDS)
            .rev();
        for held in folds
            .map(|fold| boundary(fold)..boundary(fold + 1))
            .filter(|held| !held.is_empty() && !recipes.is_empty())
        {
            let Some(choices) = self.choices(recipes, &held, controls, meter) else {
                break;
            };
            let plain = smoothed(graph, &instance.marks, &held, None, Recipe::default());
            let ranking = popularity::ranking(None, &plain, &instance.marks, instance.hypergraph);
            let popular = instance.with_taken(&popularity::take_within(ranking, &plain, self.room));
            meter.spend(2 * pass_work(graph));
            scores.resize(recipes.len(), Score::default());
            for ((score, chosen), &recipe) in scores.iter_mut().zip(choices).zip(recipes) {
                score.recipe = recipe;
                for edge in held.clone() {
                    let covers = |chosen: &[bool]| {
                        graph
                            .members(edge)
                            .iter()
                            .all(|&vertex| chosen[vertex as usize])
                    };
                    let [ours, theirs] = [&chosen, &popular]
                        .map(|set| if covers(set) { graph.weight(edge) } else { 0 });
                    score.weight += ours;
                    score.baseline += theirs;
                    score.variance += (ours.abs_diff(theirs) as f64).powi(2);
                }
            }
        }
        scores
    }

    /// What each recipe chooses without the hyperedges in `held`, or `None` if any of them was cut short.
    fn choices(
        &self,
        recipes: &[Recipe],
        held: &Range<u32>,
        controls: &Controls,
        meter: &mut Meter,
    ) -> Option<Vec<Vec<bool>>> {
        let mut recipes_by_thread: Vec<&[Recipe]> = recipes
            .chunks(recipes.len().div_ceil(controls.threads))
            .collect();
        let seed = controls.seed;
        let mut choices = Vec::new();
        side_by_side(
            &mut recipes_by_thread,
            &mut choices,
            meter,
            |recipes, _, meter| self.choices_in_turn(recipes, held, seed, meter),
            Vec::extend,
        );
        (choices.len() == recipes.len()).then_some(choices)
    }

    /// The same on one thread, up to the first recipe that is cut short.
    fn choices_in_turn(
        &self,
        recipes: &[Recipe],
        held: &Range<u32>,
        seed: u64,
        meter: &mut Meter,
    ) -> Vec<Vec<bool>> {
        let mut choices = Vec::new();
        for (done, &recipe) in recipes.iter().enumerate() {
            let mut portion = meter.portion(1.0 / (recipes.len() - done) as f64);
            let chosen = self.choice(held, recipe, seed, &mut portion);
            meter.absorb(&portion);
            // A trial that outruns its part of the limits shows that the rest would too, which spares them.
            let Some(chosen) = chosen else { break };
            choices.push(chosen);
        }
        choices
    }

    fn choice(
        &self,
        held: &Range<u32>,
        recipe: Recipe,
        seed: u64,
        meter: &mut Meter,
    ) -> Option<Vec<bool>> {
        if meter.spend(pass_work(self.graph)) {
            return None;
        }
        let smoothed = smoothed(
            self.graph,
            &self.instance.marks,
            held,
            self.forecast.times,
            recipe,
        );
        let mut allowance = meter
            .clone()
            .capped(meter.parameters().trial_effort * (smoothed.size() as u64 + 10_000));
        let controls = Controls::single_threaded(Random::seed_from_u64(seed).next_u64());
        let chosen = choose(
            &smoothed,
            self.instance,
            self.room,
            &[],
            &controls,
            &mut allowance,
        );
        meter.absorb(&allowance);
        chosen.filter(|_| !meter.stopped())
    }
}
