//! Shows that the budget and the limits leave no selection, whatever it covers.
//!
//! If not even a fractional selection keeps all rows, then some sum of the rows is kept by none (Farkas's lemma). The dual
//! of a choice with no profits then falls without end, and its multipliers run off towards that sum.

use super::{Multipliers, largest_prices, whole_charge, whole_prices, worth_of_rooms};
use crate::model::LimitRows;
use crate::run::Meter;

const TRIES: u32 = 8;
const STEPS_PER_TRY: u32 = 8;

/// Whole prices at which no choice among the `open` items fits the `rooms`, even with `allowance` to spare.
pub(crate) fn refute(
    limits: &LimitRows,
    open: Vec<u32>,
    rooms: &[i64],
    allowance: u64,
    meter: &mut Meter,
) -> Option<Vec<u64>> {
    let Multipliers { open, mut dual, .. } = Multipliers::within(limits, open, rooms);
    let profits = vec![0.0; open.len()];
    let widths = vec![1.0; open.len()];
    let largest = largest_prices(limits);
    for _ in 0..TRIES {
        let charges = dual
            .multipliers
            .iter()
            .zip(&dual.units)
            .map(|(multiplier, unit)| multiplier * unit);
        let reach = charges.fold(1.0, f64::max);
        let is_balanced = dual.descend(&profits, &widths, reach, STEPS_PER_TRY, meter);

        // Only the proportions matter, so the prices are made as large as they may be.
        let headroom = largest
            .iter()
            .zip(&dual.multipliers)
            .map(|(&most, multiplier)| most as f64 / multiplier);
        let scale = 0.5 * headroom.fold(f64::MAX, f64::min);
        let prices = whole_prices(limits, &dual.multipliers, scale);
        let subsidies: i128 = open
            .iter()
            .map(|&item| (-whole_charge(limits, &prices, item)).max(0))
            .sum();
        if worth_of_rooms(&prices, rooms) + subsidies + i128::from(allowance) < 0 {
            return Some(prices);
        }
        if meter.spend(2 * limits.size()) || is_balanced {
            break;
        }
    }
    None
}
