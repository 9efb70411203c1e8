//! A multiplier for the budget and for each limit, so that vertices can be chosen one by one.
//!
//! A vertex is *charged* its amounts at the multipliers. Given what each vertex would gain, the multipliers are balanced
//! so that those which gain more than their charge just keep every row. The gains may be loads, or the offers of a mean
//! field. All this is in floating point and only guides; [`whole_prices`] rounds the multipliers for a bound.

mod newton;
mod refutation;

use newton::Dual;
pub(crate) use refutation::refute;

use crate::model::{BUDGET_ROW, LimitRows, Rows};
use crate::proof::LARGEST_PRODUCT;
use crate::run::Meter;

/// The Newton steps of one balance, and how many balances the first one takes, since it starts from nothing.
const STEPS: u32 = 6;
const FIRST_BALANCES: u32 = 8;
/// For a target, weight is never worth less than this share of its first guess, so that prices in weight stay finite.
const LEAST_WORTH: f64 = 1e-6;

pub(crate) struct Multipliers {
    /// The vertices to choose among. All lists here are in this order.
    pub(crate) open: Vec<u32>,
    /// The first term of each vertex is that of the [`BUDGET_ROW`].
    dual: Dual,
    target: Option<TargetProfits>,
    /// For each vertex, the weight that its surplus is measured against. That is its charge, unless that is near 0.
    sizes: Vec<f64>,
    /// The mean size of the charges of the chosen vertices, in weight.
    typical_charge: f64,
    is_started: bool,
    /// The multipliers as they were before they were last extrapolated.
    earlier: Vec<f64>,
}

/// For a target, cost and weight change places: a vertex's profit is minus its cost, and the first row asks for gains.
struct TargetProfits {
    profits: Vec<f64>,
    /// The least that the multiplier of the first row counts for.
    least_worth: f64,
}

impl Multipliers {
    /// The multipliers for a choice among the `open` vertices, where each row has this much room left.
    pub(crate) fn within(limits: &LimitRows, open: Vec<u32>, rooms: &[i64]) -> Self {
        let mut rows = Rows::default();
        let mut amounts = Vec::new();
        for &vertex in &open {
            let others = limits.terms(vertex).filter(|term| term.row != BUDGET_ROW);
            amounts.push(limits.amount(vertex, BUDGET_ROW) as f64);
            amounts.extend(others.clone().map(|term| term.amount as f64));
            rows.push(std::iter::once(BUDGET_ROW as u32).chain(others.map(|term| term.row as u32)));
        }
        let dual = Dual {
            rows,
            amounts,
            rooms: rooms.iter().map(|&room| room as f64).collect(),
            units: limits
                .totals()
                .into_iter()
                .map(|total| total.mean())
                .collect(),
            multipliers: vec![0.0; rooms.len()],
        };
        Self {
            sizes: vec![1.0; open.len()],
            open,
            dual,
            target: None,
            typical_charge: 1.0,
            is_started: false,
            earlier: Vec::new(),
        }
    }

    /// Turns these into the multipliers for the cheapest choice whose gains reach `target`, where a vertex gains about
    /// `mean_gain`.
    pub(crate) fn reaching(mut self, target: u64, mean_gain: f64) -> Self {
        let dual = &mut self.dual;
        let costs = dual.rows.starts[..self.open.len()]
            .iter()
            .map(|&first| dual.amounts[first as usize]);
        let worth = dual.units[BUDGET_ROW] / mean_gain;
        self.target = Some(TargetProfits {
            profits: costs.map(|cost| -cost).collect(),
            least_worth: LEAST_WORTH * worth,
        });
        dual.rooms[BUDGET_ROW] = -(target as f64);
        dual.units[BUDGET_ROW] = mean_gain;
        dual.multipliers[BUDGET_ROW] = worth;
        self
    }

    /// Changes what the open vertices may cost.
    pub(crate) fn set_budget(&mut self, budget: f64) {
        self.dual.rooms[BUDGET_ROW] = budget;
    }

    /// Moves the multipliers to where the rows are just kept, if a vertex is chosen by a share that rises from 0 to 1
    /// within `width` times its size of its charge.
    pub(crate) fn balance(&mut self, gains: &[f64], width: f64, meter: &mut Meter) {
        if self.target.is_some() {
            for (&first, gain) in self.dual.rows.starts.iter().zip(gains) {
                self.dual.amounts[first as usize] = -gain;
            }
        }
        let balances = if self.is_started { 1 } else { FIRST_BALANCES };
        let reach = if self.is_started { 2.0 * width } else { 1.0 };
        self.is_started = true;
        for _ in 0..balances {
            self.measure(gains);
            let worth = self.worth_of_weight();
            let widths: Vec<f64> = self.sizes.iter().map(|size| width * size * worth).collect();
            let profits = self.target.as_ref().map_or(gains, |target| &target.profits);
            let reach = reach * self.typical_charge * worth;
            meter.spend(3 * self.dual.amounts.len() + 4 * gains.len());
            if self.dual.descend(profits, &widths, reach, STEPS, meter) || meter.stopped() {
                break;
            }
        }
        self.measure(gains);
    }

