//! A hypergraph with rules, under its conditions.
//!
//! The solvers in [`crate::rules`] choose *items*, of which a vertex has one for each copy. This module turns lists of
//! vertices into items and back.

mod counter;
mod margins;
mod ranking;

use std::ops::Range;
use std::sync::Arc;

use counter::RuledCounter;

use super::limits::not_included;
use super::{Count, Counter, Found, Instance, Job, Margins, Prefixes};
use crate::engine;
use crate::error::Error;
use crate::model::{Coverage, Hypergraph, Unfolded};
use crate::presolve::Mark;
use crate::rules::{Selection, spread};
use crate::run::{Answer, Controls, Goal, Meter};
use crate::terms::{Conditions, Size};

/// A hypergraph with rules, and conditions that are known to fit it.
pub(crate) struct RuledInstance<'a> {
    pub(crate) hypergraph: &'a Hypergraph,
    pub(crate) conditions: Conditions,
    pub(crate) unfolded: Arc<Unfolded>,
    /// In it the owned items are free and need nothing, the required hyperedges are marked, and the limits are rows.
    pub(crate) coverage: Coverage,
    /// Owned items are taken. Excluded ones are dropped, with all that depend on them.
    pub(crate) marks: Vec<Mark>,
}

impl<'a> RuledInstance<'a> {
    pub(crate) fn new(hypergraph: &'a Hypergraph, conditions: Conditions) -> Result<Self, Error> {
        let name = |vertex| hypergraph.vertex_name(vertex).into_owned();
        conditions.owned((hypergraph.vertex_count(), hypergraph.edge_count()), name)?;
        let unfolded = hypergraph.unfold()?;
        let owned_copies = conditions.owned_copies(hypergraph.vertex_count());
        let is_owned = |(item, &vertex): (u32, &u32)| {
            item - unfolded.copies(vertex).start < owned_copies[vertex as usize]
        };
        let owned: Vec<bool> = (0..).zip(&unfolded.vertices).map(is_owned).collect();
        let required = conditions
            .require
            .iter()
            .map(|&edge| unfolded.edge_numbers[edge as usize]);
        let coverage = unfolded.under(
            &owned,
            required,
            &conditions.include,
            &hypergraph.limits(&conditions.limits),
        )?;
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

    pub(crate) fn is_owned(&self, item: u32) -> bool {
        self.marks[item as usize] == Mark::Taken
    }

    /// The items of a vertex that are not owned. The owned ones come before them.
    fn unowned_copies(&self, vertex: u32) -> Range<u32> {
        let copies = self.unfolded.copies(vertex);
        let marks = &self.marks[copies.start as usize..copies.end as usize];
        copies.start + marks.partition_point(|&mark| mark == Mark::Taken) as u32..copies.end
    }

    /// The items that a list of vertices stands for, in the same order: the next copy beyond the owned ones for
    /// each mention, as far as any hyperedge needs one.
    pub(crate) fn items_of(&self, vertices: &[u32]) -> Vec<u32> {
        let mut mentions = vec![0; self.vertex_count()];
        let mut items = Vec::new();
        for &vertex in vertices {
            items.extend(self.unowned_copies(vertex).nth(mentions[vertex as usize]));
            mentions[vertex as usize] += 1;
        }
        items
    }

    /// The vertex of each item that is not owned, in the same order.
    pub(crate) fn vertices_of(&self, items: &[u32]) -> Vec<u32> {
        let unowned = items.iter().filter(|&&item| !self.is_owned(item));
        unowned
            .map(|&item| self.unfolded.vertices[item as usize])
            .collect()
    }

    /// The same in rising order, as an answer lists them.
    pub(crate) fn listed(&self, items: &[u32]) -> Vec<u32> {
        let mut vertices = self.vertices_of(items);
        vertices.sort_unstable();
        vertices
    }

    /// The selection of the owned items and these vertices.
    pub(crate) fn selection(&self, vertices: &[u32]) -> Selection<'_> {
        let owned = self.coverage.items().filter(|&item| self.is_owned(item));
        Selection::of(&self.coverage, owned.chain(self.items_of(vertices)))
    }

