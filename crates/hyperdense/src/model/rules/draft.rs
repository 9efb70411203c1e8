//! Brings needs and hyperedges into the one order that a [`Coverage`] has.

use super::Coverage;
use crate::model::{LimitRows, Rows, marked};

/// The parts of a [`Coverage`], with needs and hyperedges in any order and possibly repeated.
#[derive(Default)]
pub(crate) struct Draft {
    pub(crate) costs: Vec<u64>,
    pub(crate) prerequisites: Rows,
    pub(crate) limits: LimitRows,
    pub(crate) needs: Rows,
    pub(crate) edges: Rows,
    /// For each hyperedge, how many needs must be met, its weight, and whether it is required.
    pub(crate) terms: Vec<(u32, u64, bool)>,
}

impl Draft {
    /// An empty draft with room for about these hyperedges. To grow large arrays step by step takes much of the time.
    pub(crate) fn with_room_for(edges: &Rows) -> Self {
        let mut draft = Self::default();
        draft.edges.reserve_like(edges);
        draft.terms.reserve(edges.len());
        draft
    }

    /// The coverage, and the number that each hyperedge has in it.
    pub(crate) fn finish(mut self) -> (Coverage, Vec<u32>) {
        let mut coverage = Coverage {
            needs: self.merge_needs(),
            ..Coverage::default()
        };
        let edge_numbers = self.merge_edges(&mut coverage);
        // The transposes below can then use the memory of the draft.
        drop((self.edges, self.terms));
        coverage.costs = self.costs;
        coverage.limits = self.limits;
        coverage.needs_of = coverage.needs.transposed(coverage.costs.len());
        coverage.edges_of = coverage.edges.transposed(coverage.needs.len());
        coverage.overlaps = count_overlaps(&coverage);
        coverage.set_prerequisites(self.prerequisites);
        (coverage, edge_numbers)
    }

    /// Returns the distinct needs that a hyperedge has, and gives the hyperedges their numbers.
    fn merge_needs(&mut self) -> Rows {
        let listed = &mut self.needs;
        listed.sort_each();
        let mut is_used = vec![false; listed.len()];
        for &need in &self.edges.items {
            is_used[need as usize] = true;
        }
        let mut needs = Rows::default();
        let mut numbers = vec![0; listed.len()];
        let order = listed.sorted(marked(&is_used).into_iter(), |_| 0);
        for equal in order.chunk_by(|&left, &right| listed.row(left) == listed.row(right)) {
            for &need in equal {
                numbers[need as usize] = needs.len() as u32;
            }
            needs.push(listed.row(equal[0]).iter().copied());
        }
        for need in &mut self.edges.items {
            *need = numbers[*need as usize];
        }
        needs
    }

    /// Writes the distinct hyperedges, and returns the number that each has among those.
    fn merge_edges(&mut self, coverage: &mut Coverage) -> Vec<u32> {
        let all = 0..self.edges.len() as u32;
        for edge in all.clone() {
            let span = self.edges.span(edge);
            self.edges.items[span].sort_unstable();
        }
        let mut numbers = vec![0; self.edges.len()];
        coverage.edges.reserve_like(&self.edges);
        coverage.least.reserve(self.edges.len());
        coverage.weights.reserve(self.edges.len());
        let least_of = |edge: u32| {
            let (least, _, _) = self.terms[edge as usize];
            least
        };
        for edge in self.edges.sorted(all, least_of) {
            let needs = self.edges.row(edge);
            let (least, weight, is_required) = self.terms[edge as usize];
            let is_repeat = coverage.least.last() == Some(&least)
                && coverage.edges.row(coverage.edges.len() as u32 - 1) == needs;
            if !is_repeat {
                coverage.edges.push(needs.iter().copied());
                coverage.least.push(least);
                coverage.weights.push(0);
                coverage.required.push(false);
            }
            let number = coverage.edges.len() - 1;
            coverage.weights[number] += weight;
            coverage.required[number] |= is_required;
            numbers[edge as usize] = number as u32;
        }
        numbers
    }
}

/// For each hyperedge, the most of its needs that one item meets.
fn count_overlaps(coverage: &Coverage) -> Vec<u32> {
    let meets_several = |&item: &u32| coverage.needs_of.row(item).len() > 1;
    let shares_an_item: Vec<bool> = coverage
        .needs
        .iter()
        .map(|items| items.iter().any(meets_several))
        .collect();
    // For each item, the last hyperedge in which it was seen, and how often.
    let mut counts = vec![(u32::MAX, 0); coverage.costs.len()];
    let mut overlaps = Vec::with_capacity(coverage.edges.len());
    for (edge, needs) in (0..).zip(coverage.edges.iter()) {
        let mut overlap = 1;
        let mut sharing = Vec::new();
        for equal in needs.chunk_by(u32::eq) {
            if equal.len() > 1 && !coverage.needs.row(equal[0]).is_empty() {
                overlap = overlap.max(equal.len() as u32);
            }
            if shares_an_item[equal[0] as usize] {
                sharing.push((coverage.needs.row(equal[0]), equal.len() as u32));
            }
        }
        // A need with many substitutes may be in many hyperedges, so the largest is only searched.
        sharing.sort_unstable_by_key(|(items, _)| items.len());
        if let Some((&(largest, largest_repeats), others)) = sharing.split_last() {
            for &(items, repeats) in others {
                for &item in items {
                    let (seen_in, count) = &mut counts[item as usize];
                    if *seen_in != edge {
                        *seen_in = edge;
                        *count = largest.binary_search(&item).map_or(0, |_| largest_repeats);
                    }
                    *count += repeats;
                    overlap = overlap.max(*count);
                }
            }
        }
        overlaps.push(overlap);
    }
    overlaps
}
