//! The best selection known for each cost. Selections share their memory, so each takes a few words.

use std::sync::Arc;

/// A selection: a prefix of the base order, with the first `length` vertices of a trail flipped.
#[derive(Clone, Debug, Default)]
pub(in crate::analysis) struct Pick {
    pub(in crate::analysis) cost: u64,
    pub(in crate::analysis) weight: u64,
    pub(super) prefix: usize,
    pub(super) trail: Arc<[u32]>,
    pub(super) length: usize,
}

impl Pick {
    /// The vertices that are in one of the two selections and not in the other, in rising order.
    pub(in crate::analysis) fn difference(&self, other: &Self, base_order: &[u32]) -> Vec<u32> {
        let mut flips =
            base_order[self.prefix.min(other.prefix)..self.prefix.max(other.prefix)].to_vec();
        let shared = if Arc::ptr_eq(&self.trail, &other.trail) {
            self.length.min(other.length)
        } else {
            0
        };
        flips.extend(&self.trail[shared..self.length]);
        flips.extend(&other.trail[shared..other.length]);
        flips.sort_unstable();
        flips
            .chunk_by(u32::eq)
            .filter(|same| same.len() % 2 == 1)
            .map(|same| same[0])
            .collect()
    }

    /// For each vertex, whether it is selected.
    pub(in crate::analysis) fn chosen(&self, base_order: &[u32]) -> Vec<bool> {
        let mut chosen = vec![false; base_order.len()];
        let flips = base_order[..self.prefix]
            .iter()
            .chain(&self.trail[..self.length]);
        for &vertex in flips {
            chosen[vertex as usize] ^= true;
        }
        chosen
    }
}

/// The selection that is reached after the first `length` flips of a trail.
#[derive(Clone, Copy)]
pub(super) struct TrailStop {
    pub(super) cost: u64,
    pub(super) weight: u64,
    pub(super) length: usize,
}

/// Selections of strictly rising cost and weight, from the empty one up to a horizon.
#[derive(Clone, Debug)]
pub(in crate::analysis) struct Curve {
    pub(in crate::analysis) picks: Vec<Pick>,
    pub(super) horizon: u64,
}

impl Curve {
    pub(super) fn new(horizon: u64) -> Self {
        Self {
            picks: vec![Pick::default()],
            horizon,
        }
    }

    /// The place of the best selection within a budget.
    pub(in crate::analysis) fn place(&self, budget: u64) -> usize {
        self.picks.partition_point(|pick| pick.cost <= budget) - 1
    }

    pub(in crate::analysis) fn best(&self, budget: u64) -> &Pick {
        &self.picks[self.place(budget)]
    }

    /// The largest budget for which this place holds the best selection.
    pub(in crate::analysis) fn last_budget(&self, place: usize) -> u64 {
        self.picks
            .get(place + 1)
            .map_or(self.horizon, |next| next.cost - 1)
    }

    /// Takes in selections, in any order. Of two equal ones the new is kept, so that neighbours tend to
    /// come from one trail and to differ little.
    pub(super) fn offer(&mut self, mut offered: Vec<Pick>) {
        offered.retain(|pick| pick.cost <= self.horizon);
        let costs = || offered.iter().map(|pick| pick.cost);
        let Some(least) = costs().min() else {
            return;
        };
        let Some(most) = offered.iter().map(|pick| pick.weight).max() else {
            return;
        };
        // Cheaper selections stay as they are, and so do those that are dearer and heavier than all.
        let start = self.place(least);
        let end = self
            .picks
            .partition_point(|pick| pick.weight <= most)
            .max(self.place(costs().max().unwrap_or(0)) + 1);
        let rank = |pick: &Pick| (pick.cost, std::cmp::Reverse(pick.weight));
        offered.sort_by_key(rank);
        let mut merged: Vec<Pick> = Vec::with_capacity(offered.len().max(end - start));
        let mut offered = offered.into_iter().peekable();
        let mut keep = |pick: Pick| {
            if merged
                .last()
                .is_none_or(|cheaper| cheaper.weight < pick.weight)
            {
                merged.push(pick);
            }
        };
        for known in &self.picks[start..end] {
            while let Some(new) = offered.next_if(|new| rank(new) <= rank(known)) {
                keep(new);
            }
            keep(known.clone());
        }
        for new in offered {
            keep(new);
        }
        self.picks.splice(start..end, merged);
    }

    /// Takes in the selections along a trail that starts from a `prefix` of the base order.
    pub(super) fn offer_trail(
        &mut self,
        prefix: usize,
        trail: &[u32],
        stops: impl Iterator<Item = TrailStop>,
    ) {
        let trail: Arc<[u32]> = trail.into();
        self.offer(
            stops
                .map(
                    |TrailStop {
                         cost,
                         weight,
                         length,
                     }| Pick {
                        cost,
                        weight,
                        prefix,
                        trail: trail.clone(),
                        length,
                    },
                )
                .collect(),
        );
    }
}
