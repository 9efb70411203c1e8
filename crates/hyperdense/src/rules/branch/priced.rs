//! The Lagrangian bound of a node, in whole numbers, as [`Step::Multipliers`] defines it.

use super::node::{Residual, RuledNode, sum_of_least};
use super::point::DualPoint;
use crate::model::{BUDGET_ROW, Coverage};
use crate::multipliers::{whole_charge, worth_of_rooms};
use crate::presolve::Mark;
use crate::proof::Step;
use crate::run::Meter;

/// The multipliers of a point, rounded, and the bound that they give.
pub(super) struct Priced {
    pub(super) scale: u64,
    /// `scale` times the most weight that the node can cover.
    pub(super) value: i128,
    /// The price of the budget.
    pub(super) price: u64,
    /// The reduced costs: each open variable, with what taking it adds to the value beyond dropping it.
    pub(super) margins: Vec<(u32, i128)>,
    /// For each item, the sum of its shares.
    pub(super) loads: Vec<i128>,
    /// The multipliers that are not 0, by their rising numbers.
    multipliers: Vec<(u32, u64)>,
}

/// Rounds the multipliers of a point to whole numbers, and lists those that are not 0.
struct Rounding<'a> {
    point: &'a DualPoint,
    scale: u64,
    multipliers: Vec<(u32, u64)>,
}

impl<'a> Rounding<'a> {
    fn new(coverage: &Coverage, point: &'a DualPoint, meter: &Meter) -> Self {
        // Few digits keep a certificate short. A price needs more of them where amounts are large beside weights.
        let largest_unit = point.rows.iter().map(|row| row.unit).fold(1.0, f64::max);
        let resolution =
            meter.parameters().rules_resolution as f64 * largest_unit / point.weight_unit;
        let largest_scale = (1 << 62) / (coverage.total_weight() + 1);
        Self {
            point,
            scale: (resolution as u64).clamp(1, largest_scale.max(1)),
            multipliers: Vec::new(),
        }
    }

    #[inline]
    fn round(&mut self, place: usize, unit: f64, most: u64) -> u64 {
        let scaled = f64::from(self.point.values[place]) * unit * self.scale as f64;
        let multiplier = ((scaled + 0.5) as u64).min(most);
        if multiplier > 0 {
            let number = (place - self.point.prices_at) as u32;
            self.multipliers.push((number, multiplier));
        }
        multiplier
    }

    /// The price of each row of the limits.
    fn prices(&mut self) -> Vec<u64> {
        let point = self.point;
        let mut prices = Vec::new();
        for (place, row) in (point.prices_at..).zip(point.rows.iter()) {
            prices.push(self.round(place, point.weight_unit / row.unit, row.largest_price));
        }
        prices
    }

    /// For each item, the transfers that it gets from its dependents, less those that it pays to its open prerequisites.
    fn surpluses(&mut self, coverage: &Coverage, node: &RuledNode, items: &[u32]) -> Vec<i128> {
        let point = self.point;
        let mut surpluses = vec![0; coverage.costs.len()];
        for &item in items {
            for arc in coverage.prerequisites.span(item) {
                let prerequisite = coverage.prerequisites.items[arc];
                if node.is_open(prerequisite) {
                    let transfer =
                        self.round(point.transfers_at + arc, point.weight_unit, u64::MAX);
                    surpluses[item as usize] -= i128::from(transfer);
                    surpluses[prerequisite as usize] += i128::from(transfer);
                }
            }
        }
        surpluses
    }
}

impl Priced {
    /// `items` are the open items that can be of use.
    pub(super) fn new(
        coverage: &Coverage,
        node: &RuledNode,
        residual: &Residual,
        items: &[u32],
        point: &DualPoint,
        meter: &mut Meter,
    ) -> Self {
        let mut rounding = Rounding::new(coverage, point, meter);
        let scale = rounding.scale;
        let prices = rounding.prices();
        let surpluses = rounding.surpluses(coverage, node, items);
        let mut value = i128::from(scale) * i128::from(residual.covered)
            + worth_of_rooms(&prices, &residual.rooms);

        let mut margins = Vec::new();
        let mut shares = Vec::new();
        let mut by_need = vec![0; coverage.needs.len()];
        for (&(edge, lacking), incidences) in residual.edges.iter().zip(residual.incidences.iter())
        {
            shares.clear();
            for &incidence in incidences {
                let place = point.shares_at + incidence as usize;
                let share = rounding.round(place, point.weight_unit, u64::MAX);
                by_need[coverage.edges.items[incidence as usize] as usize] += i128::from(share);
                shares.push(share);
            }
            let margin = i128::from(scale) * i128::from(coverage.weights[edge as usize])
                - sum_of_least(&mut shares, lacking) as i128;
            let variable = coverage.costs.len() as u32 + edge;
            match node.marks[variable as usize] {
                Mark::Taken => value += margin,
                _ => margins.push((variable, margin)),
            }
        }

        let loads = add_item_margins(coverage, items, &by_need, &surpluses, &prices, &mut margins);
        let gains = margins.iter().map(|&(_, margin)| margin.max(0));
        value += gains.sum::<i128>();
        meter.spend(
            5 * residual.incidences.items.len()
                + 10 * margins.len()
                + 2 * coverage.costs.len()
                + coverage.weights.len(),
        );
        Self {
            scale,
            value,
            price: prices[BUDGET_ROW],
            margins,
            loads,
            multipliers: rounding.multipliers,
        }
    }

    /// By how much the value exceeds what a target takes. The node is refuted if this is negative.
    pub(super) fn slack(&self, target: u64) -> i128 {
        self.value - i128::from(self.scale) * i128::from(target)
    }

    /// The variables for which one side is refuted, each with whether it must be taken.
    pub(super) fn fixed(&self, target: u64) -> impl Iterator<Item = (u32, bool)> {
        let slack = self.slack(target);
        self.margins
            .iter()
            .filter(move |(_, margin)| margin.abs() > slack)
            .map(|&(variable, margin)| (variable, margin > 0))
    }

    /// The step of a proof that gives these multipliers. Each comes with how many zeros were skipped before it.
    pub(super) fn step(&self) -> Step {
        let mut sorted = self.multipliers.clone();
        sorted.sort();
        let mut skips = Vec::with_capacity(sorted.len());
        let mut multipliers = Vec::with_capacity(sorted.len());
        let mut next = 0;
        for (number, multiplier) in sorted {
            skips.push(number - next);
            multipliers.push(multiplier);
            next = number + 1;
        }
        Step::Multipliers {
            scale: self.scale,
            skips,
            multipliers,
        }
    }
}

/// Lists the margin of each of the `items`, given the shares that each need holds. Returns the load of every item.
fn add_item_margins(
    coverage: &Coverage,
    items: &[u32],
    by_need: &[i128],
    surpluses: &[i128],
    prices: &[u64],
    margins: &mut Vec<(u32, i128)>,
) -> Vec<i128> {
    let mut loads = vec![0; coverage.costs.len()];
    for &item in items {
        let needs = coverage.needs_of.row(item);
        let load: i128 = needs.iter().map(|&need| by_need[need as usize]).sum();
        loads[item as usize] = load;
        let charge = whole_charge(&coverage.limits, prices, item);
        margins.push((item, load + surpluses[item as usize] - charge));
    }
    loads
}
