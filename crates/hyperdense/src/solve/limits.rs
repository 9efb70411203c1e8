//! What an answer says of its limits: how much it uses of each, what they are worth, and which of them conflict.

use super::Instance;
use crate::model::{BUDGET_ROW, Hypergraph, Limit, LimitRows, RowPair, Usage};
use crate::run::{Controls, Goal, Meter};
use crate::terms::Conditions;

/// A worth is noise if the largest amount of its limit would bring less than this share of a step of the objective.
const LEAST_WORTH: f64 = 1e-3;
/// The search for a smaller conflict ends once it has done the work of this many trials that run to their end.
const CONFLICT_TRIALS: u64 = 4;

/// What a selection, listed once for each copy, uses of each limit.
pub(super) fn usages(
    hypergraph: &Hypergraph,
    conditions: &Conditions,
    vertices: &[u32],
) -> Vec<Usage> {
    let limits = hypergraph.limits(&conditions.limits);
    if limits.is_empty() {
        return Vec::new();
    }
    let mut copies = vec![0; hypergraph.vertex_count()];
    for &vertex in vertices {
        copies[vertex as usize] += 1;
    }
    limits.iter().map(|limit| limit.usage(&copies)).collect()
}

/// The sentence on an included vertex that a selection lacks.
pub(super) fn not_included(hypergraph: &Hypergraph, vertex: u32) -> String {
    format!(
        "{:?} must be included, but is missing",
        hypergraph.vertex_name(vertex)
    )
}

/// Gives each usage its worth, from the weight that a unit of each row is charged. Without `prices` no row is.
pub(super) fn estimate_worths(
    usages: &mut [Usage],
    instance: &dyn Instance,
    goal: Goal,
    prices: &[f64],
) {
    let units = instance.units();
    let limits = units.limits(&instance.conditions().limits);
    let price = |row: Option<usize>| row.and_then(|row| prices.get(row)).copied().unwrap_or(0.0);
    let objective_step = match goal {
        Goal::Densest { .. } => units.as_weight(1).to_f64(),
        Goal::MinUnion { .. } => units.as_cost(1).to_f64(),
    };
    let objective_per_weight = match goal {
        Goal::Densest { .. } => objective_step,
        Goal::MinUnion { .. } => objective_step / price(Some(BUDGET_ROW)),
    };
    let pairs = LimitRows::pairs(&limits);
    for ((usage, limit), rows) in usages.iter_mut().zip(&limits).zip(pairs) {
        let per_step = price(rows.maximum) - price(rows.minimum);
        let worth = per_step * objective_per_weight * 10f64.powi(limit.places() as i32);
        let largest = limit
            .amounts
            .iter()
            .map(|(_, amount)| amount.to_f64())
            .fold(0.0, f64::max);
        let is_noise = !worth.is_finite() || worth.abs() * largest < LEAST_WORTH * objective_step;
        // The relaxation may press against a limit that the answer stays clear of.
        let worth = if !is_noise && is_near(usage, limit, worth) {
            three_digits(worth)
        } else {
            0.0
        };
        usage.worth = Some(worth);
        usage.binds |= worth != 0.0;
    }
}

/// Whether one more vertex, or one fewer, could break the end of a limit that has this worth.
fn is_near(usage: &Usage, limit: &Limit, worth: f64) -> bool {
    let slack = match (usage.least, usage.most) {
        (_, Some(most)) if worth > 0.0 => most.checked_sub(usage.used),
        (Some(least), _) if worth < 0.0 => usage.used.checked_sub(least),
        _ => None,
    };
    slack.is_some_and(|slack| limit.amounts.iter().any(|&(_, amount)| amount > slack))
}

/// An estimate has no more digits to show.
fn three_digits(value: f64) -> f64 {
    format!("{value:.2e}").parse().unwrap_or(value)
}

/// The positions of a few limits under which a goal has no answer, given that it has none under all of them.
///
/// It leaves out ever smaller runs of limits, wherever the rest is still proved to have no answer. So the result always
/// conflicts, and none of it can be spared unless the work ran out.
pub(crate) fn conflict(
    instance: &dyn Instance,
    goal: Goal,
    ranking: &[u32],
    meter: &mut Meter,
) -> Vec<usize> {
    let pairs = LimitRows::pairs(&instance.units().limits(&instance.conditions().limits));
    let parameters = meter.parameters();
    let size = instance.size();
    let effort = parameters.base_work
        + parameters.conflict_effort * (size.incidences + size.vertices) as u64;
    let controls = Controls {
        watch: &|_, _| true,
        ..Controls::single_threaded(0)
    };
    // Hundreds of limits may all be needed, and each then takes a trial of its own.
    meter.cap(CONFLICT_TRIALS * effort);
    let mut needed: Vec<usize> = (0..pairs.len()).collect();
    let mut length = needed.len();
    while length > 0 {
        let mut first = 0;
        while first < needed.len() && !meter.stopped() {
            let mut rest = needed.clone();
            rest.drain(first..needed.len().min(first + length));
            let mut allowance = meter.clone().capped(effort);
            let is_kept = rows_of(&pairs, &rest);
            if instance.is_impossible_under(&is_kept, goal, ranking, &controls, &mut allowance) {
                needed = rest;
            } else {
                first += length;
            }
            meter.absorb(&allowance);
        }
        length = if length == 1 {
            0
        } else {
            length.min(needed.len()).div_ceil(2)
        };
    }
    needed
}

/// For each row, whether it is one of the limits at these positions.
fn rows_of(pairs: &[RowPair], positions: &[usize]) -> Vec<bool> {
    let mut is_kept = vec![false; 1 + 2 * pairs.len()];
    for &position in positions {
        let pair = &pairs[position];
        if let Some(row) = pair.maximum {
            is_kept[row] = true;
        }
        if let Some(row) = pair.minimum {
            is_kept[row] = true;
        }
    }
    is_kept
}
