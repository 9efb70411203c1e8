//! The margins of a selection under rules.
//!
//! A chosen vertex is worth what is lost without it and all that depends on it. An addition is the next copy of a
//! vertex, together with its prerequisites.

use std::cmp::Reverse;

use super::RuledInstance;
use crate::presolve::Mark;
use crate::rules::Selection;
use crate::solve::{Addition, Instance, Margins};

pub(super) fn margins(instance: &RuledInstance, vertices: &[u32]) -> Margins {
    let mut explained = Explained {
        instance,
        selection: instance.selection(vertices),
        held: instance.held_copies(vertices),
    };
    let mut margins = Margins::default();
    for vertex in instance.hypergraph.incidence.vertices() {
        if explained.held[vertex as usize] > instance.owned_copies[vertex as usize] {
            margins.losses.push((vertex, explained.loss(vertex)));
        }
        margins.additions.extend(explained.addition(vertex));
    }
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
    fn loss(&mut self, vertex: u32) -> u64 {
        let weight = self.selection.weight;
        let first_item = self.instance.unowned_items(vertex).start;
        self.selection.set(first_item, false);
        let loss = weight - self.selection.weight;
        self.selection.undo(0);
        loss
    }

    fn addition(&mut self, vertex: u32) -> Option<Addition> {
        let items = self.instance.items();
        let next = items.holding(vertex, self.held[vertex as usize] + 1)?;
        if self.instance.marks[next as usize] != Mark::Open || self.lacking_copies(next) > 1 {
            return None;
        }
        let weight = self.selection.weight;
        self.selection.set(next, true);
        let gain = self.selection.weight - weight;
        let added = self.selection.trail.iter();
        let cost = added
            .map(|&item| self.instance.cost(items.vertex(item)))
            .sum();
        self.selection.undo(0);
        (gain > 0).then_some(Addition { vertex, gain, cost })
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
