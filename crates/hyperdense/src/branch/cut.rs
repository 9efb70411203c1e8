//! The linear relaxation at one node of the branching tree, by warm minimum cuts.
//!
//! At any price λ the node's answers weigh at most max(weight − λ·cost) + λ·room. That is convex in
//! λ, and each cut gives one tangent of it, so Newton steps find the best price. Prices are whole
//! numbers over a fixed scale, which keeps the shares valid from one price and node to the next.

use crate::flow::Network;
use crate::model::Incidence;
use crate::presolve::Mark;
use crate::run::Meter;

/// Open vertices that are an optimum at some price, or the none or all that bound every optimum.
#[derive(Clone, Debug)]
pub(super) struct PricedOptimum {
    pub(super) chosen: Vec<bool>,
    pub(super) cost: u64,
    /// The weight that the chosen vertices cover together with the taken ones.
    pub(super) weight: u64,
}

/// The optima on both sides of the room. The relaxation takes `lower`, and a fraction of the rest of `upper`.
#[derive(Clone, Debug)]
pub(super) struct Sides {
    pub(super) lower: PricedOptimum,
    pub(super) upper: PricedOptimum,
}

#[derive(Clone, Debug)]
pub(super) struct CutBound {
    pub(super) network: Network<i64>,
    pub(super) scale: u64,
    pub(super) price: u64,
    /// What each vertex absorbs at this price.
    capacities: Vec<i64>,
    /// Whether each vertex is open and in a live hyperedge.
    pub(super) is_in_play: Vec<bool>,
    /// Whether each hyperedge has open vertices that fit in the room, and no dropped one.
    pub(super) is_live: Vec<bool>,
    /// The open vertices of live hyperedges, counted with repeats.
    pub(super) live_size: usize,
    room: u64,
    /// What the taken vertices cover, and what the open ones could add.
    covered: u64,
    live_weight: u64,
}

impl CutBound {
    /// `scale` times the total weight must be at most 2^62.
    pub(super) fn new(graph: &Incidence, scale: u64, price: u64) -> Self {
        Self {
            network: Network::new(graph),
            scale,
            price,
            capacities: vec![0; graph.vertex_count()],
            is_in_play: vec![false; graph.vertex_count()],
            is_live: vec![false; graph.edge_count()],
            live_size: 0,
            room: 0,
            covered: 0,
            live_weight: 0,
        }
    }

    /// Moves to a node, keeping every share that is still valid there. Returns false if the meter stopped it.
    pub(super) fn load(
        &mut self,
        graph: &Incidence,
        marks: &[Mark],
        room: u64,
        meter: &mut Meter,
    ) -> bool {
        self.room = room;
        self.covered = 0;
        self.live_weight = 0;
        self.live_size = 0;
        self.is_in_play.fill(false);
        self.capacities.fill(0);
        self.network.surpluses.fill(0);
        let open_cost = |(&mark, &cost): (&Mark, &u64)| match mark {
            Mark::Open => cost,
            Mark::Taken => 0,
            Mark::Dropped => u64::MAX,
        };
        let open_costs: Vec<u64> = marks.iter().zip(graph.costs()).map(open_cost).collect();
        let mut unshared = Vec::new();
        for edge in graph.edges() {
            let members = graph.members(edge);
            let weight = graph.weight(edge);
            let missing = members.iter().fold(0u64, |sum, &vertex| {
                sum.saturating_add(open_costs[vertex as usize])
            });
            let shares = &mut self.network.shares[graph.by_edge().span(edge)];
            self.is_live[edge as usize] = (1..=room).contains(&missing);
            if self.is_live[edge as usize] {
                self.live_weight += weight;
                let mut supply = (weight * self.scale) as i64;
                for (&vertex, share) in members.iter().zip(shares) {
                    let is_open = open_costs[vertex as usize] > 0;
                    *share *= i64::from(is_open);
                    supply -= *share;
                    self.network.surpluses[vertex as usize] += *share;
                    self.is_in_play[vertex as usize] |= is_open;
                    self.live_size += usize::from(is_open);
                }
                if supply > 0 {
                    unshared.push((edge, supply));
                }
            } else {
                self.covered += if missing == 0 { weight } else { 0 };
                shares.fill(0);
            }
            if meter.spend(3 + 2 * members.len()) {
                return false;
            }
        }
        self.set_price(graph, self.price);
        for (edge, supply) in unshared {
            self.network.supply(graph, edge, supply, |vertex| {
                marks[vertex as usize] == Mark::Open
            });
        }
        true
    }

