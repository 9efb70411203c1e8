//! A bound on the area of every order.
//!
//! At each budget an order covers at most the frontier's bound. With no horizon short of everything,
//! some best order also takes the base order's blocks one after the other, so a small block can be
//! solved exactly, and then counts with its own best area.

use std::ops::RangeInclusive;

use super::exact::best_order;
use crate::analysis::sequence::{pass_work, reorder, windows};
use crate::analysis::survey::Survey;
use crate::model::Incidence;
use crate::run::Meter;

/// Runs of budgets whose best area is known.
#[derive(Default)]
pub(super) struct Solved {
    /// The budgets of each run, and its area.
    runs: Vec<(RangeInclusive<u64>, u128)>,
}

impl Solved {
    /// Puts the small blocks of the base order's `sequence` into their best orders.
    pub(super) fn blocks(
        graph: &Incidence,
        sequence: &mut [u32],
        block_ends: &[usize],
        meter: &mut Meter,
    ) -> Self {
        let mut solved = Self::default();
        if meter.spend(pass_work(graph)) {
            return solved;
        }
        let mut cost = 0;
        let mut weight = 0;
        let mut large_left = meter.parameters().large_blocks_solved;
        for (block, &end) in windows(graph, sequence, block_ends).iter().zip(block_ends) {
            let count = block.vertex_count();
            let width = block.total_cost();
            let largest = if large_left > 0 {
                meter.parameters().largest_block
            } else {
                meter.parameters().small_block
            };
            if count <= largest
                && let Some((order, area)) = best_order(block, width, meter)
            {
                reorder(&mut sequence[end - count..end], &order);
                solved.runs.push((
                    cost + 1..=cost + width,
                    u128::from(weight) * u128::from(width) + area,
                ));
                large_left -= usize::from(count > meter.parameters().small_block);
            }
            cost += width;
            weight += block.total_weight();
        }
        solved
    }

    pub(super) fn area_bound(&self, survey: &Survey, horizon: u64, meter: &Meter) -> u128 {
        let mut next = 1;
        let mut bound = 0;
        for (budgets, area) in &self.runs {
            bound += summed_bounds(survey, next..=budgets.start() - 1, horizon, meter) + area;
            next = budgets.end() + 1;
        }
        bound + summed_bounds(survey, next..=horizon, horizon, meter)
    }
}

/// At least the sum of the frontier's bounds. They never fall, so each run of budgets is bounded by
/// its last. Runs also end where the frontier rises, so nothing is lost where it is proved.
fn summed_bounds(
    survey: &Survey,
    budgets: RangeInclusive<u64>,
    horizon: u64,
    meter: &Meter,
) -> u128 {
    let curve = &survey.known.curve;
    let upper_bounds = &survey.known.upper_bounds;
    let readings = meter
        .parameters()
        .bound_readings
        .max(survey.base_order.sequence.len() as u64);
    let stride = horizon
        .div_ceil(readings)
        .max(1)
        .next_multiple_of(upper_bounds.cost_divisor);
    let mut first = *budgets.start();
    let mut sum = 0;
    while first <= *budgets.end() {
        let last = ((first + 1).next_multiple_of(stride) - 1)
            .min(curve.last_budget(curve.place(first)))
            .min(*budgets.end());
        sum += u128::from(upper_bounds.at(last)) * u128::from(last - first + 1);
        first = last + 1;
    }
    sum
}
