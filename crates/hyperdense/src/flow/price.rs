//! An exact price of cost in terms of weight.

use crate::model::Incidence;
use crate::run::{Goal, SolverAnswer};

/// The fraction `weight` / `cost`: the λ of `weight − λ·cost`. Both parts are at most 2^62.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Price {
    pub(crate) weight: u64,
    pub(crate) cost: u64,
}

impl Price {
    pub(crate) const ZERO: Self = Self { weight: 0, cost: 1 };

    pub(crate) fn new(weight: u64, cost: u64) -> Self {
        let divisor = num_integer::gcd(weight, cost).max(1);
        Self {
            weight: weight / divisor,
            cost: cost / divisor,
        }
    }

    pub(crate) fn to_f64(self) -> f64 {
        self.weight as f64 / self.cost.max(1) as f64
    }

    /// Whether `weight` is worth at least this price for `cost`.
    pub(crate) fn is_met_by(self, weight: u64, cost: u64) -> bool {
        u128::from(weight) * u128::from(self.cost) >= u128::from(cost) * u128::from(self.weight)
    }

    /// Whether all supplies and capacities of a flow at this price add up within an `i64`.
    pub(super) fn fits_64_bits(self, graph: &Incidence) -> bool {
        let supply = u128::from(graph.total_weight()) * u128::from(self.cost);
        supply.max(u128::from(graph.total_cost()) * u128::from(self.weight)) <= i64::MAX as u128
    }

    /// A price that is about `eighths` / 8 of this one. Lowering again and again ends at 0.
    pub(super) fn lowered(self, eighths: u64) -> Self {
        if self.weight.max(self.cost) < 1 << 20 {
            Self::new(self.weight * eighths, self.cost * 8)
        } else {
            Self::new(
                (u128::from(self.weight) * u128::from(eighths) / 8) as u64,
                self.cost,
            )
        }
    }

    /// The bound on a goal, given a set that maximises `weight − λ·cost` at this price.
    ///
    /// Every set S has weight(S) ≤ weight(optimum) + λ·(cost(S) − cost(optimum)). Put in the budget
    /// for cost(S), or the target for weight(S).
    pub(crate) fn bound(self, optimum: &SolverAnswer, goal: Goal) -> u64 {
        let weight = i128::from(self.weight);
        let cost = i128::from(self.cost);
        let bound = match goal {
            Goal::Densest { budget } => {
                let spare = i128::from(budget) - i128::from(optimum.cost);
                i128::from(optimum.weight) + (spare * weight).div_euclid(cost)
            }
            Goal::MinUnion { .. } if weight == 0 => 0,
            Goal::MinUnion { target } => {
                let spare = i128::from(optimum.weight) - i128::from(target);
                i128::from(optimum.cost) - (spare * cost).div_euclid(weight)
            }
        };
        bound.clamp(0, u64::MAX.into()) as u64
    }
}
