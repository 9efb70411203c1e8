//! Counts and explains a given selection under rules.

use std::cmp::Reverse;

use super::RuledInstance;
use super::ranking::weight_at;
use super::selection::Selection;
use crate::goal::Goal;
use crate::presolve::Mark;
use crate::{Decimal, Error, Evaluation, Explanation, NearMiss, Worth};

impl RuledInstance<'_> {
    pub(crate) fn evaluate(&self, vertices: &[u32]) -> Result<Evaluation, Error> {
        let (hypergraph, selection) = (self.hypergraph, self.given(vertices)?);
        let (vertices, (edges, weight)) = (
            self.listed(&selection.items),
            self.covered(&selection.items),
        );
        let among = |wanted: &[u32], listed: &[u32], is_listed: bool| {
            let kept = wanted
                .iter()
                .copied()
                .filter(|number| listed.binary_search(number).is_ok() == is_listed);
            kept.collect::<std::collections::BTreeSet<u32>>()
                .into_iter()
                .collect()
        };
        let popular = self.ranked(
            &self.ranking(None),
            Goal::Densest {
                budget: selection.cost(),
            },
        );
        Ok(Evaluation {
            cost: hypergraph.as_cost(selection.cost()),
            weight: hypergraph.as_weight(weight),
            baseline: hypergraph.as_weight(popular.weight),
            excluded: among(&self.conditions.exclude, &vertices, true),
            unmet: among(&self.conditions.require, &edges, false),
            broken: self.broken(&selection),
            vertices,
            edges,
        })
    }

    /// The vertices that a ranking by `scores`, or else by popularity, takes for a goal.
    pub(crate) fn top(&self, scores: Option<&[f64]>, goal: Goal) -> Vec<u32> {
        self.listed(&self.ranked(&self.ranking(scores), goal).items)
    }

    /// What the longest prefix of the ranking within each budget covers.
    pub(crate) fn baselines(&self, scores: Option<&[f64]>, budgets: &[Decimal]) -> Vec<Decimal> {
        let (hypergraph, (_, prefixes)) = (self.hypergraph, self.prefixes(scores));
        budgets
            .iter()
            .map(|&budget| {
                hypergraph.as_weight(weight_at(&prefixes, hypergraph.budget_units(budget)))
            })
            .collect()
    }

    /// The popularity ranking in the pieces that keep the rules, each with the cost of all up to it.
    pub(crate) fn popular_pieces(&self) -> Vec<(Decimal, Vec<u32>)> {
        let (sequence, prefixes) = self.prefixes(None);
        let piece = |ends: &[(usize, u64, u64)]| {
            (
                self.hypergraph.as_cost(ends[1].1),
                self.listed(&sequence[ends[0].0..ends[1].0]),
            )
        };
        prefixes.windows(2).map(piece).collect()
    }

    /// The weight that is covered after each change, which is the vertices added and those removed.
    pub(crate) fn weights_along<'c>(
        &self,
        changes: impl Iterator<Item = (&'c [u32], &'c [u32])>,
    ) -> Vec<Decimal> {
        let (mut selection, mut counts) =
            (self.owned(), vec![0u32; self.hypergraph.vertex_count()]);
        let apply = |(added, removed): (&[u32], &[u32])| {
            for (&vertex, step) in removed
                .iter()
                .zip(std::iter::repeat(-1))
                .chain(added.iter().zip(std::iter::repeat(1)))
            {
                let count = &mut counts[vertex as usize];
                let before = std::mem::replace(count, count.saturating_add_signed(step));
                let item = self
                    .unfolded
                    .copies(vertex)
                    .nth(before.min(*count) as usize);
                item.into_iter()
                    .filter(|&item| !self.is_owned(item))
                    .for_each(|item| selection.flip(item));
            }
            self.hypergraph.as_weight(selection.weight)
        };
        changes.map(apply).collect()
    }

    /// A chosen vertex is worth what is lost without it and all that depends on it. An addition is the next copy of a
    /// vertex, together with its prerequisites.
    pub(crate) fn explain(&self, vertices: &[u32]) -> Result<Explanation, Error> {
        let mut selection = self.given(vertices)?;
        let (weight, cost) = (selection.weight, selection.cost());
        let (mut worth, mut additions) = (Vec::new(), Vec::new());
        for vertex in self.hypergraph.incidence.vertices() {
            let mut open = self
                .unfolded
                .copies(vertex)
                .filter(|&item| self.marks[item as usize] == Mark::Open);
            let first = self.unfolded.copies(vertex).start;
            if selection.has(first) && !self.is_owned(first) {
                selection.set(first, false);
                worth.push(Worth {
                    vertex,
                    weight: self.hypergraph.as_weight(weight - selection.weight),
                });
                selection.undo(0);
            }
            if let Some(next) = open.find(|&item| !selection.has(item)) {
                selection.set(next, true);
                let (gain, price) = (selection.weight - weight, selection.cost() - cost);
                let addition = Worth {
                    vertex,
                    weight: self.hypergraph.as_weight(gain),
                };
                additions.extend((gain > 0).then_some((gain as f64 / price as f64, addition)));
                selection.undo(0);
            }
        }
        worth.sort_by_key(|worth| Reverse(worth.weight));
        additions.sort_by(|left, right| right.0.total_cmp(&left.0));
        let misses = (0..).zip(&self.unfolded.edge_numbers);
        let mut near_misses: Vec<NearMiss> = misses
            .filter_map(|(edge, &number)| {
                Some(NearMiss {
                    edge,
                    lacks: self.lacks(&selection, number)?,
                })
            })
            .collect();
        near_misses.sort_by_key(|miss| miss.lacks.len());
        Ok(Explanation {
            worth,
            additions: additions
                .into_iter()
                .map(|(_, addition)| addition)
                .collect(),
            near_misses,
        })
    }

    /// The cheapest vertices that would meet the one or two needs that a hyperedge is short of.
    fn lacks(&self, selection: &Selection, edge: u32) -> Option<Vec<u32>> {
        let short =
            Some(selection.short[edge as usize]).filter(|short| (1..=2).contains(short))? as usize;
        let key = |&item: &u32| {
            (
                self.coverage.cost(item),
                Reverse(selection.stake(item)),
                item,
            )
        };
        let cheapest = |&need: &u32| {
            let items = self.coverage.needs.row(need).iter().copied();
            items
                .filter(|&item| self.marks[item as usize] == Mark::Open)
                .min_by_key(key)
        };
        let unmet = self
            .coverage
            .edges
            .row(edge)
            .iter()
            .filter(|&&need| !selection.is_met(need));
        let mut items: Vec<u32> = unmet.filter_map(cheapest).collect();
        items.sort_by_key(key);
        let mut items = items.get(..short)?.to_vec();
        items.dedup();
        Some(self.listed(&items))
    }
}
