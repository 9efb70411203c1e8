//! A choice of hyperedges, with what every move from it would cost.
//!
//! Let U be the union of the chosen hyperedges, and only(d) the vertices that no chosen hyperedge
//! but d holds. Dropping d and adding a leads to the cost
//!
//! ```text
//! cost(U) − cost(only(d)) + cost(a ∖ U) + cost(a ∩ only(d))
//!           freed[d]        missing[a]    exposed[d][a]
//! ```
//!
//! A vertex with no holder adds its cost to `missing` in the lanes of its hyperedges, and one of
//! only(d) adds it to `exposed[d]`. So a move costs one masked addition of a row for each of its
//! vertices that has fewer than two other holders, and nothing for the rest.

use super::lanes::{self, LaneBlock, Transfer};
use super::shortlist::{LONGEST, Shortlist};
use crate::model::Incidence;

/// Each holder of a vertex adds this and its own row number to the vertex's tally. So a tally
/// below `2 * HOLDER` means one holder at most, and its remainder is the row that counts the vertex.
const HOLDER: u32 = 1 << 16;
const _: () = assert!(LONGEST < HOLDER as usize / 2);

/// The row for the vertices with no holder. The row for those that only one lane holds is `lane + 1`.
const MISSING: u32 = 0;

/// Chosen lanes of a shortlist.
pub(super) struct Union<'a> {
    graph: &'a Incidence,
    pub(super) list: Shortlist,
    pub(super) chosen: Vec<usize>,
    pub(super) cost: u64,
    /// The weight of the chosen hyperedges alone. Their union may cover more.
    pub(super) weight: u64,
    tallies: Vec<u32>,
    /// `missing`, then `exposed` for each lane and for nothing.
    sums: Vec<LaneBlock>,
    /// The exact cost of the vertices that each row of `sums` counts.
    sum_costs: Vec<u64>,
    /// Scratch, as long as there are vertices.
    moved: Vec<Transfer>,
    claimed: Vec<Transfer>,
}

impl<'a> Union<'a> {
    pub(super) fn empty(graph: &'a Incidence, list: Shortlist) -> Self {
        let row_count = list.edges.len() + 2;
        let mut sums = list.totals.clone();
        sums.resize(row_count * list.width, LaneBlock::default());
        let mut sum_costs = vec![0; row_count];
        sum_costs[MISSING as usize] = graph.total_cost();
        let tallies = vec![0; graph.vertex_count()];
        let moved = vec![Transfer::default(); graph.vertex_count()];
        let claimed = moved.clone();
        Self {
            graph,
            list,
            chosen: Vec::new(),
            cost: 0,
            weight: 0,
            tallies,
            sums,
            sum_costs,
            moved,
            claimed,
        }
    }

    /// A lane past the last, which holds no vertex. To drop it is to drop nothing.
    pub(super) fn nothing(&self) -> usize {
        self.list.edges.len()
    }

    pub(super) fn missing(&self) -> &[LaneBlock] {
        &self.sums[..self.list.width]
    }

    pub(super) fn exposed(&self, dropped: usize) -> &[LaneBlock] {
        &self.sums[(dropped + 1) * self.list.width..][..self.list.width]
    }

    pub(super) fn cost_without(&self, dropped: usize) -> u64 {
        self.cost - self.sum_costs[dropped + 1]
    }

