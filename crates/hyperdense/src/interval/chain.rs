//! The selections of best value at every price. They are nested, so one order of the vertices holds them all.

use super::line::Line;
use super::prices::SideValues;
use crate::flow::Price;
use crate::run::{Meter, SolverAnswer};

/// The order, and the concave envelope of weight against cost that its prefixes trace.
pub(super) struct Chain {
    /// Each vertex, with the weight that it completes.
    pub(super) order: Vec<(u32, u64)>,
    /// The selections of best value at some price, from the empty one upwards.
    corners: Vec<EnvelopeCorner>,
}

#[derive(Clone, Copy)]
struct EnvelopeCorner {
    cost: u64,
    weight: u64,
    /// Whether it is proved that no selection lies above the line from the corner before.
    straight: bool,
}

impl Chain {
    /// Finds the corners up to a cost, as far as the meter allows. The order is always whole.
    pub(super) fn new(line: &Line, most_cost: u64, meter: &mut Meter) -> Self {
        let mut last = EnvelopeCorner {
            cost: 0,
            weight: 0,
            straight: true,
        };
        let mut chain = Self {
            order: Vec::new(),
            corners: vec![last],
        };
        // Each part holds the vertices between two corners. The lowest is on top.
        let mut parts = vec![line.whole()];
        while let Some(mut part) = parts.pop() {
            let line = &part.line;
            let price = Price {
                weight: line.total_weight(),
                cost: line.total_cost(),
            };
            let straight = last.cost <= most_cost && !meter.spend(3 * line.work());
            let denser = if straight {
                SideValues::before(line, price).selection(line).vertices
            } else {
                Vec::new()
            };
            if denser.is_empty() {
                let gain = |boundary| line.ending(boundary).map(|run| run.weight).sum();
                chain
                    .order
                    .extend(part.vertices.into_iter().zip((1..).map(gain)));
                last = EnvelopeCorner {
                    cost: last.cost + price.cost,
                    weight: last.weight + price.weight,
                    straight,
                };
                chain.corners.push(last);
            } else {
                // The order already holds what was taken, so the parts need not carry it.
                part.taken = SolverAnswer::default();
                parts.extend([part.beyond(&denser), part.within(&denser)]);
            }
        }
        chain
    }

    /// The slope of the envelope just below a cost.
    pub(super) fn price(&self, cost: u64) -> Price {
        let (lower, upper) = self.around(cost);
        Price {
            weight: upper.weight - lower.weight,
            cost: upper.cost - lower.cost,
        }
    }

    /// No selection within this cost covers more.
    pub(super) fn bound(&self, cost: u64) -> u64 {
        let (lower, upper) = self.around(cost);
        let price = self.price(cost);
        if !upper.straight || cost >= upper.cost {
            return upper.weight;
        }
        let rise =
            u128::from(cost - lower.cost) * u128::from(price.weight) / u128::from(price.cost);
        lower.weight + rise as u64
    }

    /// The corners at the ends of the stretch of the envelope that lies just below a cost.
    fn around(&self, cost: u64) -> (EnvelopeCorner, EnvelopeCorner) {
        let upper = self
            .corners
            .partition_point(|corner| corner.cost < cost)
            .clamp(1, self.corners.len() - 1);
        (self.corners[upper - 1], self.corners[upper])
    }
}