    /// Moves each multiplier on by a share of its change since the last such call, as in Nesterov's method.
    pub(crate) fn extrapolate(&mut self, share: f64) {
        let earlier = std::mem::replace(&mut self.earlier, self.dual.multipliers.clone());
        for (multiplier, earlier) in self.dual.multipliers.iter_mut().zip(earlier) {
            *multiplier = (*multiplier + share * (*multiplier - earlier)).max(0.0);
        }
    }

    /// What a unit of weight counts for among the profits.
    fn worth_of_weight(&self) -> f64 {
        self.target.as_ref().map_or(1.0, |target| {
            self.dual.multipliers[BUDGET_ROW].max(target.least_worth)
        })
    }

    /// For each row, the weight that a unit of its amounts is charged.
    pub(crate) fn prices(&self) -> Vec<f64> {
        let mut prices = self.dual.multipliers.clone();
        if self.target.is_some() {
            prices[BUDGET_ROW] = 1.0;
        }
        let worth = self.worth_of_weight();
        prices.into_iter().map(|price| price / worth).collect()
    }

    /// For each open vertex, the weight that it is charged. A minimum can make that negative.
    pub(crate) fn charges(&self) -> Vec<f64> {
        let mut prices = self.prices();
        let vertices = 0..self.open.len() as u32;
        let Some(target) = &self.target else {
            return vertices
                .map(|vertex| self.dual.charge(vertex, &prices))
                .collect();
        };
        // The first row holds the gains, so the costs come from the profits.
        let price_of_cost = std::mem::take(&mut prices[BUDGET_ROW]);
        let charge = |(vertex, profit): (u32, &f64)| {
            self.dual.charge(vertex, &prices) - price_of_cost * profit
        };
        vertices.zip(&target.profits).map(charge).collect()
    }

    pub(crate) fn sizes(&self) -> &[f64] {
        &self.sizes
    }

    pub(crate) fn typical_charge(&self) -> f64 {
        self.typical_charge
    }

    /// For each open vertex, its gain per charge. Where the charge is near 0 or below, this goes on rising with the
    /// surplus, so it is never negative, and above 1 exactly where the vertex is worth choosing.
    pub(crate) fn levels(&self, gains: &[f64]) -> Vec<f64> {
        let level =
            |((gain, charge), size): ((&f64, f64), &f64)| (1.0 + (gain - charge) / size).max(0.0);
        gains
            .iter()
            .zip(self.charges())
            .zip(&self.sizes)
            .map(level)
            .collect()
    }

    /// The open vertices by falling level.
    pub(crate) fn ranking(&self, gains: &[f64]) -> Vec<u32> {
        // The bits of floats that are not negative sort as the floats do.
        let key = |(level, &vertex): (f64, &u32)| {
            u64::from(!(level as f32).to_bits()) << 32 | u64::from(vertex)
        };
        let mut keys: Vec<u64> = self
            .levels(gains)
            .into_iter()
            .zip(&self.open)
            .map(key)
            .collect();
        keys.sort_unstable();
        keys.into_iter().map(|key| key as u32).collect()
    }

    /// Sets the typical charge and the sizes.
    fn measure(&mut self, gains: &[f64]) {
        let charges = self.charges();
        let mut count = 0.0;
        let mut charged = 0.0;
        let mut gained = 0.0;
        for (gain, charge) in gains.iter().zip(&charges) {
            if gain > charge {
                count += 1.0;
                charged += charge.abs();
                gained += gain;
            }
        }
        // While no row binds nothing is charged, and the gains must give the scale.
        if count > 0.0 {
            self.typical_charge = (f64::max(charged, 0.01 * gained) / count).max(1e-3);
        }
        // A vertex that minima charge next to nothing would otherwise have a kink too sharp for the prices to pass.
        self.sizes = charges
            .iter()
            .map(|charge| charge.abs().max(self.typical_charge))
            .collect();
    }
}

/// The prices times `scale`, as whole numbers whose products with the amounts of all rows add up within an `i128`.
pub(crate) fn whole_prices(limits: &LimitRows, prices: &[f64], scale: f64) -> Vec<u64> {
    let whole = |(price, most): (&f64, u64)| ((price * scale + 0.5) as u64).min(most);
    prices
        .iter()
        .zip(largest_prices(limits))
        .map(whole)
        .collect()
}

/// For each row, the largest whole price that the checker takes.
pub(crate) fn largest_prices(limits: &LimitRows) -> Vec<u64> {
    let largest = |sum: u64| (LARGEST_PRODUCT / u128::from(sum + 1)).min(u64::MAX.into()) as u64;
    limits
        .totals()
        .into_iter()
        .map(|total| largest(total.sum))
        .collect()
}

/// What an item is charged at whole prices.
#[inline]
pub(crate) fn whole_charge(limits: &LimitRows, prices: &[u64], item: u32) -> i128 {
    limits
        .terms(item)
        .map(|term| i128::from(prices[term.row]) * i128::from(term.amount))
        .sum()
}

/// What the rooms of all rows are worth at whole prices.
pub(crate) fn worth_of_rooms(prices: &[u64], rooms: &[i64]) -> i128 {
    prices
        .iter()
        .zip(rooms)
        .map(|(&price, &room)| i128::from(price) * i128::from(room))
        .sum()
}
