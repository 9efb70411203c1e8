//! The bound that one set of loads gives for every budget.

use super::Loads;

/// The knapsack over the loads, as a concave curve of weight against cost.
#[derive(Debug)]
pub(crate) struct LoadCurve {
    scale: u64,
    settled_weight: u64,
    /// The corners of the curve, by falling price.
    tiers: Vec<Tier>,
}

/// The vertices whose level, rounded down, is at least `price`.
#[derive(Debug)]
struct Tier {
    price: u64,
    cost: u64,
    load: u64,
}

impl Loads<'_> {
    /// The curve of these loads, which holds for what the open vertices may cost, up to the room of the problem.
    pub(crate) fn curve(&self) -> LoadCurve {
        let graph = self.problem.graph;
        let level = |&vertex: &u32| (self.loads[vertex as usize] / graph.cost(vertex), vertex);
        let mut levels: Vec<(u64, u32)> = self.open.iter().map(level).collect();
        levels.sort_unstable_by_key(|&(level, _)| std::cmp::Reverse(level));
        let mut tiers = Vec::new();
        let mut cost = 0;
        let mut load = 0;
        for equals in levels.chunk_by(|left, right| left.0 == right.0) {
            for &(_, vertex) in equals {
                cost += graph.cost(vertex);
                load += self.loads[vertex as usize];
            }
            tiers.push(Tier {
                price: equals[0].0,
                cost,
                load,
            });
        }
        LoadCurve {
            scale: self.scale,
            settled_weight: self.settled_weight,
            tiers,
        }
    }
}

impl LoadCurve {
    /// No set within the budget covers more. This is the priced bound at the first tier that passes the budget.
    pub(crate) fn at(&self, budget: u64) -> u64 {
        let within = self.tiers.partition_point(|tier| tier.cost <= budget);
        let steps = match self.tiers.get(within) {
            Some(tier) => tier.load - tier.price * (tier.cost - budget),
            None => self.tiers.last().map_or(0, |tier| tier.load),
        };
        self.settled_weight + steps / self.scale
    }
}