    fn set_price(&mut self, graph: &Incidence, price: u64) {
        self.price = price;
        for vertex in (0..graph.vertex_count()).filter(|&vertex| self.is_in_play[vertex]) {
            // No vertex can be offered more than 2^62, so any larger capacity acts the same.
            let capacity = price
                .saturating_mul(graph.costs()[vertex])
                .min((1 << 62) + 1) as i64;
            let old_capacity = std::mem::replace(&mut self.capacities[vertex], capacity);
            self.network.surpluses[vertex] += old_capacity - capacity;
        }
    }

    /// Moves to a price and finds the minimum cut there. Returns false if the meter stopped it.
    pub(super) fn balance_at(&mut self, graph: &Incidence, price: u64, meter: &mut Meter) -> bool {
        self.set_price(graph, price);
        meter.spend(3 * graph.vertex_count());
        self.network.balance(graph, meter)
    }

    /// The scale times a bound on the weight, from the shares as they are.
    pub(super) fn value(&self) -> i128 {
        let surplus: i64 = self
            .network
            .surpluses
            .iter()
            .map(|&surplus| surplus.max(0))
            .sum();
        i128::from(self.covered * self.scale)
            + i128::from(surplus)
            + i128::from(self.price) * i128::from(self.room)
    }

    /// Looks for a price whose [`Self::value`] is below `goal`, and for the best price if there is
    /// none. Returns `None` if the meter stopped it.
    pub(super) fn optimise(
        &mut self,
        graph: &Incidence,
        goal: i128,
        meter: &mut Meter,
    ) -> Option<Sides> {
        let Sides {
            mut lower,
            mut upper,
        } = self.extremes(graph);
        if upper.cost <= self.room {
            self.set_price(graph, 0);
            return Some(Sides {
                lower: upper.clone(),
                upper,
            });
        }
        let mut price = self.price;
        let mut reach = self.price / 32 + 1;
        // The best price lies between these two, which have been tried unless they are the extremes.
        let mut too_low = -1;
        let mut too_high = i128::MAX;
        loop {
            if !self.balance_at(graph, price, meter) {
                return None;
            }
            let value = self.value();
            let side = self.side(graph);
            if side.cost <= self.room {
                lower = side;
                too_high = price.into();
            } else {
                upper = side;
                too_low = price.into();
            }
            let crossing = (upper.weight - lower.weight) * self.scale / (upper.cost - lower.cost);
            let floor = i128::from(lower.weight * self.scale)
                + i128::from(crossing) * i128::from(self.room - lower.cost);
            // Near the best price is near enough, unless the difference could close the node.
            let is_near = floor >= goal && 8 * (value - floor) <= value - goal;
            if value < goal || is_near || !(too_low + 1..too_high).contains(&crossing.into()) {
                return Some(Sides { lower, upper });
            }
            // A far jump would spoil the warm shares, and the best price is seldom far from the last.
            price = crossing.clamp(price.saturating_sub(reach), price.saturating_add(reach));
            reach = reach.saturating_mul(4);
        }
    }

    /// None and all of the vertices in play, between which every optimum lies.
    fn extremes(&self, graph: &Incidence) -> Sides {
        let in_play = graph
            .vertices()
            .filter(|&vertex| self.is_in_play[vertex as usize]);
        let cost = in_play.map(|vertex| graph.cost(vertex)).sum();
        let lower = PricedOptimum {
            chosen: vec![false; graph.vertex_count()],
            cost: 0,
            weight: self.covered,
        };
        let upper = PricedOptimum {
            chosen: self.is_in_play.clone(),
            cost,
            weight: self.covered + self.live_weight,
        };
        Sides { lower, upper }
    }

    /// The largest optimum at the price that was last balanced.
    fn side(&self, graph: &Incidence) -> PricedOptimum {
        let is_chosen =
            |vertex: u32| self.is_in_play[vertex as usize] && self.network.is_chosen(vertex);
        let chosen: Vec<bool> = graph.vertices().map(is_chosen).collect();
        let mut cost = 0;
        let mut load = 0;
        for vertex in (0..chosen.len()).filter(|&vertex| chosen[vertex]) {
            cost += graph.costs()[vertex];
            // An optimum holds the whole of each hyperedge that it covers, and no share of any other.
            load += self.network.surpluses[vertex] + self.capacities[vertex];
        }
        PricedOptimum {
            chosen,
            cost,
            weight: self.covered + load as u64 / self.scale,
        }
    }
}
