//! A split of each hyperedge's weight into shares on its ordered pairs.

use crate::model::{Incidence, LARGEST_TOTAL, Rows};
use crate::proof::Step;
use crate::run::Meter;

/// A multiple of the number of pairs in each small hyperedge, so that the even split is exact.
const FINEST_SCALE: u64 = 60 << 10;

#[derive(Clone)]
pub(super) struct Split {
    /// Whole shares count steps of 1 / `scale`.
    pub(super) scale: u64,
    /// For each vertex, its partners. A pair is a place in here, and a vertex alone is its own partner.
    pub(super) partners: Rows,
    /// For each hyperedge, the pair of each of its shares.
    shares: Rows,
    /// For each share, its part of the hyperedge.
    parts: Vec<f32>,
    /// The largest hyperedge that has a share on each of its pairs.
    up_to: usize,
}

impl Split {
    /// The even split, or `None` if there would be too many shares.
    pub(super) fn even(graph: &Incidence, meter: &mut Meter) -> Option<Self> {
        let up_to = meter.parameters().all_pairs_up_to;
        let count: usize = graph
            .by_edge()
            .iter()
            .map(|members| share_count(members.len(), up_to))
            .sum();
        if count > meter.parameters().most_partner_shares || meter.spend(12 * count) {
            return None;
        }
        let mut shares = Rows::default();
        let mut owners = Rows::default();
        let mut parts = Vec::with_capacity(count);
        for members in graph.by_edge().iter() {
            shares.push(pairs(members, up_to).map(|(_, partner)| partner));
            for (vertex, _) in pairs(members, up_to) {
                owners.push([vertex]);
            }
            parts.resize(
                shares.items.len(),
                1.0 / share_count(members.len(), up_to) as f32,
            );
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
        Some(Self {
            scale,
            shares,
            parts,
            partners,
            up_to,
        })
    }

    /// For each pair, its whole shares added up.
    pub(super) fn totals(&self, graph: &Incidence, meter: &mut Meter) -> Vec<u64> {
        let mut totals = vec![0; self.partners.items.len()];
        self.for_each_share(graph, |_, share, amount| {
            totals[self.shares.items[share] as usize] += amount
        });
        meter.spend(8 * self.parts.len());
        totals
    }

    /// Shrinks each share by how much it was used, and scales each hyperedge's parts back to a sum of 1.
    pub(super) fn descend(&mut self, usage: &[f32], step_size: f32) {
        for edge in 0..self.shares.len() as u32 {
            let parts = &mut self.parts[self.shares.span(edge)];
            for (part, &pair) in parts.iter_mut().zip(self.shares.row(edge)) {
                // The floor lets a share that was starved grow back.
                *part = (*part * (1.0 - step_size * usage[pair as usize])).max(1e-3);
            }
            let sum: f32 = parts.iter().sum();
            for part in parts {
                *part /= sum;
            }
        }
    }

    /// Gives each share's hyperedge, number and whole amount. A hyperedge's amounts add up exactly.
    fn for_each_share(&self, graph: &Incidence, mut visit: impl FnMut(u32, usize, u64)) {
        for edge in graph.edges() {
            let span = self.shares.span(edge);
            let weight = graph.weight(edge);
            let mut left = self.scale;
            for share in span.clone() {
                let rounded = ((self.parts[share] * self.scale as f32 + 0.5) as u64).min(left);
                let part = if share + 1 == span.end { left } else { rounded };
                left -= part;
                visit(edge, share, part * weight);
            }
        }
    }

    pub(super) fn evidence(&self, graph: &Incidence) -> Step {
        let mut all_pairs = graph
            .by_edge()
            .iter()
            .flat_map(|members| pairs(members, self.up_to));
        let mut shares = Vec::with_capacity(self.parts.len());
        self.for_each_share(graph, |edge, _, amount| {
            if let Some((vertex, partner)) = all_pairs.next() {
                shares.push((edge, vertex, partner, amount));
            }
        });
        Step::ClosePartners {
            scale: self.scale,
            shares,
        }
    }
}

fn share_count(size: usize, up_to: usize) -> usize {
    size * partners_each(size, up_to)
}

fn partners_each(size: usize, up_to: usize) -> usize {
    if (2..=up_to).contains(&size) {
        size - 1
    } else {
        1
    }
}

/// The ordered pairs that get a share of a hyperedge.
fn pairs(members: &[u32], up_to: usize) -> impl Iterator<Item = (u32, u32)> {
    let size = members.len();
    (0..size).flat_map(move |place| {
        (1..=partners_each(size, up_to))
            .map(move |ahead| (members[place], members[(place + ahead) % size]))
    })
}
