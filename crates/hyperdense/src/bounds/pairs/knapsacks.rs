//! The knapsack of each vertex, kept up to date from node to node, and the knapsack over their worths.

use std::cmp::Ordering;

use crate::bounds::Node;
use crate::model::Incidence;
use crate::presolve::Mark;
use crate::run::Meter;

#[derive(Clone, Copy, Default)]
struct Partner {
    vertex: u32,
    edge: u32,
    /// Where the same edge is in that vertex's list.
    mirror: u32,
    share: u64,
    cost: u64,
}

/// A prefix of a vertex's partners, with the cost and the shares of those in it that are open.
#[derive(Clone, Copy, Default)]
struct PartnerPrefix {
    end: usize,
    cost: u64,
    shares: u64,
}

#[derive(Clone)]
pub(super) struct Knapsacks {
    scale: u64,
    /// The partners of each vertex, by falling share per cost.
    partners: Vec<Vec<Partner>>,
    prefixes: Vec<PartnerPrefix>,
    /// The marks that all else here is up to date with.
    marks: Vec<Mark>,
    /// The scaled weight that each vertex adds to the taken ones, and that they cover.
    gains: Vec<u64>,
    covered: u64,
}

/// Orders two pairs of a value and a cost by falling value per cost.
#[inline]
fn compare((left_value, left_cost): (u64, u64), (right_value, right_cost): (u64, u64)) -> Ordering {
    (u128::from(right_value) * u128::from(left_cost))
        .cmp(&(u128::from(left_value) * u128::from(right_cost)))
}

/// The part of a value that fits in `capacity`, rounded down.
#[inline]
fn part_of(value: u64, capacity: u64, cost: u64) -> u64 {
    value.checked_mul(capacity).map_or_else(
        || (u128::from(value) * u128::from(capacity) / u128::from(cost)) as u64,
        |product| product / cost,
    )
}

impl Knapsacks {
    pub(super) fn new(graph: &Incidence, scale: u64, shares: &[u64], meter: &mut Meter) -> Self {
        let count = graph.vertex_count();
        let mut partners = vec![Vec::new(); count];
        let mut gains = vec![0; count];
        for edge in graph.edges() {
            if let [first, second] = *graph.members(edge) {
                for (own, vertex) in [(first, second), (second, first)] {
                    partners[own as usize].push(Partner {
                        vertex,
                        edge,
                        cost: graph.cost(vertex),
                        ..Partner::default()
                    });
                }
            } else {
                gains[graph.members(edge)[0] as usize] += scale * graph.weight(edge);
            }
        }
        let mut knapsacks = Self {
            scale,
            partners,
            prefixes: vec![PartnerPrefix::default(); count],
            marks: vec![Mark::Open; count],
            gains,
            covered: 0,
        };
        knapsacks.reshare(graph, shares, meter);
        knapsacks
    }

    /// Takes new shares, which are those of each edge's first vertex.
    pub(super) fn reshare(&mut self, graph: &Incidence, shares: &[u64], meter: &mut Meter) {
        let mut places = vec![[0; 2]; shares.len()];
        for (own, partners) in (0..).zip(&mut self.partners) {
            for partner in partners.iter_mut() {
                let share = shares[partner.edge as usize];
                partner.share = if own < partner.vertex {
                    share
                } else {
                    self.scale * graph.weight(partner.edge) - share
                };
            }
            partners.sort_unstable_by(|left, right| {
                compare((left.share, left.cost), (right.share, right.cost))
            });
            for (place, partner) in (0..).zip(&*partners) {
                places[partner.edge as usize][usize::from(own < partner.vertex)] = place;
            }
        }
        for (own, partners) in (0..).zip(&mut self.partners) {
            for partner in partners {
                partner.mirror = places[partner.edge as usize][usize::from(partner.vertex < own)];
            }
        }
        self.prefixes.fill(PartnerPrefix::default());
        meter.spend(14 * graph.size() + 100);
    }

