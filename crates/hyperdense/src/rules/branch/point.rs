//! The values of the variables of a [relaxation](super::relaxation), which a node hands down to its children.

use std::sync::Arc;

use crate::model::Coverage;
use crate::multipliers::largest_prices;

/// A value for every primal and dual variable of the whole coverage. Weights and amounts are in units of their means.
#[derive(Clone)]
pub(super) struct DualPoint {
    /// The variables of a [`RuledNode`](super::node::RuledNode), the multipliers in the order of a proof, then each u and each cap.
    pub(super) values: Vec<f32>,
    pub(super) prices_at: usize,
    pub(super) transfers_at: usize,
    pub(super) shares_at: usize,
    pub(super) unmet_at: usize,
    pub(super) caps_at: usize,
    pub(super) rows: Arc<[RowScale]>,
    pub(super) weight_unit: f64,
}

/// The sizes of the numbers in one row of the limits.
pub(super) struct RowScale {
    pub(super) unit: f64,
    pub(super) largest_price: u64,
}

impl DualPoint {
    /// Each hyperedge shares its weight evenly.
    pub(super) fn even(coverage: &Coverage) -> Self {
        let prices_at = coverage.costs.len() + coverage.weights.len();
        let transfers_at = prices_at + coverage.limits.len();
        let shares_at = transfers_at + coverage.prerequisites.items.len();
        let unmet_at = shares_at + coverage.edges.items.len();
        let caps_at = unmet_at + coverage.edges.items.len();
        let weight_unit = (coverage.total_weight() as f64 / coverage.weights.len() as f64).max(1.0);
        let rows = coverage
            .limits
            .totals()
            .into_iter()
            .zip(largest_prices(&coverage.limits));
        let rows = rows
            .map(|(total, largest_price)| RowScale {
                unit: total.mean(),
                largest_price,
            })
            .collect();
        let mut values = vec![0.0; caps_at + coverage.weights.len()];
        for edge in coverage.edge_numbers() {
            let share = coverage.weights[edge as usize] as f64
                / weight_unit
                / f64::from(coverage.least[edge as usize].max(1));
            values[shares_at..][coverage.edges.span(edge)].fill(share as f32);
            values[caps_at + edge as usize] = share as f32;
        }
        Self {
            values,
            prices_at,
            transfers_at,
            shares_at,
            unmet_at,
            caps_at,
            rows,
            weight_unit,
        }
    }

    /// For each row, the weight that a unit of its amounts is charged.
    pub(super) fn prices(&self) -> Vec<f64> {
        let values = self.values[self.prices_at..].iter().zip(self.rows.iter());
        values
            .map(|(&value, row)| f64::from(value) * self.weight_unit / row.unit)
            .collect()
    }
}
