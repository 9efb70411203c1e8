//! Annealing by swaps, which raises the weight of a cover within a budget.
//!
//! One pass over the hyperedges of an item prices all its swaps. It finds what the item gains, and the *relief* of each
//! chosen item: the weight that this one alone covers, and the new one would keep.

use rand::RngExt;

use super::cover::{Cover, CoveredEdge};
use crate::run::{Cutoff, Random, random_scale};

/// The last temperature, as a share of the first.
const COOLING: f64 = 0.1;
/// An item whose last swap would have lost this many temperatures is hopeless, and is priced only now and then.
const HOPELESS: f64 = 8.0;
const HOPELESS_TRIES: u32 = 8;
/// The weakest of all chosen items is sought among about this many.
const SAMPLE: usize = 32;
/// The temperature is set anew after this many draws, or after fewer that took this much work.
const DRAWS: usize = 64;
const MOST_WORK_AT_ONCE: usize = 1 << 20;
/// So many items are chosen one by one to leave in a swap. Each choice takes a pass over the partners.
const MOST_CHOSEN_SINGLY: usize = 8;

/// One cooling, which can be paused.
pub(super) struct Annealing {
    /// The items that may come in.
    candidates: Vec<SwapCandidate>,
    hottest: f64,
    /// What a unit of the budget is worth while it is not spent.
    price: f64,
    work: u64,
    work_done: u64,
    /// A chosen item that is little missed, for a swap with one that is far from it.
    weakest: Option<u32>,
}

struct SwapCandidate {
    item: u32,
    /// What its best swap would have lost when it was last priced.
    last_loss: f32,
}

/// The memory in which swaps are priced.
pub(super) struct Pricing {
    covered_once: Vec<CoveredEdge>,
    reliefs: Vec<u64>,
    /// The chosen items that may leave, and those that do in the swap that was priced last.
    partners: Vec<u32>,
    leaving: Vec<u32>,
}

impl Annealing {
    /// An annealing that makes about so many `passes` over the candidates.
    pub(super) fn new(
        cover: &Cover,
        candidates: Vec<u32>,
        passes: u64,
        random: &mut Random,
    ) -> Self {
        let sets = &cover.sets;
        // The marginal item is one that a fifth of those that cost anything are weaker than.
        let mut sample: Vec<u32> = (0..SAMPLE).filter_map(|_| draw(cover, random)).collect();
        sample.retain(|&item| sets.cost(item) > 0);
        sample.sort_by(|&left, &right| {
            loss_per_cost(cover, left).total_cmp(&loss_per_cost(cover, right))
        });
        let marginal = sample.get(sample.len() / 5);
        let loss = marginal
            .map_or(0, |&item| cover.losses[item as usize])
            .max(1) as f64;
        let price = marginal.map_or(0.0, |&item| 0.5 * loss_per_cost(cover, item));
        let size: usize = candidates
            .iter()
            .map(|&item| sets.incident(item).len() + 30)
            .sum();
        let candidate = |item| SwapCandidate {
            item,
            last_loss: 0.0,
        };
        Self {
            candidates: candidates.into_iter().map(candidate).collect(),
            hottest: loss * random_scale(random, 0.03, 0.08),
            price,
            work: passes.saturating_mul(size as u64),
            work_done: 0,
            weakest: None,
        }
    }

    pub(super) fn is_over(&self) -> bool {
        self.work_done >= self.work
    }

