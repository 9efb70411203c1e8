//! A bound for small budgets, where the envelope is weak: a vertex has only so many partners.
//!
//! Split each hyperedge's weight into shares on its ordered pairs. An answer's weight is then at most
//! the sum, over its vertices v, of the shares on pairs (v, u) with u in the answer too. Those u cost
//! at most the budget less v's own cost, so v is *worth* at most a fractional knapsack over its
//! partners, and the answer at most a fractional knapsack over those worths. Any split is valid. The
//! even one proves a clique optimal, and subgradient steps move weight to pairs that go unused.

mod knapsack;

use knapsack::{Item, pack};

use super::Bound;
use crate::goal::Goal;
use crate::hypergraph::{Incidence, LARGEST_TOTAL, Rows};
use crate::meter::Meter;
use crate::proof::Step;

/// Larger hyperedges have too many pairs, so each of their vertices shares with the next only.
const ALL_PAIRS_UP_TO: usize = 6;
const MOST_SHARES: usize = 2_000_000;
/// A multiple of the number of pairs in each small hyperedge, so that the even split is exact.
const FINEST_SCALE: u64 = 60 << 10;

pub(super) struct Partners<'a> {
    graph: &'a Incidence,
    scale: u64,
    /// For each hyperedge, the pair of each of its shares.
    shares: Rows,
    /// For each share, its part of the hyperedge.
    parts: Vec<f32>,
    /// For each vertex, its partners. A pair is a place in here, and a vertex alone is its own partner.
    partners: Rows,
    step_size: f32,
    best_value: u64,
    failures: u32,
}

impl<'a> Partners<'a> {
    /// The even split, or `None` if there would be too many shares.
    pub(super) fn new(graph: &'a Incidence, meter: &mut Meter) -> Option<Self> {
        let count: usize = graph.by_edge().iter().map(|members| share_count(members.len())).sum();
        if count > MOST_SHARES || meter.spend(12 * count) {
            return None;
        }
        let (mut shares, mut owners, mut parts) = (Rows::default(), Rows::default(), Vec::with_capacity(count));
        for members in graph.by_edge().iter() {
            shares.push(pairs(members).map(|(_, partner)| partner));
            pairs(members).for_each(|(vertex, _)| owners.push([vertex]));
            parts.resize(shares.items.len(), 1.0 / share_count(members.len()) as f32);
        }
        let mut partners = Rows::default();
        let mut places = vec![0; graph.vertex_count()];
        for owned in owners.transposed(graph.vertex_count()).iter() {
            let first = partners.items.len();
            for &share in owned {
                let partner = shares.items[share as usize];
                let place = &mut places[partner as usize];
                if *place < first || partners.items.get(*place) != Some(&partner) {
                    *place = partners.items.len();
                    partners.items.push(partner);
                }
                shares.items[share as usize] = *place as u32;
            }
            partners.push([]);
        }
        let scale = FINEST_SCALE.min(LARGEST_TOTAL / graph.total_weight().max(1));
        Some(Self { graph, scale, shares, parts, partners, step_size: 0.5, best_value: u64::MAX, failures: 0 })
    }

    /// Tightens the bound with the present split, then improves the split.
    /// Returns false once more steps are not worth their work.
    pub(super) fn step(&mut self, goal: Goal, best: u64, bound: &mut Bound, certify: bool, meter: &mut Meter) -> bool {
        let mut totals = vec![0; self.partners.items.len()];
        self.for_each_share(|_, share, amount| totals[self.shares.items[share] as usize] += amount);
        meter.spend(8 * self.parts.len());
        // For a target, the budget to rule out is the bound itself.
        let Some(claim) = goal.to_beat(if let Goal::Densest { .. } = goal { best } else { bound.value + 1 }) else {
            return false;
        };
        let mut usage = vec![0.0; totals.len()];
        let value = self.value(&totals, claim.budget, &mut usage, meter);
        let (proved, to_beat) = match goal {
            Goal::Densest { .. } => (value / self.scale, bound.value),
            Goal::MinUnion { target } if value / self.scale >= target => (0, target),
            Goal::MinUnion { target } => {
                let (mut ruled_out, mut possible) = (claim.budget, best);
                while ruled_out + 1 < possible && !meter.stopped() {
                    let middle = ruled_out.midpoint(possible);
                    let is_possible = self.value(&totals, middle, &mut usage, meter) / self.scale >= target;
                    *(if is_possible { &mut possible } else { &mut ruled_out }) = middle;
                }
                (self.best_value, self.failures) = (u64::MAX, 0);
                (ruled_out + 1, target)
            }
        };
        if goal.prefers(bound.value, proved) {
            bound.tighten(proved, certify.then(|| vec![self.evidence()]));
        }
        if value < self.best_value {
            (self.best_value, self.failures) = (value, 0);
        } else {
            self.failures += 1;
            self.step_size *= if self.failures.is_multiple_of(3) { 0.7 } else { 1.0 };
        }
        self.step_size *= 0.995;
        self.descend(&usage);
        // The steps gain most at first, so a split that is still far off by now will never catch up.
        let hope = 1.0 + 8.0 * f64::from(self.step_size).powi(2);
        self.step_size > 0.02 && (self.best_value / self.scale) as f64 <= hope * to_beat as f64
            || self.best_value == u64::MAX
    }

