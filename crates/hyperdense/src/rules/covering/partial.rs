//! The search for the most weight within a budget, or for a target short of all.
//!
//! A *line* begins by annealing the whole from the greedy choice. It goes on by annealing some of the items, and keeps
//! each result that is no worse. Those items are a *region*, so that gains which lie apart add up, or the *pool* of all
//! that an annealing has ended with, which combines the lines. Once that stalls, a new line cools a little more slowly.

use std::sync::Arc;

use rand::RngExt;

use super::cover::Cover;
use super::greedy;
use super::swaps::{Annealing, Pricing, loss_per_cost};
use crate::model::{Incidence, marked};
use crate::rules::solver::Search;
use crate::run::{Cutoff, Goal, Journal, Meter, Random, SolverAnswer, random_scale};

/// The most of the chosen items that a region has.
const LARGEST_REGION: f64 = 0.7;
/// Each line makes this many times the passes of the one before.
const GROWTH: f64 = 1.1;
/// After so many lines the pool is worth annealing, and gets this share of the turns and so many times the passes.
const LINES_BEFORE_POOL: i32 = 2;
const POOL_SHARE: f64 = 0.75;
const POOL_PASSES: u64 = 3;

pub(super) struct PartialSearch {
    goal: Goal,
    random: Random,
    cover: Cover,
    pricing: Pricing,
    /// For a target, the budget is just below the cost of the best answer.
    budget: u64,
    annealing: Option<Annealing>,
    /// How many lines it has begun.
    lines: i32,
    /// The work that the line may still do without a gain.
    patience: u64,
    is_in_pool: Vec<bool>,
}

impl Search for PartialSearch {
    fn run(
        &mut self,
        best: &mut Option<SolverAnswer>,
        bound: u64,
        journal: &Journal,
        meter: &mut Meter,
    ) {
        let goal = self.goal;
        let objective =
            |best: &Option<SolverAnswer>| best.as_ref().map(|best| goal.objective(best));
        while !meter.spend(1) && objective(best) != Some(bound) {
            let work_before = meter.work();
            let objective_before = objective(best);
            if self.lines == 0 {
                self.start(best, meter);
            }
            self.anneal(best, meter);
            let improved = objective(best).filter(|&now| Some(now) != objective_before);
            journal.heuristic("cover-swaps", meter.work() - work_before, improved);
        }
    }
}

impl PartialSearch {
    pub(super) fn new(sets: Arc<Incidence>, goal: Goal, random: Random) -> Self {
        Self {
            goal,
            random,
            pricing: Pricing::new(sets.vertex_count()),
            budget: goal.budget().min(sets.total_cost()),
            is_in_pool: vec![false; sets.vertex_count()],
            cover: Cover::empty(sets),
            annealing: None,
            lines: 0,
            patience: 0,
        }
    }

    /// Starts from the greedy choice, or from the best answer if that is better.
    fn start(&mut self, best: &mut Option<SolverAnswer>, meter: &mut Meter) {
        let greedy = greedy::choose(&self.cover.sets, self.goal, &mut self.random, meter);
        self.cover.set(&greedy);
        self.goal.keep_allowed(best, self.cover.answer());
        if let Some(best) = best {
            self.cover.set(&best.vertices);
        }
        self.cover.save();
    }

    /// Goes on with one annealing until it is over, a target is reached, or the meter stops.
    fn anneal(&mut self, best: &mut Option<SolverAnswer>, meter: &mut Meter) {
        let mut target = u64::MAX;
        if let Goal::MinUnion { target: wanted } = self.goal {
            target = wanted;
            if let Some(best) = best {
                self.lower_budget_to(best.cost.saturating_sub(1));
            }
        }
        let cutoff = Cutoff {
            budget: self.budget,
            target,
        };
        let mut annealing = self
            .annealing
            .take()
            .unwrap_or_else(|| self.new_annealing(meter));
        let work_before = meter.work();
        let weight_before = self.cover.saved_weight;
        while !annealing.is_over() && self.cover.saved_weight < target && !meter.stopped() {
            annealing.advance(&mut self.cover, &mut self.pricing, cutoff, &mut self.random);
            meter.spend(std::mem::take(&mut self.cover.work));
        }
        let has_gained = self.cover.saved_weight > weight_before;
        self.patience = if has_gained {
            self.full_patience(meter)
        } else {
            self.patience.saturating_sub(meter.work() - work_before)
        };

        for &item in &self.cover.items {
            self.is_in_pool[item as usize] = true;
        }

        // An annealing that is only paused goes on from where it stands, and not from the best that it has seen.
        let paused = (!annealing.is_over()).then(|| self.cover.items.clone());
        self.cover.restore();
        self.goal.keep_allowed(best, self.cover.answer());
        if let Some(items) = paused {
            self.cover.set(&items);
            self.annealing = Some(annealing);
        }
        meter.spend(std::mem::take(&mut self.cover.work) + self.cover.items.len());
    }