    /// Tries a few swaps, and saves the cover whenever it is the best so far. It returns at once at a `target`.
    pub(super) fn advance(
        &mut self,
        cover: &mut Cover,
        pricing: &mut Pricing,
        Cutoff { budget, target }: Cutoff,
        random: &mut Random,
    ) {
        let work_before = cover.work;
        let temperature = self.hottest * COOLING.powf(self.work_done as f64 / self.work as f64);
        for _ in 0..DRAWS {
            if cover.work - work_before > MOST_WORK_AT_ONCE {
                break;
            }
            cover.work += 4;
            let place = random.random_range(0..self.candidates.len());
            let SwapCandidate { item, last_loss } = self.candidates[place];
            let is_hopeless = f64::from(last_loss) > HOPELESS * temperature;
            if (is_hopeless && !random.random_ratio(1, HOPELESS_TRIES)) || cover.has(item) {
                continue;
            }
            if self.weakest.is_none_or(|weakest| !cover.has(weakest)) {
                self.weakest = weakest(cover, random);
            }
            let loss = pricing.best_swap(cover, item, self.weakest, budget, self.price, random);
            self.candidates[place].last_loss = loss as f32;
            if loss > -temperature * random.random::<f64>().max(f64::MIN_POSITIVE).ln() {
                continue;
            }
            cover.flip(item);
            for &other in &pricing.leaving {
                cover.flip(other);
            }
            self.weakest = None;
            if cover.weight >= cover.saved_weight {
                cover.save();
            }
            if cover.weight >= target {
                break;
            }
        }
        self.work_done += (cover.work - work_before) as u64;
    }
}

impl Pricing {
    pub(super) fn new(item_count: usize) -> Self {
        Self {
            covered_once: Vec::new(),
            reliefs: vec![0; item_count],
            partners: Vec::new(),
            leaving: Vec::new(),
        }
    }

    /// Chooses the items that leave to make room for a new one, and returns about what the swap loses.
    fn best_swap(
        &mut self,
        cover: &mut Cover,
        item: u32,
        weakest: Option<u32>,
        budget: u64,
        price: f64,
        random: &mut Random,
    ) -> f64 {
        let gain = self.find_reliefs(cover, item);
        self.partners.extend(weakest);
        cover.work += cover.sets.incident(item).len() + 30;

        let cost = cover.sets.cost(item);
        let mut loss = price * cost as f64 - gain as f64;
        let mut excess = (cover.cost + cost).saturating_sub(budget);
        self.leaving.clear();
        while excess > 0 {
            if self.leaving.len() == MOST_CHOSEN_SINGLY {
                loss += self.free_at_once(cover, excess, price, random);
                break;
            }
            cover.work += 4 * self.partners.len();
            let Some((other, own_loss)) = self.best_partner(cover, excess, price) else {
                // Only a dear item finds too few partners nearby, and a few draws tell whether it has a chance.
                if self.partners.len() > 2 * SAMPLE || cover.items.is_empty() {
                    loss = f64::INFINITY;
                    break;
                }
                self.partners
                    .extend((0..SAMPLE / 4).filter_map(|_| draw(cover, random)));
                continue;
            };
            self.leaving.push(other);
            loss += own_loss;
            excess = excess.saturating_sub(cover.sets.cost(other));
        }
        for other in self.partners.drain(..) {
            self.reliefs[other as usize] = 0;
        }
        loss
    }

    /// Lists the partners of a new item with their reliefs, and returns its gain.
    fn find_reliefs(&mut self, cover: &Cover, item: u32) -> u64 {
        let edges = cover.sets.incident(item);
        if self.covered_once.len() < edges.len() {
            self.covered_once
                .resize(edges.len(), CoveredEdge::default());
        }
        // A branch on the count would often be mispredicted, so each hyperedge is written and only some are kept.
        let mut gain = 0;
        let mut kept = 0;
        for &edge in edges {
            let edge = cover.edges[edge as usize];
            gain += edge.weight * u64::from(edge.count == 0);
            self.covered_once[kept] = edge;
            kept += usize::from(edge.count == 1);
        }
        for edge in &self.covered_once[..kept] {
            let relief = &mut self.reliefs[edge.owner as usize];
            if *relief == 0 {
                self.partners.push(edge.owner);
            }
            *relief += edge.weight;
        }
        gain
    }

