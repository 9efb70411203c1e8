//! Annealing by single items, with each limit as a price. It suits large answers and small hyperedges.
//!
//! A limit that is exceeded by g costs max(0, λ + μg)² / 2μ, as in an augmented Lagrangian. The stiffness μ keeps the
//! selection within an item or two of the limit, and the price λ drifts until it is within as often as beyond.

use rand::RngExt;

use super::{Episode, allowance, exchange, quantile};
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
    let rates =
        episode.selection.items.iter().map(|&item| {
            episode.selection.stake(item) as f64 / (coverage.cost(item) as f64).max(1.0)
        });
    let mut prices = vec![0.0; coverage.budgets.len()];
    prices[0] = quantile(rates.collect(), 0.1);
    let firmness = random_scale(random, 0.3, 2.0) / (typical_cost * typical_cost);

    let started = meter.work();
    while meter.work() - started < episode.work
        && !meter.spend(episode.selection.take_work() + 8 * TRIES + prices.len())
    {
        let temperature =
            hottest * cooling.powf((meter.work() - started) as f64 / episode.work as f64);
        let stiffness = firmness * temperature;
        let charge = |limit: usize, spent: f64, budgets: &[u64]| {
            (prices[limit] + stiffness * (spent - budgets[limit] as f64))
                .max(0.0)
                .powi(2)
                / (2.0 * stiffness)
        };
        for _ in 0..TRIES {
            let item = random.random_range(coverage.items());
            let Episode {
                selection, budgets, ..
            } = episode;
            let (is_added, sign) = if selection.has(item) {
                (false, -1.0)
            } else {
                (true, 1.0)
            };
            selection.trail.clear();
            if selection.flips_alone(item) {
                let extra = |&limit: &u32| {
                    let spent = selection.spent[limit as usize] as f64;
                    charge(
                        limit as usize,
                        spent + sign * coverage.cost(item) as f64,
                        budgets,
                    ) - charge(limit as usize, spent, budgets)
                };
                let loss = coverage.limits.row(item).iter().map(extra).sum::<f64>()
                    - sign * selection.stake(item) as f64;
                if loss > 0.0
                    && (loss > 12.0 * temperature || loss > temperature * allowance(random))
                {
                    continue;
                }
                selection.flip(item);
            } else if random.random_bool(0.1) {
                // Several flips must be made to be judged, so they are tried less often.
                let charges = |spent: &[u64]| {
                    (0..spent.len())
                        .map(|limit| charge(limit, spent[limit] as f64, budgets))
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
        let drift = 0.2 * stiffness * (TRIES as f64 / coverage.costs.len() as f64).min(1.0);
        for ((price, &spent), &most) in prices
            .iter_mut()
            .zip(&episode.selection.spent)
            .zip(&episode.budgets)
        {
            *price = (*price + drift * (spent as f64 - most as f64)).max(0.0);
        }
    }
    exchange::settle(episode, &[], random, meter);
}