    /// For each item, whether it is among `items`.
    pub(crate) fn mark(&self, items: &[u32]) -> Vec<bool> {
        let mut chosen = vec![false; self.marks.len()];
        for &item in items {
            chosen[item as usize] = true;
        }
        chosen
    }

    /// Whether a selection keeps the rules and the conditions.
    fn is_allowed(&self, selection: &Selection) -> bool {
        let is_excluded = |&item: &u32| self.marks[item as usize] == Mark::Dropped;
        selection.unmet == 0
            && !selection.items.iter().any(is_excluded)
            && selection.keeps(&self.coverage.limits.most)
            && self.broken(selection).is_empty()
    }

    /// These vertices as an answer of items, if they keep the rules and the conditions.
    pub(crate) fn allowed_items(&self, vertices: &[u32]) -> Option<Answer> {
        let selection = self.selection(vertices);
        self.is_allowed(&selection).then(|| selection.answer())
    }

    /// An answer of items as an answer of vertices.
    fn as_vertices(&self, answer: Answer) -> Answer {
        Answer {
            vertices: self.vertices_of(&answer.vertices),
            ..answer
        }
    }

    /// An answer of vertices as an answer of items.
    fn as_items(&self, answer: &Answer) -> Answer {
        let owned = self.coverage.items().filter(|&item| self.is_owned(item));
        Answer {
            vertices: owned.chain(self.items_of(&answer.vertices)).collect(),
            ..*answer
        }
    }

    /// The hyperedges of the input that the chosen items cover, and their weight.
    fn covered(&self, chosen: &[bool]) -> (Vec<u32>, u64) {
        let edges = self.unfolded.covered(chosen);
        let weight = edges
            .iter()
            .map(|&edge| self.hypergraph.incidence.weight(edge))
            .sum();
        (edges, weight)
    }

    /// A sentence for each prerequisite that a selection lacks, and for each included vertex that it lacks.
    fn broken(&self, selection: &Selection) -> Vec<String> {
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
        let mut missing = self.unfolded.last_items(&self.conditions.include);
        missing.retain(|&item| !selection.has(item));
        let missing = missing
            .into_iter()
            .map(|item| not_included(self.hypergraph, self.unfolded.vertices[item as usize]));
        selection
            .items
            .iter()
            .copied()
            .flat_map(lacking)
            .chain(missing)
            .collect()
    }
}