    /// The partner that loses least for what it takes off the excess, with that loss.
    fn best_partner(&self, cover: &Cover, excess: u64, price: f64) -> Option<(u32, f64)> {
        let mut best = None;
        let mut least_rate = f64::INFINITY;
        for &other in &self.partners {
            let cost = cover.sets.cost(other);
            let loss = self.loss_of(cover, other, price);
            let rate = loss / cost.min(excess) as f64;
            if cost > 0 && rate < least_rate && !self.leaving.contains(&other) {
                least_rate = rate;
                best = Some((other, loss));
            }
        }
        best
    }

    /// Lets the partners leave that lose least for their cost, until they make up for the excess. It returns their loss,
    /// which is infinite if they are too few.
    fn free_at_once(
        &mut self,
        cover: &mut Cover,
        mut excess: u64,
        price: f64,
        random: &mut Random,
    ) -> f64 {
        self.partners
            .extend((0..2 * SAMPLE).filter_map(|_| draw(cover, random)));
        cover.work += 30 * self.partners.len();
        let mut rated = Vec::new();
        for &other in &self.partners {
            let cost = cover.sets.cost(other);
            if cost > 0 && !self.leaving.contains(&other) {
                rated.push((self.loss_of(cover, other, price) / cost as f64, other));
            }
        }
        rated.sort_unstable_by(|left, right| left.0.total_cmp(&right.0).then(left.1.cmp(&right.1)));
        rated.dedup();
        let mut loss = 0.0;
        for (_, other) in rated {
            self.leaving.push(other);
            loss += self.loss_of(cover, other, price);
            excess = excess.saturating_sub(cover.sets.cost(other));
            if excess == 0 {
                return loss;
            }
        }
        f64::INFINITY
    }

    /// The weight that is lost if a partner leaves, less what its cost is worth.
    fn loss_of(&self, cover: &Cover, partner: u32, price: f64) -> f64 {
        let lost_weight = cover.losses[partner as usize] - self.reliefs[partner as usize];
        lost_weight as f64 - price * cover.sets.cost(partner) as f64
    }
}

/// A random chosen item, if there is any.
fn draw(cover: &Cover, random: &mut Random) -> Option<u32> {
    (!cover.items.is_empty()).then(|| cover.items[random.random_range(0..cover.items.len())])
}

pub(super) fn loss_per_cost(cover: &Cover, item: u32) -> f64 {
    (cover.losses[item as usize] as f64 + 1e-9) / cover.sets.cost(item) as f64
}

/// The chosen item that loses least for its cost, of a sample.
fn weakest(cover: &mut Cover, random: &mut Random) -> Option<u32> {
    cover.work += 4 * SAMPLE;
    let drawn = (0..SAMPLE).filter_map(|_| draw(cover, random));
    drawn.min_by(|&left, &right| loss_per_cost(cover, left).total_cmp(&loss_per_cost(cover, right)))
}

#[cfg(test)]
mod tests {
    use std::sync::Arc;

    use rand::SeedableRng;

    use super::*;
    use crate::model::{Incidence, Rows};

    #[test]
    fn a_dear_item_replaces_many_cheap_ones_in_a_few_passes() {
        let count = 3000;
        let dear = 3000;
        let mut members = Rows::default();
        for item in 0..count {
            members.push([item, dear]);
        }
        let mut costs = vec![1; count as usize];
        costs.push(2000);
        let sets = Incidence::new(members, costs, vec![1; count as usize]);
        let mut cover = Cover::empty(Arc::new(sets));
        cover.set(&(0..2500).collect::<Vec<u32>>());
        cover.work = 0;

        let mut pricing = Pricing::new(3001);
        let mut random = Random::seed_from_u64(0);
        let loss = pricing.best_swap(&mut cover, dear, Some(0), 2500, 0.0, &mut random);
        assert_eq!(loss, -500.0);
        pricing.leaving.sort_unstable();
        pricing.leaving.dedup();
        assert_eq!(pricing.leaving.len(), 2000);
        assert!(cover.work < 100 * count as usize);
    }
}
