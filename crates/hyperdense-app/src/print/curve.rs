//! Weight against budget, whether from a frontier or an order.

use hyperdense::{Decimal, Frontier, Order};

use crate::answer::{Answer, Finding};

#[derive(Clone, Copy)]
pub(super) struct Mark {
    pub(super) k: Decimal,
    pub(super) cost: Decimal,
    /// How many vertices are chosen.
    pub(super) count: usize,
    pub(super) weight: Decimal,
    pub(super) bound: Decimal,
    pub(super) baseline: Decimal,
    /// With `--holdout`, the weight in the last part and that of popularity.
    pub(super) later: Option<(Decimal, Decimal)>,
}

/// Marks at budgets that never fall.
pub(super) struct Curve(pub(super) Vec<Mark>);

impl Curve {
    /// The curve of a `frontier` or an `order`. Other results have none.
    pub(super) fn of(answer: &Answer) -> Self {
        let mut curve = match &answer.finding {
            Finding::Frontier(frontier) => Self::of_frontier(frontier),
            Finding::Order(order) => Self::of_order(order),
            _ => return Self(Vec::new()),
        };
        for (mark, score) in curve.0.iter_mut().zip(&answer.later) {
            mark.later = Some((score.weight, score.baseline));
        }
        curve
    }

    pub(super) fn of_frontier(frontier: &Frontier) -> Self {
        let mut count = 0;
        let marks = frontier.points.iter().map(|point| {
            count = count + point.added.len() - point.removed.len();
            let &hyperdense::Point { k, cost, weight, bound, baseline, .. } = point;
            Mark { k, cost, count, weight, bound, baseline, later: None }
        });
        Self(marks.collect())
    }

    fn of_order(order: &Order) -> Self {
        let marks = (1..).zip(&order.steps).map(|(count, step)| {
            let &hyperdense::OrderStep { k, weight, bound, baseline, .. } = step;
            Mark { k, cost: k, count, weight, bound, baseline, later: None }
        });
        Self(marks.collect())
    }

    /// The last mark within a budget.
    pub(super) fn at(&self, budget: f64) -> Option<&Mark> {
        self.0[..self.0.partition_point(|mark| mark.k.to_f64() <= budget)].last()
    }

    /// Where more stops paying: the position of the mark highest above the line from the first to the last.
    /// Every stretch that starts there gains less for its cost than the whole curve does.
    pub(super) fn knee(&self) -> Option<usize> {
        let (first, last) = (self.0.first()?, self.0.last()?);
        let (run, rise) = (last.k.to_f64() - first.k.to_f64(), last.weight.to_f64() - first.weight.to_f64());
        let heights = self.0.iter().map(|mark| mark.weight.to_f64() * run - mark.k.to_f64() * rise);
        let (knee, _) = heights.enumerate().max_by(|(_, left), (_, right)| left.total_cmp(right))?;
        Some(if knee == 0 { self.0.len() - 1 } else { knee })
    }
}
