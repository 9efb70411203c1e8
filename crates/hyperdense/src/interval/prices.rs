//! The best selection when cost is paid for and not limited, in nearly linear time.
//!
//! At a price, a selection has the *value* `weight − price · cost`. Every selection that costs at
//! most K and covers at least T has a value of at least T − price · K, which is a *floor*. So the
//! best value bounds both problems, and a part of a selection that cannot reach the floor is useless.

use super::line::Line;
use crate::flow::Price;
use crate::model::DisjointSets;
use crate::presolve::Mark;
use crate::run::SolverAnswer;

impl Price {
    /// The value, multiplied by the price's `cost` to keep it whole.
    /// Each number is at most 2^62, so sums of a few values fit.
    #[inline]
    pub(super) fn value(self, cost: i64, weight: i64) -> i128 {
        i128::from(self.cost as i64) * i128::from(weight)
            - i128::from(self.weight as i64) * i128::from(cost)
    }

    /// The same as [`Self::value`], for the totals of a selection.
    #[inline]
    pub(super) fn value_at(self, cost: u64, weight: u64) -> i128 {
        self.value(cost as i64, weight as i64)
    }
}

/// The best values of the selections on one side of each boundary.
pub(super) struct SideValues {
    /// Over all such selections.
    pub(super) best: Vec<i128>,
    /// Over those that hold the vertex next to the boundary.
    pub(super) touching: Vec<i128>,
    /// How far from the line's end the segment of that vertex begins.
    openings: Vec<u32>,
}

impl SideValues {
    /// The side before each boundary.
    pub(super) fn before(line: &Line, price: Price) -> Self {
        let ending = |boundary| line.ending(boundary).map(|run| (run.start, run.weight));
        Self::sweep(
            line.vertex_count(),
            price,
            |boundary| line.position(boundary),
            ending,
        )
    }

    /// The side after each boundary: the same sweep on the mirrored line.
    fn after(line: &Line, price: Price) -> Self {
        let last = line.vertex_count();
        let ending = |boundary| {
            line.starting(last - boundary)
                .map(move |run| (last - run.end, run.weight))
        };
        let mut side = Self::sweep(
            last,
            price,
            |boundary| line.total_cost() - line.position(last - boundary),
            ending,
        );
        side.best.reverse();
        side.touching.reverse();
        side
    }

    /// A segment from a to x is worth `best[a]`, plus its runs, less the price of its length:
    ///
    /// ```text
    /// touching[x] = max over a < x of height(a) − price · position(x)
    /// height(a)   = best[a] + price · position(a) + the weight of the runs between a and x
    /// ```
    ///
    /// A run that ends raises the heights of all openings up to its start. So an opening that is no
    /// higher than an earlier one never will be, and is forgotten. The heights of the others rise,
    /// and are kept as differences; union-find leads from a boundary to the last of them before it.
    fn sweep<Runs: Iterator<Item = (u32, u64)>>(
        count: u32,
        price: Price,
        position: impl Fn(u32) -> u64,
        ending: impl Fn(u32) -> Runs,
    ) -> Self {
        let size = count as usize + 1;
        let mut side = Self {
            best: vec![0; size],
            touching: vec![0; size],
            openings: vec![0; size],
        };
        let mut boundaries = DisjointSets::new(size);
        // For each opening that is kept, the next one, and how far it rises above the one before.
        let mut next = vec![0u32; size];
        let mut rises = vec![0i128; size];
        // The last opening that is kept, and its height, which is the highest.
        let mut last = 0;
        let mut top = 0;
        for boundary in 0..count {
            let here = boundary as usize;
            let height = side.best[here] - price.value_at(position(boundary), 0);
            if height > top {
                next[last as usize] = boundary;
                rises[here] = height - top;
                last = boundary;
                top = height;
            }
            boundaries.attach(boundary, last);
            for (start, weight) in ending(boundary + 1) {
                let leader = boundaries.leader(start);
                let mut raise = price.value_at(0, weight);
                while leader != last {
                    let follower = next[leader as usize] as usize;
                    let closed = raise.min(rises[follower]);
                    rises[follower] -= closed;
                    raise -= closed;
                    if rises[follower] > 0 {
                        break;
                    }
                    boundaries.attach(follower as u32, leader);
                    next[leader as usize] = next[follower];
                    if follower == last as usize {
                        last = leader;
                    }
                }
                top += raise;
            }
            side.touching[here + 1] = top + price.value_at(position(boundary + 1), 0);
            side.best[here + 1] = side.best[here].max(side.touching[here + 1]);
            side.openings[here + 1] = last;
        }
        side
    }

    /// A selection of the best value, from [`Self::before`].
    pub(super) fn selection(&self, line: &Line) -> SolverAnswer {
        let mut vertices = Vec::new();
        let mut boundary = line.vertex_count();
        while boundary > 0 {
            if self.best[boundary as usize] == self.best[boundary as usize - 1] {
                boundary -= 1;
            } else {
                let opening = self.openings[boundary as usize];
                vertices.extend((opening..boundary).rev());
                boundary = opening;
            }
        }
        vertices.reverse();
        line.counted(vertices)
    }
}

/// The most value that the rest of the line can add, from each boundary.
pub(super) struct ValuesToGo {
    /// With no run across the boundary.
    pub(super) after: SideValues,
    /// With every run across it still possible.
    pub(super) continuing: Vec<i128>,
}

impl ValuesToGo {
    pub(super) fn new(line: &Line, price: Price) -> Self {
        let after = SideValues::after(line, price);
        let mut continuing = after.best.clone();
        for vertex in (0..line.vertex_count()).rev() {
            let gain = price.value_at(
                line.cost(vertex),
                line.ending(vertex + 1).map(|run| run.weight).sum(),
            );
            let here = vertex as usize;
            continuing[here] = continuing[here].max(gain + continuing[here + 1]);
        }
        Self { after, continuing }
    }

    /// The vertices that every selection of value `floor` or more holds, and those that none does.
    pub(super) fn marks(&self, before: &SideValues, floor: i128) -> Vec<Mark> {
        let mark = |vertex: usize| {
            if before.best[vertex] + self.after.best[vertex + 1] < floor {
                Mark::Taken
            } else if before.touching[vertex + 1] + self.continuing[vertex + 1] < floor {
                Mark::Dropped
            } else {
                Mark::Open
            }
        };
        (0..self.continuing.len() - 1).map(mark).collect()
    }
}
