//! Completes a hyperedge, and evicts what is worth least to pay for it. It suits hyperedges that lack several items.

use rand::RngExt;

use super::{RuledEpisode, allowance, batch, repair};
use crate::model::BUDGET_ROW;
use crate::presolve::Mark;
use crate::rules::selection::ItemSelection;
use crate::run::{Meter, Random, random_scale};

pub(super) fn run(episode: &mut RuledEpisode, random: &mut Random, meter: &mut Meter) {
    let hottest = episode.temperature(random);
    let cooling = random_scale(random, 0.2, 0.7);
    let mut is_kept = vec![false; episode.selection.coverage.costs.len()];
    settle(episode, &[], random, meter);
    // A minimum can leave items to choose where no hyperedge is left.
    if episode.selection.coverage.weights.is_empty() {
        return;
    }
    let started = meter.work();
    while meter.work() - started < episode.work && !meter.spend(episode.selection.take_work() + 40)
    {
        let temperature =
            hottest * cooling.powf((meter.work() - started) as f64 / episode.work as f64);
        let Some(edge) = draw(&episode.selection, random) else {
            continue;
        };
        let selection = &mut episode.selection;
        let budget = episode.budgets[BUDGET_ROW];
        let before = selection.score;
        selection.trail.clear();
        complete(selection, edge, random, meter);
        let kept = selection.trail.clone();
        for &item in &kept {
            is_kept[item as usize] = true;
        }
        let is_settled = settle(episode, &is_kept, random, meter);
        for &item in &kept {
            is_kept[item as usize] = false;
        }
        let is_too_bad = !is_settled
            || (before - episode.selection.score) as f64 > temperature * allowance(random);
        if is_too_bad && budget == episode.budgets[BUDGET_ROW] {
            episode.selection.undo(0);
        }
    }
}

/// A hyperedge that does not count: the best of a few, by score for each need that it is short of.
fn draw(selection: &ItemSelection, random: &mut Random) -> Option<u32> {
    let edges = selection.coverage.edge_numbers();
    if selection.unmet > 0 && random.random_bool(0.5) {
        let first = random.random_range(edges.clone());
        let is_unmet = |&edge: &u32| {
            selection.coverage.required[edge as usize] && selection.short[edge as usize] > 0
        };
        return (first..edges.end).chain(0..first).find(is_unmet);
    }
    let draws = 1 << random.random_range(0..5);
    let drawn = (0..draws)
        .map(|_| random.random_range(edges.clone()) as usize)
        .filter(|&edge| selection.short[edge] > 0);
    let rate = |edge: usize| selection.scores[edge] as f64 / f64::from(selection.short[edge]);
    drawn
        .max_by(|&left, &right| rate(left).total_cmp(&rate(right)))
        .map(|edge| edge as u32)
}

/// An item that could meet a need, with its estimated gain per cost.
struct Supplier {
    rate: f64,
    need: u32,
    item: u32,
}

/// Meets needs of a hyperedge until it counts, with items that gain much or reach many hyperedges for their cost.
fn complete(selection: &mut ItemSelection, edge: u32, random: &mut Random, meter: &mut Meter) {
    let coverage = selection.coverage;
    let mut suppliers = Vec::new();
    for &need in coverage.edges.row(edge) {
        if selection.is_met(need) {
            continue;
        }
        for &item in coverage.needs.row(need) {
            let reach: usize = coverage
                .needs_of
                .row(item)
                .iter()
                .map(|&need| coverage.edges_of.row(need).len())
                .sum();
            let estimate = (selection.marginal_score(item) as f64 + (reach as f64).sqrt())
                * random.random_range(0.3..1.0);
            let rate = estimate / (coverage.cost(item) as f64 + 1e-9);
            suppliers.push(Supplier { rate, need, item });
        }
    }
    suppliers.sort_unstable_by(|left, right| right.rate.total_cmp(&left.rate));
    meter.spend(15 * suppliers.len() + coverage.edges.row(edge).len());
    for Supplier { need, item, .. } in suppliers {
        if selection.short[edge as usize] > 0 && !selection.is_met(need) {
            selection.set(item, true);
        }
    }
}

/// Brings the selection within the limits, and then adds what gains most for its cost while anything fits. Says whether
/// it found a way to meet the minima.
pub(super) fn settle(
    episode: &mut RuledEpisode,
    is_kept: &[bool],
    random: &mut Random,
    meter: &mut Meter,
) -> bool {
    loop {
        if !repair(
            &mut episode.selection,
            &episode.budgets,
            is_kept,
            None,
            random,
            meter,
        ) {
            return false;
        }
        episode.note();
        if meter.spend(1) {
            return false;
        }
        let RuledEpisode {
            selection, budgets, ..
        } = episode;
        // An answer to a target has lowered the budget, and is then over it.
        if selection.keeps(budgets) && !grow(selection, budgets, None, random, meter) {
            return true;
        }
    }
}

/// Adds the item that gains most for its cost, of those that fit and are not dropped. Says whether there was one. While
/// there is room for many more, it adds several.
pub(crate) fn grow(
    selection: &mut ItemSelection,
    budgets: &[i64],
    marks: Option<&[Mark]>,
    random: &mut Random,
    meter: &mut Meter,
) -> bool {
    let coverage = selection.coverage;
    let room = budgets[BUDGET_ROW] - selection.spent[BUDGET_ROW];
    let is_full = selection.cost() > 0 && room == 0;
    if is_full || meter.spend(coverage.costs.len() + coverage.needs.items.len()) {
        return false;
    }
    let mut candidates = Vec::new();
    for item in coverage.items() {
        if selection.has(item) || marks.is_some_and(|marks| marks[item as usize] != Mark::Open) {
            continue;
        }
        let marginal_score = selection.marginal_score(item);
        if marginal_score > 0 && selection.fits(item, budgets) && selection.flips_alone(item) {
            let rate = marginal_score as f64 / (coverage.cost(item) as f64 + 1e-9);
            candidates.push((-rate * random.random_range(0.9..1.0), item));
        }
    }
    if candidates.is_empty() {
        return false;
    }
    let cost: u64 = candidates
        .iter()
        .map(|&(_, item)| coverage.cost(item))
        .sum();
    for (negative_rate, item) in batch(candidates, room as f64 / cost as f64) {
        // The items before it may have met the same needs.
        let rate = selection.marginal_score(item) as f64 / (coverage.cost(item) as f64 + 1e-9);
        if rate >= -negative_rate && selection.fits(item, budgets) {
            selection.flip(item);
        }
    }
    meter.spend(selection.take_work());
    true
}
