//! What [`frontier`](crate::frontier) returns.

use std::collections::BTreeMap;
use std::time::Duration;

use crate::analysis::knee;
use crate::model::Decimal;
use crate::terms::{Status, StopReason};

/// The best weight found, and a bound, for every budget.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Frontier {
    /// [`Status::Optimal`] if the answer is proved for every budget, and [`Status::Infeasible`] if
    /// not even the largest has one.
    pub status: Status,
    /// The points by rising budget. Their weights and bounds never fall.
    ///
    /// Where costs are all equal, or have few possible sums, there is a point for every budget.
    /// Otherwise there is one wherever the weight rises. A budget between two points then has the
    /// answer of the lower and the bound of the upper.
    pub points: Vec<Point>,
    /// See [`Solution::conflict`](crate::Solution::conflict).
    pub conflict: Vec<usize>,
    /// Why the solver stopped.
    pub stop_reason: StopReason,
    /// How long it ran.
    pub elapsed: Duration,
}

impl Frontier {
    /// The budget at which more stops paying, as [`knee`](crate::knee) finds it.
    pub fn knee(&self) -> Option<Decimal> {
        let position = knee(self.points.iter().map(|point| (point.k, point.weight)))?;
        Some(self.points[position].k)
    }

    /// The vertices of the last point within a budget, in rising order and once for each copy.
    pub fn selection(&self, k: Decimal) -> Vec<u32> {
        let mut copies = BTreeMap::<u32, usize>::new();
        for point in self.points.iter().take_while(|point| point.k <= k) {
            for added in point.added.chunk_by(u32::eq) {
                *copies.entry(added[0]).or_default() += added.len();
            }
            for removed in point.removed.chunk_by(u32::eq) {
                let count = copies.entry(removed[0]).or_default();
                *count = count.saturating_sub(removed.len());
            }
        }
        copies
            .into_iter()
            .flat_map(|(vertex, count)| std::iter::repeat_n(vertex, count))
            .collect()
    }
}

/// The answer for one budget.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Point {
    /// The budget.
    pub k: Decimal,
    /// The cost of the answer, which is at most `k`.
    pub cost: Decimal,
    /// The weight that it covers.
    pub weight: Decimal,
    /// No answer within `k` covers more than this.
    pub bound: Decimal,
    /// The weight that taking vertices by popularity covers within `k`.
    pub baseline: Decimal,
    /// The vertices added since the point before, without those already owned.
    pub added: Vec<u32>,
    /// The vertices removed since the point before.
    pub removed: Vec<u32>,
}

impl Point {
    /// Whether it is proved that no answer within `k` is better.
    pub fn proved(&self) -> bool {
        self.weight == self.bound
    }
}
