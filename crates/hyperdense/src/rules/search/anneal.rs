//! Annealing by single items, with each limit as a price. It suits large answers and small hyperedges.
//!
//! A limit that is exceeded by g costs max(0, λ + μg)² / 2μ, as in an augmented Lagrangian. The stiffness μ keeps the
//! selection within an item or two of the limit, and the price λ drifts until it is within as often as beyond.

use rand::RngExt;

use super::{Episode, allowance, balanced, exchange, quantile};
use crate::model::{BUDGET_ROW, Term};
use crate::run::{Meter, Random, random_scale};

/// The temperature and the prices are set anew after this many tries.
const TRIES: usize = 64;

pub(super) fn run(episode: &mut Episode, random: &mut Random, meter: &mut Meter) {
    let coverage = episode.selection.coverage;
    let (hottest, cooling) = (episode.temperature(random), random_scale(random, 0.1, 0.5));
    let typical_cost = quantile(
        coverage
            .costs
            .iter()
            .filter(|&&cost| cost > 0)
            .map(|&cost| cost as f64)
            .collect(),
        0.5,
    )
    .max(1.0);
    let mut prices = first_prices(episode, meter);
    let mut units: Vec<f64> = coverage
        .limits
        .totals()
        .into_iter()
        .map(|total| total.mean())
        .collect();
    units[BUDGET_ROW] = typical_cost;
    let firmness = random_scale(random, 0.3, 2.0);
    let mut stiffnesses = vec![0.0; units.len()];

    let started = meter.work();
    while meter.work() - started < episode.work
        && !meter.spend(episode.selection.take_work() + 8 * TRIES + prices.len())
    {
        let temperature =
            hottest * cooling.powf((meter.work() - started) as f64 / episode.work as f64);
        for (stiffness, unit) in stiffnesses.iter_mut().zip(&units) {
            *stiffness = firmness * temperature / (unit * unit);
        }
        let charge = |row: usize, spent: i64, budgets: &[i64]| {
            (prices[row] + stiffnesses[row] * (spent - budgets[row]) as f64)
                .max(0.0)
                .powi(2)
                / (2.0 * stiffnesses[row])
        };
        for _ in 0..TRIES {
            let item = random.random_range(coverage.items());
            let Episode {
                selection, budgets, ..
            } = episode;
            let (is_added, sign) = if selection.has(item) {
                (false, -1)
            } else {
                (true, 1)
            };
            selection.trail.clear();
            if selection.flips_alone(item) {
                let extra = |Term { row, amount }| {
                    let spent = selection.spent[row];
                    charge(row, spent + sign * amount, budgets) - charge(row, spent, budgets)
                };
                let loss = coverage.limits.terms(item).map(extra).sum::<f64>()
                    - (sign * selection.stake(item)) as f64;
                if loss > 0.0
                    && (loss > 12.0 * temperature || loss > temperature * allowance(random))
                {
                    continue;
                }
                selection.flip(item);
            } else if random.random_bool(0.1) {
                // Several flips must be made to be judged, so they are tried less often.
                let charges = |spent: &[i64]| {
                    (0..spent.len())
                        .map(|row| charge(row, spent[row], budgets))
                        .sum::<f64>()
                };
                let before = selection.score as f64 - charges(&selection.spent);
                selection.set(item, is_added);
                if before - (selection.score as f64 - charges(&selection.spent))
                    > temperature * allowance(random)
                {
                    selection.undo(0);
                    continue;
                }
            } else {
                continue;
            }
            episode.note();
        }
        let drift = 0.2 * (TRIES as f64 / coverage.costs.len() as f64).min(1.0);
        for (row, price) in prices.iter_mut().enumerate() {
            let excess = episode.selection.spent[row] - episode.budgets[row];
            *price = (*price + drift * stiffnesses[row] * excess as f64).max(0.0);
        }
    }
    exchange::settle(episode, &[], random, meter);
}

/// Prices at which the selection would stay about as it is.
fn first_prices(episode: &Episode, meter: &mut Meter) -> Vec<f64> {
    let selection = &episode.selection;
    let coverage = selection.coverage;
    if coverage.limits.has_limits() {
        let stakes: Vec<f64> = coverage
            .items()
            .map(|item| selection.stake(item) as f64)
            .collect();
        return balanced(coverage, &episode.budgets, &stakes, meter).prices();
    }
    let rate = |&item: &u32| selection.stake(item) as f64 / (coverage.cost(item) as f64).max(1.0);
    vec![quantile(selection.items.iter().map(rate).collect(), 0.1)]
}