    pub(super) fn members(&self, lane: usize) -> &'a [u32] {
        self.graph.members(self.list.edges[lane])
    }

    /// The exact cost after a swap.
    pub(super) fn cost_after(&self, dropped: usize, added: usize) -> u64 {
        let unheld = [MISSING, HOLDER + dropped as u32 + 1];
        let absent = self
            .members(added)
            .iter()
            .filter(|&&vertex| unheld.contains(&self.tallies[vertex as usize]));
        self.cost_without(dropped) + absent.map(|&vertex| self.graph.cost(vertex)).sum::<u64>()
    }

    /// Chooses a lane, and returns the work done.
    pub(super) fn add(&mut self, lane: usize) -> usize {
        let row = lane as u32 + 1;
        let moved = self.retally(lane, |tally| {
            std::mem::replace(tally, *tally + HOLDER + row)
        });
        let mut claimed = 0;
        let mut growth = 0;
        for &Transfer { source, target } in &self.moved[..moved] {
            let cost = self.graph.cost(source);
            self.sum_costs[target as usize] -= cost;
            self.claimed[claimed] = Transfer {
                source,
                target: row,
            };
            claimed += usize::from(target == MISSING);
            growth += cost * u64::from(target == MISSING);
        }
        let Shortlist {
            rows, steps, width, ..
        } = &self.list;
        lanes::transfer(
            &mut self.sums,
            rows,
            steps,
            *width,
            &self.claimed[..claimed],
            &self.moved[..moved],
        );
        self.sum_costs[row as usize] = growth;
        self.cost += growth;
        self.weight += self.list.weights[lane];
        self.chosen.push(lane);
        self.work(lane, moved + claimed)
    }

    /// Drops a chosen lane, and returns the work done.
    pub(super) fn remove(&mut self, lane: usize) -> usize {
        let row = lane + 1;
        let moved = self.retally(lane, |tally| {
            *tally -= HOLDER + row as u32;
            *tally
        });
        for &Transfer { source, target } in &self.moved[..moved] {
            self.sum_costs[target as usize] += self.graph.cost(source);
        }
        let Shortlist {
            rows, steps, width, ..
        } = &self.list;
        lanes::transfer(
            &mut self.sums,
            rows,
            steps,
            *width,
            &self.moved[..moved],
            &[],
        );
        self.sums[row * width..][..*width].fill(LaneBlock::default());
        self.cost -= std::mem::take(&mut self.sum_costs[row]);
        self.weight -= self.list.weights[lane];
        self.chosen.retain(|&other| other != lane);
        self.work(lane, moved)
    }

    /// Applies `change`, which returns the tally of the other holders, to each vertex of a lane.
    /// Lists in `moved` those with one other holder at most, and returns how many there are.
    #[inline]
    fn retally(&mut self, lane: usize, change: impl Fn(&mut u32) -> u32) -> usize {
        let members = self.members(lane);
        let tallies = &mut self.tallies[..];
        let moved = &mut self.moved[..];
        let mut count = 0;
        for &vertex in members {
            let others = change(&mut tallies[vertex as usize]);
            // Always written and only sometimes kept, because a branch here could not be predicted.
            moved[count] = Transfer {
                source: vertex,
                target: others % HOLDER,
            };
            count += usize::from(others < 2 * HOLDER);
        }
        count
    }

    fn work(&self, lane: usize, transfers: usize) -> usize {
        self.members(lane).len() / 2 + transfers * (self.list.width + 2) * 2 / 3
    }

    /// Panics unless the running sums equal a recount.
    pub(super) fn assert_consistent(&self) {
        let mut rows = vec![Some(MISSING as usize); self.graph.vertex_count()];
        for &lane in &self.chosen {
            for &vertex in self.members(lane) {
                let row = &mut rows[vertex as usize];
                *row = (*row == Some(MISSING as usize)).then_some(lane + 1);
            }
        }
        let width = self.list.width;
        let mut sums = vec![LaneBlock::default(); self.sums.len()];
        let mut sum_costs = vec![0; self.sum_costs.len()];
        for (vertex, &row) in self.graph.vertices().zip(&rows) {
            if let Some(row) = row {
                sum_costs[row] += self.graph.cost(vertex);
            }
        }
        for lane in 0..self.nothing() {
            for &vertex in self.members(lane) {
                if let Some(row) = rows[vertex as usize] {
                    *lanes::lane_mut(&mut sums[row * width..], lane) +=
                        self.list.steps[vertex as usize];
                }
            }
        }
        assert!(
            sums == self.sums && sum_costs == self.sum_costs,
            "the running sums have drifted"
        );
        assert_eq!(
            self.cost,
            self.graph.total_cost() - sum_costs[MISSING as usize]
        );
        assert_eq!(
            self.weight,
            self.chosen
                .iter()
                .map(|&lane| self.list.weights[lane])
                .sum::<u64>()
        );
    }
}