    /// Changes the mark of a vertex, and brings the gains and prefixes of its partners up to date.
    fn mark(&mut self, graph: &Incidence, vertex: usize, mark: Mark) {
        let before = std::mem::replace(&mut self.marks[vertex], mark);
        // Each is 1 if the vertex enters that state, and −1 if it leaves it.
        let opened = i64::from(mark == Mark::Open) - i64::from(before == Mark::Open);
        let taken = i64::from(mark == Mark::Taken) - i64::from(before == Mark::Taken);
        self.covered = self
            .covered
            .wrapping_add_signed(taken * self.gains[vertex] as i64);
        for &Partner {
            vertex: other,
            edge,
            mirror,
            share,
            ..
        } in &self.partners[vertex]
        {
            let weight = (self.scale * graph.weight(edge)) as i64;
            let prefix = &mut self.prefixes[other as usize];
            self.gains[other as usize] =
                self.gains[other as usize].wrapping_add_signed(taken * weight);
            let change = opened * i64::from((mirror as usize) < prefix.end);
            prefix.cost = prefix
                .cost
                .wrapping_add_signed(change * graph.costs()[vertex] as i64);
            prefix.shares = prefix
                .shares
                .wrapping_add_signed(change * (weight - share as i64));
        }
    }

    /// Moves the prefix of a vertex to the longest within `capacity`, and returns its fractional knapsack.
    fn pack(&mut self, vertex: usize, capacity: u64, work: &mut usize) -> u64 {
        let partners = &self.partners[vertex];
        let prefix = &mut self.prefixes[vertex];
        let counted = |partner: &Partner| {
            if self.marks[partner.vertex as usize] == Mark::Open {
                (partner.cost, partner.share)
            } else {
                (0, 0)
            }
        };
        while prefix.cost > capacity {
            let (cost, share) = counted(&partners[prefix.end - 1]);
            prefix.end -= 1;
            prefix.cost -= cost;
            prefix.shares -= share;
            *work += 1;
        }
        for (cost, share) in partners[prefix.end..].iter().map(counted) {
            if prefix.cost + cost > capacity {
                return prefix.shares + part_of(share, capacity - prefix.cost, cost);
            }
            prefix.end += 1;
            prefix.cost += cost;
            prefix.shares += share;
            *work += 1;
        }
        prefix.shares
    }

    /// Moves to a node, and ranks its open vertices that fit the room.
    pub(super) fn rank(
        &mut self,
        graph: &Incidence,
        marks: &[Mark],
        room: u64,
        meter: &mut Meter,
    ) -> Ranked {
        let mut work = 50 + marks.len();
        let mut items = Vec::with_capacity(marks.len());
        for (vertex, &mark) in marks.iter().enumerate() {
            if self.marks[vertex] != mark {
                self.mark(graph, vertex, mark);
                work += self.partners[vertex].len();
            }
        }
        for vertex in graph
            .vertices()
            .filter(|&vertex| marks[vertex as usize] == Mark::Open && graph.cost(vertex) <= room)
        {
            let cost = graph.cost(vertex);
            let worth =
                self.gains[vertex as usize] + self.pack(vertex as usize, room - cost, &mut work);
            items.push(RankedVertex {
                worth,
                cost,
                vertex,
            });
        }
        items.sort_unstable_by(|left, right| {
            compare((left.worth, left.cost), (right.worth, right.cost))
        });
        let mut sums = Vec::with_capacity(items.len() + 1);
        let mut sum = PrefixSum { worth: 0, cost: 0 };
        sums.push(sum);
        for item in &items {
            sum.worth += item.worth;
            sum.cost += item.cost;
            sums.push(sum);
        }
        meter.spend(work + 30 * items.len());
        Ranked {
            covered: self.covered,
            items,
            sums,
        }
    }

