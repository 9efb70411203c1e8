//! The margins of a selection under rules.
//!
//! A chosen vertex is worth what is lost without it and all that depends on it. An addition is the next copy of a
//! vertex, together with its prerequisites.

use std::cmp::Reverse;

use super::RuledInstance;
use super::changes::changes;
use crate::presolve::Mark;
use crate::rules::ItemSelection;
use crate::run::Meter;
use crate::solve::{Addition, Instance, Margins};

pub(super) fn margins(
    instance: &RuledInstance,
    vertices: &[u32],
    meter: &mut Meter,
) -> Option<Margins> {
    let mut explained = ExplainedSelection {
        instance,
        selection: instance.selection(vertices),
        held: instance.held_copies(vertices),
    };
    Some(Margins {
        losses: explained.losses(meter)?,
        additions: explained.additions(meter)?,
        near_misses: explained.near_misses(),
    })
}

struct ExplainedSelection<'a> {
    instance: &'a RuledInstance<'a>,
    selection: ItemSelection<'a>,
    /// For each vertex, how many copies are owned or chosen.
    held: Vec<u32>,
}

/// What it takes to add an item. The easiest comes first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Effort {
    lacking_copies: usize,
    cost: u64,
    gain: Reverse<i64>,
    item: u32,
}

impl ExplainedSelection<'_> {
    fn losses(&mut self, meter: &mut Meter) -> Option<Vec<(u32, u64)>> {
        let instance = self.instance;
        let weight = self.selection.weight;
        let mut vertices: Vec<u32> = instance.hypergraph.incidence.vertices().collect();
        vertices
            .retain(|&vertex| self.held[vertex as usize] > instance.owned_copies[vertex as usize]);
        let first_item = |&vertex: &u32| instance.unowned_items(vertex).start;
        let items: Vec<u32> = vertices.iter().map(first_item).collect();
        let changes = changes(&mut self.selection, &items, false, |_| 0, meter)?;
        let losses = changes.into_iter().map(|change| weight - change.weight);
        Some(vertices.into_iter().zip(losses).collect())
    }

    fn additions(&mut self, meter: &mut Meter) -> Option<Vec<Addition>> {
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
        let changes = changes(&mut self.selection, &items, true, cost, meter)?;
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
        Some(additions)
    }

    /// How many of its own copies an item lacks.
    fn lacking_copies(&self, item: u32) -> usize {
        let items = self.instance.items();
        let held = self.held[items.vertex(item) as usize];
        items.size(item).min(items.last_copy(item) - held) as usize
    }

    fn near_misses(&self) -> Vec<(u32, Vec<u32>)> {
        let coverage = &self.instance.coverage;
        let efforts: Vec<Option<Effort>> = coverage.items().map(|item| self.effort(item)).collect();
        let easiest = |items: &[u32]| {
            items
                .iter()
                .filter_map(|&item| efforts[item as usize])
                .min()
        };
        let by_need: Vec<Option<Effort>> = coverage.needs.iter().map(easiest).collect();
        let mut near_misses = Vec::new();
        for (edge, &number) in (0..).zip(&self.instance.unfolded.edge_numbers) {
            if let Some(lacks) = self.lacks(number, &by_need) {
                near_misses.push((edge, lacks));
            }
        }
        near_misses
    }

    /// What it takes to add an item, unless it is chosen or ruled out.
    fn effort(&self, item: u32) -> Option<Effort> {
        let instance = self.instance;
        if instance.marks[item as usize] != Mark::Open || self.selection.has(item) {
            return None;
        }
        // A later copy has the earlier ones among its prerequisites.
        let lacking = self.with_prerequisites(&[item]);
        Some(Effort {
            lacking_copies: lacking.map_or(usize::MAX, |copies| copies.len()),
            cost: instance.cost(instance.items().vertex(item)),
            gain: Reverse(self.selection.marginal_score(item)),
            item,
        })
    }

    /// The cheapest vertices that would complete the hyperedge with this `number` in the coverage, with their
    /// prerequisites, if they are few.
    fn lacks(&self, number: u32, effort_by_need: &[Option<Effort>]) -> Option<Vec<u32>> {
        let short = usize::try_from(self.selection.short[number as usize]).ok()?;
        if !(1..=Margins::MOST_LACKING).contains(&short) {
            return None;
        }
        let needs = self.instance.coverage.edges.row(number).iter();
        let unmet = needs.filter(|&&need| !self.selection.is_met(need));
        let mut efforts: Vec<Effort> = unmet
            .filter_map(|&need| effort_by_need[need as usize])
            .collect();
        efforts.sort_unstable();
        let items: Vec<u32> = efforts
            .get(..short)?
            .iter()
            .map(|effort| effort.item)
            .collect();
        self.with_prerequisites(&items)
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
