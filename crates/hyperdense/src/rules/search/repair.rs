//! Brings a selection within the budget and the limits.

use rand::RngExt;

use super::batch;
use crate::presolve::Mark;
use crate::rules::selection::ItemSelection;
use crate::run::{Meter, Random};

/// The search for the minima ends after this many additions in a row that brought them no nearer.
const PATIENCE: u32 = 30;
/// Among the items to evict, one that a minimum needs comes after all others, and one that is to be kept comes last.
const NEEDED: f64 = 1e15;
const KEPT: f64 = 1e30;

/// Evicts items until every maximum holds, and adds some that `marks` allow until every minimum does. Says whether that
/// worked. The items that `is_kept` marks are evicted last.
pub(crate) fn repair(
    selection: &mut ItemSelection,
    budgets: &[i64],
    is_kept: &[bool],
    marks: Option<&[Mark]>,
    random: &mut Random,
    meter: &mut Meter,
) -> bool {
    let is_kept = |item: u32| is_kept.get(item as usize) == Some(&true);
    if !evict(selection, budgets, is_kept, random, meter) {
        return false;
    }
    let mut least_shortfall = i128::MAX;
    let mut misses = 0;
    loop {
        // The maxima hold by now, so a row that is exceeded is a minimum, which has negative numbers.
        let unmet: Vec<usize> = (0..budgets.len())
            .filter(|&row| selection.spent[row] > budgets[row])
            .collect();
        if unmet.is_empty() {
            return true;
        }
        let shortfall = unmet
            .iter()
            .map(|&row| i128::from(selection.spent[row] - budgets[row]))
            .sum();
        if shortfall < least_shortfall {
            misses = 0;
        } else {
            misses += 1;
        }
        least_shortfall = least_shortfall.min(shortfall);
        if misses > PATIENCE || meter.spend(3 * selection.coverage.limits.size()) {
            return false;
        }
        let row = unmet[random.random_range(0..unmet.len())];
        let Some(added) = best_for_minimum(selection, budgets, row, marks, random) else {
            return false;
        };
        selection.set(added, true);
        let is_spared = |item| item == added || is_kept(item);
        if !evict(selection, budgets, is_spared, random, meter) {
            return false;
        }
    }
}

/// The item to add for a minimum: one that fits if there is any, and that does much for the row and the score.
fn best_for_minimum(
    selection: &ItemSelection,
    budgets: &[i64],
    row: usize,
    marks: Option<&[Mark]>,
    random: &mut Random,
) -> Option<u32> {
    let coverage = selection.coverage;
    let shortfall = selection.spent[row] - budgets[row];
    let mut best = None;
    for item in coverage.items().filter(|&item| !selection.has(item)) {
        let help = shortfall.min(-coverage.limits.amount(item, row));
        if help <= 0 || marks.is_some_and(|marks| marks[item as usize] != Mark::Open) {
            continue;
        }
        // Each maximum that it would exceed counts by the share of its own amount that does not fit.
        let mut excess = 0.0;
        for term in coverage.limits.terms(item).filter(|term| term.amount > 0) {
            excess += (selection.spent[term.row] + term.amount - budgets[term.row]).max(0) as f64
                / term.amount as f64;
        }
        let worth = (selection.marginal_score(item) as f64 + 0.5) * help as f64
            / (coverage.cost(item) as f64 + 1e-9);
        let rank = (
            excess == 0.0 && selection.flips_alone(item),
            worth * random.random_range(0.3..1.0) / (1.0 + excess),
        );
        if best.is_none_or(|(best_rank, _)| rank > best_rank) {
            best = Some((rank, item));
        }
    }
    best.map(|(_, item)| item)
}

/// Evicts items until every maximum is kept, and says whether they are.
fn evict(
    selection: &mut ItemSelection,
    budgets: &[i64],
    is_kept: impl Fn(u32) -> bool,
    random: &mut Random,
    meter: &mut Meter,
) -> bool {
    // The budget comes last, since what the limits evict also counts towards it.
    for row in (0..budgets.len()).rev() {
        // The sum of a minimum is never positive.
        let most = budgets[row].max(0);
        while selection.spent[row] > most {
            let (mut rated, mut idle) =
                rate_for_eviction(selection, budgets, row, &is_kept, random);
            if rated.is_empty() {
                return false;
            }
            let is_late = meter.spend(selection.take_work() + 4 * selection.items.len());
            if !is_late && !idle.is_empty() {
                // One look finds many that are of no use, and they go in random order.
                while !idle.is_empty() && selection.spent[row] > most {
                    let item = idle.swap_remove(random.random_range(0..idle.len()));
                    if selection.marginal_score(item) == 0
                        && minima_broken_without(selection, item, budgets) == 0.0
                    {
                        selection.set(item, false);
                    }
                }
                continue;
            }
            if is_late {
                rated.sort_unstable_by(|left, right| left.0.total_cmp(&right.0));
            } else {
                let spent = selection.spent[row] as f64;
                rated = batch(rated, (spent - most as f64) / spent);
            }
            for (_, item) in rated {
                if selection.spent[row] > most {
                    selection.set(item, false);
                }
            }
        }
    }
    true
}

/// The chosen items that count towards a row, each with about what is lost for a unit of that. Also returns those of
/// them that nothing would miss.
fn rate_for_eviction(
    selection: &ItemSelection,
    budgets: &[i64],
    row: usize,
    is_kept: impl Fn(u32) -> bool,
    random: &mut Random,
) -> (Vec<(f64, u32)>, Vec<u32>) {
    let mut rated = Vec::with_capacity(selection.items.len());
    let mut idle = Vec::new();
    for &item in &selection.items {
        let amount = selection.coverage.limits.amount(item, row);
        if amount <= 0 {
            continue;
        }
        let marginal_score = selection.marginal_score(item);
        let is_alone = selection.flips_alone(item);
        let reluctance = if is_kept(item) {
            KEPT
        } else {
            NEEDED * minima_broken_without(selection, item, budgets)
        };
        if marginal_score == 0 && is_alone && reluctance == 0.0 {
            idle.push(item);
        }
        let loss = (marginal_score as f64 + 0.5 + reluctance) * if is_alone { 1.0 } else { 1.5 };
        rated.push((loss * random.random_range(1.0..2.0) / amount as f64, item));
    }
    (rated, idle)
}

/// How many minima would be unmet without a chosen item, of those that it counts towards.
#[inline]
fn minima_broken_without(selection: &ItemSelection, item: u32, budgets: &[i64]) -> f64 {
    let limits = &selection.coverage.limits;
    if !limits.has_minima() {
        return 0.0;
    }
    let terms = limits.terms(item);
    terms
        .filter(|term| {
            term.amount < 0 && selection.spent[term.row] - term.amount > budgets[term.row]
        })
        .count() as f64
}
