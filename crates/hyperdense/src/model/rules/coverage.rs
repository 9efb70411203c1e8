//! All the rules in one form, with no names and whole numbers only.

use std::ops::Range;

use super::Draft;
use super::cycles::ranks;
use crate::model::incidence::common_divisor;
use crate::model::{BUDGET_ROW, Incidence, LimitRows, Rows};

/// Items with costs, needs that any one of their items meets, and hyperedges that count once enough needs are met.
///
/// An *item* is [a run of copies](super::Items) of a vertex. Needs and hyperedges are distinct and sorted, so their numbers depend on those of
/// the items alone. Only those that [`Self::include`] adds stand apart, at the end.
#[derive(Clone, Debug, Default)]
pub(crate) struct Coverage {
    pub(crate) costs: Vec<u64>,
    /// For each item, the items that it cannot be chosen without.
    pub(crate) prerequisites: Rows,
    pub(crate) dependents: Rows,
    /// For each item, a number that is above those of its prerequisites, or equal where they form a cycle with it.
    pub(crate) ranks: Vec<u32>,
    /// For each rank, its items: a single one, or those of a cycle.
    pub(crate) cycles: Rows,
    /// The budget and the limits.
    pub(crate) limits: LimitRows,
    /// For each need, its items.
    pub(crate) needs: Rows,
    pub(crate) needs_of: Rows,
    /// For each hyperedge, its needs. Substitutes can make two of them equal, and both still count.
    pub(crate) edges: Rows,
    pub(crate) edges_of: Rows,
    /// For each hyperedge, how many needs must be met.
    pub(crate) least: Vec<u32>,
    /// For each hyperedge, the most of its needs that one item meets, and at least 1.
    pub(crate) overlaps: Vec<u32>,
    pub(crate) weights: Vec<u64>,
    pub(crate) required: Vec<bool>,
}

impl Coverage {
    /// A plain hypergraph under limits. Its vertices are the items.
    pub(crate) fn of_plain(graph: &Incidence, limits: LimitRows) -> Self {
        let mut draft = Draft {
            costs: graph.costs().to_vec(),
            limits,
            edges: graph.by_edge().clone(),
            ..Draft::default()
        };
        for vertex in graph.vertices() {
            draft.prerequisites.push([]);
            draft.needs.push([vertex]);
        }
        for edge in graph.edges() {
            draft
                .terms
                .push((graph.members(edge).len() as u32, graph.weight(edge), false));
        }
        draft.finish().0
    }

    pub(crate) fn items(&self) -> Range<u32> {
        0..self.costs.len() as u32
    }

    pub(crate) fn edge_numbers(&self) -> Range<u32> {
        0..self.weights.len() as u32
    }

    /// The work of one pass over all of it.
    pub(crate) fn size(&self) -> usize {
        let lists = [&self.edges, &self.needs, &self.prerequisites];
        lists
            .iter()
            .map(|rows| rows.len() + rows.items.len())
            .sum::<usize>()
            + self.limits.size()
    }

    #[inline]
    pub(crate) fn cost(&self, item: u32) -> u64 {
        self.costs[item as usize]
    }

    pub(crate) fn total_cost(&self) -> u64 {
        self.costs.iter().sum()
    }

    pub(crate) fn total_weight(&self) -> u64 {
        self.weights.iter().sum()
    }

    /// The greatest common divisors of the costs and of the weights, or 1 where all are 0.
    pub(crate) fn divisors(&self) -> (u64, u64) {
        (common_divisor(&self.costs), common_divisor(&self.weights))
    }

    /// The most that each row of the limits allows, when the budget is this.
    pub(crate) fn budgets_within(&self, budget: u64) -> Vec<i64> {
        let (step, _) = self.divisors();
        let mut budgets = self.limits.most.clone();
        let most = budgets[BUDGET_ROW] as u64;
        budgets[BUDGET_ROW] = (most.min(budget).min(self.total_cost()) / step * step) as i64;
        budgets
    }

    /// For each hyperedge, whether it counts.
    pub(crate) fn covered(&self, chosen: &[bool]) -> Vec<bool> {
        let is_met: Vec<bool> = self
            .needs
            .iter()
            .map(|items| items.iter().any(|&item| chosen[item as usize]))
            .collect();
        let counts = |(needs, &least): (&[u32], &u32)| {
            needs.iter().filter(|&&need| is_met[need as usize]).count() >= least as usize
        };
        self.edges.iter().zip(&self.least).map(counts).collect()
    }

    /// The same with some items owned, so that they are free and need nothing.
    pub(super) fn owning(&self, owned: &[bool]) -> Self {
        let mut coverage = self.clone();
        if !owned.contains(&true) {
            return coverage;
        }
        let mut prerequisites = Rows::default();
        for (item, before) in self.prerequisites.iter().enumerate() {
            if owned[item] {
                prerequisites.push([]);
                coverage.costs[item] = 0;
            } else {
                prerequisites.push(before.iter().copied());
            }
        }
        coverage.set_prerequisites(prerequisites);
        coverage
    }

    /// Makes sure that these items are chosen, by giving each a required hyperedge of its own that weighs nothing.
    pub(super) fn include(&mut self, items: &[u32]) {
        if items.is_empty() {
            return;
        }
        for &item in items {
            self.edges.push([self.needs.len() as u32]);
            self.needs.push([item]);
            self.least.push(1);
            self.overlaps.push(1);
            self.weights.push(0);
            self.required.push(true);
        }
        self.needs_of = self.needs.transposed(self.costs.len());
        self.edges_of = self.edges.transposed(self.needs.len());
    }

    pub(crate) fn has_prerequisites(&self) -> bool {
        !self.prerequisites.items.is_empty()
    }

    /// Whether a hyperedge can count while one of its needs is unmet.
    #[inline]
    pub(crate) fn has_spare_needs(&self, edge: u32) -> bool {
        self.edges.span(edge).len() > self.least[edge as usize] as usize
    }

    /// Whether a hyperedge can do without some item of its needs.
    pub(crate) fn has_choices(&self) -> bool {
        self.needs.iter().any(|items| items.len() > 1)
            || self.edge_numbers().any(|edge| self.has_spare_needs(edge))
    }

    pub(super) fn set_prerequisites(&mut self, prerequisites: Rows) {
        self.dependents = prerequisites.transposed(self.costs.len());
        self.ranks = ranks(&prerequisites, &self.dependents);
        let rank_count = self.ranks.iter().max().map_or(0, |&last| last as usize + 1);
        self.cycles = Rows::of_pairs(rank_count, self.ranks.iter().copied().zip(0..));
        self.prerequisites = prerequisites;
    }
}
