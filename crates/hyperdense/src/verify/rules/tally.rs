//! A selection under rules that changes vertex by vertex.

use super::Ruled;
use crate::model::{BUDGET_ROW, Rows, marked};
use crate::verify::curve::Recount;
use crate::verify::verdict::ensure;
use crate::verify::{Rejection, network};

/// An added item *waits* until it has its prerequisites, as those of a cycle must, and meets no need till then.
pub(super) struct RuledTally<'a> {
    ruled: &'a Ruled<'a>,
    /// For each vertex, how many copies are owned or added.
    copies: Vec<u32>,
    /// For each item, whether all its copies are.
    pub(super) chosen: Vec<bool>,
    waiting: Vec<u32>,
    /// How many pairs there are of a chosen item and a prerequisite that is not chosen.
    lacking: usize,
    /// For each need, how many items meet it, and for each hyperedge, how many needs are met.
    meeting: Vec<u32>,
    met: Vec<u32>,
    spent: Vec<i64>,
    weight: u64,
    completed: Vec<u32>,
    /// For each hyperedge of the coverage, those of the input that it stands for.
    originals: Rows,
}

impl<'a> RuledTally<'a> {
    pub(super) fn new(ruled: &'a Ruled<'a>) -> Self {
        let coverage = &ruled.coverage;
        let mut numbers = Rows::default();
        for &number in &ruled.unfolded.edge_numbers {
            numbers.push([number]);
        }
        let mut tally = Self {
            ruled,
            copies: ruled.premises.owned_copies.clone(),
            chosen: vec![false; coverage.costs.len()],
            waiting: Vec::new(),
            lacking: 0,
            meeting: vec![0; coverage.needs.len()],
            met: vec![0; coverage.weights.len()],
            spent: vec![0; coverage.limits.len()],
            weight: coverage
                .weights
                .iter()
                .zip(&coverage.least)
                .filter(|&(_, &least)| least == 0)
                .map(|(weight, _)| weight)
                .sum(),
            completed: Vec::new(),
            originals: numbers.transposed(coverage.weights.len()),
        };
        for item in coverage.items() {
            if ruled.decided[item as usize] == Some(true) {
                tally.take_whole(item);
            }
        }
        tally
    }

    pub(super) fn take_whole(&mut self, item: u32) {
        self.spend(item, self.ruled.unfolded.items.size(item).into());
        self.flip(item);
    }

    /// Adds the amounts of so many copies of an item, which are all alike.
    fn spend(&mut self, item: u32, copies: i64) {
        let size = i64::from(self.ruled.unfolded.items.size(item));
        for term in self.ruled.coverage.limits.terms(item) {
            self.spent[term.row] += copies * (term.amount / size);
        }
    }

    /// Adds (`sign` 1) or removes (−1) the copy of a vertex with this number. Says whether any hyperedge needs that many.
    fn change(&mut self, vertex: u32, copy: u32, sign: i32) -> bool {
        let items = &self.ruled.unfolded.items;
        let Some(item) = items.holding(vertex, copy) else {
            return false;
        };
        self.copies[vertex as usize] = self.copies[vertex as usize].wrapping_add_signed(sign);
        self.spend(item, sign.into());
        self.completed.clear();
        if items.last_copy(item) == copy {
            self.flip(item);
        }
        true
    }

    /// Checks that the included vertices and those with an added copy are joined.
    fn check_joined(&self) -> Result<(), Rejection> {
        let Ruled {
            premises,
            unfolded,
            included,
            ..
        } = self.ruled;
        let mut members: Vec<u32> = included
            .iter()
            .map(|&item| unfolded.items.vertex(item))
            .collect();
        for (vertex, (held, owned)) in (0..).zip(self.copies.iter().zip(&premises.owned_copies)) {
            if held > owned {
                members.push(vertex);
            }
        }
        for item in marked(&self.chosen) {
            if self.ruled.decided[item as usize].is_none() {
                members.push(unfolded.items.vertex(item));
            }
        }
        let is_held = |vertex: u32| self.chosen[unfolded.items.of(vertex).start as usize];
        network::check_joined(
            premises.graph,
            &members,
            &unfolded.covered(&self.chosen),
            is_held,
        )
    }

