//! Row weighting, which seeks a full cover that is cheaper than the last.
//!
//! It stays just below the cost of that cover. Each step takes the best item for an uncovered hyperedge, drops the
//! items that are least missed to pay for it, and raises the *penalty* of all that is still uncovered. So what is hard
//! to cover comes to count for more.

use std::sync::Arc;

use rand::RngExt;

use super::losses::{LossKey, Losses};
use crate::model::{Incidence, marked};
use crate::run::{Meter, Random};

/// Above 1, so that the first raises do not undo a good start.
const FIRST_PENALTY: u64 = 5;
/// A step serves the hyperedge of the highest penalty among this many that it draws.
const DRAWS: usize = 4;

#[derive(Clone, Copy)]
struct WeightedEdge {
    penalty: u64,
    /// How many chosen items cover it, and their numbers joined by exclusive or, which names the item if it is alone.
    count: u32,
    owner: u32,
}

#[derive(Clone, Copy)]
struct ScoredItem {
    /// The penalties that it alone covers, or would cover.
    score: u64,
    flipped_at: u64,
    /// An item may not return from when it is dropped until another takes or leaves one of its hyperedges.
    may_return: bool,
}

pub(super) struct Weighting {
    sets: Arc<Incidence>,
    edges: Vec<WeightedEdge>,
    items: Vec<ScoredItem>,
    inverse_costs: Vec<f64>,
    least_cost: u64,
    chosen: Losses,
    cost: u64,
    /// The uncovered hyperedges, and the place of each in that list.
    uncovered: Vec<u32>,
    places: Vec<u32>,
    /// The chosen items whose scores have changed since they got their keys.
    outdated: Vec<u32>,
    /// The items that were flipped, in order.
    trail: Vec<u32>,
    last_taken: u32,
    step: u64,
    /// The cost of the last full cover.
    cost_to_beat: u64,
    work: usize,
}

impl Weighting {
    /// `start` is a full cover, and no item is free.
    pub(super) fn new(sets: Arc<Incidence>, start: &[u32]) -> Self {
        let edge = WeightedEdge {
            penalty: FIRST_PENALTY,
            count: 0,
            owner: 0,
        };
        let item = |item: u32| ScoredItem {
            score: FIRST_PENALTY * sets.incident(item).len() as u64,
            flipped_at: 0,
            may_return: true,
        };
        let mut weighting = Self {
            edges: vec![edge; sets.edge_count()],
            items: sets.vertices().map(item).collect(),
            inverse_costs: sets.costs().iter().map(|&cost| 1.0 / cost as f64).collect(),
            least_cost: sets.costs().iter().copied().min().unwrap_or(0),
            chosen: Losses::new(sets.vertex_count()),
            cost: 0,
            uncovered: sets.edges().collect(),
            places: sets.edges().collect(),
            outdated: Vec::new(),
            trail: Vec::new(),
            last_taken: u32::MAX,
            step: 0,
            cost_to_beat: u64::MAX,
            work: 0,
            sets: sets.clone(),
        };
        for &item in start {
            weighting.take(&sets, item);
        }
        weighting
    }

    /// Goes on until the meter stops, or a cover costs only `least`. Returns the last cover that it found.
    pub(super) fn run(
        &mut self,
        least: u64,
        random: &mut Random,
        meter: &mut Meter,
    ) -> Option<Vec<u32>> {
        let sets = self.sets.clone();
        // To copy each of many covers would take quadratic time, so the last is known by the flips since.
        let mut is_trail_from_cover = false;
        let mut cover = None;
        loop {
            if self.uncovered.is_empty() {
                self.cost_to_beat = self.cost;
                self.trail.clear();
                is_trail_from_cover = true;
            }
            let is_over = self.cost_to_beat <= least.max(self.least_cost)
                || meter.spend(std::mem::take(&mut self.work));
            if is_over || self.trail.len() > self.items.len() {
                if std::mem::take(&mut is_trail_from_cover) {
                    cover = Some(self.before_trail());
                }
                self.trail.clear();
            }
            if is_over {
                return cover;
            }
            self.make_step(&sets, random);
        }
    }

    /// The items that were chosen before the flips of the trail.
    fn before_trail(&self) -> Vec<u32> {
        let mut was_chosen = vec![false; self.items.len()];
        for item in self.chosen.items().chain(self.trail.iter().copied()) {
            was_chosen[item as usize] ^= true;
        }
        marked(&was_chosen)
    }