    /// Adds, for each edge, how much more the bound uses the share of its first vertex than that of its second.
    pub(super) fn add_usage(
        &self,
        graph: &Incidence,
        ranked: &Ranked,
        room: u64,
        usage: &mut [f32],
    ) {
        for (&RankedVertex { cost, vertex, .. }, before) in ranked.items.iter().zip(&ranked.sums) {
            if before.cost >= room {
                break;
            }
            let presence = ((room - before.cost) as f32 / cost as f32).min(1.0);
            let prefix = self.prefixes[vertex as usize];
            for (place, partner) in self.partners[vertex as usize]
                .iter()
                .enumerate()
                .take(prefix.end + 1)
            {
                let fraction = if place < prefix.end {
                    1.0
                } else {
                    (room - cost - prefix.cost) as f32 / graph.cost(partner.vertex) as f32
                };
                usage[partner.edge as usize] += if vertex < partner.vertex {
                    presence * fraction
                } else {
                    -presence * fraction
                };
            }
        }
    }
}

/// An open vertex, as an item of the knapsack over the worths.
#[derive(Clone, Copy)]
struct RankedVertex {
    worth: u64,
    cost: u64,
    vertex: u32,
}

/// The totals of a prefix of the ranking.
#[derive(Clone, Copy)]
struct PrefixSum {
    worth: u64,
    cost: u64,
}

/// The open vertices by falling worth per cost.
pub(super) struct Ranked {
    /// The scaled weight that the taken vertices cover.
    pub(super) covered: u64,
    items: Vec<RankedVertex>,
    /// The totals of each prefix of `items`, from the empty one on.
    sums: Vec<PrefixSum>,
}

impl Ranked {
    /// How many vertices fit whole in `capacity`.
    fn packed_count(&self, capacity: u64) -> usize {
        self.sums.partition_point(|sum| sum.cost <= capacity) - 1
    }

    /// The scale times a bound on the weight.
    pub(super) fn value(&self, capacity: u64) -> u64 {
        let whole = self.packed_count(capacity);
        let cut = self.items.get(whole).map_or(0, |item| {
            part_of(item.worth, capacity - self.sums[whole].cost, item.cost)
        });
        self.covered + self.sums[whole].worth + cut
    }

    /// The open vertices that must be taken or dropped, because the value would otherwise be less than is needed.
    pub(super) fn fixed(&self, node: &Node, needed: u64) -> Vec<(u32, bool)> {
        let is_too_dear = |&vertex: &u32| {
            node.marks[vertex as usize] == Mark::Open && node.graph.cost(vertex) > node.room
        };
        let mut fixed: Vec<(u32, bool)> = node
            .graph
            .vertices()
            .filter(is_too_dear)
            .map(|vertex| (vertex, false))
            .collect();
        for (item, sum) in self.items.iter().zip(&self.sums) {
            let RankedVertex {
                worth,
                cost,
                vertex,
            } = *item;
            let before = sum.cost;
            let without = |capacity: u64| {
                if before >= capacity {
                    self.value(capacity)
                } else {
                    self.value(capacity + cost) - worth
                }
            };
            if before < node.room && without(node.room) < needed {
                fixed.push((vertex, true));
            } else if before + cost > node.room && worth + without(node.room - cost) < needed {
                fixed.push((vertex, false));
            }
        }
        fixed
    }

    /// The vertex that is worth most.
    pub(super) fn worthiest(&self) -> u32 {
        self.items
            .iter()
            .max_by_key(|item| item.worth)
            .map_or(0, |item| item.vertex)
    }

    /// Each vertex with whether the knapsack packs it, from both ends of the ranking inwards.
    pub(super) fn by_certainty(&self, room: u64) -> Vec<(u32, bool)> {
        let (packed, others) = self.items.split_at(self.packed_count(room));
        others
            .iter()
            .rev()
            .map(|item| (item.vertex, false))
            .chain(packed.iter().map(|item| (item.vertex, true)))
            .collect()
    }
}
