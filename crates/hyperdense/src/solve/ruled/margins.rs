//! The margins of a selection under rules.
//!
//! A chosen vertex is worth what is lost without it and all that depends on it. An addition is the next copy of a
//! vertex, together with its prerequisites.

use std::cmp::Reverse;

use super::RuledInstance;
use super::changes::changes;
use crate::presolve::Mark;
use crate::rules::Selection;
use crate::solve::{Addition, Instance, Margins};

pub(super) fn margins(instance: &RuledInstance, vertices: &[u32]) -> Margins {
    let mut explained = Explained {
        instance,
        selection: instance.selection(vertices),
        held: instance.held_copies(vertices),
    };
    let mut margins = Margins {
        losses: explained.losses(),
        additions: explained.additions(),
        near_misses: Vec::new(),
    };
    for (edge, &number) in (0..).zip(&instance.unfolded.edge_numbers) {
        if let Some(lacks) = explained.lacks(number) {
            margins.near_misses.push((edge, lacks));
        }
    }
    margins
}

struct Explained<'a> {
    instance: &'a RuledInstance<'a>,
    selection: Selection<'a>,
    /// For each vertex, how many copies are owned or chosen.
    held: Vec<u32>,
}

impl Explained<'_> {
    fn losses(&mut self) -> Vec<(u32, u64)> {
        let instance = self.instance;
        let weight = self.selection.weight;
        let mut vertices: Vec<u32> = instance.hypergraph.incidence.vertices().collect();
        vertices
            .retain(|&vertex| self.held[vertex as usize] > instance.owned_copies[vertex as usize]);
        let first_item = |&vertex: &u32| instance.unowned_items(vertex).start;
        let items: Vec<u32> = vertices.iter().map(first_item).collect();
        let changes = changes(&mut self.selection, &items, false, |_| 0);
        let losses = changes.into_iter().map(|change| weight - change.weight);
        vertices.into_iter().zip(losses).collect()
    }

    fn additions(&mut self) -> Vec<Addition> {
        let instance = self.instance;
        let weight = self.selection.weight;
        let next_item = |vertex: u32| {
            instance
                .items()
                .holding(vertex, self.held[vertex as usize] + 1)
        };
        let mut items: Vec<u32> = instance
            .hypergraph
            .incidence
            .vertices()
            .filter_map(next_item)
            .collect();
        items.retain(|&item| {
            instance.marks[item as usize] == Mark::Open && self.lacking_copies(item) <= 1
        });
        let cost = |item: u32| instance.cost(instance.items().vertex(item));
        let changes = changes(&mut self.selection, &items, true, cost);
        let mut additions = Vec::new();
        for (&item, change) in items.iter().zip(changes) {
            if change.weight > weight {
                additions.push(Addition {
                    vertex: instance.items().vertex(item),
                    gain: change.weight - weight,
                    cost: change.cost,
                });
            }
        }
        additions
    }

    /// How many of its own copies an item lacks.
    fn lacking_copies(&self, item: u32) -> usize {
        let items = self.instance.items();
        let held = self.held[items.vertex(item) as usize];
        items.size(item).min(items.last_copy(item) - held) as usize
    }

    /// The cheapest vertices that would complete a hyperedge of the coverage, with their prerequisites, if they are few.
    fn lacks(&self, edge: u32) -> Option<Vec<u32>> {
        let (instance, selection) = (self.instance, &self.selection);
        let coverage = &instance.coverage;
        let short = usize::try_from(selection.short[edge as usize]).ok()?;
        if !(1..=Margins::MOST_LACKING).contains(&short) {
            return None;
        }
        // A later copy has the earlier ones among its prerequisites.
        let key = |&item: &u32| {
            let lacking = self.with_prerequisites(&[item]);
            (
                lacking.map_or(usize::MAX, |copies| copies.len()),
                instance.cost(instance.items().vertex(item)),
                Reverse(selection.stake(item)),
                item,
            )
        };
        let cheapest = |&need: &u32| {
            let items = coverage.needs.row(need).iter().copied();
            items
                .filter(|&item| instance.marks[item as usize] == Mark::Open)
                .min_by_key(key)
        };
        let needs = coverage.edges.row(edge).iter();
        let unmet = needs.filter(|&&need| !selection.is_met(need));
        let mut items: Vec<u32> = unmet.filter_map(cheapest).collect();
        items.sort_by_key(key);
        self.with_prerequisites(items.get(..short)?)
    }

    /// The copies that these items and all their prerequisites lack, in rising order, unless they are too many for a
    /// near miss.
    fn with_prerequisites(&self, items: &[u32]) -> Option<Vec<u32>> {
        let mut seen = Vec::new();
        let mut copies = Vec::new();
        let mut waiting = items.to_vec();
        while let Some(item) = waiting.pop() {
            if self.selection.has(item) || seen.contains(&item) {
                continue;
            }
            seen.push(item);
            let count = copies.len() + self.lacking_copies(item);
            if count > Margins::MOST_LACKING {
                return None;
            }
            copies.resize(count, self.instance.items().vertex(item));
            waiting.extend(self.selection.coverage.prerequisites.row(item));
        }
        copies.sort_unstable();
        Some(copies)
    }
}