    /// Chooses an item that is not chosen, or gives up one that is.
    fn flip(&mut self, item: u32) {
        let coverage = &self.ruled.coverage;
        let is_added = !self.chosen[item as usize];
        let sign = if is_added { 1 } else { -1 };
        let count = |others: &[u32], is_chosen| {
            others
                .iter()
                .filter(|&&other| self.chosen[other as usize] == is_chosen)
                .count() as isize
        };
        let change = count(coverage.prerequisites.row(item), false)
            - count(coverage.dependents.row(item), true);
        self.lacking = self.lacking.wrapping_add_signed(sign * change);
        self.chosen[item as usize] = is_added;
        if is_added {
            self.waiting.push(item);
        } else if let Some(place) = self.waiting.iter().position(|&other| other == item) {
            self.waiting.swap_remove(place);
        } else {
            self.meet(item, -1);
        }
        if self.lacking == 0 {
            for item in std::mem::take(&mut self.waiting) {
                self.meet(item, 1);
            }
        }
    }

    /// Lets an item start (`sign` 1) or cease (−1) to meet its needs.
    fn meet(&mut self, item: u32, sign: i32) {
        let coverage = &self.ruled.coverage;
        for &need in coverage.needs_of.row(item) {
            if !step_crosses(&mut self.meeting[need as usize], sign, 1) {
                continue;
            }
            for &edge in coverage.edges_of.row(need) {
                if step_crosses(
                    &mut self.met[edge as usize],
                    sign,
                    coverage.least[edge as usize],
                ) {
                    self.weight = self.weight.wrapping_add_signed(
                        i64::from(sign) * coverage.weights[edge as usize] as i64,
                    );
                    self.completed.extend(self.originals.row(edge));
                }
            }
        }
    }
}

/// Moves a count by `sign`, and says whether it rose to the `threshold` or fell from it.
fn step_crosses(count: &mut u32, sign: i32, threshold: u32) -> bool {
    let before = *count;
    *count = before.wrapping_add_signed(sign);
    before.max(*count) == threshold
}

impl Recount for RuledTally<'_> {
    fn add(&mut self, name: &str) -> Result<(), Rejection> {
        let vertex = self.ruled.choosable(name)?;
        ensure!(
            self.change(vertex, self.copies[vertex as usize] + 1, 1),
            Feasibility,
            "the answer lists {name:?} more often than any hyperedge needs it"
        );
        Ok(())
    }

    fn remove(&mut self, name: &str) -> Result<(), Rejection> {
        let vertex = self.ruled.choosable(name)?;
        let copies = self.copies[vertex as usize];
        ensure!(
            copies > self.ruled.premises.owned_copies[vertex as usize],
            Feasibility,
            "the vertex {name:?} is removed, but was not added"
        );
        self.change(vertex, copies, -1);
        Ok(())
    }

    fn cost(&self) -> u64 {
        self.spent[BUDGET_ROW] as u64
    }

    fn weight(&self) -> u64 {
        self.weight
    }

    fn available(&self) -> u64 {
        let coverage = &self.ruled.coverage;
        coverage
            .items()
            .filter(|&item| self.ruled.decided[item as usize].is_none())
            .map(|item| coverage.cost(item))
            .sum()
    }

    fn completed(&self) -> &[u32] {
        &self.completed
    }

    fn check_rules(&self) -> Result<(), Rejection> {
        let Ruled {
            coverage,
            unfolded,
            premises,
            ..
        } = self.ruled;
        let has = |item: u32| self.chosen[item as usize];
        let name = |item: u32| premises.graph.vertex_name(unfolded.items.vertex(item));
        if self.lacking > 0 {
            for item in coverage.items().filter(|&item| has(item)) {
                for &other in coverage.prerequisites.row(item) {
                    ensure!(
                        has(other),
                        Feasibility,
                        "{:?} lacks its prerequisite {:?}",
                        name(item),
                        name(other)
                    );
                }
            }
        }
        for &item in &self.ruled.included {
            ensure!(
                has(item),
                Feasibility,
                "{:?} must be included, but is missing",
                name(item)
            );
        }
        for (name, rows) in &self.ruled.limits {
            for (row, side) in [
                (rows.maximum, "above its maximum"),
                (rows.minimum, "below its minimum"),
            ] {
                let is_kept = row.is_none_or(|row| self.spent[row] <= coverage.limits.most[row]);
                ensure!(
                    is_kept,
                    Feasibility,
                    "the answer takes the limit {name:?} {side}"
                );
            }
        }
        let is_unmet =
            |edge: usize| coverage.required[edge] && self.met[edge] < coverage.least[edge];
        ensure!(
            !(0..self.met.len()).any(is_unmet),
            Feasibility,
            "a required hyperedge is not covered"
        );
        if self.ruled.must_be_connected {
            self.check_joined()?;
        }
        Ok(())
    }
}