    /// The scale times a bound on the weight within a budget. Sets how much of each pair that bound uses.
    fn value(&self, totals: &[u64], budget: u64, usage: &mut [f32], meter: &mut Meter) -> u64 {
        let graph = self.graph;
        let (mut items, mut worths) = (Vec::new(), Vec::new());
        usage.fill(0.0);
        for vertex in graph.vertices().filter(|&vertex| graph.cost(vertex) <= budget) {
            let mut worth = 0;
            items.clear();
            for (pair, &partner) in self.partners.span(vertex).zip(self.partners.row(vertex)) {
                if partner == vertex {
                    worth += totals[pair];
                } else {
                    items.push(Item { value: totals[pair], cost: graph.cost(partner), number: pair as u32 });
                }
            }
            worth += pack(&mut items, budget - graph.cost(vertex), |pair, fraction| usage[pair as usize] = fraction);
            worths.push(Item { value: worth, cost: graph.cost(vertex), number: vertex });
        }
        let mut fractions = vec![0.0; graph.vertex_count()];
        let value = pack(&mut worths, budget, |vertex, fraction| fractions[vertex as usize] = fraction);
        for vertex in graph.vertices() {
            usage[self.partners.span(vertex)].iter_mut().for_each(|used| *used *= fractions[vertex as usize]);
        }
        meter.spend(6 * totals.len() + 20 * graph.vertex_count());
        value
    }

    /// Shrinks each share by how much it was used, and scales each hyperedge's parts back to a sum of 1.
    fn descend(&mut self, usage: &[f32]) {
        for edge in self.graph.edges() {
            let parts = &mut self.parts[self.shares.span(edge)];
            for (part, &pair) in parts.iter_mut().zip(self.shares.row(edge)) {
                // The floor lets a share that was starved grow back.
                *part = (*part * (1.0 - self.step_size * usage[pair as usize])).max(1e-3);
            }
            let sum: f32 = parts.iter().sum();
            parts.iter_mut().for_each(|part| *part /= sum);
        }
    }

    /// Gives each share's hyperedge, number and whole amount. A hyperedge's amounts add up exactly.
    fn for_each_share(&self, mut visit: impl FnMut(u32, usize, u64)) {
        for edge in self.graph.edges() {
            let (span, weight) = (self.shares.span(edge), self.graph.weight(edge));
            let mut left = self.scale;
            for share in span.clone() {
                let rounded = ((self.parts[share] * self.scale as f32 + 0.5) as u64).min(left);
                let part = if share + 1 == span.end { left } else { rounded };
                left -= part;
                visit(edge, share, part * weight);
            }
        }
    }

    fn evidence(&self) -> Step {
        let mut all_pairs = self.graph.by_edge().iter().flat_map(pairs);
        let mut shares = Vec::with_capacity(self.parts.len());
        self.for_each_share(|edge, _, amount| {
            shares.extend(all_pairs.next().map(|(vertex, partner)| (edge, vertex, partner, amount)));
        });
        Step::ClosePartners { scale: self.scale, shares }
    }
}

fn share_count(size: usize) -> usize {
    size * partners_each(size)
}

fn partners_each(size: usize) -> usize {
    if (2..=ALL_PAIRS_UP_TO).contains(&size) { size - 1 } else { 1 }
}

/// The ordered pairs that get a share of a hyperedge.
fn pairs(members: &[u32]) -> impl Iterator<Item = (u32, u32)> {
    let size = members.len();
    (0..size).flat_map(move |place| {
        (1..=partners_each(size)).map(move |ahead| (members[place], members[(place + ahead) % size]))
    })
}
