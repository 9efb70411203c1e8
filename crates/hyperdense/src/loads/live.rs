//! The shares that are worth moving, in a compact array.
//!
//! Only the levels near the price decide the bound. So a hyperedge rests while all its holders stand far below the price,
//! or all its vertices far above it. And a vertex that stands far above a hyperedge's holders is left out of that row.

use std::hint::select_unpredictable;
use std::ops::Range;

use super::next_row;
use crate::model::Incidence;

/// A vertex and its share.
#[derive(Clone, Copy, Default)]
pub(super) struct LiveEntry {
    pub(super) vertex: u32,
    pub(super) share: f32,
}

/// A live hyperedge, whose entries are the next `length` of the array.
pub(super) struct LiveRow {
    pub(super) edge: u32,
    pub(super) length: u32,
    pub(super) weight: f32,
}

/// One thread's rows. Each has at least two entries.
#[derive(Default)]
pub(super) struct Live {
    pub(super) rows: Vec<LiveRow>,
    pub(super) entries: Vec<LiveEntry>,
}

/// The levels between which shares are moved.
#[derive(Clone, Copy)]
pub(super) struct Window {
    pub(super) floor: f32,
    pub(super) ceiling: f32,
    /// A vertex is left out of a row if it stands this many times higher than the highest holder.
    pub(super) reach: f32,
}

impl Live {
    /// Copies the live rows of a stripe. A vertex that is not open has an infinite level.
    pub(super) fn gather(
        graph: &Incidence,
        edges: Range<u32>,
        mut shares: &mut [f32],
        levels: &[f32],
        window: Window,
    ) -> Self {
        let mut live = Self::default();
        // Reserving takes no memory until it is written to, and growing would copy.
        live.entries.reserve(shares.len());
        live.rows.reserve(edges.len());
        let mut row = Vec::new();
        for edge in edges {
            let members = graph.members(edge);
            let own = next_row(&mut shares, members.len());
            // The bits of floats that are not negative compare as the floats do, and with no branch.
            let mut lowest = u32::MAX;
            let mut highest_holder = 0;
            for (&vertex, &share) in members.iter().zip(&*own) {
                let level = levels[vertex as usize].to_bits();
                lowest = lowest.min(level);
                highest_holder = highest_holder.max(select_unpredictable(share > 0.0, level, 0));
            }
            if highest_holder == 0
                || f32::from_bits(highest_holder) < window.floor
                || f32::from_bits(lowest) > window.ceiling
            {
                continue;
            }
            let highest_kept = (window.reach * f32::from_bits(highest_holder)).min(f32::MAX);
            if row.len() < members.len() {
                row.resize(members.len(), LiveEntry::default());
            }
            // Each entry is written and then kept or not, which spares a branch that is hard to predict.
            let mut length = 0;
            for (&vertex, &share) in members.iter().zip(&*own) {
                row[length] = LiveEntry { vertex, share };
                length += usize::from(levels[vertex as usize] <= highest_kept);
            }
            if length > 1 {
                live.entries.extend_from_slice(&row[..length]);
                live.rows.push(LiveRow {
                    edge,
                    length: length as u32,
                    weight: graph.weight(edge) as f32,
                });
            }
        }
        live
    }

    /// Copies the shares back to those of the stripe, whose first incidence is `first`.
    pub(super) fn scatter(&self, graph: &Incidence, first: usize, shares: &mut [f32]) {
        let mut start = 0;
        for row in &self.rows {
            let entries = &self.entries[start..start + row.length as usize];
            start += entries.len();
            let own = &mut shares[graph.by_edge().span(row.edge).start - first..];
            // The entries are in the order of the members, and the members that were left out hold nothing.
            let mut next = 0;
            for (share, &vertex) in own.iter_mut().zip(graph.members(row.edge)) {
                let entry = entries[next.min(entries.len() - 1)];
                *share = f32::from_bits(select_unpredictable(
                    entry.vertex == vertex,
                    entry.share.to_bits(),
                    0,
                ));
                next += usize::from(entry.vertex == vertex);
            }
        }
    }
}
