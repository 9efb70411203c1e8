//! The margins of a selection under rules.
//!
//! A chosen vertex is worth what is lost without it and all that depends on it. An addition is the next copy of a
//! vertex, together with its prerequisites.

use std::cmp::Reverse;

use super::RuledInstance;
use crate::presolve::Mark;
use crate::rules::Selection;
use crate::solve::{Addition, Margins};

pub(super) fn margins(instance: &RuledInstance, vertices: &[u32]) -> Margins {
    let mut selection = instance.selection(vertices);
    let weight = selection.weight;
    let cost = selection.cost();
    let mut margins = Margins::default();
    for vertex in instance.hypergraph.incidence.vertices() {
        let mut copies = instance.unowned_copies(vertex);
        if !copies.is_empty() && selection.has(copies.start) {
            selection.set(copies.start, false);
            margins.losses.push((vertex, weight - selection.weight));
            selection.undo(0);
        }
        let is_next =
            |&item: &u32| instance.marks[item as usize] == Mark::Open && !selection.has(item);
        if let Some(next) = copies.find(is_next) {
            selection.set(next, true);
            if selection.weight > weight {
                margins.additions.push(Addition {
                    vertex,
                    gain: selection.weight - weight,
                    cost: selection.cost() - cost,
                });
            }
            selection.undo(0);
        }
    }
    for (edge, &number) in (0..).zip(&instance.unfolded.edge_numbers) {
        if let Some(lacks) = lacks(instance, &selection, number) {
            margins.near_misses.push((edge, lacks));
        }
    }
    margins
}

/// The cheapest vertices that would complete a hyperedge of the coverage, with their prerequisites, if they are few.
fn lacks(instance: &RuledInstance, selection: &Selection, edge: u32) -> Option<Vec<u32>> {
    let coverage = &instance.coverage;
    let short = usize::try_from(selection.short[edge as usize]).ok()?;
    if !(1..=Margins::MOST_LACKING).contains(&short) {
        return None;
    }
    // A later copy has the earlier ones among its prerequisites.
    let key = |&item: &u32| {
        let lacking =
            with_prerequisites(selection, &[item]).map_or(usize::MAX, |items| items.len());
        (
            lacking,
            coverage.cost(item),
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
    let unmet = coverage
        .edges
        .row(edge)
        .iter()
        .filter(|&&need| !selection.is_met(need));
    let mut items: Vec<u32> = unmet.filter_map(cheapest).collect();
    items.sort_by_key(key);
    Some(instance.listed(&with_prerequisites(selection, items.get(..short)?)?))
}

/// These items and all their prerequisites that are not chosen, each once, unless that is too many for a near miss.
fn with_prerequisites(selection: &Selection, items: &[u32]) -> Option<Vec<u32>> {
    let mut lacking = Vec::new();
    let mut waiting = items.to_vec();
    while let Some(item) = waiting.pop() {
        if selection.has(item) || lacking.contains(&item) {
            continue;
        }
        if lacking.len() == Margins::MOST_LACKING {
            return None;
        }
        lacking.push(item);
        waiting.extend(selection.coverage.prerequisites.row(item));
    }
    Some(lacking)
}
