//! Finds out how much smoothing does best on hyperedges that the solver has not seen.

use std::ops::Range;

use rand::SeedableRng;

use super::smoothing::{choose, smoothed};
use crate::analysis::sequence::pass_work;
use crate::analysis::single_threaded;
use crate::engine::Controls;
use crate::goal::Goal;
use crate::instance::Instance;
use crate::meter::Meter;
use crate::model::Incidence;
use crate::popularity;
use crate::random::Random;
use crate::threads::side_by_side;

/// The values of α that are tried, in tenths. A little smoothing already changes much, so they lie closer there.
const TENTHS: [u64; 6] = [0, 1, 2, 4, 7, 10];

/// The input is cut into this many parts, and each is held out in turn.
const FOLDS: u64 = 5;

/// A lead over popularity is worth the risk if it is above this many standard errors, or this share of the score.
const CLEAR_ERRORS: f64 = 2.0;
const CLEAR_SHARE: f64 = 0.02;

/// How one α did on the parts held out.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Score {
    pub(super) tenths: u64,
    /// The weight that its choices covered.
    pub(super) weight: u64,
    /// The weight that popularity covered.
    pub(super) baseline: u64,
    /// The variance of their difference if they are equally good: the squared weights of the
    /// hyperedges that only one of the two covered, as each is then as likely to fall either way.
    variance: f64,
}

impl Score {
    /// Whether popularity did as well, for all that chance lets one tell. Then it is the safer choice.
    pub(super) fn is_matched_by_popularity(&self) -> bool {
        let lead = self.weight as f64 - self.baseline as f64;
        lead < (CLEAR_ERRORS * self.variance.sqrt()).min(CLEAR_SHARE * self.weight as f64)
    }
}

/// The question that is validated: the most weight for spending `room` beside the taken vertices.
pub(super) struct Validation<'a> {
    pub(super) graph: &'a Incidence,
    pub(super) instance: &'a Instance<'a>,
    pub(super) room: u64,
}

impl Validation<'_> {
    /// The score of each α, by rising α.
    ///
    /// The last part goes first, since it is most like the future. Parts that the meter leaves no time
    /// for do not count, and if that is all of them there are no scores.
    pub(super) fn scores(&self, controls: &Controls, meter: &mut Meter) -> Vec<Score> {
        let graph = self.graph;
        let mut scores = Vec::new();
        let boundary = |fold: u64| (graph.edge_count() as u64 * fold / FOLDS) as u32;
        for held in (0..FOLDS).rev().map(|fold| boundary(fold)..boundary(fold + 1)).filter(|held| !held.is_empty()) {
            let Some(choices) = self.choices(&held, controls, meter) else { break };
            let plain = smoothed(graph, &self.instance.marks, &held, 0);
            let popular = popularity::choose(
                &plain,
                &self.instance.marks,
                self.instance.hypergraph,
                Goal::Densest { budget: self.room },
            );
            let popular = self.instance.complete(&popular.unwrap_or_default());
            meter.spend(2 * pass_work(graph));

            scores.resize(TENTHS.len(), Score::default());
            for ((score, chosen), tenths) in scores.iter_mut().zip(choices).zip(TENTHS) {
                score.tenths = tenths;
                for edge in held.clone() {
                    let covers = |chosen: &[bool]| graph.members(edge).iter().all(|&vertex| chosen[vertex as usize]);
                    let [ours, theirs] =
                        [&chosen, &popular].map(|set| if covers(set) { graph.weight(edge) } else { 0 });
                    score.weight += ours;
                    score.baseline += theirs;
                    score.variance += (ours.abs_diff(theirs) as f64).powi(2);
                }
            }
        }
        scores
    }

    /// What each α chooses without the hyperedges in `held`, or `None` if any of them was cut short.
    fn choices(&self, held: &Range<u32>, controls: &Controls, meter: &mut Meter) -> Option<Vec<Vec<bool>>> {
        let mut shares: Vec<&[u64]> = TENTHS.chunks(TENTHS.len().div_ceil(controls.threads)).collect();
        let seed = controls.seed;
        let results = side_by_side(&mut shares, |share| {
            let mut own = meter.clone();
            // A trial that outruns its part of the limits shows that the rest would too, which spares them.
            let choice = |(done, &tenths): (usize, &u64)| {
                let mut portion = own.portion(1.0 / (share.len() - done) as f64);
                let chosen = self.choice(held, tenths, seed, &mut portion);
                own.absorb(&portion);
                chosen
            };
            (share.iter().enumerate().map(choice).collect::<Option<Vec<_>>>(), own)
        });
        results.iter().for_each(|(_, used)| meter.absorb(used));
        Some(results.into_iter().map(|(choices, _)| choices).collect::<Option<Vec<_>>>()?.concat())
    }

    fn choice(&self, held: &Range<u32>, tenths: u64, seed: u64, meter: &mut Meter) -> Option<Vec<bool>> {
        if meter.spend(pass_work(self.graph)) {
            return None;
        }
        let smoothed = smoothed(self.graph, &self.instance.marks, held, tenths);
        let mut allowance = meter.clone().capped(meter.parameters().trial_effort * (smoothed.size() as u64 + 10_000));
        let controls = single_threaded(&mut Random::seed_from_u64(seed));
        let chosen = choose(&smoothed, self.instance, self.room, &[], &controls, &mut allowance);
        meter.absorb(&allowance);
        chosen.filter(|_| !meter.stopped())
    }
}
