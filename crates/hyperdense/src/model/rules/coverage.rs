//! All the rules in one form, with no names and whole numbers only.

use std::ops::Range;

use super::cycles::ranks;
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

/// The parts of a [`Coverage`], with needs and hyperedges in any order and possibly repeated.
#[derive(Default)]
pub(crate) struct Draft {
    pub(crate) costs: Vec<u64>,
    pub(crate) prerequisites: Rows,
    pub(crate) limits: LimitRows,
    pub(crate) needs: Rows,
    pub(crate) edges: Rows,
    /// For each hyperedge, how many needs must be met, its weight, and whether it is required.
    pub(crate) terms: Vec<(u32, u64, bool)>,
}

impl Draft {
    /// The coverage, and the number that each hyperedge has in it.
    pub(crate) fn finish(self) -> (Coverage, Vec<u32>) {
        let Self {
            costs,
            prerequisites,
            limits,
            needs: mut listed,
            mut edges,
            terms,
        } = self;
        listed.sort_each();
        let mut is_used = vec![false; listed.len()];
        edges
            .items
            .iter()
            .for_each(|&need| is_used[need as usize] = true);
        let mut order = crate::model::marked(&is_used);
        order.sort_unstable_by_key(|&need| listed.row(need));
        let (mut needs, mut need_numbers) = (Rows::default(), vec![0; listed.len()]);
        for equal in order.chunk_by(|&left, &right| listed.row(left) == listed.row(right)) {
            equal
                .iter()
                .for_each(|&need| need_numbers[need as usize] = needs.len() as u32);
            needs.push(listed.row(equal[0]).iter().copied());
        }

        edges
            .items
            .iter_mut()
            .for_each(|need| *need = need_numbers[*need as usize]);
        let mut order: Vec<u32> = (0..edges.len() as u32).collect();
        for &edge in &order {
            let span = edges.span(edge);
            edges.items[span].sort_unstable();
        }
        let key = |&edge: &u32| (edges.row(edge), terms[edge as usize].0);
        order.sort_unstable_by_key(key);
        let mut coverage = Coverage {
            costs,
            limits,
            needs,
            ..Coverage::default()
        };
        let mut edge_numbers = vec![0; edges.len()];
        for equal in order.chunk_by(|left, right| key(left) == key(right)) {
            equal
                .iter()
                .for_each(|&edge| edge_numbers[edge as usize] = coverage.edges.len() as u32);
            coverage.edges.push(edges.row(equal[0]).iter().copied());
            coverage.least.push(terms[equal[0] as usize].0);
            coverage
                .weights
                .push(equal.iter().map(|&edge| terms[edge as usize].1).sum());
            coverage
                .required
                .push(equal.iter().any(|&edge| terms[edge as usize].2));
        }
        coverage.needs_of = coverage.needs.transposed(coverage.costs.len());
        coverage.edges_of = coverage.edges.transposed(coverage.needs.len());
        coverage.overlaps = coverage.count_overlaps();
        coverage.set_prerequisites(prerequisites);
        (coverage, edge_numbers)
    }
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
        let divisor = |amounts: &[u64]| {
            amounts
                .iter()
                .fold(0, |divisor, &next| num_integer::gcd(divisor, next))
                .max(1)
        };
        (divisor(&self.costs), divisor(&self.weights))
    }

    /// The most that each row of the limits allows, when the budget is this.
    pub(crate) fn budgets_within(&self, budget: u64) -> Vec<i64> {
        let step = self.divisors().0;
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
            prerequisites.push(before.iter().copied().filter(|_| !owned[item]));
            coverage.costs[item] *= u64::from(!owned[item]);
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

    /// The plain hypergraph in which each hyperedge also holds all prerequisites of its items. Without a minimum it has
    /// the same best answers. It is `None` if there is a choice or a tolerance, or if it has more than `most` incidences.
    pub(crate) fn closure(&self, most: usize) -> Option<Incidence> {
        let needs_all = self
            .edges
            .iter()
            .zip(&self.least)
            .all(|(needs, &least)| needs.len() == least as usize);
        if !needs_all || self.needs.iter().any(|items| items.len() != 1) {
            return None;
        }
        let (mut members, mut last_seen) = (Rows::default(), vec![u32::MAX; self.costs.len()]);
        let (mut waiting, mut reached) = (Vec::<u32>::new(), Vec::new());
        for edge in self.edge_numbers() {
            waiting.extend(
                self.edges
                    .row(edge)
                    .iter()
                    .flat_map(|&need| self.needs.row(need)),
            );
            while let Some(item) = waiting.pop() {
                if std::mem::replace(&mut last_seen[item as usize], edge) != edge {
                    reached.push(item);
                    waiting.extend(self.prerequisites.row(item));
                }
            }
            reached.sort_unstable();
            members.push(reached.drain(..));
            if members.items.len() > most {
                return None;
            }
        }
        Some(Incidence::new(
            members,
            self.costs.clone(),
            self.weights.clone(),
        ))
    }

    fn set_prerequisites(&mut self, prerequisites: Rows) {
        self.dependents = prerequisites.transposed(self.costs.len());
        self.ranks = ranks(&prerequisites, &self.dependents);
        self.prerequisites = prerequisites;
    }

    fn count_overlaps(&self) -> Vec<u32> {
        let mut counts = vec![(u32::MAX, 0); self.costs.len()];
        let overlap = |edge| {
            let items = self
                .edges
                .row(edge)
                .iter()
                .flat_map(|&need| self.needs.row(need));
            items.fold(1, |most, &item| {
                let (seen_in, count) = &mut counts[item as usize];
                (*seen_in, *count) = (edge, if *seen_in == edge { *count + 1 } else { 1 });
                most.max(*count)
            })
        };
        self.edge_numbers().map(overlap).collect()
    }
}