    fn make_step(&mut self, sets: &Incidence, random: &mut Random) {
        self.step += 1;
        self.work += 60;
        if self.uncovered.is_empty() {
            self.drop_least_missed(sets);
            return;
        }
        while self.cost + self.least_cost >= self.cost_to_beat {
            self.drop_least_missed(sets);
        }
        let Some(item) = self.best_addition(sets, random) else {
            return;
        };
        self.take(sets, item);
        while self.cost >= self.cost_to_beat {
            self.drop_least_missed(sets);
        }
        for &edge in &self.uncovered {
            self.edges[edge as usize].penalty += 1;
            self.work += sets.members(edge).len() + 2;
            for &item in sets.members(edge) {
                self.items[item as usize].score += 1;
            }
        }
    }

    fn best_addition(&mut self, sets: &Incidence, random: &mut Random) -> Option<u32> {
        let drawn =
            (0..DRAWS).map(|_| self.uncovered[random.random_range(0..self.uncovered.len())]);
        let edge = drawn.max_by_key(|&edge| self.edges[edge as usize].penalty)?;
        self.work += 3 * sets.members(edge).len();
        let mut best = None;
        for &number in sets.members(edge) {
            let item = self.items[number as usize];
            let rate = item.score as f64 * self.inverse_costs[number as usize];
            // Among equals, the item that was flipped longest ago comes first.
            let rank = (item.may_return, rate, !item.flipped_at);
            if best.is_none_or(|(best_rank, _)| rank > best_rank) {
                best = Some((rank, number));
            }
        }
        best.map(|(_, item)| item)
    }

    fn take(&mut self, sets: &Incidence, item: u32) {
        for &number in sets.incident(item) {
            let edge = &mut self.edges[number as usize];
            let penalty = edge.penalty;
            let owner = edge.owner;
            edge.count += 1;
            edge.owner ^= item;
            if edge.count == 1 {
                let place = self.places[number as usize];
                self.places[self.uncovered[self.uncovered.len() - 1] as usize] = place;
                self.uncovered.swap_remove(place as usize);
                self.tell_others(sets.members(number), item, -(penalty as i64));
            } else if edge.count == 2 {
                self.items[owner as usize].score -= penalty;
                self.outdated.push(owner);
            }
        }
        self.cost += sets.cost(item);
        self.last_taken = item;
        self.outdated.push(item);
        self.finish_flip(sets, item);
    }

    fn drop_least_missed(&mut self, sets: &Incidence) {
        let item = self
            .chosen
            .first_but(self.last_taken)
            .expect("only a selection with a cost is cut down");
        for &number in sets.incident(item) {
            let edge = &mut self.edges[number as usize];
            edge.count -= 1;
            edge.owner ^= item;
            let penalty = edge.penalty;
            let owner = edge.owner;
            if edge.count == 0 {
                self.places[number as usize] = self.uncovered.len() as u32;
                self.uncovered.push(number);
                self.tell_others(sets.members(number), item, penalty as i64);
            } else if edge.count == 1 {
                self.items[owner as usize].score += penalty;
                self.outdated.push(owner);
            }
        }
        self.cost -= sets.cost(item);
        self.items[item as usize].may_return = false;
        self.chosen.remove(item);
        self.finish_flip(sets, item);
    }

    /// Changes the scores of a hyperedge's items, but for the one that has covered or left it.
    #[inline]
    fn tell_others(&mut self, members: &[u32], flipped: u32, change: i64) {
        self.work += members.len() + 4;
        let own_score = self.items[flipped as usize].score;
        for &other in members {
            let other = &mut self.items[other as usize];
            other.score = other.score.wrapping_add_signed(change);
            other.may_return = true;
        }
        self.items[flipped as usize].score = own_score;
    }

    fn finish_flip(&mut self, sets: &Incidence, item: u32) {
        self.items[item as usize].flipped_at = self.step;
        self.trail.push(item);
        self.work += 2 * sets.incident(item).len() + 8 * self.outdated.len();
        for owner in self.outdated.drain(..) {
            let ScoredItem {
                score, flipped_at, ..
            } = self.items[owner as usize];
            let key = LossKey {
                loss_per_cost: score as f64 * self.inverse_costs[owner as usize],
                chosen_at: flipped_at,
            };
            self.chosen.set(owner, key);
        }
    }
}
