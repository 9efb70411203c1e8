//! The Lagrangian bound of a node, in whole numbers, as [`Step::Multipliers`] defines it.

use super::node::{Node, Residual, sum_of_least};
use super::relaxation::Point;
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

impl Priced {
    /// `items` are the open items that can be of use.
    pub(super) fn new(
        coverage: &Coverage,
        node: &Node,
        residual: &Residual,
        items: &[u32],
        point: &Point,
        meter: &mut Meter,
    ) -> Self {
        // Few digits keep a certificate short. A price needs more of them where amounts are large beside weights.
        let largest_unit = point.rows.iter().map(|row| row.unit).fold(1.0, f64::max);
        let resolution =
            meter.parameters().rules_resolution as f64 * largest_unit / point.weight_unit;
        let largest_scale = (1 << 62) / (coverage.total_weight() + 1);
        let scale = (resolution as u64).clamp(1, largest_scale.max(1));
        let mut multipliers = Vec::new();
        let mut rounded = |place: usize, unit: f64, most: u64| {
            let multiplier =
                ((f64::from(point.values[place]) * unit * scale as f64 + 0.5) as u64).min(most);
            multipliers
                .extend((multiplier > 0).then_some(((place - point.prices_at) as u32, multiplier)));
            multiplier
        };

        let mut prices = Vec::new();
        for (place, row) in (point.prices_at..).zip(point.rows.iter()) {
            prices.push(rounded(
                place,
                point.weight_unit / row.unit,
                row.largest_price,
            ));
        }
        let mut value = i128::from(scale) * i128::from(residual.covered)
            + worth_of_rooms(&prices, &residual.rooms);

        let mut surpluses = vec![0; coverage.costs.len()];
        for &item in items {
            for arc in coverage
                .prerequisites
                .span(item)
                .filter(|&arc| node.is_open(coverage.prerequisites.items[arc]))
            {
                let transfer = i128::from(rounded(
                    point.transfers_at + arc,
                    point.weight_unit,
                    u64::MAX,
                ));
                surpluses[item as usize] -= transfer;
                surpluses[coverage.prerequisites.items[arc] as usize] += transfer;
            }
        }

        let (mut margins, mut shares, mut by_need) =
            (Vec::new(), Vec::new(), vec![0; coverage.needs.len()]);
        for (&(edge, lacking), incidences) in residual.edges.iter().zip(residual.incidences.iter())
        {
            shares.clear();
            for &incidence in incidences {
                let share = rounded(
                    point.shares_at + incidence as usize,
                    point.weight_unit,
                    u64::MAX,
                );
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

        let mut loads = vec![0; coverage.costs.len()];
        for &item in items {
            loads[item as usize] = coverage
                .needs_of
                .row(item)
                .iter()
                .map(|&need| by_need[need as usize])
                .sum();
            margins.push((
                item,
                loads[item as usize] + surpluses[item as usize]
                    - whole_charge(&coverage.limits, &prices, item),
            ));
        }
        value += margins
            .iter()
            .map(|&(_, margin)| margin.max(0))
            .sum::<i128>();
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
            multipliers,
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

    pub(super) fn step(&self) -> Step {
        let (mut sorted, mut next) = (self.multipliers.clone(), 0);
        sorted.sort();
        let skip_to = |(number, multiplier): (u32, u64)| {
            (
                number - std::mem::replace(&mut next, number + 1),
                multiplier,
            )
        };
        let (skips, multipliers) = sorted.into_iter().map(skip_to).unzip();
        Step::Multipliers {
            scale: self.scale,
            skips,
            multipliers,
        }
    }
}
