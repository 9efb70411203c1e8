//! A hypergraph with rules under its conditions, as the solvers see it.

use super::part::spread;
use super::selection::Selection;
use crate::conditions::check_vertices;
use crate::model::{Coverage, Unfolded, marked};
use crate::presolve::Mark;
use crate::{Conditions, Decimal, Error, Hypergraph};

/// A hypergraph with rules, and conditions that are known to fit it.
pub(crate) struct RuledInstance<'a> {
    pub(crate) hypergraph: &'a Hypergraph,
    pub(crate) conditions: Conditions,
    pub(super) unfolded: &'a Unfolded,
    /// In it the owned items are free and need nothing, and the required hyperedges are marked.
    pub(super) coverage: Coverage,
    /// Owned items are taken. Excluded ones are dropped, with all that depend on them.
    pub(super) marks: Vec<Mark>,
}

impl<'a> RuledInstance<'a> {
    pub(crate) fn new(
        hypergraph: &'a Hypergraph,
        unfolded: &'a Unfolded,
        conditions: Conditions,
    ) -> Result<Self, Error> {
        let name = |vertex| hypergraph.vertex_name(vertex).into_owned();
        let is_owned =
            conditions.owned((hypergraph.vertex_count(), hypergraph.edge_count()), name)?;
        let owned: Vec<bool> = unfolded
            .vertices
            .iter()
            .map(|&vertex| is_owned[vertex as usize])
            .collect();
        let required = conditions
            .require
            .iter()
            .map(|&edge| unfolded.edge_numbers[edge as usize]);
        let coverage = unfolded.coverage.under(&owned, required);
        let mut marks: Vec<Mark> = owned
            .iter()
            .map(|&owned| if owned { Mark::Taken } else { Mark::Open })
            .collect();
        for &vertex in &conditions.exclude {
            spread(
                &coverage,
                &mut marks,
                unfolded.copies(vertex).start,
                Mark::Dropped,
            );
        }
        Ok(Self {
            hypergraph,
            conditions,
            unfolded,
            coverage,
            marks,
        })
    }

    pub(super) fn is_owned(&self, item: u32) -> bool {
        self.marks[item as usize] == Mark::Taken
    }

    /// The selection of the owned items alone.
    pub(super) fn owned(&self) -> Selection<'_> {
        Selection::of(
            &self.coverage,
            self.coverage.items().filter(|&item| self.is_owned(item)),
        )
    }

    /// The owned items, and a copy for each of `vertices` as far as any hyperedge needs one.
    pub(super) fn given(&self, vertices: &[u32]) -> Result<Selection<'_>, Error> {
        check_vertices(vertices, self.hypergraph.vertex_count())?;
        let mut chosen: Vec<bool> = self
            .coverage
            .items()
            .map(|item| self.is_owned(item))
            .collect();
        self.unfolded.mark(vertices, &mut chosen);
        Ok(Selection::of(&self.coverage, marked(&chosen)))
    }

    /// The vertices that an answer lists for these items: those not owned, once for each copy.
    pub(super) fn listed(&self, items: &[u32]) -> Vec<u32> {
        self.unfolded
            .vertices_of(items.iter().copied().filter(|&item| !self.is_owned(item)))
    }

    /// For each item, whether it is among `items`.
    pub(super) fn mark(&self, items: &[u32]) -> Vec<bool> {
        let mut chosen = vec![false; self.marks.len()];
        items.iter().for_each(|&item| chosen[item as usize] = true);
        chosen
    }

    /// The hyperedges of the input that these items cover, and their weight, counted afresh.
    pub(super) fn covered(&self, items: &[u32]) -> (Vec<u32>, u64) {
        let edges = self.unfolded.covered(&self.mark(items));
        let weight = edges
            .iter()
            .map(|&edge| self.hypergraph.incidence.weight(edge))
            .sum();
        (edges, weight)
    }

    /// The largest budget of a curve: `max_k`, or the cost of all that is not excluded if that is less.
    pub(super) fn horizon(&self, max_k: Option<Decimal>) -> u64 {
        let mut costs = self.coverage.costs.clone();
        let excluded = self
            .conditions
            .exclude
            .iter()
            .flat_map(|&vertex| self.unfolded.copies(vertex));
        excluded.for_each(|item| costs[item as usize] = 0);
        max_k
            .map_or(u64::MAX, |max_k| self.hypergraph.budget_units(max_k))
            .min(costs.iter().sum())
    }

    /// A sentence for each prerequisite that a selection lacks, and for each group budget that it exceeds.
    pub(super) fn broken(&self, selection: &Selection) -> Vec<String> {
        let name = |item: u32| {
            self.hypergraph
                .vertex_name(self.unfolded.vertices[item as usize])
        };
        let lacking = |item: u32| {
            let absent = self
                .coverage
                .prerequisites
                .row(item)
                .iter()
                .filter(|&&other| !selection.has(other));
            absent.map(move |&other| {
                format!("{:?} lacks its prerequisite {:?}", name(item), name(other))
            })
        };
        let groups = self.unfolded.rules.groups.iter().zip(&selection.spent[1..]);
        let excess = groups.filter_map(|(group, &spent)| {
            let (name, spent, budget) = (&group.name, self.hypergraph.as_cost(spent), group.budget);
            (spent > budget).then(|| {
                format!("the group {name:?} costs {spent}, which is above its budget of {budget}")
            })
        });
        selection
            .items
            .iter()
            .copied()
            .flat_map(lacking)
            .chain(excess)
            .collect()
    }

    /// Counts items afresh, as the library's own check of an answer. Returns the hyperedges that they cover.
    pub(super) fn audit(&self, items: &[u32], cost: u64, weight: u64) -> Result<Vec<u32>, Error> {
        let (selection, (edges, counted)) = (
            Selection::of(&self.coverage, items.iter().copied()),
            self.covered(items),
        );
        let is_kept = |(item, &mark): (u32, &Mark)| {
            mark == Mark::Open || selection.has(item) == (mark == Mark::Taken)
        };
        let is_right = (selection.cost(), counted) == (cost, weight)
            && (0..).zip(&self.marks).all(is_kept)
            && self
                .conditions
                .require
                .iter()
                .all(|edge| edges.binary_search(edge).is_ok());
        let fault = self
            .broken(&selection)
            .pop()
            .or((!is_right).then(|| "it fails its recount".into()));
        fault.map_or(Ok(edges), |fault| {
            Err(Error::Internal(format!("an answer is wrong: {fault}")))
        })
    }
}