impl Instance for RuledInstance<'_> {
    fn units(&self) -> &Hypergraph {
        self.hypergraph
    }

    fn conditions(&self) -> &Conditions {
        &self.conditions
    }

    fn vertex_count(&self) -> usize {
        self.hypergraph.vertex_count()
    }

    fn size(&self) -> Size {
        Size::of(&self.hypergraph.incidence)
    }

    fn cost(&self, vertex: u32) -> u64 {
        self.unowned_copies(vertex)
            .next()
            .map_or(0, |item| self.coverage.cost(item))
    }

    /// A hyperedge with no need to spare cannot do without an item that alone meets one, nor without its prerequisites.
    fn required_cost(&self) -> u64 {
        let coverage = &self.coverage;
        let mut marks = vec![Mark::Open; self.marks.len()];
        for edge in coverage
            .edge_numbers()
            .filter(|&edge| coverage.required[edge as usize])
        {
            let needs = coverage.edges.row(edge);
            if needs.len() > coverage.least[edge as usize] as usize {
                continue;
            }
            for &need in needs {
                if let [item] = *coverage.needs.row(need) {
                    spread(coverage, &mut marks, item, Mark::Taken);
                }
            }
        }
        let forced = coverage
            .items()
            .filter(|&item| marks[item as usize] == Mark::Taken);
        forced.map(|item| coverage.cost(item)).sum()
    }

    fn available_cost(&self) -> u64 {
        let mut costs = self.coverage.costs.clone();
        for &vertex in &self.conditions.exclude {
            for item in self.unfolded.copies(vertex) {
                costs[item as usize] = 0;
            }
        }
        costs.iter().sum()
    }

    fn reachable_weight(&self) -> u64 {
        let allowed: Vec<bool> = self
            .marks
            .iter()
            .map(|&mark| mark != Mark::Dropped)
            .collect();
        self.covered(&allowed).1
    }

    fn ranking(&self, scores: Option<&[f64]>) -> Vec<u32> {
        self.vertices_of(&ranking::ranked_items(self, scores))
    }

    fn take(&self, ranking: &[u32], goal: Goal) -> Vec<u32> {
        self.vertices_of(&ranking::taken_for(&self.coverage, self, ranking, goal).items)
    }

    fn prefixes(&self, ranking: &[u32]) -> Prefixes {
        ranking::prefixes(self, &self.items_of(ranking))
    }

    fn fill(&self, ranking: &[u32], vertices: &[u32], budget: u64) -> Vec<u32> {
        let mut selection = self.selection(vertices);
        ranking::take(&mut selection, &self.items_of(ranking), budget, |_| false);
        self.vertices_of(&selection.items)
    }

    fn as_answer(&self, vertices: &[u32]) -> Option<Answer> {
        Some(self.as_vertices(self.allowed_items(vertices)?))
    }

    fn solve(&self, job: &Job, meter: &mut Meter) -> Result<Found, Error> {
        let goal = job.goal;
        let start = job.start.as_ref().map(|start| self.as_items(start));
        job.controls.journal.heuristic(
            "start",
            0,
            start.as_ref().map(|start| goal.objective(start)),
        );
        let guess = match start {
            Some(_) => Vec::new(),
            None => ranking::taken_for(&self.coverage, self, job.ranking, goal).items,
        };
        let mut outcome = engine::solve_under_rules(
            &self.coverage,
            &self.marks,
            goal,
            start,
            &guess,
            &job.controls,
            meter,
        );
        outcome.best = outcome.best.map(|best| self.as_vertices(best));
        Ok(Found::of(outcome, goal, self.hypergraph))
    }

    fn is_impossible_under(
        &self,
        is_kept: &[bool],
        goal: Goal,
        ranking: &[u32],
        controls: &Controls,
        meter: &mut Meter,
    ) -> bool {
        let coverage = Coverage {
            limits: self.coverage.limits.only(is_kept),
            ..self.coverage.clone()
        };
        let taken = ranking::taken_for(&coverage, self, ranking, goal);
        meter.spend(4 * coverage.size());
        if taken.unmet == 0
            && taken.keeps(&coverage.limits.most)
            && goal.allows(taken.cost(), taken.weight)
        {
            return false;
        }
        engine::solve_under_rules(
            &coverage,
            &self.marks,
            goal,
            None,
            &taken.items,
            controls,
            meter,
        )
        .bound
        .is_none()
    }

    fn count(&self, vertices: &[u32]) -> Count {
        let mut vertices = vertices.to_vec();
        // The sentences on broken rules then come in the order of the names.
        vertices.sort_by_key(|&vertex| self.unfolded.copies(vertex).start);
        let selection = self.selection(&vertices);
        let (edges, weight) = self.covered(&self.mark(&selection.items));
        let answer = Answer {
            vertices: self.listed(&selection.items),
            cost: selection.cost(),
            weight,
        };
        Count::new(self, answer, edges, self.broken(&selection))
    }

    /// An item is idle if the weight, the required hyperedges and the minima stay without it and all that depend on it.
    fn count_without_idle(&self, vertices: &[u32]) -> Count {
        let mut selection = self.selection(vertices);
        for item in self.items_of(vertices) {
            let weight = selection.weight;
            let before = selection.trail.len();
            if selection.has(item) && selection.stake(item) == 0 {
                selection.set(item, false);
            }
            let limits = &self.coverage.limits;
            let has_left = selection.trail.len() > before;
            if selection.weight < weight
                || selection.unmet > 0
                || (has_left && limits.has_minima() && !selection.keeps(&limits.most))
            {
                selection.undo(before);
            }
        }
        self.count(&self.vertices_of(&selection.items))
    }

    fn counter(&self, _is_used: &[bool]) -> Option<Box<dyn Counter + '_>> {
        Some(Box::new(RuledCounter::new(self)))
    }

    fn margins(&self, vertices: &[u32]) -> Margins {
        margins::margins(self, vertices)
    }
}
