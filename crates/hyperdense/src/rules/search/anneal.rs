//! Annealing by single items, with each limit as a price. It suits large answers and small hyperedges.
//!
//! A limit that is exceeded by g costs max(0, λ + μg)² / 2μ, as in an augmented Lagrangian. The stiffness μ keeps the
//! selection within an item or two of the limit, and the price λ drifts until it is within as often as beyond.

use rand::RngExt;

use super::{RuledEpisode, allowance, balanced, exchange, quantile};
use crate::model::{BUDGET_ROW, Coverage, Term};
use crate::run::{Meter, Random, random_scale};

/// The temperature and the prices are set anew after this many tries.
const TRIES: usize = 64;

/// What it costs to exceed the limits, at one temperature.
struct Penalties<'a> {
    /// For each row, its λ and its μ.
    prices: &'a [f64],
    stiffnesses: &'a [f64],
}

impl Penalties<'_> {
    #[inline]
    fn of_row(&self, row: usize, spent: i64, budgets: &[i64]) -> f64 {
        let force = self.prices[row] + self.stiffnesses[row] * (spent - budgets[row]) as f64;
        force.max(0.0).powi(2) / (2.0 * self.stiffnesses[row])
    }

    fn of_all_rows(&self, spent: &[i64], budgets: &[i64]) -> f64 {
        (0..spent.len())
            .map(|row| self.of_row(row, spent[row], budgets))
            .sum()
    }
}

pub(super) fn run(episode: &mut RuledEpisode, random: &mut Random, meter: &mut Meter) {
    let coverage = episode.selection.coverage;
    let hottest = episode.temperature(random);
    let cooling = random_scale(random, 0.1, 0.5);
    let mut prices = first_prices(episode, meter);
    let units = typical_amounts(coverage);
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
        let penalties = Penalties {
            prices: &prices,
            stiffnesses: &stiffnesses,
        };
        for _ in 0..TRIES {
            let item = random.random_range(coverage.items());
            if try_flip(episode, item, &penalties, temperature, random) {
                episode.note();
            }
        }
        let drift = 0.2 * (TRIES as f64 / coverage.costs.len() as f64).min(1.0);
        for (row, price) in prices.iter_mut().enumerate() {
            let excess = episode.selection.spent[row] - episode.budgets[row];
            *price = (*price + drift * stiffnesses[row] * excess as f64).max(0.0);
        }
    }
    exchange::settle(episode, &[], random, meter);
}

/// Flips an item, with those that it takes along, if the temperature allows the loss. Says whether it did.
#[inline]
fn try_flip(
    episode: &mut RuledEpisode,
    item: u32,
    penalties: &Penalties,
    temperature: f64,
    random: &mut Random,
) -> bool {
    let selection = &mut episode.selection;
    let budgets = &episode.budgets[..];
    let is_added = !selection.has(item);
    let sign = if is_added { 1 } else { -1 };
    selection.trail.clear();
    if selection.flips_alone(item) {
        let extra = |Term { row, amount }| {
            let spent = selection.spent[row];
            penalties.of_row(row, spent + sign * amount, budgets)
                - penalties.of_row(row, spent, budgets)
        };
        let extra_penalty: f64 = selection.coverage.limits.terms(item).map(extra).sum();
        let loss = extra_penalty - (sign * selection.marginal_score(item)) as f64;
        if loss > 0.0 && (loss > 12.0 * temperature || loss > temperature * allowance(random)) {
            return false;
        }
        selection.flip(item);
        return true;
    }

    // Several flips must be made to be judged, so they are tried less often.
    if !random.random_bool(0.1) {
        return false;
    }
    let before = selection.score as f64 - penalties.of_all_rows(&selection.spent, budgets);
    selection.set(item, is_added);
    let after = selection.score as f64 - penalties.of_all_rows(&selection.spent, budgets);
    if before - after > temperature * allowance(random) {
        selection.undo(0);
        return false;
    }
    true
}

/// For each row of the limits, about what one item adds to it: the mean amount, or for the budget the median cost.
fn typical_amounts(coverage: &Coverage) -> Vec<f64> {
    let totals = coverage.limits.totals();
    let mut amounts: Vec<f64> = totals.into_iter().map(|total| total.mean()).collect();
    let costs = coverage.costs.iter().filter(|&&cost| cost > 0);
    amounts[BUDGET_ROW] = quantile(costs.map(|&cost| cost as f64).collect(), 0.5).max(1.0);
    amounts
}

/// Prices at which the selection would stay about as it is.
fn first_prices(episode: &RuledEpisode, meter: &mut Meter) -> Vec<f64> {
    let selection = &episode.selection;
    let coverage = selection.coverage;
    if coverage.limits.has_limits() {
        let marginal_scores: Vec<f64> = coverage
            .items()
            .map(|item| selection.marginal_score(item) as f64)
            .collect();
        return balanced(coverage, &episode.budgets, &marginal_scores, meter).prices();
    }
    let rate =
        |&item: &u32| selection.marginal_score(item) as f64 / (coverage.cost(item) as f64).max(1.0);
    vec![quantile(selection.items.iter().map(rate).collect(), 0.1)]
}
