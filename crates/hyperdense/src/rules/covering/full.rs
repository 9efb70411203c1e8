//! The search for a full cover: reduce it, choose a core if it has very many items, and weight its rows.

use std::sync::Arc;

use rand::{RngExt, SeedableRng};

use super::core::{core, reduced_costs};
use super::reduction::CoverReduction;
use super::weighting::Weighting;
use super::{greedy, restricted};
use crate::model::Incidence;
use crate::rules::solver::Search;
use crate::run::{Goal, Journal, Meter, Random, SolverAnswer};

/// The work per incidence on the first core. Each later one gets half as much again.
const FIRST_CORE_EFFORT: u64 = 1000;

/// What the threads share.
pub(super) struct FullCover {
    reduction: CoverReduction,
    taken_cost: u64,
    total_weight: u64,
    /// The reduced cost of each item, if the search works on cores.
    reduced_costs: Option<Vec<f32>>,
}

impl FullCover {
    pub(super) fn new(whole: &Incidence, meter: &mut Meter) -> Self {
        let reduction = CoverReduction::new(whole, meter);
        let sets = &reduction.sets;
        let has_many_items =
            sets.vertex_count() > meter.parameters().cover_items_per_edge * sets.edge_count();
        let reduced_costs = has_many_items.then(|| {
            let known = greedy_cover(sets, &mut Random::seed_from_u64(0), meter);
            reduced_costs(sets, sets.cost_of(&known), meter)
        });
        Self {
            taken_cost: whole.cost_of(&reduction.taken),
            total_weight: whole.total_weight(),
            reduction,
            reduced_costs,
        }
    }
}

pub(super) struct FullSearch {
    full: Arc<FullCover>,
    random: Random,
    episode: Option<CoverEpisode>,
    core_effort: u64,
}

/// Row weighting on some of the items.
struct CoverEpisode {
    weighting: Weighting,
    /// For each item of the weighting, its number in the reduction.
    items: Vec<u32>,
    work_left: u64,
}

impl FullSearch {
    pub(super) fn new(full: Arc<FullCover>, random: Random) -> Self {
        Self {
            full,
            random,
            episode: None,
            core_effort: FIRST_CORE_EFFORT,
        }
    }

    /// Starts row weighting from a greedy cover, or returns `None` if the meter stops first.
    fn new_episode(&mut self, meter: &mut Meter) -> Option<CoverEpisode> {
        let whole = &self.full.reduction.sets;
        let items = match &self.full.reduced_costs {
            Some(reduced_costs) => core(whole, reduced_costs, self.random.random_range(3..=8)),
            None => whole.vertices().collect(),
        };
        let sets = restricted(whole, &items, &whole.edges().collect::<Vec<_>>());
        meter.spend(6 * whole.size());
        let start = greedy_cover(&sets, &mut self.random, meter);
        if meter.stopped() {
            return None;
        }
        let mut work_left = u64::MAX;
        if items.len() < whole.vertex_count() {
            work_left = self.core_effort.saturating_mul(sets.size() as u64);
            self.core_effort = self.core_effort.saturating_add(self.core_effort / 2);
        }
        Some(CoverEpisode {
            weighting: Weighting::new(Arc::new(sets), &start),
            items,
            work_left,
        })
    }

    /// A cover of the reduction as an answer to the whole.
    fn lift(&self, items: Vec<u32>) -> SolverAnswer {
        let reduction = &self.full.reduction;
        let lifted = items.iter().map(|&item| reduction.items[item as usize]);
        SolverAnswer {
            vertices: reduction.taken.iter().copied().chain(lifted).collect(),
            cost: self.full.taken_cost + reduction.sets.cost_of(&items),
            weight: self.full.total_weight,
        }
    }
}

impl Search for FullSearch {
    fn run(
        &mut self,
        best: &mut Option<SolverAnswer>,
        bound: u64,
        journal: &Journal,
        meter: &mut Meter,
    ) {
        while !meter.spend(1) && best.as_ref().is_none_or(|best| best.cost != bound) {
            let before = meter.work();
            let Some(mut episode) = self.episode.take().or_else(|| self.new_episode(meter)) else {
                return;
            };
            let mut allowance = meter.clone().capped(episode.work_left);
            let least = bound.saturating_sub(self.full.taken_cost);
            let cover = episode
                .weighting
                .run(least, &mut self.random, &mut allowance);
            episode.work_left = episode
                .work_left
                .saturating_sub(allowance.work() - meter.work());
            meter.absorb(&allowance);

            let found = cover.map(|cover| {
                let items = cover.iter().map(|&item| episode.items[item as usize]);
                self.lift(items.collect())
            });
            let better =
                found.filter(|found| best.as_ref().is_none_or(|best| found.cost < best.cost));
            journal.heuristic(
                "cover-weighting",
                meter.work() - before,
                better.as_ref().map(|better| better.cost),
            );
            if better.is_some() {
                *best = better;
            }
            // The weighting ends by itself where no cover of its items can be cheaper.
            if episode.work_left > 0 && allowance.stopped() {
                self.episode = Some(episode);
            }
        }
    }
}

fn greedy_cover(sets: &Incidence, random: &mut Random, meter: &mut Meter) -> Vec<u32> {
    let target = sets.total_weight();
    greedy::choose(sets, Goal::MinUnion { target }, random, meter)
}