    /// Drops the items that are least missed until the rest fit.
    fn lower_budget_to(&mut self, budget: u64) {
        if budget >= self.budget {
            return;
        }
        self.budget = budget;
        let cover = &mut self.cover;
        let mut items = cover.items.clone();
        items.sort_by_cached_key(|&item| loss_per_cost(cover, item).to_bits());
        cover.work += 20 * items.len();
        for item in items {
            if cover.cost > budget {
                cover.flip(item);
            }
        }
        cover.save();
    }

    fn passes(&self, meter: &Meter) -> u64 {
        (meter.parameters().cover_passes as f64 * GROWTH.powi(self.lines - 1)).ceil() as u64
    }

    /// About the work of the line's first annealing.
    fn full_patience(&self, meter: &Meter) -> u64 {
        self.passes(meter)
            .saturating_mul(self.cover.sets.size() as u64)
    }

    fn new_annealing(&mut self, meter: &mut Meter) -> Annealing {
        let smallest = meter.parameters().cover_smallest_region as f64;
        let largest = LARGEST_REGION * self.cover.items.len() as f64;
        let mut passes = self.passes(meter);
        let mut candidates = Vec::new();
        if self.patience > 0 {
            if self.lines > LINES_BEFORE_POOL && self.random.random_bool(POOL_SHARE) {
                candidates = marked(&self.is_in_pool);
                passes = passes.saturating_mul(POOL_PASSES);
            } else if smallest <= largest {
                let chosen_count = random_scale(&mut self.random, smallest, largest);
                candidates = self.region(chosen_count as usize);
            }
        }
        if candidates.is_empty() {
            self.begin_line(meter);
            candidates = self.cover.sets.vertices().collect();
            passes = self.passes(meter);
        }
        Annealing::new(&self.cover, candidates, passes, &mut self.random)
    }

    fn begin_line(&mut self, meter: &mut Meter) {
        self.lines += 1;
        self.patience = self.full_patience(meter);
        // The first line has its start already.
        if self.lines > 1 {
            let goal = Goal::Densest {
                budget: self.budget,
            };
            let greedy = greedy::choose(&self.cover.sets, goal, &mut self.random, meter);
            self.cover.set(&greedy);
            self.cover.save();
        }
    }

    /// The items nearest to a random one, of which so many are chosen.
    fn region(&mut self, chosen_count: usize) -> Vec<u32> {
        let sets = self.cover.sets.clone();
        let mut is_item_seen = vec![false; sets.vertex_count()];
        let mut is_edge_seen = vec![false; sets.edge_count()];
        let centre = self.random.random_range(sets.vertices());
        is_item_seen[centre as usize] = true;
        let mut region = vec![centre];
        let mut chosen = 0;
        let mut next = 0;
        while chosen < chosen_count && next < region.len() {
            self.cover.work += sets.incident(region[next]).len();
            for &edge in sets.incident(region[next]) {
                if std::mem::replace(&mut is_edge_seen[edge as usize], true) {
                    continue;
                }
                self.cover.work += sets.members(edge).len();
                for &item in sets.members(edge) {
                    if !std::mem::replace(&mut is_item_seen[item as usize], true) {
                        region.push(item);
                        chosen += usize::from(self.cover.has(item));
                    }
                }
            }
            next += 1;
        }
        self.cover.work += (sets.vertex_count() + sets.edge_count()) / 16;
        region
    }
}
