//! A *chain* starts from the best answer at one budget, and solves for smaller answers within it and larger ones around
//! it. Peeling orders what lies between two of them.

use std::collections::VecDeque;

use crate::analysis::frontier::ruled::Stop;
use crate::engine;
use crate::model::Coverage;
use crate::presolve::Mark;
use crate::rules::{ItemSelection, RuledTask};
use crate::run::{Controls, Goal, Meter};
use crate::solve::RuledInstance;

/// A sequence through the answer of one stop, and through nested answers below and above it.
pub(super) fn chain(
    instance: &RuledInstance,
    pivot: &Stop,
    horizon: u64,
    controls: &Controls,
    meter: &mut Meter,
) -> Vec<u32> {
    let coverage = &instance.coverage;
    let (step, _) = coverage.divisors();
    let mut solve = |marks: &[Mark], budget: u64, start: ItemSelection| {
        solve_briefly(coverage, marks, budget, start, controls, meter)
    };
    let pivot_answer = pivot
        .best
        .as_ref()
        .map(|best| best.answer(instance))
        .unwrap_or_default();
    let mut sets = VecDeque::from([pivot_answer.vertices]);

    let mut budget = pivot.budget;
    while budget < horizon {
        budget = (budget + step.max(budget / 3).max(horizon >> 10)).min(horizon);
        let inner = &sets[sets.len() - 1];
        let marks = marks_around(instance, inner, Mark::Taken, Mark::Open);
        let Some(outer) = solve(
            &marks,
            budget,
            ItemSelection::of(coverage, inner.iter().copied()),
        ) else {
            break;
        };
        sets.push_back(outer);
    }

    budget = pivot.budget;
    while budget > step.max(horizon >> 10) {
        budget -= step.max(budget / 4);
        let marks = marks_around(instance, &sets[0], Mark::Open, Mark::Dropped);
        let Some(inner) = solve(&marks, budget, instance.tally(&[])) else {
            break;
        };
        sets.push_front(inner);
    }
    sets.push_front(Vec::new());
    peel_through(instance, &sets, meter)
}

/// The best items that the effort for one stop finds within a budget, or `None` if the meter stops.
fn solve_briefly(
    coverage: &Coverage,
    marks: &[Mark],
    budget: u64,
    start: ItemSelection,
    controls: &Controls,
    meter: &mut Meter,
) -> Option<Vec<u32>> {
    let effort = meter
        .parameters()
        .rules_stop_effort
        .saturating_mul(coverage.size() as u64);
    let mut allowance = meter.clone().capped(effort);
    let task = RuledTask {
        coverage,
        goal: Goal::Densest { budget },
        best: Some(start.answer()),
        guess: &[],
    };
    let outcome = engine::solve_under_rules(task, marks, controls, &mut allowance);
    meter.absorb(&allowance);
    let best = outcome.best?;
    if meter.stopped() {
        None
    } else {
        Some(best.vertices)
    }
}

/// A sequence of the items of the last of these nested sets, which completes each set before it goes on to the next.
fn peel_through(
    instance: &RuledInstance,
    sets: &VecDeque<Vec<u32>>,
    meter: &mut Meter,
) -> Vec<u32> {
    let outermost = &sets[sets.len() - 1];
    let mut selection = ItemSelection::of(&instance.coverage, outermost.iter().copied());
    for inner in sets.iter().rev().skip(1) {
        peel(instance, &mut selection, inner, meter);
    }
    selection.trail.into_iter().rev().collect()
}

/// The instance's marks, with each open item marked by whether it lies inside a set.
pub(super) fn marks_around(
    instance: &RuledInstance,
    set: &[u32],
    inside: Mark,
    outside: Mark,
) -> Vec<Mark> {
    let mut marks = instance.marks.clone();
    for (mark, is_inside) in marks.iter_mut().zip(instance.mark(set)) {
        if *mark == Mark::Open {
            *mark = if is_inside { inside } else { outside };
        }
    }
    marks
}

/// Removes the items that are neither owned nor in `inner`, the least missed first. The trail has them in that order.
pub(super) fn peel(
    instance: &RuledInstance,
    selection: &mut ItemSelection,
    inner: &[u32],
    meter: &mut Meter,
) {
    let is_inner = instance.mark(inner);
    let mut left = selection.items.clone();
    left.retain(|&item| !is_inner[item as usize] && !instance.is_owned(item));
    while !left.is_empty() {
        let rate = |item: u32| {
            (selection.marginal_score(item) as f64 + 0.5) / instance.coverage.cost(item) as f64
        };
        left.sort_by_cached_key(|&item| (!selection.flips_alone(item), rate(item).to_bits()));
        // Many at once keep a long sequence from taking quadratic time.
        let is_late = meter.spend(20 * left.len() + selection.take_work());
        let count = if is_late {
            left.len()
        } else {
            left.len().div_ceil(64)
        };
        for &item in &left[..count] {
            selection.set(item, false);
        }
        left.retain(|&item| selection.has(item));
    }
}
